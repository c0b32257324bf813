"""A year of daily states by each method, beside Cowell and, if it is installed, heyoka.

For heyoka: pip install --only-binary :all: heyoka
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from course_lib.gauss import integrate_cartesian, integrate_elements
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, propagate, synchronous_state
from course_lib.satellite.environment.sun_moon import sky_between

DAYS = 86400.0 * np.arange(366)
START = synchronous_state(np.radians(-55), np.radians(33), e=0.001)


def best(run: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = run()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def compile_heyoka() -> Callable[[], Any]:
    """A Taylor integrator of the same field, written out in heyoka's own expressions."""
    import heyoka as hy

    x, y, z, *v = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    cos, sin = hy.cos(EGM96.rotation_rate * hy.time), hy.sin(EGM96.rotation_rate * hy.time)
    X, Y, r2 = x * cos + y * sin, y * cos - x * sin, x * x + y * y + z * z
    solid = {
        "J2": (1.5 * z * z - 0.5 * r2, 0.0),
        "J22": (3 * (X * X - Y * Y), 6 * X * Y),
        "J3": (z * (2.5 * z * z - 1.5 * r2), 0.0),
        "J31": (X * (7.5 * z * z - 1.5 * r2), Y * (7.5 * z * z - 1.5 * r2)),
        "J32": (15 * z * (X * X - Y * Y), 30 * z * X * Y),
        "J33": (15 * X * (X * X - 3 * Y * Y), 15 * Y * (3 * X * X - Y * Y)),
    }
    U = r2**-0.5
    for h in EGM96.harmonics:
        wave = h.C * solid[h.name][0] + h.S * solid[h.name][1]
        U += EGM96.radius**h.degree * wave * r2 ** -(h.degree + 0.5)
    pulls = [EGM96.mu * hy.diff(U, q) for q in (x, y, z)]
    system = list(zip([x, y, z, *v], [*v, *pulls], strict=True))
    integrator = hy.taylor_adaptive(system, np.concatenate(START), tol=1e-13)

    def run() -> Any:
        integrator.time, integrator.state[:] = 0.0, np.concatenate(START)
        return [integrator.propagate_grid(DAYS)[-1][:, :3]]

    return run


def dated(method: str, times: Any) -> Any:
    """With the Sun, the Moon and sunlight. Their places are computed afresh each time."""
    sky_between.cache_clear()
    return propagate(*START, times, method, start="2000-01-01")


def with_sun_and_moon() -> None:
    judge_seconds, (judge, _) = best(partial(dated, "cowell", DAYS), 2)
    seconds, (r, _) = best(partial(dated, "averaged", DAYS))
    error = np.linalg.norm(r[100] - judge[100])
    print(f"{'dated cowell':16}{1e3 * judge_seconds:8.0f}")
    print(f"{'dated averaged':16}{1e3 * seconds:8.0f}{judge_seconds / seconds:11.0f}{error:16.3f}")
    for years in (10, 50):
        seconds, _ = best(partial(dated, "averaged", years * DAYS), 2)
        print(f"dated averaged: {years} years take {seconds:.2f} s")


def with_dense_times() -> None:
    """The force is evaluated at every requested time, so that no step can skip it."""
    low = Elements(7000, 0.01, 1, 0, 0, 0, EGM96.mu)
    for integrate in (integrate_cartesian, integrate_elements):
        for count in (2, 500, 8640):
            times = np.linspace(0, DAYS[1], count)
            seconds, _ = best(partial(integrate, low, lambda t, r, v: -1e-9 * v, times), 3)
            print(
                f"{integrate.__name__}: a day in low orbit at {count} times takes {seconds:.2f} s"
            )


def main() -> None:
    judge_seconds, (judge, _) = best(partial(propagate, *START, DAYS, "cowell"), 2)
    runs: dict[str, Callable[[], Any]] = {
        method: partial(propagate, *START, DAYS, method)
        for method in ("matsushima", "closed-form", "averaged")
    }
    try:
        seconds, runs["heyoka"] = best(compile_heyoka, 1)
        print(f"heyoka compiled in {seconds:.1f} s")
    except ImportError:
        print("heyoka is not installed")
    print(f"{'method':16}{'ms':>8}{'× quicker':>11}{'km at 100 days':>16}")
    print(f"{'cowell':16}{1e3 * judge_seconds:8.0f}")
    for name, run in runs.items():
        seconds, (r, *_) = best(run)
        error = np.linalg.norm(r[100] - judge[100])
        print(f"{name:16}{1e3 * seconds:8.0f}{judge_seconds / seconds:11.0f}{error:16.3f}")
    with_sun_and_moon()
    with_dense_times()
    for method in ("matsushima", "closed-form", "averaged"):
        grids = (np.linspace(0, DAYS[-1], count) for count in (3650, 36500))
        few, many = (best(partial(propagate, *START, grid, method), 3)[0] for grid in grids)
        print(f"{method}: 36,500 epochs take {many / few:.1f} times as long as 3,650")


if __name__ == "__main__":
    main()
