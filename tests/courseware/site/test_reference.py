"""Docstrings on the site: numpydoc sections, with prose that is plain text."""

import inspect
import re

import pytest

from courseware.site.reference import as_rst

pytest.importorskip("sphinx", reason="install the extra called book")

DOCSTRING = """The size: |r| times a*b, for each x_ and ``a_b*c``.

    k    n_k
    1    *2

Parameters
----------
radial, normal : array_like, shape (..., 3)
    Both |R| and W*, in km/s²: see J_2.
*args, **options
    Passed on as f(*args).

Returns
-------
float
    The product |a| * |b|.

Attributes
----------
a, e : float
    With e* = |e|.

Examples
--------
The norm |v| is:

>>> abs(-2) * 3  # a_b
6
"""


@pytest.fixture
def html():
    from docutils.core import publish_parts

    text = "\n".join(as_rst(inspect.cleandoc(DOCSTRING).splitlines()))
    settings = {"halt_level": 2, "syntax_highlight": "none"}  # Any warning is an error.
    return publish_parts(text, writer="html5", settings_overrides=settings)["body"]


def test_stars_bars_and_underscores_are_shown_as_written(html):
    text = re.sub(r"<[^>]+>", "", html)
    for written in (
        "The size: |r| times a*b, for each x_ and a_b*c.",
        "k    n_k\n",
        "(array_like, shape (..., 3))",
        "Both |R| and W*, in km/s²: see J_2.",
        "*args, **options",
        "f(*args)",
        "The product |a| * |b|.",
        "With e* = |e|.",
        "The norm |v| is:",
        "abs(-2) * 3  # a_b\n6",
    ):
        assert written in text
    assert "\\" not in text


def test_sections_become_lists_and_examples(html):
    assert re.findall(r"<dt>(\w+)", html.lower()) == ["parameters", "returns", "attributes"]
    assert "<strong>radial, normal</strong>" in html
    assert "doctest" in html
