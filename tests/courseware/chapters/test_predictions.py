"""A prediction offers choices, and each unfolds to say why it is right or tempting."""

import re

import pytest
from book import CHAPTERS, cells

CHOICE = re.compile(
    r"<details>\n<summary>(.+)</summary>\n\n\*\*(Right|Not so)\.\*\* (.+?)</details>", re.S
)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_every_prediction_keeps_its_answer_folded(path):
    found = [(tags, source) for kind, tags, source, _ in cells(path) if kind == "markdown"]
    predictions = [source for tags, source in found if "predict" in tags]
    assert predictions == [source for _, source in found if "**Predict.**" in source]
    assert predictions
    for source in predictions:
        question, *folds = re.split(r"(?=<details>)", source)
        choices = [CHOICE.fullmatch(fold.strip()) for fold in folds]
        assert "**Predict.**" in question
        assert len(choices) >= 2 and all(choices), source
        assert [choice[2] for choice in choices].count("Right") == 1, source
        assert all(len(choice[3]) > 40 for choice in choices), "say why"
        assert not any("$" in choice[1] for choice in choices), "a summary is not typeset"
