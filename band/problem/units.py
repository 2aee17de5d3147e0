"""Quantities in units that people read."""


def scaled_unit(value: float, units: tuple[str, ...]) -> tuple[float, str]:
    """Return the divisor and name of the unit, in steps of 1,000, that suits the value."""
    step = 0
    while step + 1 < len(units) and abs(value) >= 1000.0 ** (step + 1):
        step += 1
    return 1000.0**step, units[step]


def power_unit(nanowatts: float) -> tuple[float, str]:
    return scaled_unit(nanowatts, ("nW", "µW", "mW", "W"))


def rate_unit(bits: float) -> tuple[float, str]:
    return scaled_unit(bits, ("bit/s", "kbit/s", "Mbit/s", "Gbit/s"))


def power(nanowatts: float | None, digits: int = 5) -> str:
    if nanowatts is None:
        return "none"
    divisor, unit = power_unit(nanowatts)
    return f"{nanowatts / divisor:.{digits}g} {unit}"


def rate(bits: float) -> str:
    divisor, unit = rate_unit(bits)
    return f"{bits / divisor:.4g} {unit}"


def percent(share: float | None) -> str:
    return "none" if share is None else f"{100 * share:.{3 if share < 0.001 else 2}f} %"


def duration(hours: float) -> str:
    if hours == float("inf"):
        return "unlimited"
    if hours < 48:
        return f"{hours:.3g} hours"
    return f"{hours / 24:.3g} days" if hours < 2 * 8766 else f"{hours / 8766:,.1f} years"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
