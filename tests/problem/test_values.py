from collections import deque
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import band
from band.problem import values
from band.problem.errors import one_of

NINES = [
    *(9, 9.0, np.int64(9), np.uint8(9), np.float32(9), np.float64(9), np.longdouble(9)),
    *(np.array(9), Fraction(9), Decimal(9), IntEnum("Level", {"TOP": 9}).TOP),
]
NO_NUMBERS = [
    *("9", np.str_("9"), b"9", True, np.True_, None, [9], np.array([9]), 9j, np.complex128(9)),
    *(np.timedelta64(9, "ns"), np.ma.masked, float("nan"), np.inf, 10**400, -1),
]


@pytest.mark.parametrize("nine", NINES, ids=repr)
def test_any_kind_of_number_becomes_a_plain_one(nine):
    assert repr(values.whole_number("n", nine)) == "9"
    assert repr(values.real_number("n", nine)) == "9.0"


@pytest.mark.parametrize("check", [values.whole_number, values.real_number])
@pytest.mark.parametrize("value", NO_NUMBERS, ids=lambda value: repr(value)[:30])
def test_what_is_no_number_in_range_is_named(check, value):
    with pytest.raises(band.InputError, match=r"^size must be a .*number.*; found "):
        check("size", value)


def test_whole_numbers_are_whole_exact_and_bounded():
    assert values.whole_number("seed", np.uint64(2**63 - 1)) == 2**63 - 1
    for value in (2.5, 0, 5):
        with pytest.raises(band.InputError, match=f"whole number, between 1 and 4; found {value}"):
            values.whole_number("threads", value, 1, 4)


def test_only_an_optional_value_may_be_none():
    assert values.optional(values.whole_number, "hops", None, 1) is None
    with pytest.raises(band.InputError, match="at least 1"):
        values.optional(values.whole_number, "hops", 0, 1)


@pytest.mark.parametrize(
    "make", [list, tuple, deque, iter, np.array, pl.Series, lambda ids: dict.fromkeys(ids).keys()]
)
def test_any_ordered_collection_of_text_becomes_a_tuple(make):
    assert repr(values.texts("ids", make([np.str_("b"), "a"]))) == "('b', 'a')"


@pytest.mark.parametrize("ids", ["ab", b"ab", {"a", "b"}, {"a": 1}, None, 3, ("a", 1)])
def test_what_is_no_ordered_collection_of_text_is_named(ids):
    with pytest.raises(band.InputError, match=r"^ids(\[1\])? must be"):
        values.texts("ids", ids)


@pytest.mark.parametrize(
    "table",
    [
        *([["1", "2"]], np.array([["1", "2"]]), [[1, None]], [[1, True]], np.ones((1, 2), bool)),
        *([[1, 2], [3]], [np.ones((2, 2)), np.ones((2, 3))], [1, 2], np.ones((2, 3)), None, []),
        *([[1, 10**400]], np.ma.array([[1, 2]], mask=[[0, 1]]), np.ones((1, 2), complex)),
    ],
)
def test_what_is_no_table_of_numbers_is_named(table):
    with pytest.raises(band.InputError, match=r"^table must be an array"):
        values.number_array("table", table, (1, 2))


def test_an_empty_list_is_a_table_without_rows():
    assert values.number_array("table", [], (None, 2)).shape == (0, 2)


def test_paths():
    for path in ("a.json", b"a.json", Path("a.json"), np.str_("a.json")):
        assert repr(values.file_path("path", path)) == "'a.json'"
    for path in (0, None, ["a.json"], "a\0.json"):
        with pytest.raises(band.InputError, match="path must be the path of a file"):
            values.file_path("path", path)


def test_a_choice_is_plain_text():
    assert repr(one_of("view", np.str_("back"), ("front", "back"))) == "'back'"
    with pytest.raises(band.InputError, match="unknown view"):
        one_of("view", np.array(["front", "back"]), ("front", "back"))
