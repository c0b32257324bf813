"""A controlled year, beside a plain Cowell year under the harmonics alone. Target ratio: 3."""

from functools import partial

import numpy as np
from propagators import DAYS, best

from course_lib.satellite import keep_station, propagate, synchronous_state
from course_lib.satellite.environment.sun_moon import sky_between

LONGITUDE = np.radians(30)


def controlled(model: str) -> object:
    sky_between.cache_clear()
    return keep_station(LONGITUDE, model=model)


def main() -> None:
    plain, _ = best(partial(propagate, *synchronous_state(LONGITUDE), DAYS, "cowell"), 3)
    print(f"plain Cowell: {plain:.2f} s")
    for model in ("cowell", "averaged"):
        seconds, run = best(partial(controlled, model), 3)
        print(f"\nkeep_station, {model}: {seconds:.2f} s, {seconds / plain:.2f} plain years\n{run}")


if __name__ == "__main__":
    main()
