"""The figures of chapter 07."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from course_lib.poisson import lagrange_rates
from courseware.drawing.labels import label
from courseware.drawing.marks import arrow, curve, diagram, dot, line
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

J2 = 1.08263e-3


@figure("oblateness-drift", (9, 4.2))
def oblateness_drift(sheet: Figure) -> None:
    """The drift of the node and of the perigee of a low satellite, against its inclination. The
    perigee stands still at 63.4°, and the node keeps pace with the Sun at 98.2°."""

    def averaged(t: float, o: Elements) -> float:
        strength = o.mu * J2 * EARTH_RADIUS**2 / (4 * o.a**3 * o.eta**3)
        return float(strength * (2 - 3 * np.sin(o.i) ** 2))

    axes = sheet.subplots()
    i = np.linspace(0.5, 179.5, 90)
    orbits = Elements(EARTH_RADIUS + 705, 0.01, np.radians(i), 0, 0, 0, MU_EARTH)
    node, perigee = 86400 * np.degrees(np.array(lagrange_rates(orbits, averaged)[3:5]))
    axes.set(xlim=(0, 180), ylim=(-9.5, 15), xticks=range(0, 181, 30))
    axes.set(xlabel="inclination (°)", ylabel="drift at 705 km (° per day)")
    line(axes, [(0, 0), (180, 0)], FAINT, 1)
    curve(axes, i, node, FORCE["W"], 2.5)
    curve(axes, i, perigee, NEW, 2.5)
    label(axes, (i[12], perigee[12]), r"perigee, $d\omega/dt$", (1, 1), NEW)
    label(axes, (i[12], node[12]), r"node, $d\Omega/dt$", (1, -1), FORCE["W"])
    dot(axes, (np.interp(0, -perigee[:45], i[:45]), 0), "critical", (1, 1), NEW)
    dot(axes, (np.interp(0, perigee[45:], i[45:]), 0), "critical", (1, -1), NEW)
    dot(
        axes, (np.interp(360 / 365.2422, node, i), 0.9856), "Sun-synchronous", (-0.3, 1), FORCE["W"]
    )


@figure("who-drives-whom", (10, 3.2))
def bracket_chain(sheet: Figure) -> None:
    """The five brackets link the six elements in a chain: a, M, e, ω, i, Ω. The slope of the
    disturbing function in any element drives its neighbours in the chain, and each link is
    labelled with its factor in Lagrange's equations."""
    axes = diagram(sheet.subplots(), (-2.1, 7), (-0.35, 2.35))
    names = ["$a$", "$M$", "$e$", r"$\omega$", "$i$", r"$\Omega$"]
    places = np.array([(1.3 * k, 2.0 * (1 - k % 2)) for k in range(6)])
    links = (
        r"$\dfrac{2}{na}$",
        r"$\dfrac{\eta^2}{na^2e}$",
        r"$-\dfrac{\eta}{na^2e}$",
        r"$\dfrac{\cot i}{na^2\eta}$",
        r"$-\dfrac{1}{na^2\eta\,\sin i}$",
    )
    for start, stop, link in zip(places[:-1], places[1:], links, strict=True):
        middle = (start + stop) / 2
        for end in (start, stop):
            arrow(axes, middle + 0.36 * (end - middle), 0.44 * (end - middle), GREY, width=1.8)
        axes.text(middle[0], middle[1], link, ha="center", va="center", size=13)
    for k, (place, name) in enumerate(zip(places, names, strict=True)):
        colour = NEW if k % 2 else FORCE["N"]
        axes.text(place[0], place[1], name, ha="center", va="center", size=19, color=colour)
    label(axes, (-0.4, 2), "size, shape, tilt", (-1, 0), FORCE["N"])
    label(axes, (-0.4, 0), "angles", (-1, 0), NEW)


@figure("two-clocks", (9, 3.6))
def sixth_elements(sheet: Figure, revolutions: Array, chi: Array, sigma: Array) -> None:
    """Two sixth elements for one disturbed orbit. χ drifts gently; σ′ swings to and fro with an
    amplitude that grows in proportion to the time."""
    axes = sheet.subplots()
    k = int(np.argmax(np.abs(sigma)))
    axes.plot(revolutions, np.degrees(sigma), color=NEW, linewidth=1.5)
    axes.plot(revolutions, np.degrees(chi), color=INK, linewidth=2.5)
    axes.set(xlabel="time (revolutions)", ylabel="change (°)", xlim=(0, 1.2 * revolutions[-1]))
    label(axes, (revolutions[k], np.degrees(sigma[k])), r"$\sigma' = M - nt$", (1, 0), NEW)
    label(axes, (revolutions[-1], np.degrees(chi[-1])), r"$\chi = M - \int n\,dt$", (1, 0))
