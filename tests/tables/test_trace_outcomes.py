"""Columns that say what became of a packet, and radios' codes in place of an RSSI."""

import polars as pl
import pytest

from band import InputError
from band.body.links.record import LinkRecord
from band.tables.formats.sheets import source_of
from band.tables.traces.bulk import chunks
from tests.tables import books, ward
from tests.tables.traces import LOST, log_with, losses, pasted, read, recognised, saved

SECOND_LOST = [60, LOST, 60, 60]


@pytest.mark.parametrize(
    ("title", "good", "bad"),
    [
        *((title, "True", "False") for title in ("crc", "CRC OK", "wpan.fcs_ok", "is_valid")),
        *((title, 1, 0) for title in ("crc", "received", "rx_ok", "Success", "ack", "pdr", "rx")),
        *((title, 0, 1) for title in ("lost", "crc_error", "Bad FCS", "dropped", "loss", "err")),
        ("delivered", "yes", "no"),
        ("received", "WAHR", "FALSCH"),
        ("error", "", "CRC"),
        ("btle.crc.incorrect", "", 1),
        ("bit_errors", 0, 3),
        ("event", "RxDone", "RxError"),
        ("crc", "ok", "bad"),
        ("status", "OK", "CRC_ERROR"),
        ("status", "true", "false"),
        ("Result", "pass", "FAIL"),
        ("rx_status", "RX_OK", "timeout"),
        *((title, 0, 1) for title in ("nack", "nok", "PayloadCrcError", "phy bad crc")),
        *((title, 1, 0) for title in ("phy_crc_ok", "Payload CRC")),
        *((title, 0, -116) for title in ("error_code", "errno")),
        ("mac_status", "MAC_TX_OK", "MAC_TX_NO_ACK"),
        ("result", "RADIO_ERR_NONE", "RADIO_ERR_CRC_MISMATCH"),
        ("status", "SUCCESS", "-ETIMEDOUT"),
    ],
)
def test_a_failed_packet_is_lost_whatever_its_rssi(tmp_path, title, good, bad):
    for failed_rssi in (-60, 0, 12):
        text = log_with(title, [good, bad, good, good], [-60, failed_rssi, -60, -60])
        assert losses(tmp_path, text) == SECOND_LOST
        assert recognised(saved(tmp_path, text))


def test_every_such_column_must_agree(tmp_path):
    text = log_with("crc,lost", ["1,0", "0,0", "1,1", "1,0"])
    assert losses(tmp_path, text) == [60, LOST, LOST, 60]


def test_booleans_of_frames_and_workbooks(tmp_path):
    frame = pl.read_csv(log_with("crc", ["true", "false", "true", "true"]).encode())
    book = books.write(tmp_path / "walk.xlsx", [frame.columns, *frame.rows()])
    for source in (source_of("links", frame), book):
        assert read(source, 0)[0].losses.tolist() == SECOND_LOST


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("crc", ["0x1F3A", "0x77B0", "0x0001", "0xC2D4"]),
        ("status", ["connected"] * 4),
        ("lqi", [0, 1, 0, 1]),
        ("note", ["ok", "lost balance", "", "ok"]),
        ("retries", [0] * 4),
        ("mood", [1] * 4),
        ("ant", [0, 1, 1, 0]),
        ("timeout", [500] * 4),
        ("level", ["INFO"] * 4),
        ("name", ["ecg"] * 4),
        ("path_loss", [60] * 4),
        ("subject", ["P1"] * 4),
        ("activity", ["sit", "sit", "walk", "walk"]),
        ("Protocol", ["LE LL", "ATT", "LE LL", "LE LL"]),
        ("payload", ["a1", "b2", "a1", "b2"]),
        ("txPower", [127] * 4),
        ("measured_power", [-59] * 4),
        ("NESN", [0, 1, 0, 1]),
        ("pulse", [71, 72, 74, 72]),
        ("vcc", [3.1, 3.1, 2.9, 2.9]),
        ("cue", ["", "start", "", ""]),
    ],
)
def test_a_column_with_no_bearing_changes_nothing(tmp_path, title, cells):
    assert losses(tmp_path, log_with(title, cells)) == [60] * 4


def test_a_status_that_only_explains_empty_values_raises_no_doubt(tmp_path):
    assert losses(tmp_path, log_with("status", [0, 3, 0, 0], [-60, "", -60, -60])) == SECOND_LOST


@pytest.mark.parametrize(
    ("title", "usual", "odd", "cause"),
    [
        ("status", 0, 1, "means that the packet arrived"),
        ("status", "OK", "E7", "whether 'E7' means"),
        ("crc", 1, "", "whether '' means"),
        ("gut", "ja", "nein", "whether a packet arrived"),
        ("note", "", "Bad FCS", "mark a lost packet"),
        ("note", "", "not received", "mark a lost packet"),
        ("kaputt", "", 1, "whether a packet arrived"),
        ("rx_state", 0, 65, "means that the packet arrived"),
        *((title, 0, 5, "means that the packet arrived") for title in ("rc", "stat", "mac_status")),
        *((title, 1, 0, "whether a packet arrived") for title in ("payload_ok", "rssi_valid")),
        ("payload", "c0ffee", "CRC ERROR", "mark a lost packet"),
        ("Protocol", "LE LL", "Malformed", "mark a lost packet"),
        ("Info", "MAC_TX_OK", "MAC_TX_NOACK", "mark a lost packet"),
        ("state", "connected", "disconnected", "mark a lost packet"),
        ("flags", "0x01", "0x00", "into kinds, such as '0x01' and '0x00'"),
        ("gut", "✓", "✗", "into kinds"),
        ("code", 0, 5, "into kinds"),
        ("gw", "A", "B", "into kinds"),
        *((title, 0, 0.25, "burst") for title in ("BER", "BLER")),
        ("rx_ratio", 1, 0.75, "burst"),
        *((title, 1, 3, "burst") for title in ("tx_attempts", "n_pkts", "etx")),
        *((title, 4, 8, "in dBm") for title in ("phy_tx_power", "tx_gain", "attenuator [dB]")),
        ("Pout", 4, 8, "in dBm"),
        ("setting", "4 dBm", "8 dBm", "in dBm"),
        ("pdr", 1, 0.8, "burst"),
        ("PER [%]", 0, 1, "burst"),
        ("packets received", 0, 97, "burst"),
        ("tx_count", 1, 100, "burst"),
        ("retries", 0, 2, "burst"),
        ("hops", 1, 2, "last link alone"),
        ("via", "", "belt", "'belt' is a node"),
        ("subject", "P1", "P2", "'P1' and 'P2' are several wearers"),
        ("Patient ID", 7, 8, "several wearers"),
        ("Tx Power", 4, 8, "in dBm"),
        ("pa_level", 4, 31, "in dBm"),
    ],
)
@pytest.mark.parametrize("row", [2, 390])
def test_a_doubt_is_refused_wherever_it_arises(
    tmp_path, monkeypatch, row, title, usual, odd, cause
):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 2001)
    text = log_with(title, [odd if at == row else usual for at in range(400)], -56)
    with pytest.raises(InputError, match=f"(?=.*{cause})walk.csv: row") as error:
        losses(tmp_path, text, 4)
    assert losses(tmp_path, text, 4, column=pasted(error)[-1]) == [60] * 400


@pytest.mark.parametrize(("name", "lost"), [("received", [0, 2, 3]), ("lost", [1])])
def test_a_name_says_what_a_flag_means(tmp_path, name, lost):
    found = losses(tmp_path, log_with("status", [0, 1, 0, 0]), column=f"{name}=status")
    assert [at for at, loss in enumerate(found) if loss == LOST] == lost


def test_a_flag_that_fails_every_packet_is_misunderstood(tmp_path):
    with pytest.raises(InputError, match="by 'ack', every packet failed"):
        losses(tmp_path, log_with("ack", [0] * 4))


@pytest.mark.parametrize("code", [-128, -127, 127, 255])
def test_a_code_for_no_reading_is_no_rssi(tmp_path, code):
    values = [-60, code, -60, -60]
    assert losses(tmp_path, log_with("note", [""] * 4, values)) == SECOND_LOST
    assert losses(tmp_path, log_with("crc", [1] * 4, values)) == [60] * 3
    assert losses(tmp_path, log_with("error", [""] * 4, values)) == SECOND_LOST
    wide = "".join(f"{at},{value}\n" for at, value in enumerate([code] * 5 + values))
    assert losses(tmp_path, "t,ecg>phone\n" + wide) == [LOST] * 5 + SECOND_LOST

    listed = "from,to,rssi\nemg,hub,-60\neeg,hub,-61\nemg,belt,{}\n"
    matrix = ",hub,belt\nemg,-60,{}\neeg,-61,\nbelt,,\n"
    for links in (listed, matrix):
        found = ward.energies(tmp_path, links=links.format(code), tx_dbm=0)
        assert set(found) == {("emg", "hub"), ("eeg", "hub")}


def test_127_is_a_path_loss_like_another(tmp_path):
    assert losses(tmp_path, log_with("note", [""] * 2, [60, 127], "path_loss")) == [60, 127]


@pytest.mark.parametrize(
    ("title", "values"),
    [
        ("ecg>phone", [41, 8, 33, 27, 12, 30]),
        ("ecg>phone", [41, 18, 33, 27, 12, 30]),
        ("rssi_ecg_phone", [-41, -8, -33, -27, -12, -30]),
        ("rssi_ecg_phone", [196, 190, 201, 188]),
    ],
)
def test_a_chips_own_units_are_no_decibels(tmp_path, title, values):
    text = f"t,{title}\n" + "".join(f"{at},{value}\n" for at, value in enumerate(values))
    with pytest.raises(InputError, match=r"implausible.*chip's own units"):
        losses(tmp_path, text, 0 if "rssi" in title else None)


def test_a_stated_unit_vouches_for_small_losses(tmp_path):
    text = log_with("note", [""] * 3, [-15, -18, -40])
    with pytest.raises(InputError, match=r"'rssi \[dBm\]' as its title, or .* --column NAME=rssi"):
        losses(tmp_path, text)
    assert losses(tmp_path, text, column="rssi [dBm]=rssi") == [15, 18, 40]
    with pytest.raises(InputError, match="chip's own units"):
        ward.load(tmp_path, links="from,to,rssi\nemg,hub,-6\neeg,hub,-31\n", tx_dbm=0)


@pytest.mark.parametrize("title", ["Tx Power", "txPowerLevel", "power", "tx_pwr [mW]"])
def test_a_steady_power_never_loses_to_the_flag(tmp_path, title):
    text = log_with(title, [8] * 4, -52)
    listed = f"from,to,rssi,{title}\nemg,hub,-52,8\neeg,hub,-53,8\n"
    with pytest.raises(InputError, match="in dBm"):
        losses(tmp_path, text)
    with pytest.raises(InputError, match="in dBm"):
        ward.load(tmp_path, links=listed, tx_dbm=0)
    if "mW" not in title:
        assert losses(tmp_path, text, column=f"tx_dbm={title}") == [60] * 4
        assert losses(tmp_path, text, 8) == [60] * 4


def test_other_columns_of_a_list(tmp_path):
    links = "from,to,path_loss,{}\nemg,hub,60,{}\neeg,hub,61,{}\nemg,belt,50,{}\n".format
    found = ward.energies(tmp_path, links=links("connected", 1, 1, 0))
    assert set(found) == {("emg", "hub"), ("eeg", "hub")}
    with pytest.raises(InputError, match="'A' and 'B' are several wearers"):
        ward.load(tmp_path, links=links("participant", "A", "A", "B"))
    with pytest.raises(InputError, match="--column delivery=received"):
        ward.load(tmp_path, links=links("received", 97, 40, 100), min_delivery=0.9)


@pytest.mark.parametrize(
    ("title", "good", "bad", "name"),
    [
        ("Info", "Data", "Data; Bad FCS", "status"),
        ("crc", "OK", "", "received"),
        ("status", "OK", "E7", "received"),
        ("rx_state", 0, 65, "lost"),
        ("tx_status", 0, 2, "lost"),
        ("stat", 1, -1, "received"),
    ],
)
def test_a_remedy_counts_the_losses(tmp_path, title, good, bad, name):
    text = log_with(title, [good, bad, good, good])
    with pytest.raises(InputError) as error:
        losses(tmp_path, text)
    assert f"{name}={title}" in pasted(error)
    for remedy in pasted(error)[:-1]:
        assert losses(tmp_path, text, column=remedy) == SECOND_LOST
    assert losses(tmp_path, text, column=f"{name}={title}") == SECOND_LOST


@pytest.mark.parametrize(("title", "setting"), [("attenuation", 30), ("gain", -20), ("gain", 20)])
def test_a_setting_of_the_bench_does_not_displace_the_rssi(tmp_path, title, setting):
    text = log_with(title, [setting] * 3, [-60, -95, ""])
    with pytest.raises(InputError, match="give different losses") as error:
        ward.load(tmp_path, links=text.replace("ecg,phone", "emg,hub"), tx_dbm=0)
    assert losses(tmp_path, text, column=pasted(error)[0]) == [60, 95, LOST]


@pytest.mark.parametrize("place", [0, 2])
@pytest.mark.parametrize(
    "caption",
    [
        *("# tx power: 8 dBm", "# tx_dbm=8", "# TX power (dBm): 8", "# TX_POWER=8", "# Tx: +8 dBm"),
        *("# power = 8 dBm", "# sent at 8.0 dBm", '# {"tx_power": 8}', "# Ptx = 6.3 mW"),
    ],
)
def test_a_caption_that_gives_another_level(tmp_path, place, caption):
    lines = log_with("note", [""] * 2, -52).splitlines(keepends=True)
    lines.insert(place, caption + "\n")
    with pytest.raises(InputError, match="but --tx-dbm says 0"):
        losses(tmp_path, "".join(lines))
    assert losses(tmp_path, "".join(lines), 8) == [60, 60]


@pytest.mark.parametrize(
    "links",
    [
        "t,rssi emg>hub @8dBm,rssi eeg>hub @8dBm\n0,-52,-53\n1,-52,-53\n",
        "Tx power [dBm],8\n\nfrom,to,rssi\nemg,hub,-52\neeg,hub,-53\n",
        "RSSI as sent at 8 dBm\n,hub,belt\nemg,-52,\neeg,-53,\nbelt,,\n",
    ],
)
def test_a_level_over_any_table_of_links(tmp_path, links):
    with pytest.raises(InputError, match="but --tx-dbm says 0"):
        ward.load(tmp_path, links=links, tx_dbm=0)
    instance = ward.load(tmp_path, links=links, tx_dbm=8, min_delivery=0.5)
    assert LinkRecord.of(instance).path_losses[""] == [("eeg", "hub", 61), ("emg", "hub", 60)]


@pytest.mark.parametrize("caption", ["noise power: -30 dBm", "tx 3 to rx 4", "floor @ -95 dBm"])
def test_a_caption_that_gives_no_level(tmp_path, caption):
    assert losses(tmp_path, f"# {caption}\n" + log_with("note", [""] * 2)) == [60, 60]


def test_a_log_whose_levels_are_mostly_empty(tmp_path):
    text = log_with("tx_dbm", [8, "", ""], [-52, -60, -61])
    assert recognised(saved(tmp_path, text))
    assert losses(tmp_path, text) == [60, 60, 61]


def test_no_name_lets_codes_that_vary_pass_as_arrived(tmp_path):
    with pytest.raises(InputError, match="--column lost=code"):
        losses(tmp_path, log_with("code", [0, 2, 0, 0]), column="status=code")


def test_a_label_of_each_link_raises_no_doubt(tmp_path):
    rows = [f"{at},{node},phone,-60,{node[::-1]}\n" for at in range(4) for node in ("ecg", "belt")]
    assert losses(tmp_path, "t,from,to,rssi,tag\n" + "".join(rows)) == [60] * 8


@pytest.mark.parametrize("header", ["time [s],from,to,RSSI (raw)", "time,from,to,rssi\ns,,,raw"])
def test_the_remedy_for_an_unknown_unit_works(tmp_path, header):
    text = f"{header}\n0,ecg,phone,-60\n1,ecg,phone,-61\n"
    with pytest.raises(InputError, match=r"is not in dBm.*chip's own units") as error:
        losses(tmp_path, text)
    assert losses(tmp_path, text, column=pasted(error)[0]) == [60, 61]


def test_hundredths_of_a_dbm_are_not_all_lost(tmp_path):
    links = "t,emg>hub,eeg>hub\n0,-6050,-7000\n1,-6125,-7100\n"
    with pytest.raises(InputError, match=r"no packet was heard.*chip's own units"):
        ward.load(tmp_path, links=links, tx_dbm=0)


def test_a_new_name_does_not_drop_the_level_in_a_title(tmp_path):
    text = log_with("note", [""] * 2, -56, "rssi (tx 4 dBm)")
    with pytest.raises(InputError, match="but --tx-dbm says 0"):
        losses(tmp_path, text, column="rssi [dBm]=rssi (tx 4 dBm)")
    assert losses(tmp_path, text, 4, column="rssi [dBm]=rssi (tx 4 dBm)") == [60, 60]


def test_a_refused_column_is_not_also_said_to_be_ignored(tmp_path, recwarn):
    links = log_with("gw", "ABAB", [-60, -70, -61, -71]).replace("ecg,phone", "emg,hub")
    with pytest.raises(InputError, match="into kinds"):
        ward.load(tmp_path, links=links, tx_dbm=0)
    assert not [one for one in recwarn if "ignored" in str(one.message)]
