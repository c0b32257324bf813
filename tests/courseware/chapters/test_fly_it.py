"""The game of chapter 04: its least costs, its routes, and what a drag does."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize

from course_lib.gauss import empty_focus
from courseware import EXPLORERS
from courseware.chapters.ch04.missions import MISSIONS, Burn
from courseware.chapters.ch04.optimal_transfer import min_one_burn_cost, min_two_burn_cost
from courseware.drawing.orbits import flat_orbit
from courseware.drawing.style import FORCE
from courseware.explorers.motion import RING_POINTS, Handle, grabbed
from courseware.explorers.painter import Painter

GAME = EXPLORERS["fly-it"]


def integrals(orbit):
    """The angular momentum, and the eccentricity vector as a complex number."""
    return math.sqrt(orbit.semi_latus_rectum), orbit.e * np.exp(1j * orbit.argp)


def after_impulse(h, e, place, dv):
    """The same after an impulse, from Cartesian position and velocity, with μ = 1."""
    outward = np.exp(1j * place)
    r = h**2 / (1 + (e.conjugate() * outward).real) * outward
    v = 1j * (outward + e) / h + dv
    h = (r.conjugate() * v).imag
    return h, -1j * v * h - outward


def searched(mission):
    """The least cost by another method: both impulses are free, and arriving is a constraint."""
    start, (h_wanted, e_wanted) = integrals(mission.start), integrals(mission.target)

    def miss(x):
        h, e = after_impulse(*after_impulse(*start, x[0], complex(*x[2:4])), x[1], complex(*x[4:]))
        return [h - h_wanted, (e - e_wanted).real, (e - e_wanted).imag]

    def cost(x):
        return math.hypot(*x[2:4]) + math.hypot(*x[4:])

    random = np.random.default_rng(0)
    guesses = np.hstack([random.uniform(0, 2 * np.pi, (20, 2)), random.normal(0, 0.05, (20, 4))])
    arriving = {"type": "eq", "fun": miss}
    found = [minimize(cost, x, method="SLSQP", constraints=arriving, tol=1e-11) for x in guesses]
    return min(one.fun for one in found if np.allclose(miss(one.x), 0, atol=1e-8))


@pytest.mark.parametrize("radius", [0.7, 1.5, 3])
def test_the_cheapest_transfer_between_circles_is_hohmanns(radius):
    first = math.sqrt(2 * radius / (1 + radius)) - 1
    second = (1 - math.sqrt(2 / (1 + radius))) / math.sqrt(radius)
    start, target = flat_orbit(0), flat_orbit(0).replace(a=radius)
    assert min_two_burn_cost(start, target) == pytest.approx(abs(first + second), rel=1e-6)
    assert min_one_burn_cost(start, target) is None


def test_one_burn_turns_the_apsides_for_the_cost_in_the_chapter():
    start = flat_orbit(0.4)
    cost = 2 * start.e / start.eta * math.sin(0.35)
    assert min_one_burn_cost(start, start.replace(argp=0.7)) == pytest.approx(cost)


@pytest.mark.parametrize("name", MISSIONS)
def test_an_independent_search_finds_the_same_minimum(name):
    assert MISSIONS[name].two_burn_cost == pytest.approx(searched(MISSIONS[name]), rel=1e-5)


@pytest.fixture(scope="module")
def painter():
    return Painter(GAME, 1)


def texts_shown(painter, values):
    painter.compose(GAME.start | values)
    return [one.get_text() for one in painter.moving if hasattr(one, "get_text")]


@pytest.mark.parametrize("route", GAME.visits, ids=str)
def test_each_route_arrives_at_nearly_the_least_cost(painter, route):
    mission, values = MISSIONS[route["target"]], GAME.start | route
    cost = sum(math.hypot(values[f"T{k}"], values[f"N{k}"]) for k in (1, 2)) / 100
    two = "T2" in route
    assert cost == pytest.approx(mission.two_burn_cost if two else mission.one_burn_cost, rel=0.005)
    praise = "And as cheaply as can be." if two else "The best single burn. Now try two."
    assert {"Arrived!", praise} <= set(texts_shown(painter, route))


@pytest.mark.parametrize("name", MISSIONS)
def test_each_target_has_a_route_and_is_not_reached_at_the_start(painter, name):
    assert any(route["target"] == name and "T2" in route for route in GAME.visits)
    assert "Not there yet" in texts_shown(painter, {"target": name})


def test_the_right_focus_with_the_wrong_major_axis_has_not_arrived():
    mission = MISSIONS["a higher circle"]
    assert mission.miss(mission.start).focus == 0
    assert not mission.miss(mission.start).arrived


def test_the_track_joins_the_old_focus_to_the_new(painter):
    texts_shown(painter, {"place1": 200, "T1": 12, "N1": -20})
    start = MISSIONS[GAME.start["target"]].start
    burn = Burn(math.radians(200), 0.12, -0.2)
    body = burn.orbit_before(start).state()[0][:2]
    lines = [one for one in painter.moving if hasattr(one, "get_xydata")]
    (arc,) = (
        one.get_xydata()
        for one in lines
        if one.get_color() == FORCE["N"] and len(one.get_xydata()) > 2
    )
    new = empty_focus(burn.orbit_after(start)).position[:2]
    assert arc[0] == pytest.approx(empty_focus(start).position[:2])
    rotated, shifted = arc[-1] - body, new - body
    assert rotated / np.hypot(*rotated) == pytest.approx(shifted / np.hypot(*shifted))


def handle_pixels(painter, values):
    """The pixel positions of the handles of the first body and of the tip of its impulse."""
    painter.paint(painter.design.start | values)
    found = [one for one in painter.moving if isinstance(one, Handle)][:2]
    return [one.axes.transData.transform(one.point) for one in found]


def dragged(painter, values, press, release):
    handle_pixels(painter, values)
    settings = painter.design.settings(painter.design.start | values)
    moved = grabbed(painter.moving, press, settings)(release)
    return {name: painter.design.controls[name].showing(value) for name, value in moved.items()}


@pytest.mark.parametrize(
    ("name", "impulse", "place"),
    [
        ("push-along", {"dv": -12.5}, {"f": 220}),
        ("push-across", {"dv": 25}, {"f": 220}),
        ("push-out-of-plane", {"dv": -30}, {"psi": -100}),
        ("fly-it", {"T1": -8.3, "N1": 14.1}, {"place1": 220}),
    ],
)
def test_the_body_and_the_tip_can_be_dragged_even_from_a_zero_impulse(name, impulse, place):
    painter = Painter(EXPLORERS[name], 1)
    assert math.dist(*handle_pixels(painter, {})) * 72 / painter.figure.dpi > RING_POINTS
    zero = dict.fromkeys(impulse, 0)
    body, tip = handle_pixels(painter, zero)
    _, moved_tip = handle_pixels(painter, impulse)
    elsewhere, _ = handle_pixels(painter, place)
    assert dragged(painter, zero, tip, moved_tip) == pytest.approx(impulse)
    assert dragged(painter, impulse, moved_tip, body) == pytest.approx(zero)
    assert dragged(painter, zero, body, elsewhere) == pytest.approx(place)
