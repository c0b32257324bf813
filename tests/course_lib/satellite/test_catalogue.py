"""Downloads in every format. The sets are made up here, and written by sgp4's own exporter."""

import contextlib
import gzip
import io
import json

import erfa
import numpy as np
import pandas as pd
import pytest
from fuzz import mutations
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_omm, export_tle
from sgp4.io import fix_checksum

from course_lib.satellite import keep_station, propagate, read_catalogue, read_tle, to_rotating
from course_lib.satellite.catalogue import sources
from course_lib.satellite.environment.sun_moon import earth_rotation_angle


def made_up(number, day=27000.25, revolutions=1.00271, e=3e-4, angles=(2.5, 80, 130, 15)):
    """``day`` counts from 1949 December 31. The angles are i, Ω, ω and M, in degrees."""
    i, raan, argp, M = np.radians(angles)
    record = Satrec()
    n = revolutions * 2 * np.pi / 1440
    record.sgp4init(WGS72, "i", number, day, -1.2e-4, 0.0, 0.0, e, argp, i, M, n, raan)
    record.intldesg = "99001A"
    return export_tle(record)


OBJECTS = {
    "ALPHA 1 (TEST 7)": made_up(901),
    "BETA-2": made_up(270438, angles=(0.02, 5, 6, 7)),
    "LOW, AND FAST": made_up(44000, revolutions=15.5, angles=(51.6, 1, 2, 3)),
}
ALPHA = OBJECTS["ALPHA 1 (TEST 7)"]
MESSAGES = [export_omm(Satrec.twoline2rv(*lines), name) for name, lines in OBJECTS.items()]


def as_csv(messages, between=",", point="."):
    def cell(x):
        return f'"{x}"' if isinstance(x, str) else str(x).replace(".", point)

    rows = [messages[0], *(map(cell, one.values()) for one in messages)]
    return "".join(between.join(row) + "\r\n" for row in rows)


def as_kvn(messages):
    def line(key, value):
        return f"{key:20}= {value}{' [deg]' if key == 'INCLINATION' else ''}\n"

    return "".join(line(*pair) + "COMMENT a = b\n" for one in messages for pair in one.items())


def as_xml(messages):
    def segment(one):
        fields = "".join(f"<{key}>{value}</{key}>\n" for key, value in one.items())
        return f"<omm><body><segment><data>{fields}</data></segment></body></omm>"

    return f'<?xml version="1.0"?>\n<ndm xmlns="urn:x">{"".join(map(segment, messages))}</ndm>'


THREE_LINE = "".join(f"{name:24}\n{one}\n{two}\n" for name, (one, two) in OBJECTS.items())
FORMATS = {
    "three-line": THREE_LINE,
    "with zeros": "".join(f"0 {name}\n{one}\n{two}\n" for name, (one, two) in OBJECTS.items()),
    "json": json.dumps(MESSAGES),
    "json of strings": json.dumps([{k: str(x) for k, x in m.items()} for m in MESSAGES], indent=1),
    "json in Markdown": f"```json\n{json.dumps(MESSAGES)}\n```\n",
    "csv": as_csv(MESSAGES),
    "csv from a spreadsheet": "A title\n\n" + as_csv(MESSAGES, ";", ",") + ";;;\n",
    "kvn": as_kvn(MESSAGES),
    "xml": as_xml(MESSAGES),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMATS)
def test_every_format_pasted_or_in_a_file(tmp_path, form):
    text = FORMATS[form]
    (plain := tmp_path / "[a] 衛星").write_text(text, encoding="utf-16", newline="")
    (zipped := tmp_path / "b").write_bytes(gzip.compress(text.encode(), mtime=0))
    for source in (text, str(plain), zipped, zipped.read_bytes(), io.StringIO(text)):
        found = read_catalogue(source)
        assert [one.name for one in found] == list(OBJECTS)
        assert [one.number for one in found] == [901, 270438, 44000]
        assert found.skipped == ()
    for one, lines in zip(found, OBJECTS.values(), strict=True):
        record = Satrec.twoline2rv(*lines)
        assert (one.epoch - 2460281.75) * 86400 == pytest.approx(69.184, abs=1e-3)
        assert one.drag == pytest.approx(record.bstar)
        r = record.sgp4_tsince(0)[1]
        assert one.state[0][2] == pytest.approx(r[2], abs=2)  # km, the size of the Moon's terms
        assert np.linalg.norm(one.state[0]) == pytest.approx(np.linalg.norm(r), abs=2)
    assert read_tle(text, "beta 2").state[0] == pytest.approx(read_tle(OBJECTS["BETA-2"]).state[0])


@pytest.mark.parametrize("name", [901, "901", "00901", np.int64(901), "alpha 1", "TEST 7"])
def test_one_object_by_its_name_or_number(name):
    for source in (THREE_LINE, MESSAGES, read_catalogue(THREE_LINE)):
        assert read_tle(source, name=name).name == "ALPHA 1 (TEST 7)"


def test_numbers_that_two_lines_cannot_hold():
    assert read_tle(THREE_LINE, "T0438").number == 270438
    assert read_tle(json.dumps(MESSAGES[0] | {"NORAD_CAT_ID": 799500001}), 799500001).i > 0


def test_a_history_gives_its_latest_set_whatever_its_order_and_names():
    days = {"OBJECT A": 27000.25, "GAMMA": 27200.5, "GAMMA (OLD)": 27100.0}
    text = "".join("\n".join([name, *made_up(5, day), ""]) for name, day in days.items())
    assert len(read_catalogue(text)) == 3
    assert read_tle(text).name == read_tle(text, "OBJECT A").name == "GAMMA"


@pytest.mark.parametrize(
    "source",
    [
        ALPHA,
        list(ALPHA),
        [line + "\n" for line in ALPHA],
        [line[:68] for line in ALPHA],
        [ALPHA[0], ALPHA[1][:68]],
        [line + "      0.0   4320.0" for line in ALPHA],
        [" ".join(line.split()) for line in ALPHA],
        [" ".join(fix_checksum(line.replace("99001A", "      ")).split()) for line in ALPHA],
        [" ".join(line.replace("00901", "  901").split()) for line in ALPHA],
    ],
)
def test_lines_as_they_get_copied(source):
    assert np.array_equal(read_tle(source).state, read_tle("\n".join(ALPHA)).state)


def test_a_lost_digit_is_not_mistaken_for_a_lost_checksum():
    busy = fix_checksum(ALPHA[1][:63] + "12345")
    for damaged in (busy[:56] + busy[57:], busy[:56] + "0" + busy[56:]):
        with pytest.raises(ValueError, match="line 2"):
            read_tle([ALPHA[0], damaged])


def test_what_is_skipped_is_reported_and_the_rest_is_read():
    other_theory = fix_checksum(made_up(7)[0][:62] + "4" + made_up(7)[0][63:])
    damaged = [ALPHA[0], "XP", other_theory, made_up(7)[1], made_up(8)[0], made_up(8)[1][:-1] + "x"]
    text = "\n".join([*damaged, THREE_LINE])
    with pytest.warns(UserWarning, match="3 element sets were skipped.*line 1"):
        found = read_catalogue(text)
    assert len(found) == 3
    assert [(one.place, one.number) for one in found.skipped] == [
        ("line 1", 901),
        ("line 3", 7),
        ("line 5", 8),
    ]
    with pytest.raises(ValueError, match="'XP' cannot be used.*ephemeris type 4"):
        read_tle(text, "XP")
    with pytest.warns(UserWarning, match="1 element set was skipped"):
        read_tle(text, 901)


ENTITIES = '<?xml version="1.0"?><!DOCTYPE ndm [<!ENTITY a "aaaa">]><ndm>&a;</ndm>'


@pytest.mark.parametrize(
    ("source", "name", "message"),
    [
        (THREE_LINE, None, r"3 objects .* ALPHA 1 \(TEST 7\) \(901\), BETA-2"),
        (THREE_LINE, "BETA", "not in source; it has BETA-2$"),
        (THREE_LINE, 901.0, "give a name"),
        (THREE_LINE.replace("BETA-2", "TEST 7 (B)"), "TEST 7", "2 objects are called"),
        (MESSAGES[0] | {"EPHEMERIS_TYPE": 4}, None, "ephemeris type 4"),
        (MESSAGES[0] | {"MEAN_ELEMENT_THEORY": "SGP4-XP"}, None, "not for SGP4"),
        (MESSAGES[0] | {"REF_FRAME": "EME2000"}, None, "REF_FRAME"),
        (MESSAGES[0] | {"TIME_SYSTEM": "TAI"}, None, "TIME_SYSTEM"),
        (MESSAGES[0] | {"INCLINATION": "0.04 [rad]"}, None, r"\[rad\]"),
        (MESSAGES[0] | {"ECCENTRICITY": float("nan")}, None, "eccentricity is nan"),
        (MESSAGES[0] | {"MEAN_MOTION": None}, None, "no MEAN_MOTION"),
        (MESSAGES[0] | {"EPOCH": "2023-12-03 06:00"}, None, "spreadsheet"),
        (as_xml(MESSAGES[:1]).replace("<INCLINATION>", '<INCLINATION units="rad">'), None, "rad"),
        (FORMATS["json"][:-30], None, "JSON is broken"),
        ("[" * 100_000 + "\n", None, "neither"),
        ('{"a":' * 100_000, None, "JSON is broken"),
        (FORMATS["xml"][:-30], None, "XML is broken"),
        (ENTITIES, None, "declares entities"),
        (ENTITIES.encode("utf-16"), None, "declares entities"),
        (gzip.compress(THREE_LINE.encode(), mtime=0)[:-20], None, "broken gzip"),
        (b"PK\x03\x04" + bytes(40), None, "unpack it"),
        ("No GP data found\n", None, "it begins 'No GP data found'"),
        ("x" * 300, None, "no file"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_each_fault_has_its_message(source, name, message):
    with pytest.raises(ValueError, match=message):
        read_tle(source, name)


def test_the_limit_counts_the_size_after_unzipping():
    megabyte = gzip.compress(bytes(10**6), mtime=0)
    with pytest.raises(ValueError, match="source is larger than 150 MB"):
        read_catalogue(megabyte * 5000)


def test_the_limit_holds_for_files_and_text(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "LARGEST", len(THREE_LINE) - 1)
    (path := tmp_path / "a.tle").write_text(THREE_LINE)
    for source in (path, THREE_LINE, THREE_LINE.encode()):
        with pytest.raises(ValueError, match="source is larger"):
            read_catalogue(source)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_text_gives_sets_or_a_value_error():
    read = 0
    for k, text in enumerate(mutations(list(FORMATS.values()), 4000)):
        with contextlib.suppress(ValueError):
            found = read_catalogue(text)
            assert np.isfinite([one.epoch for one in found]).all(), text
            read += 1
            if k % 10 == 0:
                assert repr(found[0])
                assert np.isfinite(read_tle(found, 901).state).all(), text
    assert read > 2000


def error_after_a_month(lines, method):
    """Degrees of longitude, from SGP4's own forecast."""
    found = read_tle(lines)
    r, v = propagate(*found.state, 30 * 86400.0, method, start=found.epoch)
    (x, y, _), _ = to_rotating(r, v, earth_rotation_angle(found.epoch + 30))
    record = Satrec.twoline2rv(*lines)
    X, Y, _ = record.sgp4_tsince(30 * 1440)[1]
    greenwich = erfa.gmst82(record.jdsatepoch + 30, record.jdsatepochF)
    return np.degrees(np.angle(complex(x, y) / complex(X, Y) * np.exp(1j * greenwich)))


@pytest.mark.parametrize(
    ("method", "count"), [("averaged", 24), pytest.param("cowell", 6, marks=pytest.mark.slow)]
)
def test_a_real_satellite_starts_with_the_right_drift(rng, method, count):
    errors = []
    for _ in range(count):
        angles = rng.uniform(0, (15, 360, 360, 360))
        lines = made_up(1, rng.uniform(18000, 27000), rng.uniform(1.0020, 1.0034), 1e-3, angles)
        errors.append(error_after_a_month(lines, method))
    assert np.sqrt(np.mean(np.square(errors))) < 0.05


def test_station_keeping_starts_with_that_drift_too():
    errors = []
    for day in 27000 + np.arange(0, 14, 2.3):
        lines = made_up(1, day, 1.00271, 1e-4, (0.01, 0, 0, 0))
        found = read_tle(lines)
        run = keep_station(
            found.longitude,
            found.epoch,
            days=10,
            box=np.radians(1),
            state=found.state,
            controller=lambda *_: [],
            model="averaged",
        )
        record = Satrec.twoline2rv(*lines)
        X, Y, _ = record.sgp4_tsince(10 * 1440)[1]
        beneath = np.arctan2(Y, X) - erfa.gmst82(record.jdsatepoch + 10, record.jdsatepochF)
        errors.append(np.angle(np.exp(1j * (found.longitude + run.east[-1] - beneath)), deg=True))
    assert np.sqrt(np.mean(np.square(errors))) < 0.05 / 3  # for a third of a month


AS_CELLS = [
    {"TLE_LINE0": f"0 {name}", "TLE_LINE1": one, "TLE_LINE2": two}
    for name, (one, two) in OBJECTS.items()
]
SWAPPED = {"MEAN_ANOMALY": "ARG_OF_PERICENTER", "ARG_OF_PERICENTER": "MEAN_ANOMALY"}
REORDERED = [{SWAPPED.get(key, key): m[SWAPPED.get(key, key)] for key in m} for m in MESSAGES]
FURTHER_LAYOUTS = {
    "joined csv with other columns": as_csv(MESSAGES[:1]) + as_csv(REORDERED[1:]),
    "json with metadata": json.dumps({"request_metadata": {"Total": 3}, "data": MESSAGES}),
    "lines in json": json.dumps(AS_CELLS),
    "lines in csv": as_csv(AS_CELLS),
    "xml of rows": as_xml(MESSAGES).replace("segment>", "item>"),
    "xml from a browser": "This XML file does not appear to have any style.\n" + FORMATS["xml"],
    "other line ends": THREE_LINE.replace("\n", "\u2028") + "\n",
    "a tab after the zero": FORMATS["with zeros"].replace("\n0 ", "\n0\t"),
    "a list of sets": [(name, *lines) for name, lines in OBJECTS.items()],
    "lines of bytes": THREE_LINE.encode().splitlines(),
    "an array of lines": np.array(THREE_LINE.splitlines()),
    "a table with gaps": pd.DataFrame([MESSAGES[0] | {"BTERM": 0}, *MESSAGES[1:]]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("layout", FURTHER_LAYOUTS)
def test_further_layouts(layout):
    found = read_catalogue(FURTHER_LAYOUTS[layout])
    assert [one.name for one in found] == list(OBJECTS)
    assert [one.number for one in found] == [901, 270438, 44000]
    assert np.degrees([one.argp for one in found]) == pytest.approx([130, 6, 2])


def test_a_drag_term_with_an_exponent_of_two_digits():
    first = fix_checksum(ALPHA[0][:53] + "87000-10" + ALPHA[0][61:])
    for line in (first, " ".join(first.split())):
        assert read_tle([line, ALPHA[1]]).drag == 0.87e-10


def test_an_empty_line_0_is_not_a_name():
    assert read_tle(["0 ", *ALPHA]).name == "satellite 00901"


def test_a_set_that_is_cut_short_is_reported():
    with pytest.warns(UserWarning, match="1 element set was skipped"):
        assert read_catalogue(THREE_LINE + "LAST\n1 00007U 990").skipped[0].number == 7


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (["ALPHA", ALPHA[0], "ALPHA", made_up(901, 27100.0)[1]], "found line 1 and line 2"),
        (MESSAGES[0] | {"EPOCH": "-9999-01-01T00:00:00"}, "outside the years"),
        (MESSAGES[0] | {"BSTAR": None, "BTERM": 0.02}, "not for SGP4"),
        ('{"error": "You must be logged in"}', "You must be logged in"),
        (gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(bytes(99), mtime=0)[:-9])), "broken gzip"),
    ],
    ids=lambda value: repr(value)[:12],
)
def test_further_faults(source, message):
    with pytest.raises(ValueError, match=message):
        read_catalogue(source)
