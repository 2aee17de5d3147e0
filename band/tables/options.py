"""The options of an import: flags, keywords and the keys of a study's `tables`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from band.body.anatomy import plausible_height, plausible_range
from band.body.links import fading, parts, payloads, protocols, radios
from band.body.links.channels import ANY_RANGE
from band.body.links.model import LINK_PARTS, LinkModel
from band.fitting.options import FitOptions
from band.problem.errors import InputError
from band.problem.rules.airtime import Airtime
from band.problem.rules.bands import Bands
from band.problem.rules.delivery import Delivery
from band.problem.rules.lifetime import Lifetime
from band.problem.rules.redundancy import Redundancy
from band.problem.units import with_bit_rate
from band.problem.values import (
    by_name,
    file_path,
    int_if_digits,
    optional,
    plain,
    real_number,
    refuse,
    store,
    text,
    whole_number,
)
from band.tables.formats.column_names import Typed, typed_columns
from band.tables.links.fields import TX_DBM_RANGE
from band.tables.rates import shares
from band.tables.traces.parts import MOST_WINDOWS, typed_part
from band.tables.values import power
from band.tables.values.typed_bands import typed_bands


@dataclass(frozen=True)
class ImportOptions:
    max_relays: int
    max_hops: int | None = None
    capacity: float | None = None
    """For relays whose own capacity is not given."""
    radio: str | None = None
    """A preset or a file. The default is castalia for path losses and nrf2401 for positions."""
    fade_margin: float = 0.0
    symmetric: bool = False
    range: float = 0.3
    height: float | None = None
    encoding: str | None = None
    decimal: str | None = None
    radio_mode: str | None = None
    """One of the receive modes of a Castalia radio file."""
    tx_dbm: float | None = None
    """The level at which the RSSI of a links table was sent."""
    # A study reruns when an option that is not None appears, so these have no other default.
    all_levels: bool | None = None
    """Keep each level of the radio that closes a link, not just the cheapest."""
    min_delivery: float | str | None = None
    max_airtime: float | str | None = None
    min_lifetime: float | str | None = None
    battery: float | str | None = None
    """For sensors and relays that state none, as is `idle`."""
    idle: float | str | None = None
    battery_volts: float | str | None = None
    """For mAh and µA that come with no voltage. The default is 3."""
    group: dict[str, int] | list[str] | None = None
    """The most relays in each group, as a mapping or as texts such as "chest=1"."""
    share: dict[str, float | str] | list[str] | None = None
    """Each scenario's share of the time, in place of those of the rates table."""
    redundant: list[str] | str | None = None
    """Sensors that get two routes, beside those that the nodes table marks."""
    gamma: int | None = None
    deviation: float | str | None = None
    """Any `gamma` pairs may send so much more at once."""
    band: list[dict[str, Any] | str] | dict[str, Any] | str | None = None
    """Texts such as "50%:most=2", or mappings of deviation, most and least."""
    coverage: float | str | None = None
    """Fit bands that cover this share of a log: `rate_log`, or else the rates table itself."""
    rate_log: str | None = None
    bands: int | None = None
    """The most bands to fit. The default is 3."""
    held_back: float | str | None = None
    """The last part of the log, which only checks the fit. The default is 25 %."""
    protocol: str | None = None
    """A name or a file, as are `channel` and `fading`."""
    payload: payloads.Typed | None = None
    channel: str | None = None
    """It predicts the links that were not measured."""
    fading: str | None = None
    calibrate: bool | None = None
    """Fit the channel to the measured losses first."""
    error_margin: bool | None = None
    """Add the channel's error to each predicted loss."""
    part: str | None = None
    """Of a trace: first-half, second-half or a span such as "20-80%"."""
    windows: int | None = None
    """Split a trace into so many postures."""
    mean_loss: bool | None = None
    """Take only each link's mean from a trace."""
    column: Typed | None = None
    """Names for columns: texts such as "rssi=RSS" and "ignore=remark", or such a mapping."""

    @staticmethod
    def completed(options: dict[str, Any]) -> dict[str, Any]:
        """Read the capacity's unit, and add the default that depends on other options."""
        options = with_bit_rate(options, "capacity")
        has_channel = any(plain(options.get(key)) for key in ("protocol", "channel", "calibrate"))
        is_open = has_channel and options.get("range") is None
        return options | {"range": ANY_RANGE} if is_open else options

    def __post_init__(self) -> None:
        for switch in ("symmetric", "all_levels", "calibrate", "error_margin", "mean_loss"):
            if plain(getattr(self, switch)) not in (True, False, None):
                refuse(switch, "True or False", getattr(self, switch))
        store(
            self,
            max_relays=whole_number("max_relays", self.max_relays),
            max_hops=optional(whole_number, "max_hops", self.max_hops, 1),
            capacity=optional(real_number, "capacity", self.capacity),
            radio=optional(file_path, "radio", self.radio),
            fade_margin=optional(real_number, "fade margin (in dB)", self.fade_margin, 0, 200)
            or 0.0,
            symmetric=bool(self.symmetric),
            range=plausible_range(ImportOptions.range if self.range is None else self.range),
            height=None if self.height is None else plausible_height(self.height),
            radio_mode=optional(text, "radio_mode", self.radio_mode),
            tx_dbm=optional(real_number, "tx_dbm", self.tx_dbm, *TX_DBM_RANGE),
        )
        self._check_rules()
        self._check_bands()
        self._check_link_model()

    def _check_link_model(self) -> None:
        for key, known in LINK_PARTS.items():
            store(self, **{key: optional(parts.checked_name, key, getattr(self, key), known)})
        optional(typed_part, "part", self.part)
        optional(typed_columns, "column", self.column)
        store(
            self,
            payload=self.typed_payloads or None,
            windows=optional(whole_number, "windows", self.windows, 1, MOST_WINDOWS),
        )
        if not self.protocol:
            self.refuse(["payload"], "needs a --protocol, whose headers it shares a packet with")

    def refuse(self, keys: Sequence[str], cause: str, context: str = "") -> None:
        """Refuse the first of these options that is given."""
        for key in (key for key in keys if getattr(self, key)):
            flag = "--" + key.replace("_", "-")
            raise InputError(f"{context and f'{context}, but '}{flag} {cause}")

    @cached_property
    def link_model(self) -> LinkModel:
        """Its files are read on first use: a study checks its config before it finds them."""
        protocol = protocols.load(self.protocol) if self.protocol else None
        radio = radios.speaking(protocol, self.radio, self.radio_mode)
        return LinkModel(radio, protocol, fading.load(self.fading), self.fade_margin)

    @property
    def predicts(self) -> bool:
        return bool(self.calibrate or self.channel)

    @property
    def typed_payloads(self) -> dict[str, int]:
        return {} if self.payload is None else payloads.typed(self.payload)

    def _check_rules(self) -> None:
        """What has a unit stays as typed, since a bare number may deserve a note."""
        for kind in (Delivery, Airtime, Lifetime):
            optional(kind.number, kind.keys[0], getattr(self, kind.keys[0]))
        optional(power.typed_rating, "battery", self.battery, power.BATTERY)
        optional(power.typed_rating, "idle", self.idle, power.IDLE)
        store(
            self,
            battery_volts=optional(power.typed_volts, "battery_volts", self.battery_volts),
            group=self.group_limits or None,
            share=self.typed_shares or None,
            redundant=list(optional(Redundancy.option, "redundant", self.redundant) or ()) or None,
        )

    def _check_bands(self) -> None:
        is_budget = self.gamma is not None or self.deviation is not None
        if is_budget and self.band is not None:
            raise InputError(
                "--gamma and --deviation are short for one --band, so they do not go with it; "
                "write --gamma 2 --deviation 20% as --band 20%:most=2"
            )
        if self.bands is not None and not isinstance(plain(self.bands), int | float):
            refuse("bands", "the most bands to fit (state your own with 'band')", self.bands)
        if self.coverage is None:
            for key in ("rate_log", "bands", "held_back"):
                if getattr(self, key) is not None:
                    flag = "--" + key.replace("_", "-")
                    raise InputError(f"{flag} is for fitting bands to a log; give --coverage too")
        elif is_budget or self.band is not None:
            raise InputError("--coverage fits the bands; leave out --band, --gamma and --deviation")
        elif self.share and not self.rate_log:
            raise InputError("--share names scenarios, but with --coverage the rates are a log")
        _ = self.stated_bands, self.fitting  # Each checks its own options.

    @property
    def fitting(self) -> FitOptions | None:
        if self.coverage is None:
            return None
        return FitOptions.checked(self.coverage, self.bands, self.held_back)

    @property
    def stated_bands(self) -> Bands:
        if self.band is not None:
            return Bands(typed_bands("band", self.band))
        return Bands.budget(self.gamma, self.deviation)

    @property
    def group_limits(self) -> dict[str, int]:
        return {} if self.group is None else by_name("group", self.group, _most_relays)

    @property
    def typed_shares(self) -> dict[str, float | str]:
        return {} if self.share is None else by_name("share", self.share, _share)

    @property
    def asks_for_lifetime(self) -> bool:
        given = (self.min_lifetime, self.battery, self.idle, self.battery_volts, self.share)
        return any(one is not None for one in given)


def _most_relays(what: str, value: object) -> int:
    return whole_number(what, int_if_digits(value))


def _share(what: str, value: float | str) -> float | str:
    shares.typed_share(what, value)
    return value
