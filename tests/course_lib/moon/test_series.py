import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib.moon import Series

TEXT = "# Δλ\nl lp D V power sin_arcsec phase_deg\n"
TEXT += "1 0 -2 0 0 -4586.4 0\n0 -2 1 0 0 0.25 0\n0 0 0 1 2 3.0 30\n"
SERIES = Series.from_text(TEXT)
AT = {"l": np.array([0.3, 1e3]), "lp": 1.1, "D": 2.0, "V": -0.7, "T": 1.5}


def by_hand(l, lp, D, V, T, e=1, ep=1, alpha=1):  # noqa: E741
    small = 0.25 * ep**2 * alpha * np.sin(D - 2 * lp)
    return -4586.4 * e * np.sin(l - 2 * D) + small + 3 * T**2 * np.sin(V + np.pi / 6)


def test_evaluate_and_scale():
    assert_allclose(SERIES.evaluate(AT), by_hand(**AT), rtol=0, atol=1e-6)
    scaled = SERIES.scaled(e=2, sun_eccentricity=3, alpha1=0.5)
    assert_allclose(scaled.evaluate(AT), by_hand(**AT, e=2, ep=3, alpha=0.5), rtol=0, atol=1e-6)
    ratios = np.array([0.5, 2])
    assert_allclose(SERIES.evaluate(AT, ratios), by_hand(**AT, ep=ratios), rtol=0, atol=1e-6)


def test_look_up_and_truncate():
    assert SERIES.coefficient(l=-1, lp=0, F=0, D=2) == 4586.4
    assert SERIES.coefficient(l=1) == SERIES.coefficient(l=1, D=-2, F=2) == 0.0
    assert SERIES.coefficient(V=-1, power=2, trig="cos") == pytest.approx(1.5)
    assert SERIES.derivative(l=1).coefficient(l=-1, D=2) == -4586.4
    assert [len(SERIES.truncated(size)) for size in (0, 1, 1e4)] == [3, 2, 0]
    assert SERIES.truncated(1e4).evaluate(AT).tolist() == [0, 0]
    assert SERIES.argument(0) == "l − 2D"


def test_the_derivative():
    rates = {"l": 0.9, "lp": 0.1, "D": 0.8, "V": 3.0, "T": 0.4}
    ahead, behind = (by_hand(**{k: AT[k] + s * rates[k] for k in AT}) for s in (1e-5, -1e-5))
    assert_allclose(SERIES.derivative(**rates).evaluate(AT), (ahead - behind) / 2e-5, atol=1e-4)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_reading_and_writing(tmp_path, encoding):
    (tmp_path / "a").write_bytes(
        TEXT.replace("\n", " \r\n\r\n").replace(" 0 ", "\t0\t").encode(encoding)
    )
    Series.read(tmp_path / "a").write(tmp_path / "b", "two\nlines")
    assert Series.read(tmp_path / "b").to_text() == SERIES.to_text()
    with pytest.raises(FileExistsError):
        SERIES.write(tmp_path / "a")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Series.from_text(""), "heading"),
        (lambda: Series.from_text(TEXT.replace("0.25", "0,25")), "line 4"),
        (lambda: Series.from_text(TEXT.replace("0.25 0", "0.25")), "line 4"),
        (lambda: Series.from_text(TEXT.replace("0.25", "nan")), "nan"),
        (lambda: Series.from_text(TEXT.replace("-2 1", "-2.5 1")), "whole number"),
        (lambda: Series.from_text(TEXT.replace("lp", "L")), "choose from"),
        (lambda: SERIES.coefficient(d=2), "choose from"),
        (lambda: SERIES.evaluate({"l": 0}), "arguments has no"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
