"""The exact effect of a finite impulse: add it to the velocity and find the new ellipse."""

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Real, vector, wrap_signed
from course_lib._support.units import SPEED
from course_lib.gauss.rates import Rates
from course_lib.orbit import Elements, frame_tnw


def apply_impulse(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Elements:
    """The orbit just after a change of velocity, given along T, N and W. No approximation.

    Raises ValueError if the impulse unbinds the orbit or leaves it no angular momentum.
    """
    speed = elements._units.of(SPEED)
    dv = validation.together(
        elements.shape, speed, tangential=tangential, inward=inward, normal=normal
    )
    r, v = elements.state()
    # The three components times the three unit vectors, summed, for each orbit.
    kick = np.einsum("...k,...kj->...j", vector(*dv), frame_tnw(r, v))
    return Elements.from_state(r, v + kick, elements._units)


def changes_by_impulse(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Rates:
    """New elements minus old after ``apply_impulse``, with angles in [−π, π].

    No time passes, so the change of σ is that of M. Where the orbit has no node or no
    pericentre, the angles compared are those of the convention Ω = 0 or ω = 0.
    """
    old = Elements.from_state(*elements.state(), elements.mu)
    return changes_between(old, apply_impulse(elements, tangential, inward, normal))


def changes_between(old: Elements, new: Elements) -> Rates:
    """New elements minus old, with each angle taken the short way round."""
    return Rates(
        new.a - old.a,
        new.e - old.e,
        new.i - old.i,
        wrap_signed(new.raan - old.raan),
        wrap_signed(new.argp - old.argp),
        wrap_signed(new.mean_anomaly - old.mean_anomaly),
    )
