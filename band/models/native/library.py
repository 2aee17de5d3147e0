"""Load the compiled kernels and declare their signatures. Calls release the GIL."""

import ctypes
from ctypes import c_double, c_int, c_uint64, c_void_p
from functools import cache
from typing import Any

import numpy as np
from numpy.ctypeslib import ndpointer

from band.models.native.build import build
from band.problem.errors import SolverError

_DOUBLES = ndpointer(np.float64, flags="C")
_INTS = ndpointer(np.int32, flags="C")
_FLAGS = ndpointer(np.bool_, flags="C")

_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "graph_new": (c_void_p, c_void_p),
    "graph_free": (None, c_void_p),
    "distances": (None, c_void_p, *[_DOUBLES] * 7),
    "narrow": (None, c_void_p, _FLAGS),
    "separate": (c_int, c_void_p, c_int, _DOUBLES, c_double, _DOUBLES),
    "pricer_new": (c_void_p, c_void_p, _FLAGS, c_int, _INTS, c_int, _DOUBLES, _DOUBLES, c_int),
    "pricer_free": (None, c_void_p),
    "ascend": (c_double, c_void_p, *[_DOUBLES] * 6, c_int, c_double, c_double, *[_DOUBLES] * 2),
    "bundle": (
        c_double,
        c_void_p,
        *[_DOUBLES] * 6,
        *(c_void_p, c_void_p, c_int, c_double, c_double),
        *[_DOUBLES] * 3,
    ),
    "memory_new": (c_void_p,),
    "memory_free": (None, c_void_p),
    "memory_paths": (c_int, c_void_p, c_int, c_void_p, c_void_p),
    "select": (c_int, c_void_p, *[_DOUBLES] * 5, c_int, *[_DOUBLES] * 4),
    "selected": (None, c_void_p, _INTS),
    "anneal": (
        c_int,
        c_void_p,
        _FLAGS,
        _FLAGS,
        *[_DOUBLES] * 2,
        c_int,
        c_int,
        c_uint64,
        c_int,
        _INTS,
    ),
}


class Arrays(ctypes.Structure):
    """Mirrors `Network` in graph.hpp."""

    _fields_ = (
        *((name, c_int) for name in ("relays", "nodes", "arcs", "pairs", "postures", "scenarios")),
        *((name, c_int) for name in ("max_relays", "max_hops")),
        *((name, c_double) for name in ("relay_cost", "deadline")),
        *((name, c_void_p) for name in ("tail", "head", "source", "target")),
        *((name, c_void_p) for name in ("energy", "rate", "capacity")),
        *((name, c_int) for name in ("budgets", "loads", "counts")),
        *((name, c_void_p) for name in ("spend", "allowance", "load", "counted", "most", "open")),
        *((name, c_void_p) for name in ("doubled", "factors", "dismissed", "halted")),
    )


class LoadArrays(ctypes.Structure):
    """Mirrors `Load` in graph.hpp."""

    _fields_ = (
        *((name, c_int) for name in ("postures", "scenarios", "shared")),
        *((name, c_int) for name in ("first_row", "first_tilt")),
        *((name, c_void_p) for name in ("rate", "sent", "received", "least")),
    )


@cache
def kernels() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(build()))
    except OSError as error:
        raise SolverError(f"cannot build or load band's compiled kernels: {error}") from error
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(library, f"band_{name}")
        function.restype, function.argtypes = result, arguments
    return library
