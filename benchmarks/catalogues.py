"""30,000 element sets in each format, beside sgp4's own readers; then the drift of real ones.

Any arguments are files that each hold the history of a dead geostationary satellite. For those it
prints how far ``propagate`` is, after a month, from SGP4's forecast and from the next real set.
"""

import csv
import io
import json
import sys
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from propagators import best
from sgp4 import omm
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_omm, export_tle

from course_lib.satellite import propagate, read_catalogue
from course_lib.satellite.catalogue.element_set import SGP4_ZERO, GeneralPerturbationsSet
from course_lib.satellite.environment.sun_moon import DAY, from_equinox

COUNT = 30_000
MONTH = 30  # days


def made_up(count: int) -> list[Any]:
    """Records at all longitudes, from 2000 to 2024, inclined by up to 15°."""
    rng = np.random.default_rng(0)
    records = []
    for number in range(1, count + 1):
        low = 18263, 0, 0, 0, 0, 4.373e-3, 0
        high = 27000, 2e-3, 2 * np.pi, np.radians(15), 2 * np.pi, 4.378e-3, 2 * np.pi
        day, *elements = rng.uniform(low, high)
        record = Satrec()
        record.sgp4init(WGS72, "i", number, day, 0.0, 0.0, 0.0, *elements)
        record.intldesg = "99001A"
        records.append(record)
    return records


def downloads(records: list[Any]) -> dict[str, str]:
    messages = [export_omm(record, "A NAME") for record in records]
    table = io.StringIO()
    writer = csv.DictWriter(table, list(messages[0]))
    writer.writeheader()
    writer.writerows(messages)
    segment = (
        "<segment><metadata/><data><meanElements>{}</meanElements><tleParameters/></data></segment>"
    )
    tagged = ("".join(f"<{key}>{x}</{key}>" for key, x in one.items()) for one in messages)
    return {
        "TLE": "\n".join(line for record in records for line in export_tle(record)),
        "JSON": json.dumps(messages),
        "CSV": table.getvalue(),
        "XML": f"<ndm>{''.join(map(segment.format, tagged))}</ndm>",
        "KVN": "".join(f"{key} = {x}\n" for one in messages for key, x in one.items()),
    }


def by_sgp4(form: str, text: str) -> None:
    if form == "TLE":
        lines = text.splitlines()
        list(map(Satrec.twoline2rv, lines[::2], lines[1::2]))
        return
    parse = {"JSON": json.load, "CSV": omm.parse_csv, "XML": omm.parse_xml}[form]
    for fields in parse(io.StringIO(text)):
        omm.initialize(Satrec(), fields)


def forecast(one: GeneralPerturbationsSet, days: float) -> Any:
    """SGP4's position."""
    record = Satrec()
    elements = one.e, one.argp, one.i, one.mean_anomaly, 60 * one.mean_motion, one.raan
    record.sgp4init(WGS72, "i", 0, sum(one.utc) - SGP4_ZERO, one.drag, 0.0, 0.0, *elements)
    return from_equinox(np.array(record.sgp4_tsince(1440 * days)[1]), one.epoch + days)


def rms_error(trials: list[tuple[GeneralPerturbationsSet, float, Any]]) -> str:
    """In longitude, from a position so many days after each set."""
    errors = []
    for one, days, right in trials:
        r, _ = propagate(*one.state, days * DAY, start=one.epoch)
        errors.append(np.angle(complex(*r[:2]) / complex(*right[:2]), deg=True))
    return f"{np.sqrt(np.mean(np.square(errors))):.3f}° rms over {len(errors)}"


def main(histories: list[str]) -> None:
    texts = downloads(made_up(COUNT))
    for form, text in texts.items():
        seconds, found = best(partial(read_catalogue, text), 2)
        line = f"{form:5}{len(text) / 1e6:5.0f} MB, {len(found):,} sets in {seconds:.1f} s"
        if form != "KVN":
            line += f", {seconds / best(partial(by_sgp4, form, text), 2)[0]:.1f} × sgp4's time"
        print(line, flush=True)

    for name, sets in {"made up": found[:100], **{h: read_catalogue(h) for h in histories}}.items():
        print(name)
        print("  from SGP4:", rms_error([(one, MONTH, forecast(one, MONTH)) for one in sets]))
        if name in histories:
            pairs = pairwise(sorted(sets, key=lambda one: one.epoch))
            later = [(a, b.epoch - a.epoch, forecast(b, 0)) for a, b in pairs]
            print("  from the next set:", rms_error([x for x in later if abs(x[1] - MONTH) < 10]))


if __name__ == "__main__":
    main(sys.argv[1:])
