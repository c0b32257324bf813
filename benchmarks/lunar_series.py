"""The solver's time and memory, and the modern theory beside ERFA's Moon against DE440.

Needs the extra "de440". With the folder of ELP 2000-82B's files ELP1 and ELP2 as an argument, it
also compares each resolution with them. Linux only, for the unit of memory.
"""

import resource
import sys
import time
from pathlib import Path

import erfa
import numpy as np

from course_lib.moon import OrbitalParameters, Series, ephemeris, solve_main_problem
from course_lib.moon.almanac.modern import (
    FITTED_YEARS,
    UNSEEN_YEARS,
    Position,
    julian_date_of_year,
    separation_arcsec,
)
from courseware.lunar_tables.de440 import de440_position

# The constants of ELP 2000-82B.
RATIO = 129597742.2758 / 1732559343.73604  # n′/n
SHARE = 0.0121505686  # the Moon's, of the mass of the Earth and Moon
ELP = OrbitalParameters(
    m=RATIO / (1 - RATIO),
    longitude_amplitude_arcsec=22639.55,
    latitude_amplitude_arcsec=18461.40,
    sun_eccentricity=0.01670924,
    alpha1=0.002571881335 * (1 - 2 * SHARE),
    mass_ratio=SHARE / (1 - SHARE),
)


def largest_difference(series: Series, path: Path) -> float:
    differences = []
    for line in path.read_text().splitlines()[1:]:
        D, lp, anomaly, F = (int(line[k : k + 3]) for k in range(0, 12, 3))
        differences.append(
            series.coefficient(l=anomaly, lp=lp, F=F, D=D) - float(line[12:].split()[0])
        )
    return max(map(abs, differences))


def erfa_moon(jd: np.ndarray) -> Position:
    r = np.einsum("nij,nj->ni", erfa.ecm06(jd, 0), erfa.moon98(jd, 0)["p"])
    longitude, latitude, distance = erfa.p2s(r)
    return Position(longitude, latitude, distance * erfa.DAU / 1e3)


def main(arguments: list[str]) -> None:
    for resolution in ("coarse", "medium", "fine"):
        start = time.perf_counter()
        solution = solve_main_problem(ELP, resolution, progress=False)
        seconds = time.perf_counter() - start
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print(f"{resolution}: {seconds:.0f} s, {peak / 1e6:.1f} GB")
        for folder in arguments:
            for series, name in ((solution.longitude, "ELP1"), (solution.latitude, "ELP2")):
                print(f"  from {name}: {largest_difference(series, Path(folder, name)):.5f}″")
    for years in ((1900, 2100), UNSEEN_YEARS, FITTED_YEARS):
        first, last = map(julian_date_of_year, years)
        jd = np.random.default_rng(0).uniform(first, last, 100_000)
        truth = de440_position(jd)
        ours = {name: ephemeris(jd, name, apparent=False) for name in ("derived", "modern")}
        places = {name: Position(x.longitude, x.latitude, x.distance) for name, x in ours.items()}
        for name, found in (places | {"ERFA": erfa_moon(jd)}).items():
            sky = separation_arcsec(found, truth)
            metres = 1e3 * (found.distance - truth.distance)
            rms = [np.sqrt(np.mean(np.square(x))) for x in (sky, metres)]
            print(f"{years} {name}: {rms[0]:.4f}″ rms, {np.max(sky):.3f}″ worst, {rms[1]:.0f} m")


if __name__ == "__main__":
    main(sys.argv[1:])
