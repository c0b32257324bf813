"""The derived theory, arranged as Brown arranged his: mean arguments, additive terms and series.

Nothing here is fitted to observations. It is the same Moon, written in another way. Because the
arrangement is Brown's, his theories and ours can share one table of planetary terms.
"""

from collections.abc import Mapping

import numpy as np
from numpy.polynomial import Polynomial

from course_lib._support.arrays import Array
from course_lib.moon.almanac.arguments import BROWNS_GAMMA, additions, additive_series
from course_lib.moon.almanac.theories import Theory, derived_theory
from course_lib.moon.perturbations import planets
from course_lib.moon.perturbations.derivation import Derivation
from course_lib.moon.perturbations.reference_orbit import AMPLITUDES_ARCSEC, RADIUS, N
from course_lib.moon.perturbations.terms import EPOCHS, TO_POWERS, Terms, key_of
from course_lib.moon.series.tables import ADDITIVE_ELEMENTS, COORDINATES, DERIVED_ELEMENTS
from course_lib.moon.series.terms import NAMES, Series, joined
from course_lib.moon.solver.parameters import ARCSEC, TURN_ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS, sun_eccentricity_ratio
from course_lib.moon.solver.solution import Solution, solar_terms

STARTING_CONSTANTS = {
    # The eight that observation must give. Arcseconds and centuries, at J2000.
    "L": 785940.0,
    "l": 485868.0,
    "F": 335780.0,
    "mean_motion": N / ARCSEC,
    "longitude_amplitude_arcsec": float(AMPLITUDES_ARCSEC[0]),
    "latitude_amplitude_arcsec": float(AMPLITUDES_ARCSEC[1]),
    "tidal_acceleration": 0.0,
    "sun_longitude_correction": 0.0,  # Published mean longitudes omit a term of 93,000 years.
}

PRECESSION = Polynomial([0, 5028.796195, 1.1054348, 0.00007964])  # arcseconds (IAU 2006)
TO_1850 = PRECESSION(-1.5)  # Brown counts the planets' longitudes from the equinox of 1850.

SLOW_ARGUMENTS = {
    # Brown's multiples of Ω and τ; the true argument for which they stand; and its group.
    (0, 202): ({"M": 8, "E": -4, "J": -3}, "planetary"),
    (0, 1190): ({"V": 3, "E": -7, "M": 4}, "planetary"),
    (0, 385): ({"Sn": 5, "J": -2}, "planetary"),
    (1, -23): ({"D": 1, "E": 1, "F": -1}, "planetary"),  # the motion of the ecliptic
    (1, -9): ({"D": 1, "E": 1, "F": -1}, "minor"),  # the steady tides of the inclined planets
    (1, 0): ({"Omega": 1}, "minor"),  # the Earth's figure
}

SMALLEST = (5e-5, 5e-5, 2e-6)  # arcseconds: the smallest stored term in each coordinate


def theory_for(constants: Mapping[str, float], solved: Solution, derived: Derivation) -> Theory:
    """The theory with these eight constants. The rates of perigee and node follow from them."""
    names = "mean_motion", "longitude_amplitude_arcsec", "latitude_amplitude_arcsec"
    change = [constants[name] / STARTING_CONSTANTS[name] - 1 for name in names]
    by_constant = derived.orbit.rates_by_action @ derived.orbit.actions_by_constant.T
    rates = TO_POWERS @ np.sum(list(derived.secular.values()), axis=0)
    rates[0] += derived.orbit.rates + by_constant @ change
    rates[1] += by_constant[:, 0] * constants["tidal_acceleration"] / constants["mean_motion"]
    L, anomaly, F = (
        constants[name] + Polynomial(rate / ARCSEC).integ()
        for name, rate in zip(("L", "l", "F"), rates.T, strict=True)
    )
    longitude = {p: Polynomial(planets.mean_angle(p, "longitude") / ARCSEC) for p in planets.GM}
    earth = longitude["E"] = longitude["E"] + constants["sun_longitude_correction"]
    found = {"L": L + PRECESSION, "Omega": L + PRECESSION - F, "l": anomaly}
    found |= {"lp": earth - Polynomial(planets.mean_angle("E", "perihelion") / ARCSEC), "F": F}
    found |= {"D": L - earth + TURN_ARCSEC / 2} | {p: x + TO_1850 for p, x in longitude.items()}
    from_1900 = {name: x(Polynomial([-1, 1])).coef.tolist() for name, x in found.items()}
    polynomials = {name: (x[0].real % TURN_ARCSEC, *x[1:]) for name, x in from_1900.items()}

    parameters = solved.parameters.replace(
        **{name: constants[name] for name in names[1:]},
        sun_eccentricity=Polynomial(planets.ELEMENTS["E"]["eccentricity"])(-0.1),  # in 1900
        sine_parallax_arcsec=RADIUS * solved.mean_inverse_distance / ARCSEC,
    )
    return derived_theory(parameters, POLYNOMIALS | polynomials)


def with_recession(sine_parallax: Series, constants: Mapping[str, float]) -> Series:
    """The tides slow the Moon, so by Kepler's third law it recedes. T is 1 at J2000."""
    rate = RADIUS / ARCSEC * 2 / 3 * constants["tidal_acceleration"] / constants["mean_motion"]
    recession = Series("cos", ["l"], [0, 0], [-rate, rate], power=[0, 1])
    return joined(sine_parallax, recession, sine_parallax.names).sorted()


def derived_series(theory: Theory, solved: Solution, derived: Derivation) -> dict[str, Series]:
    """The additive, planetary and minor series of the theory, by name.

    The program scales the stored solar terms, which are for Brown's constants, by Workbook (14.5).
    Whatever that misses of the ``solved`` terms is added to the minor terms.
    """

    def angle(key: Array) -> Array:
        polynomials = (Polynomial(theory.polynomials[name]) for name in NAMES)
        return ARCSEC * (key @ [polynomial(EPOCHS + 1) for polynomial in polynomials])

    def from_1850(terms: Terms) -> Terms:
        count = sum(terms.multiple(planet) for planet in planets.GM)
        return terms.times(np.exp(-1j * ARCSEC * TO_1850 * count))

    perihelion = angle(key_of({"E": 1, "lp": -1}))
    solar = Terms.from_series(*(theory.solar_series(name) for name in COORDINATES))
    solar = solar.times(sun_eccentricity_ratio(EPOCHS + 1) ** abs(solar.multiple("lp")))
    solar = solar.substituted("lp", "E", -perihelion)
    exact = Terms.from_series(solved.longitude, solved.latitude, solved.sine_parallax)
    exact = exact.substituted("lp", "E", -perihelion[1])
    # The program expects a parallax with the stored constant term, and scales it afterwards.
    stored = solar_terms().parameters.sine_parallax_arcsec
    exact.amplitudes[..., 2] *= stored / solved.parameters.sine_parallax_arcsec
    minor = Terms.merged(from_1850(derived.minor), exact, solar.times(-1))
    groups = {"planetary": from_1850(derived.planetary), "minor": minor}

    additive: dict[str, list[Terms]] = {element: [] for element in DERIVED_ELEMENTS}
    for browns_key, key, group, elements in _additive_arguments():
        phase = np.exp(1j * angle(key - browns_key))
        if elements[0] in additive:
            sidebands = [_sidebands(solar, key, element) for element in elements]
            sizes = _nearest(groups[group], sidebands)
            for element, size in zip(elements, sizes * phase, strict=True):
                additive[element].append(Terms(browns_key[None], size[None, :, None]))
        else:
            # Every theory adds Brown's "great inequality" to J and Sn. Our terms include its
            # effect already, so that is taken out of them.
            sidebands = [_sidebands(groups[group], key, element) for element in elements]
            browns = [additive_series(element) for element in elements]
            sines = [x.amplitude * np.exp(1j * np.radians(x.phase_deg)) for x in browns]
            sizes = -1j * np.array(sines) / phase
        moved = (terms.times(-size) for terms, size in zip(sidebands, sizes, strict=True))
        groups[group] = Terms.merged(groups[group], *moved)
    groups["minor"] = Terms.merged(groups["minor"].substituted("E", "lp", perihelion))

    series = {}
    for element, rows in additive.items():
        terms = Terms(*map(np.concatenate, zip(*rows, strict=True)))
        trig = "cos" if element == "gamma" else "sin"
        series[f"additive-{element}"] = terms.to_series(0, SMALLEST[0], trig)
    for group, terms in groups.items():
        for k, (name, trig) in enumerate(zip(COORDINATES, ("sin", "sin", "cos"), strict=True)):
            series[f"{group}-{name}"] = terms.to_series(k, SMALLEST[k], trig)
    return series


def _additive_arguments() -> list[tuple[Array, Array, str, list[str]]]:
    """Brown's additive terms, without their values: his key, the true one, group, elements."""
    elements: dict[tuple[int, ...], list[str]] = {}
    for element in ADDITIVE_ELEMENTS:
        for key in additive_series(element).multiples:
            elements.setdefault(tuple(key), []).append(element)
    found = []
    for key, names in elements.items():
        multiples = dict(zip(NAMES, key, strict=True))
        slow = multiples["Omega"], multiples.pop("tau")
        multiples, group = SLOW_ARGUMENTS.get(slow, (multiples, "planetary"))
        found.append((np.array(key), key_of(multiples), group, names))
    return found


def _sidebands(terms: Terms, key: Array, element: str) -> Terms:
    """What 1″ × exp(i key·θ), added to an element, adds to the Moon's coordinates.

    It is that times the derivative of the terms by the element. So each term gets two sidebands,
    whose arguments are the key plus and minus its own.
    """
    terms = terms.two_sided()
    shift = additions({name: int(name == element) for name in ADDITIVE_ELEMENTS})
    factor = 1j * terms.keys @ np.c_[key_of(shift)]
    if element == "gamma":
        factor = abs(terms.multiple("F")) / BROWNS_GAMMA
    in_longitude = np.tile([shift["L"], 0, 0], (1, len(EPOCHS), 1))  # λ is L plus the series.
    amplitudes = np.concatenate([terms.times(ARCSEC * factor).amplitudes, in_longitude])
    return Terms(np.vstack([terms.keys + key, key]), amplitudes)


def _nearest(terms: Terms, sidebands: list[Terms]) -> Array:
    """The multiples of these sidebands whose sum is nearest to the terms, at each epoch."""
    ours = {tuple(key): 2 * half for key, half in zip(*terms.two_sided(), strict=True)}
    nothing = np.zeros((len(EPOCHS), 3))
    wanted = np.array([ours.get(tuple(key), nothing) for key in sidebands[0].keys])
    sizes = np.empty((len(sidebands), len(EPOCHS)), complex)
    for t in range(len(EPOCHS)):
        columns = np.transpose([one.amplitudes[:, t].ravel() for one in sidebands])
        sizes[:, t] = np.linalg.lstsq(columns, wanted[:, t].ravel())[0]
    return sizes
