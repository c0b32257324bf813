"""The game of chapter 04: its least costs, its routes, and what a drag does."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize

from course_lib.gauss import empty_focus
from courseware import EXPLORERS
from courseware.chapters.ch04.cheapest import least_for_one_burn, least_for_two_burns
from courseware.chapters.ch04.missions import MISSIONS, Burn
from courseware.drawing.orbits import flat_orbit
from courseware.drawing.style import FORCE
from courseware.explorers.motion import RING_POINTS, Handle, grabbed
from courseware.explorers.painter import Painter

GAME = EXPLORERS["fly-it"]


def integrals(orbit):
    """The angular momentum, and the eccentricity vector as a complex number."""
    return math.sqrt(orbit.semi_latus_rectum), orbit.e * np.exp(1j * orbit.argp)


def kicked(h, e, place, kick):
    """The same after a kick, from Cartesian position and velocity, with μ = 1."""
    outward = np.exp(1j * place)
    r = h**2 / (1 + (e.conjugate() * outward).real) * outward
    v = 1j * (outward + e) / h + kick
    h = (r.conjugate() * v).imag
    return h, -1j * v * h - outward


def searched(mission):
    """The least cost by another road: both kicks are free, and arriving is a constraint."""
    start, (h_wanted, e_wanted) = integrals(mission.start), integrals(mission.target)

    def miss(x):
        h, e = kicked(*kicked(*start, x[0], complex(*x[2:4])), x[1], complex(*x[4:]))
        return [h - h_wanted, (e - e_wanted).real, (e - e_wanted).imag]

    def cost(x):
        return math.hypot(*x[2:4]) + math.hypot(*x[4:])

    random = np.random.default_rng(0)
    guesses = np.hstack([random.uniform(0, 2 * np.pi, (20, 2)), random.normal(0, 0.05, (20, 4))])
    arriving = {"type": "eq", "fun": miss}
    found = [minimize(cost, x, method="SLSQP", constraints=arriving, tol=1e-11) for x in guesses]
    return min(one.fun for one in found if np.allclose(miss(one.x), 0, atol=1e-8))


@pytest.mark.parametrize("radius", [0.7, 1.5, 3])
def test_the_least_between_circles_is_hohmanns(radius):
    first = math.sqrt(2 * radius / (1 + radius)) - 1
    second = (1 - math.sqrt(2 / (1 + radius))) / math.sqrt(radius)
    start, target = flat_orbit(0), flat_orbit(0).replace(a=radius)
    assert least_for_two_burns(start, target) == pytest.approx(abs(first + second), rel=1e-6)
    assert least_for_one_burn(start, target) is None


def test_one_burn_turns_the_apsides_for_the_cost_in_the_chapter():
    start = flat_orbit(0.4)
    cost = 2 * start.e / start.eta * math.sin(0.35)
    assert least_for_one_burn(start, start.replace(argp=0.7)) == pytest.approx(cost)


@pytest.mark.parametrize("name", MISSIONS)
def test_an_independent_search_finds_the_same_least(name):
    assert MISSIONS[name].least_in_two == pytest.approx(searched(MISSIONS[name]), rel=1e-5)


@pytest.fixture(scope="module")
def painter():
    return Painter(GAME, 1)


def said(painter, values):
    painter.compose(GAME.start | values)
    return [one.get_text() for one in painter.moving if hasattr(one, "get_text")]


@pytest.mark.parametrize("route", GAME.visits, ids=str)
def test_each_route_arrives_at_nearly_the_least_cost(painter, route):
    mission, values = MISSIONS[route["target"]], GAME.start | route
    cost = sum(math.hypot(values[f"T{k}"], values[f"N{k}"]) for k in (1, 2)) / 100
    two = "T2" in route
    assert cost == pytest.approx(mission.least_in_two if two else mission.least_in_one, rel=0.005)
    praise = "And as cheaply as can be." if two else "The best single burn. Now try two."
    assert {"Arrived!", praise} <= set(said(painter, route))


@pytest.mark.parametrize("name", MISSIONS)
def test_each_target_has_a_route_and_is_not_reached_at_the_start(painter, name):
    assert any(route["target"] == name and "T2" in route for route in GAME.visits)
    assert "Not there yet" in said(painter, {"target": name})


def test_the_right_focus_with_the_wrong_string_has_not_arrived():
    mission = MISSIONS["a higher circle"]
    assert mission.miss(mission.start).focus == 0
    assert not mission.miss(mission.start).arrived


def test_the_swing_and_the_slide_join_the_old_focus_to_the_new(painter):
    said(painter, {"place1": 200, "T1": 12, "N1": -20})
    start = MISSIONS[GAME.start["target"]].start
    burn = Burn(math.radians(200), 0.12, -0.2)
    body = burn.reached_on(start).state()[0][:2]
    lines = [one for one in painter.moving if hasattr(one, "get_xydata")]
    (swing,) = (
        one.get_xydata()
        for one in lines
        if one.get_color() == FORCE["N"] and len(one.get_xydata()) > 2
    )
    new = empty_focus(burn.made_on(start)).position[:2]
    assert swing[0] == pytest.approx(empty_focus(start).position[:2])
    swung, slid = swing[-1] - body, new - body
    assert swung / np.hypot(*swung) == pytest.approx(slid / np.hypot(*slid))


def rings(painter, values):
    """The pixels of the first body's ring and of its tip's."""
    painter.paint(painter.design.start | values)
    found = [one for one in painter.moving if isinstance(one, Handle)][:2]
    return [one.axes.transData.transform(one.point) for one in found]


def dragged(painter, values, press, release):
    rings(painter, values)
    settings = painter.design.settings(painter.design.start | values)
    moved = grabbed(painter.moving, press, settings)(release)
    return {name: painter.design.controls[name].showing(value) for name, value in moved.items()}


@pytest.mark.parametrize(
    ("name", "push", "place"),
    [
        ("push-along", {"dv": -12.5}, {"f": 220}),
        ("push-across", {"dv": 25}, {"f": 220}),
        ("push-out-of-plane", {"dv": -30}, {"psi": -100}),
        ("fly-it", {"T1": -8.3, "N1": 14.1}, {"place1": 220}),
    ],
)
def test_the_body_and_the_tip_can_be_dragged_even_from_a_push_of_zero(name, push, place):
    painter = Painter(EXPLORERS[name], 1)
    assert math.dist(*rings(painter, {})) * 72 / painter.figure.dpi > RING_POINTS
    zero = dict.fromkeys(push, 0)
    body, tip = rings(painter, zero)
    _, pushed = rings(painter, push)
    elsewhere, _ = rings(painter, place)
    assert dragged(painter, zero, tip, pushed) == pytest.approx(push)
    assert dragged(painter, push, pushed, body) == pytest.approx(zero)
    assert dragged(painter, zero, body, elsewhere) == pytest.approx(place)
