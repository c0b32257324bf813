"""The element sets are test cases of Vallado et al. (2006), "Revisiting Spacetrack Report #3"."""

import erfa
import numpy as np
import pytest
from sgp4.api import Satrec
from sgp4.io import fix_checksum

from course_lib.satellite import keep_station, read_tle

ONE = "1 28626U 05008A   06176.46683397 -.00000205  00000-0  10000-3 0  2190"
TWO = "2 28626   0.0019 286.9433 0000335  13.7918  55.6504  1.00270176  4891"
VANGUARD = """1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753
2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667"""
XM3 = f"{ONE}\n{TWO}"
XM3_STATE = read_tle(XM3).state


def test_the_longitude_and_the_date():
    found = read_tle(f"XM-3\n{XM3}")
    assert repr(found).startswith("XM-3 at 274.8")  # its slot was 85.1°W
    assert found.epoch == pytest.approx(2453911.96683397 + 65.184 / 86400, abs=1e-8)
    record = Satrec.twoline2rv(ONE, TWO)
    x, y, _ = record.sgp4_tsince(0)[1]
    beneath = np.arctan2(y, x) - erfa.gmst82(record.jdsatepoch, record.jdsatepochF)
    assert found.longitude == pytest.approx(beneath % (2 * np.pi), abs=2 * found.elements.e)


def test_an_orbit_of_another_kind():
    assert "it makes 10.824 revolutions a day" in repr(read_tle(VANGUARD))


@pytest.mark.slow
def test_it_can_be_kept_on_station():
    found = read_tle(XM3)
    assert keep_station(found.longitude, found.epoch, 50, state=found.state).held


@pytest.mark.parametrize("name", ["", "XM-3\n", "0 XM-3   \n", "\nA heading\n\nXM-3\n"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "  \t\n\n   "])
@pytest.mark.parametrize("encoding", [None, "utf-8-sig", "utf-16", "utf-16-be"])
def test_any_way_of_saving_it(tmp_path, name, end, encoding):
    text = f"{name}{XM3}\n".replace("\n", end)
    path = tmp_path / "衛星 1.txt"
    path.write_bytes(text.encode(encoding or "ascii"))
    for source in (path, str(path)) if encoding else (text, "\ufeff" + text.replace(" ", "\xa0")):
        found = read_tle(source)
        assert np.array_equal(found.state, XM3_STATE)
        assert found.name == ("XM-3" if name else "satellite 28626")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (XM3.replace("286.9", "287.9"), "line 2 has a bad checksum"),
        (ONE, "found line 1"),
        (f"{TWO}\n{ONE}", "found line 2 and line 1"),
        ("", "neither"),
        (f"{XM3}\n{VANGUARD}", r"2 objects .* \(28626\), .* \(5\); choose one"),
        (XM3.replace("   ", " ").replace("286.9", "287.9"), "line 2 has a bad checksum"),
        (XM3.replace("286.9433", "286.943"), "not 69"),
        (f"{fix_checksum(ONE[:62] + '4' + ONE[63:])}\n{TWO}", "ephemeris type 4"),
        (XM3.replace("0000335", "OOOO335"), "out of place"),
        (f"{ONE}\n{fix_checksum(TWO.replace('28626', '28627'))}", "28627"),
        ("missing.txt", "no file"),
        (3, "give its text"),
    ],
)
def test_each_fault_has_its_message(source, message):
    with pytest.raises(ValueError, match=message):
        read_tle(source)
