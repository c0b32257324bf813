"""The checker's advice for each kind of mistake, and derivations, curves and findings."""

import base64
import io
import re
import sys
import time

import numpy as np
import pytest
import sympy
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook
from PIL import Image
from scipy import optimize

from course_lib.orbit import Elements, solve_kepler
from courseware import Curve, Evidence, check, derivation, exercise, finding, grade
from courseware.checks import slow_notice
from courseware.checks.cases import orbits
from courseware.checks.exercise import EXERCISES

pytestmark = pytest.mark.usefixtures("forget_what_the_test_registers")

EARLIER_CELLS = """
import functools
import numpy as np
from course_lib.orbit import Elements, MU_EARTH
orbit = Elements(1.0, 0.4, 0.6, 0.8, 1.1, 1.0, 1.0)
eta, p, r, sin_f = orbit.eta, orbit.semi_latus_rectum, orbit.radius, 0.5
angles = np.linspace(0, 6, 50)
TWO, tolerance, two_pi, steps = 2.0, 1e-9, 2 * np.pi, 20
def root(e): return np.sqrt(1 - e**2)
def stale(e): return eta
"""
RIGHT_PART = "(R * e * np.sin(f) + S * (1 + e * np.cos(f)))"


def in_notebook(source):
    namespace = {}
    exec(EARLIER_CELLS + source, namespace)
    return namespace["answer"]


@pytest.mark.parametrize(
    ("body", "names"),
    [
        ("2 / (n * eta) * (R * e * np.sin(f) + S * p / r)", "eta, p and r"),
        (f"TWO / (n * stale(e)) * {RIGHT_PART}", "eta"),
        (f"2 / (n * orbit.eta) * {RIGHT_PART}", "orbit"),
        ("2 / (n * root(e)) * (R * e * sin_f + S * (1 + e * np.cos(f)))", "sin_f"),
        (f"sum(2 / (n * eta) * x for x in [{RIGHT_PART}])", "eta"),
        ("R * np.sin(angles)", "angles"),
        ("R * np.sqrt(-eta)", "eta"),
    ],
)
@pytest.mark.parametrize("wrapper", ["{}", "functools.partial({})", "np.vectorize({})"])
def test_a_variable_from_an_earlier_cell_is_named(body, names, wrapper):
    answer = in_notebook("answer = " + wrapper.format(f"lambda n, e, f, R, S: {body}"))
    assert f"takes {names} from the notebook" in grade("rate-of-a", answer).advice


def test_a_class_that_does_the_work_is_named():
    def place(a, e, i, raan, argp, M, mu, t):
        return Elements(a, e, i, raan, argp, M + np.sqrt(mu / a**3) * t, mu).state()[0]

    assert "but Elements did the work" in grade("kepler-propagator", place).advice


def test_the_step_of_a_numerical_derivative_is_not_blamed():
    answer = in_notebook("h = 1e-6\nanswer = lambda n, e, f, R, S, s=1e-5: (R * h + S * s) / h")
    verdict = grade("rate-of-a", answer)
    assert verdict.status == "wrong"
    assert "from the notebook" not in verdict.advice


def test_a_default_or_a_closure_is_a_variable_too():
    default = f"def answer(n, e, f, R, S, eta=eta): return 2 / (n * eta) * {RIGHT_PART}"
    closure = f"answer = (lambda eta: lambda n, e, f, R, S: 2 / (n * eta) * {RIGHT_PART})(0.9)"
    for source in (default, closure):
        assert "takes eta from" in grade("rate-of-a", in_notebook(source)).advice


def test_constants_and_helpers_are_not_blamed():
    uses = "0 * (tolerance + two_pi + steps + MU_EARTH)"
    right = f"answer = lambda n, e, f, R, S: TWO / (n * root(e)) * {RIGHT_PART} + {uses}"
    assert grade("rate-of-a", in_notebook(right))
    assert grade("rate-of-a", in_notebook(right + " + 1")).advice.startswith("For n = ")


@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        ("42164 km", "is the text '42164 km'; wanted: a single number"),
        (sympy.Symbol("mu") ** 2, "sympy expression mu**2; wanted: a single number"),
        ((-8.0) ** (1 / 3), "complex number"),
        (np.array([1j]), "complex number"),
        (optimize.root_scalar(lambda x: x - 42164, x0=1), "result.root"),
        (optimize.minimize_scalar(abs), "result.x"),
        ({"radius": 42164}, "a dict"),
        ({42164}, "a set"),
        ((x for x in [42164]), "a generator"),
        ([42164, None], "holds None"),
        ([1, [2, 3]], "makes no array"),
        (True, "comparison"),
        (np.sqrt, "a function"),
        (np.inf, "division by zero"),
        (10**400, "of the type int"),
        (object(), "of the type object"),
        (np.ma.masked, "masked"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else type(value).__name__,
)
def test_the_advice_names_what_was_given_instead_of_a_number(answer, advice):
    verdict = grade("geostationary-radius", answer)
    assert verdict.status == "wrong"
    assert advice in verdict.advice
    assert "nan" not in verdict.advice


@pytest.mark.parametrize("huge", [np.inf, 1e30])
def test_a_mistake_with_a_huge_value_does_not_match_every_answer(huge):
    exercise("my-pair", lambda s: (1, 2), mistakes={"A pole.": lambda s: (7, huge)})
    assert grade("my-pair", (5, 3)).advice != "A pole."


def test_a_sympy_number_is_a_number():
    assert grade("geostationary-radius", sympy.cbrt(398600 * (86164 / (2 * sympy.pi)) ** 2))


def test_a_nan_names_its_case():
    verdict = grade("period", lambda a, mu: np.sqrt(a - 1))
    assert verdict.advice.startswith("For a = 0.8, mu = 2.0 the result is nan")


def test_a_failing_case_can_be_typed_in_again():
    def slightly_off(n, e, f, R, S):
        return 2 / n * (R * e * np.sin(f) + S * (1 + e * np.cos(f))) * (1 + e**2 / 2)

    advice = grade("rate-of-a", slightly_off).advice
    call, value = re.match(r"For (.*) you get (\S+);", advice).groups()
    inputs = eval(f"dict({call})")
    assert any(inputs == {name: getattr(case, name) for name in inputs} for case in orbits())
    assert slightly_off(**inputs) == pytest.approx(float(value), rel=1e-5)


@pytest.mark.parametrize("name", [n for n, q in EXERCISES.items() if getattr(q, "asked", "")])
@pytest.mark.parametrize("factor", [0.9712, 1.0431])
def test_rounding_is_not_blamed_for_what_it_cannot_explain(name, factor):
    question = EXERCISES[name]
    advice = grade(name, factor * np.array(question.truth(question.cases()[0]))).advice
    assert not re.search("close|figures|slight", advice)


def test_an_indirect_library_call_is_detected_and_the_profiler_is_restored():
    def by_way_of_elements(M, e):
        return orbits()[0].orbit.replace(e=e, mean_anomaly=M).eccentric_anomaly

    before = sys.getprofile()
    assert "Elements.eccentric_anomaly did" in grade("solve-kepler", by_way_of_elements).advice
    assert "solve_kepler did" in grade("solve-kepler", np.vectorize(solve_kepler)).advice
    assert sys.getprofile() is before


def test_sys_exit_is_reported_like_any_other_error():
    assert "SystemExit" in grade("period", lambda a, mu: sys.exit()).advice


a, e, eta = sympy.symbols("a e eta", positive=True)


@pytest.fixture(autouse=True)
def a_derivation():
    derivation(
        "my-semi-latus-rectum",
        lambda s: s.p,
        symbols="a e eta argp",
        cases=orbits,
        mistakes={"That is the minor axis.": lambda s: s.a * s.eta},
    )


@pytest.mark.parametrize(
    "answer",
    [
        a * eta**2,
        sympy.sympify("a * (1 - e) * (1 + e)"),
        a * sympy.Symbol("η") * sympy.cos(sympy.asin(e)),
        a * eta**2 * (sympy.cos(sympy.Symbol("ω")) ** 2 + sympy.sin(sympy.Symbol("omega")) ** 2),
        a * (eta + sympy.I * e) * (eta - sympy.I * e) - a * e**2,
        1.0 * a * (1 - e**2.0),
    ],
    ids=str,
)
def test_any_form_of_an_expression_passes(answer):
    assert grade("my-semi-latus-rectum", answer)


@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        (a * sympy.sqrt(1 - e**2), "the minor axis"),
        (a * eta**3, "1/η is missing"),
        (a * (1 - e), "For a = 1.5, e = 0.4,"),
        (a * sympy.Symbol("b"), "has b in it"),
        (sympy.Function("r")(a), "has r in it"),
        (a * np.sqrt(0.84) ** 2 * np.sqrt(0.99), "an earlier cell"),
        (sympy.Integral(eta**2, a), "not yet done"),
        (sympy.Eq(sympy.Symbol("p"), a * eta**2), "right-hand side"),
        ("a * eta**2", "is text"),
        (lambda a, eta: a * eta**2, "of the type function"),
        (sympy.sqrt(e - 1), "complex"),
        (a / (e - e), "For a = 1.5"),
        ((a, e), "2 value(s)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_expressions(answer, advice):
    verdict = grade("my-semi-latus-rectum", answer)
    assert verdict.status == "wrong"
    assert advice in verdict.advice


@pytest.fixture(autouse=True)
def a_curve():
    exercise(
        "my-decay",
        lambda s: np.exp(-s.k * s.times),
        arguments="k times",
        cases=[{"k": k, "times": np.linspace(0, 2, 40)} for k in (1.0, 3.0)],
        within=1e-3,
        curves=[Curve(lambda s, values: (s.times, values), "time (s)", "what is left")],
    )


@pytest.mark.parametrize("wrong", [lambda k, t: 1 - k * t, lambda k, t: 1e300 + 0 * t])
def test_a_wrong_curve_is_shown_beside_the_right_one(wrong):
    verdict = grade("my-decay", wrong)
    assert "<40 values from 0.0 to 2.0>" in verdict.advice
    source, alt = re.search(r'base64,(.*?)" alt="(.*?)"', verdict._repr_html_()).groups()
    assert "what is left against time (s)" in alt
    picture = Image.open(io.BytesIO(base64.b64decode(source)))
    assert {(0xD5, 0x5E, 0), (0xC8, 0xC8, 0xC8)} <= {c for _, c in picture.getcolors(2**24)}
    assert "<img" not in grade("my-decay", lambda k, t: np.exp(-k * t))._repr_html_()


def reach(degrees):
    return np.sin(2 * np.radians(degrees))


@pytest.fixture(autouse=True)
def a_finding():
    finding(
        "my-throw",
        lambda s: 45,
        within=1,
        evidence=Evidence(
            "the elevation (°)",
            "the range",
            reach,
            allowed=(0, 90),
            covers=(30, 60),
            mistakes={"That is the height.": lambda x: np.sin(np.radians(x)) ** 2 / 2},
            supports=lambda found, x, y: None if min(abs(x - found)) < 5 else "Try near the top.",
        ),
    )


X = np.linspace(10, 80, 15)
ENDS = np.array([0, 5, 10, 15, 75, 80, 85, 90])


@pytest.mark.parametrize(
    ("answer", "status", "advice"),
    [
        ((45, X, reach(X)), "correct", ""),
        ([45.2, list(X[::-1]), list(reach(X[::-1]))], "correct", ""),
        ((..., ..., ...), "unattempted", "Replace"),
        ((..., X, reach(X)), "unattempted", "The evidence is right"),
        (45, "wrong", "needs its evidence"),
        ((30, X, reach(X)), "wrong", "The evidence is right. 30 is too small"),
        ((43, X - 2, reach(X - 2)), "wrong", "too far apart"),
        ((40, X, reach(X)), "wrong", "40 is too small"),
        ((45, X[:4], reach(X[:4])), "wrong", "8 or more"),
        ((45, 0 * X + 45, 0 * X + 1), "wrong", "1 different"),
        ((45, X / 2, reach(X / 2)), "wrong", "must reach from 30 to 60"),
        ((45, X * 2, reach(X * 2)), "wrong", "between 0 and 90"),
        ((45, X, reach(X)[1:]), "wrong", "shapes (15,) and (14,)"),
        ((45, X, 1 - ((X - 45) / 45) ** 2), "wrong", "it should be"),
        ((45, X, 1000 * reach(X)), "wrong", "kilometres"),
        ((45, X, np.sin(np.radians(X)) ** 2 / 2), "wrong", "That is the height."),
        ((45, ENDS, reach(ENDS)), "wrong", "near the top"),
        ((45, X, "a parabola"), "wrong", "the text"),
    ],
)
def test_a_finding_needs_true_evidence(answer, status, advice):
    verdict = grade("my-throw", answer)
    assert verdict.status == status
    assert advice in verdict.advice


def test_a_long_check_says_so_and_a_quick_one_does_not(capsys, monkeypatch):
    def slow(a, mu):
        while "Checking" not in seen[-1]:
            time.sleep(0.01)
            seen.append(capsys.readouterr().out)
        return 1.0

    seen = [""]
    monkeypatch.setattr(slow_notice, "DELAY", 0.01)
    check("period", slow)
    assert "Not yet" in capsys.readouterr().out
    monkeypatch.setattr(slow_notice, "DELAY", 1000)
    check("period", lambda a, mu: 1.0)
    assert "Checking" not in capsys.readouterr().out


@pytest.mark.slow
def test_an_interrupt_ends_the_check_and_leaves_the_kernel_usable():
    endless = """
import _thread, sys, threading
from courseware import check
def endless(M, e):
    threading.Timer(2, _thread.interrupt_main).start()
    while True: M += 0
check("solve-kepler", endless)
"""
    after = 'print(sys.getprofile()); check("geostationary-radius", 42164)'
    notebook = new_notebook(cells=[new_code_cell(endless), new_code_cell(after)])
    NotebookClient(notebook, kernel_name="python3", timeout=120).execute()
    (verdict,) = notebook.cells[0].outputs
    assert "interrupted the check while your code was at “while True" in verdict.data["text/plain"]
    assert notebook.cells[1].outputs[0].text.strip() == "None"
    assert "Correct" in notebook.cells[1].outputs[-1].data["text/plain"]


@pytest.mark.parametrize(("default", "blamed"), [("(1, 2, 2, 1)", False), ("left", True)])
def test_a_list_typed_as_a_default_is_not_from_an_earlier_cell(default, blamed):
    answer = in_notebook(f"left = [1, 2]\nanswer = lambda n, e, f, R, S, w={default}: R * sum(w)")
    assert ("from the notebook" in grade("rate-of-a", answer).advice) == blamed
