"""The mean elements as a formula in the time: the first-order theory, with its double integral.

The mean rates are a short Fourier series in the east longitude λ. Along a steady drift each term
is an exponential of the time, and can be integrated exactly. The change of a, integrated once more,
is the t² term of Workbook (11.1). That displacement in turn changes the force, and one more
iteration gives the t⁴ term of Workbook chapter 11, which reaches 200 km in 100 days. Both terms are
contained in Matsushima (5-6), which he wrote down but did not use.
"""

from functools import cache
from itertools import product
from math import factorial

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.satellite.gravity.field import Field, j2
from course_lib.satellite.propagators.averaging import EAST, IX, IY, A, mean_rates

TAYLOR_TERMS = 20  # enough for a phase of one radian, since 1/20! is 4e-19

# A pair of Fourier terms is left out if it is this much weaker than the strongest pair. In the
# Earth's field, each such pair would move the satellite by less than a millimetre in 100 days.
NEGLIGIBLE = 1e-9


def mean_anomaly_change(n: float, a: float, a_rate: float, t: float) -> float:
    """Workbook (11.1), for a steady da/dt. ``closed_form`` reduces to this for short times."""
    return -3 * n / (4 * a) * a_rate * t**2


def closed_form(start: Array, times: Array, field: Field) -> Array:
    """The mean elements of ``averaging``, (len(times), 6), from their values at t = 0."""
    highest_order = max((harmonic.order for harmonic in field.harmonics), default=0)
    orders = [m for m in range(-highest_order, highest_order + 1) if m != 0]
    rates = _fourier_coefficients(start, field, highest_order)
    drift = rates[0, EAST].real
    integral = _Integrals(times, drift)

    # First order, Workbook (10.1): each Fourier term of each rate is integrated once.
    first_order = [np.outer(integral(0, m), rates[m]) for m in (0, *orders)]
    change = np.sum(first_order, axis=0)

    # The longitude has the acceleration −(3n/2a) da/dt, Workbook (11.2). Integrate it twice.
    a = start[A]
    n = np.sqrt(field.mu / a**3)
    acceleration = -1.5 * n / a * rates[:, A]
    for m in orders:
        change[:, EAST] += acceleration[m] * integral(0, 0, m)

    # So term k has moved the satellite by Δλ = acceleration[k] × integral(0, 0, k). That multiplies
    # term m by 1 + im Δλ. Integrate the new part once for a, and twice for the longitude.
    weakest = NEGLIGIBLE * max((abs(acceleration[m]) for m in orders), default=0) ** 2
    for m, k in product(orders, repeat=2):
        if abs(acceleration[m] * acceleration[k]) < weakest:
            continue
        once = integral(0, m, m, m + k)
        twice = integral(0, 0, m, m, m + k)
        change[:, A] += 1j * m * rates[m, A] * acceleration[k] * once
        change[:, EAST] += 1j * m * acceleration[m] * acceleration[k] * twice
    result = start + np.real(change)

    # J2 moves the inclination vector round a circle, at the nodal rate of Workbook (7.4) with a
    # for p. First order gave only the tangent to that circle, so add the difference.
    inclination_vector = complex(start[IX], start[IY])
    i = 2 * np.arctan(abs(inclination_vector))
    node_rate = -1.5 * n * j2(field) * (field.radius / a) ** 2 * np.cos(i)
    phase = 1j * node_rate * times
    correction = inclination_vector * (np.exp(phase) - 1 - phase)
    result[:, IX] += correction.real
    result[:, IY] += correction.imag
    return result


def _fourier_coefficients(start: Array, field: Field, highest_order: int) -> Array:
    """c[m], where the six mean rates are Σ c[m] exp(im(λ − λ₀)). Negative m count from the end."""
    samples = 2 * highest_order + 1
    elements = np.full((samples, 6), start, dtype=float)
    elements[:, EAST] += TURN * np.arange(samples) / samples
    return np.fft.fft(mean_rates(elements, field), axis=0) / samples


class _Integrals:
    """Repeated integrals from 0 to t of terms exp(im × drift × t), accurate even at zero drift.

    An integral is named by a list of multiples, built by three rules:

        the term m itself is (m,)
        integrating adds a 0 to the list: (0, m), and then (0, 0, m)
        multiplying by the term k adds k to every entry: (k, k, m + k)

    Written out, these divide by the drift, which is the small divisor of Workbook chapter 09. But
    with no drift (0, 0, m) is simply t²/2. One formula covers both: the integral is the *divided
    difference* of exp(xt), at the points x = i × drift × each multiple. It is not in the workbook.
    """

    def __init__(self, times: Array, drift: float) -> None:
        self._times = times
        self._phase = 1j * drift * times
        self._known: dict[tuple[int, ...], Array] = {}

    def __call__(self, *multiples: int) -> Array:
        integrations = len(multiples) - 1
        return self._times**integrations * self._scaled(tuple(sorted(multiples)))

    def _scaled(self, multiples: tuple[int, ...]) -> Array:
        """The integral without its power of t. Each is computed only once."""
        if multiples not in self._known:
            self._known[multiples] = self._divided_difference(multiples)
        return self._known[multiples]

    def _divided_difference(self, multiples: tuple[int, ...]) -> Array:
        """f[x₀ … x_k] = (f[x₁ … x_k] − f[x₀ … x_k−1])/(x_k − x₀), for multiples in order."""
        phase = self._phase
        lowest = multiples[0]
        spread = multiples[-1] - lowest
        if spread == 0:  # At k + 1 equal points it is the kth derivative over k!.
            return np.exp(lowest * phase) / factorial(len(multiples) - 1)

        cancels = abs(phase) * spread < 1
        difference = self._scaled(multiples[1:]) - self._scaled(multiples[:-1])
        value = difference / np.where(cancels, 1, spread * phase)

        # Where the points are close, that difference loses its digits, and a series replaces it.
        series = _taylor(tuple(multiple - lowest for multiple in multiples))
        small_phase = phase[cancels]
        value[cancels] = np.exp(lowest * small_phase) * np.polyval(series, small_phase)
        return value


@cache
def _taylor(multiples: tuple[int, ...]) -> list[float]:
    """The divided difference as a series in the phase z, highest power first.

    For k + 1 multiples it is Σ h_j zʲ/(j + k)!, where Σ h_j zʲ is the product of the geometric
    series 1 + mz + m²z² + …, one for each multiple m.
    """
    h = np.zeros(TAYLOR_TERMS)
    h[0] = 1.0
    for m in multiples:
        geometric = float(m) ** np.arange(TAYLOR_TERMS)
        h = np.convolve(h, geometric)[:TAYLOR_TERMS]
    k = len(multiples) - 1
    return [h[j] / factorial(j + k) for j in reversed(range(TAYLOR_TERMS))]
