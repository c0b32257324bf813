"""The apparent positions of the Sun and Moon, in km, on the true equator and equinox of date."""

import warnings

import erfa
import numpy as np

from course_lib._support.arrays import Array, Real, norm, scaled
from course_lib.moon import rectangular

DAY = 86400.0
MOON_RADIUS = 1737.4
SUN_RADIUS = 696000.0


def moon(jd: Real) -> Array:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the Moon's accuracy")
        return rectangular(jd, "apparent")


def sun(jd: Real) -> Array:
    """The Sun's position. Unlike ``apparent_sun``, this accepts any date."""
    earth, _, _ = erfa.ufunc.epv00(jd, 0.0)
    light_days = norm(earth["p"]) / erfa.DC
    apparent = scaled(light_days, earth["v"]) - earth["p"]
    return np.asarray(erfa.rxp(erfa.pnm06a(jd, 0.0), apparent) * erfa.DAU / 1e3)
