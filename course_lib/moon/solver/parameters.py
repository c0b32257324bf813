"""The constants that fix a solution of the main problem. Workbook chapter 13; TABLE 1."""

from dataclasses import dataclass, fields, replace
from types import MappingProxyType
from typing import Any, Self

import numpy as np

from course_lib._support import validation
from course_lib._support.units import ARCSECOND, PURE

ARCSEC = np.pi / 648000  # one arcsecond, in radians
TURN_ARCSEC = 1_296_000
EARTH_RADIUS_1964 = 6378.160  # km: the radius to which the sine parallax of 1964 refers


@dataclass(frozen=True)
class OrbitalParameters:
    """The constants of a moon, its planet and their sun. Workbook chapter 13.

    Parameters
    ----------
    m : float
        n′/(n − n′), Workbook (12.2).
    longitude_amplitude_arcsec, latitude_amplitude_arcsec : float
        The coefficients of sin l in longitude and of sin F in latitude, which set e and i.
    sun_eccentricity, alpha1, mass_ratio : float
        e′; α₁ = (a/a′)(E − M)/(E + M), with Kepler's a; and M/E, the moon's mass over the planet's.
    sine_parallax_arcsec : float
        The constant term of the sine parallax. It only scales that series.
    """

    m: float
    longitude_amplitude_arcsec: float
    latitude_amplitude_arcsec: float
    sun_eccentricity: float
    alpha1: float
    mass_ratio: float
    sine_parallax_arcsec: float = 3422.451

    def __post_init__(self) -> None:
        for field in fields(self):
            unit = ARCSECOND if field.name.endswith("_arcsec") else PURE
            value = validation.number(field.name, getattr(self, field.name), unit)
            validation.require(value >= 0, field.name, value, "negative; give 0 or more")
            object.__setattr__(self, field.name, value)
        for name, top, why in (
            ("m", 0.195, "it is n′/(n − n′), 0.0808 for our Moon, and larger orbits are unstable"),
            ("longitude_amplitude_arcsec", 2e5, "it is about 2e, in arcseconds"),
            ("latitude_amplitude_arcsec", 2e5, "it is about the inclination, in arcseconds"),
            ("sun_eccentricity", 0.5, "the series need a nearly circular orbit"),
            ("alpha1", 0.1, "it is about the ratio of the Moon's distance to the Sun's"),
            ("mass_ratio", 1, "it is M/E, 1/81.3 for our Moon, and not E/M"),
        ):
            value = getattr(self, name)
            validation.require(value < top, name, value, f"not below {top:g}; {why}")
        validation.positive("m", self.m, "for an orbit with no Sun, use Elements")
        validation.positive("sine_parallax_arcsec", self.sine_parallax_arcsec)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return replace(self, **changes)


def ratios(new: OrbitalParameters, old: OrbitalParameters) -> dict[str, float]:
    """New/old, for ``Series.scaled``. Workbook (14.5); Inoue (3.11), (3.14), (3.17), (4.1)."""
    return {
        "e": new.longitude_amplitude_arcsec / old.longitude_amplitude_arcsec,
        "sun_eccentricity": new.sun_eccentricity / old.sun_eccentricity,
        "gamma": new.latitude_amplitude_arcsec / old.latitude_amplitude_arcsec,
        "alpha1": new.alpha1 / old.alpha1,
    }


BROWNS_M = 0.080848937  # n′/(n − n′) for our Moon, Workbook (12.2)

_TABLE_1 = {
    # the two amplitudes, e′, α₁, M/E, the sine parallax
    "Mem.": (22639.58, 18461.48, 0.01677191, 0.00250532, 1 / 81.5, 3422.7),
    "Table": (22639.5, 18461.35, 0.01675104, 0.00251273, 1 / 81.53, 3422.7),
    "ILE": (22639.55, 18461.4, 0.01675104, 0.00251273, 1 / 81.53, 3422.54),
    "IAU 64": (22639.55, 18461.4, 0.01675104, 0.002509351, 1 / 81.3, 3422.451),
}
PARAMETERS = MappingProxyType({k: OrbitalParameters(BROWNS_M, *x) for k, x in _TABLE_1.items()})
"""The four columns of TABLE 1, by name. That table does not print m or the mass ratio."""
