"""Hill's variation orbit, and the motions of perigee and node about it.

The axes turn with the Sun, x towards it. The time is the elongation D = (n − n′)t, and the unit of
length is Kepler's a, for which n²a³ = G(E + M). With u = x + iy,

    u″ + 2im u′ = −(1 + m)² u/r³ + (3/2) m² (u + ū),        z″ = −[(1 + m)²/r³ + m²] z.

Workbook (12.6) and (13.5); Inoue §2 and §8.2.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from course_lib._support import ode, validation
from course_lib._support.arrays import Array, Real
from course_lib._support.units import RADIAN

CUSPED_M = 0.5609573537
"""The m at which the Moon comes to rest, in the turning axes, at the quarters."""

MULTIPLES = np.arange(-79, 80, 2)
"""The odd multiples of D in u. Even for the cusped orbit, the last is below 1e-10."""

SAMPLES = 512
"""The values of D at which the force is found."""

STRIDE_IN_M = 0.1
"""An orbit is a good first guess for one whose m is larger by no more than this."""

MOST_ITERATIONS = 20


@dataclass(frozen=True, eq=False)
class VariationOrbit:
    """u = Σ coefficients × exp(i × multiples × D)."""

    m: float
    coefficients: Array
    multiples = MULTIPLES

    def __repr__(self) -> str:
        return f"variation_orbit({self.m})"

    @property
    def scale_factor(self) -> float:
        """F₂, the radius of the orbit's main circle over Kepler's a.

        Workbook chapter 12; Inoue (2.2) and (8.2).
        """
        return self.coefficient(1)

    def coefficient(self, multiple: int) -> float:
        """The coefficient of exp(i × multiple × D), or 0.0."""
        return float(self.coefficients[multiple == MULTIPLES].sum())

    def position(self, elongation: Real) -> Array:
        """x + iy."""
        return self._waves(elongation) @ self.coefficients

    def velocity(self, elongation: Real) -> Array:
        """The derivative of x + iy by the elongation."""
        return self._waves(elongation) @ (1j * MULTIPLES * self.coefficients)

    @property
    def c(self) -> float:
        """The rate of the mean anomaly over that of D. The perigee moves at n[1 − c/(1 + m)].

        Workbook (12.9) and (12.10).
        Raises ValueError beyond m = 0.1951, where the orbit is unstable.
        """
        # Half a month reverses u. So the multipliers are −exp(±iπc), and −1 twice: for a shift
        # along the orbit, and for a step to its neighbour.
        in_plane = self._half_month[:4, :4]
        return self._exponent(-np.trace(in_plane) / 2 - 1, "in its plane")

    @property
    def g(self) -> float:
        """The rate of the argument of latitude over that of D. The node: n[1 − g/(1 + m)].

        Workbook (12.8) and (12.9).
        """
        across = self._half_month[4:, 4:]
        return self._exponent(np.trace(across) / 2, "across its plane")

    def _exponent(self, cosine: float, where: str) -> float:
        """The rate x, between 1 and 2, for which cos πx is this."""
        if abs(cosine) > 1 + 1e-11:
            raise ValueError(
                f"m is {self.m}, at which the variation orbit is unstable {where}: small "
                "departures grow and have no period. The limit in the plane is m = 0.1951"
            )
        if self.m == 0:
            return 1.0
        return float(1 + np.arccos(np.clip(-cosine, -1, 1)) / np.pi)

    @cached_property
    def _half_month(self) -> Array:
        """What the linearised equations do to (δx, δy, δx′, δy′, z, z′) in their period, π."""
        m = self.m
        x, y, vx, vy, z, vz = range(6)
        fixed = np.zeros((6, 6))  # the part of the equations that is the same all month
        fixed[x, vx] = fixed[y, vy] = fixed[z, vz] = 1
        fixed[vx, vy] = 2 * m  # Coriolis
        fixed[vy, vx] = -2 * m
        fixed[vx, x] = 3 * m**2  # the tide, with the centrifugal force
        fixed[vz, z] = -(m**2)

        def derivative(D: float, flat: Array) -> Array:
            u = self.position(D)
            outward = np.array([u.real, u.imag]) / abs(u)
            pull = (1 + m) ** 2 / abs(u) ** 3
            matrix = fixed.copy()
            # The gradient of the Earth's pull.
            matrix[vx : vy + 1, x : y + 1] += pull * (3 * np.outer(outward, outward) - np.eye(2))
            matrix[vz, z] -= pull
            return (matrix @ flat.reshape(6, 6)).ravel()

        end = ode.solve(
            derivative, np.eye(6).ravel(), np.pi, scale=1, period=np.pi, tolerance=1e-13
        )
        return end.reshape(6, 6)

    def _waves(self, elongation: Real) -> Array:
        return np.exp(
            1j * validation.finite("elongation", elongation, RADIAN)[..., None] * MULTIPLES
        )


def variation_orbit(m: float) -> VariationOrbit:
    """The periodic orbit for 0 ≤ m ≤ CUSPED_M, by Newton's method on its Fourier coefficients."""
    m = validation.number("m", m)
    advice = f"outside [0, {CUSPED_M:.5f}], the range from a circle to the orbit with cusps"
    validation.require(0 <= m <= CUSPED_M + 1e-5, "m", m, advice)
    coefficients = np.where(MULTIPLES == 1, 1.0, 0.0)  # a circle, the orbit for m = 0
    strides = int(m / STRIDE_IN_M) + 1
    for next_m in np.linspace(0, m, strides + 1)[1:]:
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
        pull = (1 + m) ** 2 / abs(u) ** 3
        # The Earth's force, −(1 + m)² u/(u ū)^(3/2), and its derivatives by u and by ū.
        sampled = [-pull * u, pull / 2, 1.5 * pull * u / u.conj()]
        force, by_u, by_conjugate = np.fft.fft(sampled, norm="forward").real
        jacobian = linear + by_u[k[:, None] - k] + by_conjugate[k[:, None] + k]
        imbalance = linear @ a + force[k]
        step = np.linalg.solve(jacobian, imbalance)
        a = a - step
        if abs(step).max() < 1e-9:  # The convergence is quadratic, so the error is now rounding.
            return a
    raise ValueError(f"the variation orbit for m = {m} did not converge; try a smaller m")
