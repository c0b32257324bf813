"""The exact effect of a finite impulse: add it to the velocity and find the new ellipse."""

import numpy as np

from course_lib._support.arrays import Real, vector, wrap_signed
from course_lib._support.units import SPEED
from course_lib.gauss.rates import Rates
from course_lib.orbit import Elements, frame_tnw
from course_lib.orbit._element_set import in_orbit_units, inherit_units


def apply_impulse(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Elements:
    """The exact orbit just after an impulse. Raises ValueError if it is no longer an ellipse.

    Parameters
    ----------
    elements : Elements
    tangential, inward, normal : array_like
        The impulse Δv along T, N and W, in the orbit's units of length/time.

    Examples
    --------
    >>> from course_lib import gauss, orbit
    >>> circle = orbit.Elements(7000, 0, 0, 0, 0, 0, orbit.MU_EARTH)
    >>> round(gauss.apply_impulse(circle, tangential=0.1).a, 1)  # km, after 100 m/s
    7191.9
    """
    parts = in_orbit_units(elements, SPEED, tangential=tangential, inward=inward, normal=normal)
    r, v = elements.state()
    # The three components times the three unit vectors, summed, for each orbit.
    dv = np.einsum("...k,...kj->...j", vector(*parts), frame_tnw(r, v))
    return inherit_units(Elements.from_state(r, v + dv, elements.mu), elements)


def changes_by_impulse(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Rates:
    """The exact changes of the elements made by ``apply_impulse``, with angles in [−π, π].

    No time passes, so Δσ = ΔM. An orbit with no node has Ω = 0, and one with no pericentre ω = 0.

    Parameters
    ----------
    elements : Elements
    tangential, inward, normal : array_like
        The impulse Δv along T, N and W, in the orbit's units of length/time.
    """
    old = Elements.from_state(*elements.state(), elements.mu)
    return changes_between(old, apply_impulse(elements, tangential, inward, normal))


def changes_between(old: Elements, new: Elements) -> Rates:
    """New elements minus old, with the differences of angles in [−π, π]."""
    angles = new.raan - old.raan, new.argp - old.argp, new.mean_anomaly - old.mean_anomaly
    return Rates(new.a - old.a, new.e - old.e, new.i - old.i, *map(wrap_signed, angles))
