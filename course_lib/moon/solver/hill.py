"""Hill's variation orbit, and the motions of the perigee and the node.

The axes rotate with the Sun, and x points towards it. The time is the elongation D = (n − n′)t,
and the unit of length is Kepler's a, for which n²a³ = G(E + M). Workbook (12.6); Inoue §2 and §8.2.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from course_lib._support import ode, validation
from course_lib._support.arrays import Array, Real
from course_lib._support.units import RADIAN

CUSPED_M = 0.5609573537
"""The m at which the orbit has cusps: at the quarters, the Moon is at rest in the rotating axes."""

MULTIPLES = np.arange(-79, 80, 2)  # of D. Even in the cusped orbit, the last term is below 1e-10.
SAMPLES = 512  # values of D at which the force is evaluated
STEP_IN_M = 0.1  # An orbit is a good first guess for another whose m is this much larger.
MOST_ITERATIONS = 20


def hills_equations(x: float, y: float, z: float, vx: float, vy: float, m: float) -> Array:
    """The acceleration in the rotating axes, Workbook (12.6).

    ``variation_orbit`` finds the periodic solution of these equations as a Fourier series.
    """
    r = np.sqrt(x**2 + y**2 + z**2)
    ax = 2 * m * vy - (1 + m) ** 2 * x / r**3 + 3 * m**2 * x
    ay = -2 * m * vx - (1 + m) ** 2 * y / r**3
    az = -((1 + m) ** 2) * z / r**3 - m**2 * z
    return np.array([ax, ay, az])


@dataclass(frozen=True, eq=False)
class VariationOrbit:
    """The periodic orbit u = x + iy = Σ coefficients × exp(i × multiples × D)."""

    m: float
    coefficients: Array
    multiples = MULTIPLES

    def __repr__(self) -> str:
        return f"variation_orbit({self.m})"

    @property
    def scale_factor(self) -> float:
        """F₂, the main circle's radius over a. Workbook chapter 12; Inoue (2.2) and (8.2)."""
        return self.coefficient(1)

    def coefficient(self, multiple: int) -> float:
        """The coefficient of exp(i × multiple × D), in units of a; 0.0 if there is none."""
        return float(self.coefficients[multiple == MULTIPLES].sum())

    def position(self, elongation: Real) -> Array:
        """x + iy in units of a, at an elongation in radians."""
        return self._harmonics(elongation) @ self.coefficients

    def velocity(self, elongation: Real) -> Array:
        """The derivative of x + iy with respect to the elongation, in units of a per radian."""
        return self._harmonics(elongation) @ (1j * MULTIPLES * self.coefficients)

    @property
    def c(self) -> float:
        """The rate of the mean anomaly divided by that of D. Workbook (12.9) and (12.10).

        Raises ValueError beyond m = 0.1951, where the orbit is unstable.
        """
        trace = np.trace(self._monodromy[:4, :4])  # = −2 − 2 cos πc
        return self._frequency(-trace / 2 - 1, "in its plane")

    @property
    def g(self) -> float:
        """The rate of the argument of latitude divided by that of D. Workbook (12.8), (12.9)."""
        trace = np.trace(self._monodromy[4:, 4:])  # = 2 cos πg
        return self._frequency(trace / 2, "normal to its plane")

    def _frequency(self, cosine: float, where: str) -> float:
        """The frequency x, between 1 and 2, for which cos πx has this value."""
        if abs(cosine) > 1 + 1e-11:
            raise ValueError(
                f"m is {self.m}, at which the variation orbit is unstable {where}: small "
                "displacements grow instead of oscillating. Give an m below 0.1951"
            )
        if self.m == 0:
            return 1.0
        return float(1 + np.arccos(np.clip(-cosine, -1, 1)) / np.pi)

    @cached_property
    def _monodromy(self) -> Array:
        """The state transition matrix of (δx, δy, δẋ, δẏ, z, ż) over half a month, D = π."""
        m = self.m
        x, y, vx, vy, z, vz = range(6)
        fixed = np.zeros((6, 6))  # the constant part of the linearised equations
        fixed[x, vx] = fixed[y, vy] = fixed[z, vz] = 1
        fixed[vx, vy] = 2 * m  # Coriolis
        fixed[vy, vx] = -2 * m
        fixed[vx, x] = 3 * m**2  # the tide, with the centrifugal force
        fixed[vz, z] = -(m**2)

        def derivative(D: float, flat: Array) -> Array:
            u = self.position(D)
            outward = np.array([u.real, u.imag]) / abs(u)
            mu_r3 = (1 + m) ** 2 / abs(u) ** 3
            matrix = fixed.copy()
            # The gradient of the Earth's attraction.
            matrix[vx : vy + 1, x : y + 1] += mu_r3 * (3 * np.outer(outward, outward) - np.eye(2))
            matrix[vz, z] -= mu_r3
            return (matrix @ flat.reshape(6, 6)).ravel()

        start = np.eye(6).ravel()
        end = ode.solve(derivative, start, np.pi, scale=1, period=np.pi, tolerance=1e-13)
        return end.reshape(6, 6)

    def _harmonics(self, elongation: Real) -> Array:
        D = validation.finite("elongation", elongation, RADIAN)
        return np.exp(1j * D[..., None] * MULTIPLES)


def variation_orbit(m: float) -> VariationOrbit:
    """Hill's periodic solution of Workbook (12.6), by Newton's method on its Fourier coefficients.

    Parameters
    ----------
    m : float
        n′/(n − n′), from 0 to ``CUSPED_M``. For our Moon it is 0.0808.

    Examples
    --------
    >>> from course_lib.moon import variation_orbit
    >>> round(variation_orbit(0.080848937).c, 6)
    1.071583
    """
    m = validation.number("m", m)
    advice = f"outside [0, {CUSPED_M:.5f}], the range from a circle to the orbit with cusps"
    validation.require(0 <= m <= CUSPED_M + 1e-5, "m", m, advice)
    coefficients = np.where(MULTIPLES == 1, 1.0, 0.0)  # a circle, the orbit for m = 0
    steps = int(m / STEP_IN_M) + 1
    for next_m in np.linspace(0, m, steps + 1)[1:]:
        coefficients = _refine(coefficients, next_m)
    return VariationOrbit(m, coefficients)


def _refine(a: Array, m: float) -> Array:
    """Balance each frequency of Workbook (13.5), starting from the coefficients ``a``."""
    k = MULTIPLES
    conjugate = np.eye(len(k))[::-1]  # ū has the coefficients of u, in reverse order.
    linear = np.diag(k**2 + 2 * m * k + 1.5 * m**2) + 1.5 * m**2 * conjugate
    for _ in range(MOST_ITERATIONS):
        spectrum = np.zeros(SAMPLES)
        spectrum[k] = a
        u = np.fft.ifft(spectrum, norm="forward")
        mu_r3 = (1 + m) ** 2 / abs(u) ** 3
        # The Earth's force, −(1 + m)² u/(u ū)^(3/2), and its derivatives with respect to u and ū.
        sampled = [-mu_r3 * u, mu_r3 / 2, 1.5 * mu_r3 * u / u.conj()]
        force, by_u, by_conjugate = np.fft.fft(sampled, norm="forward").real
        jacobian = linear + by_u[k[:, None] - k] + by_conjugate[k[:, None] + k]
        imbalance = linear @ a + force[k]
        step = np.linalg.solve(jacobian, imbalance)
        a = a - step
        if abs(step).max() < 1e-9:  # The convergence is quadratic, so only rounding error is left.
            return a
    raise ValueError(f"the variation orbit for m = {m} did not converge; try a smaller m")
