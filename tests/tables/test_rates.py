"""Rates given as factors, and numbers that are no scenario."""

import pytest

import band
from tests.tables import ward


@pytest.mark.parametrize(
    ("header", "emg", "eeg"),
    [
        ("packet_rate,payload_bytes", "10,50", "2,100"),
        ("packetRate,Packet size (B)", "10,50", "2,100"),
        ("packets/s,bits per packet", "10,400", "2,800"),
        ("rate [pkt/s],payload [bytes]", "10,50", "2,100"),
        ("interval (ms),payload (bytes),priority", "100,50,6", "500,100,7"),
        ("period_s,size_bits", "0.1,400", "0.5,800"),
        ("sampling rate (kHz),resolution (bits)", "0.25,16", "0.2,8"),
        ("fs_Hz,bits per sample,channels", "125,16,2", "50,8,4"),
        ("fs_Hz,bits per sample,n_ch", "125,16,2", "50,8,4"),
        ("rate,pps,payload", "4000,10,50", "1600,2,100"),
        ("pps,payload", "10,50 bytes", "2,800 bit"),
        ("mean packet rate,data size (bytes)", "10,50", "2,100"),
        ("rate,payload", "4000,50", "1600,100"),
    ],
)
def test_factors(tmp_path, header, emg, eeg):
    table = f"sensor,{header}\nemg,{emg}\neeg,{eeg}\n"
    assert ward.rates(tmp_path, rates=table) == {"nominal": ward.RATES}


@pytest.mark.parametrize(
    "table",
    [
        "scenario,sensor,pps,payload [bytes]\nsit,emg,1,10\nrun,emg,5,10\n",
        "sensor,sit [packets/s],run [packets/s],payload [bytes]\nemg,1,5,10\n",
        "sensor,sit,run,payload [bytes]\n,pps,pps,\nemg,1,5,10\n",
        "sensor,sit_pps,run_pps,payload [bytes]\nemg,1,5,10\n",
        "sensor,sit [bps],run [bps],payload\nemg,80,400,10\n",
        "sensor,sampling (Hz),bits,sit,run\nemg,500,12,80,400\n",
        "sensor,priority,latency (ms),loss (%),sit,run,Total [bit/s]\nemg,7,250,1,80,400,480\n",
    ],
)
def test_scenarios_beside_other_numbers(tmp_path, table):
    assert ward.rates(tmp_path, rates=table) == {"sit": {"emg": 80}, "run": {"emg": 400}}


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("packets per second,payload", r"bytes or bits\? Call it 'payload \[bytes\]'"),
        ("interval,payload [bytes]", r"is 'interval' in s or ms\?"),
        ("packet_rate,L", r"call it 'L \[bit/s\]' or 'payload \[bytes\]'"),
        ("packet rate", "'packet rate' is no bit rate"),
        ("sample rate,payload [bytes]", "'sample rate' is no bit rate"),
        ("pps,sample rate,payload [bytes]", "could each set the rate"),
        ("pps,payload [bytes],duty cycle", "'duty cycle' changes the rate"),
        ("pps,payload [bytes],channels", "hold all 'channels', or one"),
        ("sit [bps],run [pps],payload [bytes]", "counts packets, unlike the other"),
        ("rate,payload [bytes]", "'rate' may not be a bit rate"),
        ("sit,run,payload [bytes]", "'sit' may not be a bit rate"),
        ("pps,payload [bytes],copies", "'copies' may not be a bit rate"),
    ],
)
def test_factors_that_need_a_guess_are_refused(tmp_path, header, message):
    table = f"sensor,{header}\nemg{',5' * len(header.split(','))}\n"
    with pytest.raises(band.InputError, match=f"rates.csv: row 1: .*{message}"):
        ward.load(tmp_path, rates=table)


@pytest.mark.parametrize(
    "table",
    [
        "n,sensor,sit\n1,emg,4000\n2,eeg,1600\n",
        "X,sensor,sit\n7,emg,4000\n3,eeg,1600\n",
        "Sl. No.,sensor,sit\n7,emg,4000\n3,eeg,1600\n",
        "sensor,node number,sit,buffer size\nemg,7,4000,8192\neeg,3,1600,8192\n",
    ],
)
def test_numbering_and_specifications_are_no_scenarios(tmp_path, table):
    assert ward.rates(tmp_path, rates=table) == {"sit": ward.RATES}


def test_a_scenario_may_end_in_no(tmp_path):
    table = "sensor,alarm_no,alarm_yes\nemg,80,400\n"
    assert list(ward.rates(tmp_path, rates=table)) == ["alarm_no", "alarm_yes"]


def test_a_period_without_a_size_is_a_scenario(tmp_path):
    assert list(ward.rates(tmp_path, rates="sensor,rest,period\nemg,80,400\n")) == [
        "rest",
        "period",
    ]
