"""From the forces to the Moon's terms and secular rates."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from tqdm import tqdm

from course_lib._support.arrays import Array
from course_lib.moon.perturbations import forces, planets, tides
from course_lib.moon.perturbations.reference_orbit import ReferenceOrbit
from course_lib.moon.perturbations.response import Force, Response, secular_change
from course_lib.moon.perturbations.terms import EPOCHS, Terms


class Derivation(NamedTuple):
    """The terms have E, the Earth's mean longitude from the equinox of J2000, in place of l′.

    ``planetary`` terms have a planet's longitude in their argument, or come from the moving
    ecliptic. The rest are ``minor``, including those of the planets' steady tides. ``secular`` is
    what each steady force adds to the rates of (L, l, F), at each epoch.
    """

    orbit: ReferenceOrbit
    planetary: Terms
    minor: Terms
    secular: dict[str, Array]


def derive(orbit: ReferenceOrbit) -> Derivation:
    """All the forces, and the response to each. This takes about a minute."""
    x, v = orbit.position, orbit.velocity
    of_sun = tides.tide([])
    alone = {name: tides.tide([name]) for name in planets.ELEMENTS if name != "E"}
    for tide in alone.values():
        tide[..., 0] -= of_sun  # Harmonic 0 is the part that does not depend on the planet.
    gradients = tides.gradients(x)
    solar_tide = tides.tidal_force(of_sun, gradients).real
    main_problem = solar_tide[1]  # The solver's Sun keeps its orbit of J2000.
    steady_figure, *periodic_figure = forces.earth_figure(x)

    # A steady force depends on no angle but l, l′, F and D. It changes the mean rates.
    steady = {
        "planets": sum(tides.tidal_force(tide[..., 0], gradients) for tide in alone.values()),
        "changing orbit of the Earth": solar_tide - main_problem,
        "moving ecliptic": forces.moving_ecliptic(x, v),
        "Earth's figure": steady_figure.values,
        "Moon's figure": forces.moon_figure(x),
        "barycentre": forces.barycentre_recoil(x, orbit.rates),
        "relativity": forces.relativity(x, v, main_problem),
    }
    steady = {cause: np.broadcast_to(force, solar_tide.shape) for cause, force in steady.items()}
    secular = {cause: secular_change(orbit, force)[0] for cause, force in steady.items()}
    secular["changing orbit of the Earth"] = _as_e_squared(secular["changing orbit of the Earth"])

    response = Response(orbit, np.sum(list(steady.values()), axis=0))
    ecliptic = response.terms(Force(steady.pop("moving ecliptic")))
    harmonics = tqdm(forces.planetary_tides(x, of_sun, alone), "planetary tides", unit=" forces")
    planetary = Terms.merged(ecliptic, *map(response.terms, harmonics))
    others = [*map(Force, steady.values()), *periodic_figure]
    minor = Terms.merged(*map(response.terms, others))
    planetary, minor = (
        Terms.merged(terms.substituted("lp", "E", -planets.PERIHELION))
        for terms in (planetary, minor)
    )
    return Derivation(orbit, planetary, minor, secular)


def _as_e_squared(rates: Array) -> Array:
    """The rates depend on the square of e′, and a first-order theory gives only their slope.

    As e′ falls, the mean motion grows. This is the secular acceleration of Laplace and Adams.
    """
    squares = polyval(EPOCHS / 10, planets.ELEMENTS["E"]["eccentricity"]) ** 2
    slope = (rates[2] - rates[0]) / (squares[2] - squares[0])
    return np.outer(squares - squares[1], slope)
