"""What the columns beside a link's ends and value are for, and what their cells say of a packet."""

import re
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from errno import errorcode

from band.problem.errors import shown
from band.problem.quantities import possible_marks
from band.tables.extras import DELIVERY_TITLES
from band.tables.formats.cells import cell_text, is_missing
from band.tables.table import Column, Table
from band.tables.titles import plain_name, split_unit, words_of
from band.tables.values.marks import mark_of


class Role(Enum):
    WEARER = "wearer"
    RUN = "run"
    """It tells recordings apart, each of which may have its own clock and counter."""
    RECEIVED = "received"
    LOST = "lost"
    STATUS = "status"
    """Its words tell what became of a packet. Its numbers do not: 0 is a success to some."""
    COUNTER = "seq"
    NUMBER = "number"
    """It may count a link's packets, or just the rows."""
    TRIES = "tries"
    RETRIES = "retries"
    HOPS = "hops"
    POWER = "power"
    """It may be the sender's level, in any unit."""
    PAYLOAD = "payload"
    """It may hold a counter, or words in place of data that did not arrive."""
    OTHER = "other"
    """It is known to have no bearing on a link's loss."""


OUTCOMES = (Role.RECEIVED, Role.LOST, Role.STATUS)
"""The roles whose cells say what became of a packet."""
WEARER_WORDS = "wearer|subject|participant|patient|person|volunteer|proband|athlete"
_PACKET = r"(packets?|pkts?|pk|frames?|msg|message)"
_NUMBER = r"(id|no|nr|num|number|index|idx)"
_CHECK = r"(crc|fcs|checksum|mic)(8|16|24|32)?"
_FAULT = r"(err|errors?|fail|failed|failure|bad|invalid|corrupt|corrupted|mismatch|wrong|incorrect)"
_SOUND = r"(ok|okay|good|valid|pass|passed|correct)"
_ARRIVED = (
    rf"{_SOUND}|rx|rxd|recv|recvd|rcvd|received|delivered|success|successful|acked|heard|done"
)
_FAILED = (
    rf"{_FAULT}|lost|dropped|drop|missed|miss|timeout|timedout|collision|nack|noack|nok"
    r"|disconnected"
)
_FLAG = rf"(is|was|has|n|num)?{_PACKET}?(rx|tx|ack|decode)?({{}})(flag|count|ratio|rate)?{_PACKET}?"
_TITLES = {
    Role.WEARER: rf"(test)?({WEARER_WORDS}|subj|user|individual)s?({_NUMBER}|name|code)?",
    Role.RUN: rf"(run|trial|session|experiment|recording|repetition|burst|transaction){_NUMBER}?",
    # Before RECEIVED, which would read `nack` and `nok` as counts of `ack` and `ok`.
    Role.LOST: _FLAG.format(
        rf"({_CHECK}|bit){_FAULT}|{_FAULT}{_CHECK}|{_FAILED}|loss|missing|per|plr|ber|fer|bler"
        r"|err(or)?(code|no)"
    ),
    Role.RECEIVED: _FLAG.format(
        rf"{_CHECK}({_SOUND}|check)?|{_SOUND}{_CHECK}|{_ARRIVED}|ack|acknowledged|decoded|arrived"
        rf"|connected|(mean|avg|average|measured)?({DELIVERY_TITLES})"
    ),
    Role.STATUS: rf"({_PACKET}|{_CHECK}|rx|tx|ack|mac|phy|link)?(status|stat|result|outcome)(code)?"
    r"|event|[rt]xstate|rc|ret|ret(urn)?(val|value|code)",
    Role.COUNTER: rf"({_PACKET}|tx|mac)?((seq|sequence|sqn|dsn|sn){_NUMBER}?|counter|ctr|cnt)"
    r"|(packet|pkt|msg|message)(id|no|nr|num|number)|fcnt",
    Role.NUMBER: rf"({_PACKET}|sample|step|round)({_NUMBER}|count)?|{_NUMBER}|count|n",
    Role.TRIES: rf"(n|num)?({_PACKET}|tx|mac)?(tries|attempts?|transmissions|sent|txcount)"
    rf"|(n|num)(tx|samples|{_PACKET})|etx",
    Role.RETRIES: r"(n|num)?(tx|mac)?(retry|retries|retx|retransmissions?|retransmits)(count)?",
    Role.HOPS: r"(n|num)?hops?(count|away)?",
    Role.PAYLOAD: r"payload",
}
_OTHER_WORDS = re.compile(
    r"\b(lqi|si?nr|noise|chan|channel|ch|freq|frequency|phy|len|length|size|bytes|payload|temp"
    r"|temperature|humidity|batt?|battery|vbatt?|voltage|charging|distance|ant|antenna|acc|accel"
    r"|gyro|moving|motion|steps|indoor|button|rssi|rss|rx power|received power|time|timestamp"
    r"|date|hour|minute|delta|latency|delay|protocol|nesn|connectable|measured power|queue)\b"
)
_TELLING_WORDS = re.compile(rf"\b({_CHECK}|{_SOUND}|{_FAILED}|success|status|seq|{WEARER_WORDS})\b")
"""Beside one of these, as in `payload_ok`, a harmless word vouches for nothing."""
_ENDS_IN_CHECK = re.compile(rf"(?<!no )\b(({_FAULT}|{_SOUND}) )?{_CHECK}( \w+)?$")
_SENDERS_POWER = re.compile(
    r"\b(tx|transmit) ?(power|pwr|pow|gain|atten\w*)\b|\btxp\b|\battenuator\b|\brssi offset\b"
)
_POWER_WORDS = re.compile(
    r"\b(tx ?)?(power|pwr|pow|pout|pa|eirp|level)\b|^((tx|pt|transmit|sent) )?dbm\b|^(tx|pt)$"
)
_OF_PACKETS = re.compile(
    r"rec(eiv|v|ept)|rcv|deliver|success|los|miss|drop|p[dlrs]r|\b(p|b|f|bl)er\b|ratio|reliab"
    r"|^n?.?rx(.?count)?$",
    re.IGNORECASE,
)
_SAYS_ARRIVED = re.compile(
    rf"({_CHECK}|rx|tx|{_PACKET}|status)?({_ARRIVED}|ack|noerr|noerror|(err|error)none)"
)
_SAYS_FAILED = re.compile(
    rf"({_CHECK}|rx|tx|ack|{_PACKET}|status)?({_FAILED}|notok)"
    rf"|{_FAULT}?{_CHECK}"
)
_TELLS_OF_FAULT = re.compile(
    rf"\b({_CHECK} {_FAULT}|{_FAULT} {_CHECK}|packet lost|lost packet"
    r"|not (received|heard|delivered)|no (packet|response|reply|ack)|malformed)\b"
)


def role_of(title: str) -> Role | None:
    """A unit does not count, nor does the protocol in a title such as `wpan.fcs_ok`."""
    name = split_unit(title[:200])[0]
    for key in map(plain_name, (name, name.partition(".")[2], name.rpartition(".")[2])):
        for role, pattern in _TITLES.items():
            if re.fullmatch(pattern, key):
                return role
    words = words_of(title[:200])
    check = _ENDS_IN_CHECK.search(words)
    if check and check.start() and (own := role_of(check[0])) in OUTCOMES:
        return own
    if _SENDERS_POWER.search(words):
        return Role.POWER
    if _OTHER_WORDS.search(words):
        return None if _TELLING_WORDS.search(words) else Role.OTHER
    return Role.POWER if _POWER_WORDS.search(words) else None


def says_failed(text: str) -> bool:
    """Tell whether the words report a failed packet, under whichever title they stand."""
    text = text[:200]
    if text.lstrip("-") in errorcode.values() or _TELLS_OF_FAULT.search(words_of(text)):
        return True
    return _verdict_of_name(text) is False


def _verdict_of_name(text: str) -> bool | None:
    for name in _names_in(text[:200]):
        if _SAYS_FAILED.fullmatch(name):
            return False
        if _SAYS_ARRIVED.fullmatch(name):
            return True
    return None


def _names_in(text: str) -> Iterator[str]:
    """Yield the plain text, and for a constant such as MAC_TX_NOACK, its ever shorter ends."""
    yield plain_name(text)
    words = text.casefold().split("_") if re.fullmatch(r"[A-Z\d]+(_[A-Z\d]+)+", text) else []
    for at in range(1, len(words)):
        if words[at - 1] in ("no", "not"):
            return
        yield "".join(words[at:])


def has_arrived(text: str, table: Table, column: Column, role: Role) -> bool | None:
    """Return what a cell says of its packet; None if it can be read either way, or not at all."""
    if says_failed(text):
        return False
    if _verdict_of_name(text) or (role is Role.LOST and is_missing(text)):
        return True
    mark, is_number = mark_of(text), bool(possible_marks(text))
    if (
        is_number
        and counts_packets(table, column)
        and (mark is None or (mark and "%" in column.title))
    ):
        return None
    if role is Role.LOST:
        is_error = is_number and "err" in column.title.casefold()
        is_clear = mark is not None or is_error or table.is_named(column)
        return mark is False if is_clear else None
    if table.is_named(column):
        if role is Role.RECEIVED:
            return mark is True
        return None if is_number else mark is not False
    # A cross may tick a box or mark a fault.
    return None if text.casefold() == "x" or (role is Role.STATUS and is_number) else mark


def counts_packets(table: Table, column: Column) -> bool:
    """Tell whether numbers other than 0 and 1 under this title are counts or shares of packets."""
    return bool(_OF_PACKETS.search(table.written_title(column)))


def how_to_read(table: Table, column: Column, texts: Iterable[str]) -> str:
    """Offer the names under which some of these cells are packets that arrived, and some not."""
    texts = list(dict.fromkeys([*texts, *map(cell_text, table.cells(column))]))
    ways: dict[str, tuple[str, Callable[[str], object]]] = {
        "received": (
            "only yes, 1 or ok mark a packet that arrived",
            lambda text: _verdict_of_name(text) or mark_of(text),
        ),
        "lost": (
            "only no, 0, ok or an empty cell mark a packet that arrived",
            lambda text: _verdict_of_name(text) or mark_of(text) is False or not text,
        ),
        "status": ("only words such as failed mark a lost packet", says_failed),
    }
    offers = [
        f"say {table.flag(name, column)} if {case}"
        for name, (case, test) in ways.items()
        if len({bool(test(text)) for text in texts}) > 1
    ]
    offers = offers or ["empty the value of each packet that was lost"]
    return "; ".join([*offers, f"or {table.how_to_ignore(column)}"])


def several_wearers(table: Table, column: Column, names: Iterable[str]) -> str | None:
    """Return why a column with these cells is refused, if it is."""
    first, second, *_ = *dict.fromkeys(name for name in names if name), None, None
    if second is None:
        return None
    return f"{pooled(first, second)}, or to pool them anyway, {table.how_to_ignore(column)}"


def pooled(first: str, second: str) -> str:
    return (
        f"{shown(first)} and {shown(second)} are several wearers, and a design for their pool may "
        "fail each; keep the rows of one"
    )


def bursts(table: Table, column: Column) -> str:
    """Return why a column that counts a row's packets, or gives their share, is refused."""
    return (
        "so a row stands for a burst of packets, whose mean hides its fades; give a row for each "
        "packet, or one for each link with its 'delivery'. If the column means something else, "
        + table.how_to_ignore(column)
    )


def unclear_power(table: Table, column: Column, text: str) -> str:
    return (
        f"is {shown(text)} the level in dBm at which this was sent? If so, say "
        f"{table.flag('tx_dbm', column)}; if not, give --tx-dbm and {table.how_to_ignore(column)}"
    )
