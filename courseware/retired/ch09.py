"""Exercises of chapter 09 that only older copies of the notebook use."""

from course_lib.satellite import EGM96, disturbing_function
from courseware.checks.exercise import exercise


def gps_term() -> tuple[int, int]:
    """The degree and order of the harmonic that is resonant with a circular 12-hour orbit."""
    for h in EGM96.harmonics:
        for term in disturbing_function(h, 0, None).series:
            if term.chi and term.chi == 2 * term.mean_anomaly:
                return h.degree, h.order
    raise AssertionError("EGM96 has such a harmonic")


exercise(
    "gps-resonance",
    lambda s: gps_term(),
    parts=("the degree", "the order"),
    mistakes={
        "J22 does resonate there, but its term has a factor e, and the orbit is a circle.": (
            lambda s: (2, 2)
        ),
        "With m = 3 the frequency 2q − 3 can never vanish.": lambda s: (3, 3),
        "J44 does resonate there, but it is not one of our six.": lambda s: (4, 4),
        "With m = 1 the frequency 2q − 1 can never vanish.": lambda s: (3, 1),
    },
)
