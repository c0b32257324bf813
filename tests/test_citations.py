"""Each equation that a docstring or a comment cites exists, in the workbook or in its source."""

import re

import pytest
from book import CHAPTERS, ROOT, SOURCES, cells, listed

from courseware.files import OUR_PACKAGES
from tools.check_style import docstrings_and_comments

OURS = {
    f"({number})"
    for path in CHAPTERS
    for _, _, source, _ in cells(path)
    for number in re.findall(r"\\tag\{(.*?)\}", source)
}
NUMBERED = {
    "Workbook": OURS,
    "Notes": set(listed(SOURCES["Notes"])),
    "Matsushima": set(listed(SOURCES["Matsushima"])),
    "Inoue": {*listed(SOURCES["T. Inoue"]), *listed(SOURCES["K. Inoue"])},
}

NUMBER = r"\((?:\d\d?\.\d+|[\dA]-\d+|\d\d?)\)"
CITATION = rf"\b({'|'.join(NUMBERED)})(?:'s)? ({NUMBER}(?:(?:–|, | and | or ){NUMBER})*)"


def citation_faults(text):
    for citation in re.finditer(CITATION, text):
        author, numbers = citation.groups()
        for number in re.findall(NUMBER, numbers):
            if number not in NUMBERED[author]:
                yield f"{author} has no {number}"
    for number in re.findall(rf"(?<![\w)]){NUMBER}", re.sub(CITATION, "", text)):
        yield f"{number} does not say whose it is"
    for number in re.findall(r"Workbook chapters? (\d\d)", text):
        if not any(path.name.startswith(number) for path in CHAPTERS):
            yield f"there is no chapter {number}"


@pytest.mark.parametrize(
    ("text", "faults"),
    [
        ("Workbook (14.7); Inoue (4.6) and (4.7).", 0),
        ("Workbook (2.1)–(2.3), (2.8); Notes (5.201). It is y(0).", 0),
        ("Workbook chapter 09; Matsushima (A-1).", 0),
        ("Not in the workbook; Inoue (8.1).", 0),
        ("Workbook (14.99).", 1),
        ("Workbook chapter 99.", 1),
        ("Workbook (9.1); Matsushima (9-1).", 1),
        ("The factor (3.9).", 1),
    ],
)
def test_what_counts_as_a_faulty_citation(text, faults):
    assert len(list(citation_faults(text))) == faults


def test_every_equation_that_the_code_cites_exists():
    paths = [path for package in OUR_PACKAGES for path in (ROOT / package).rglob("*.py")]
    texts = [(path.name, text) for path in paths for text in docstrings_and_comments(path)]
    assert len(texts) > 1000
    assert [(name, fault) for name, text in texts for fault in citation_faults(text)] == []
