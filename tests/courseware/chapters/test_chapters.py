"""What nbval cannot see: the solutions, the pictures, the links and the stored form."""

import ast
import importlib
import re
from collections import defaultdict

import pytest
from answers import RETIRED
from book import CHAPTERS, ROOT, cells, label_faults
from matplotlib import pyplot

import courseware
from courseware.checks.exercise import EXERCISES
from courseware.copies import originals
from courseware.explorers.figure import FIGURES
from courseware.registry import chapter_modules

each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
INTRODUCTION = 0
FIRST_PROJECT = 16


@each_chapter
def test_a_student_who_copies_each_solution_passes(path, monkeypatch):
    verdicts, faults = [], []

    def show(name, *data, **options):
        faults.extend(f"{name}: {f}" for f in label_faults(FIGURES[name].build(*data, **options)))

    monkeypatch.setattr(courseware, "check", lambda n, a: verdicts.append(EXERCISES[n].grade(a)))
    monkeypatch.setattr(courseware, "explore", lambda name: None)
    monkeypatch.setattr(courseware, "show", show)
    monkeypatch.setattr(pyplot, "show", lambda: None)
    pyplot.switch_backend("agg")
    namespace = {}
    for kind, tags, source, _ in cells(path):
        if kind == "code":
            exec(source, namespace)
        if "exercise" in tags:
            assert verdicts.pop().status == "unattempted", source
            check_line = ast.unparse(ast.parse(source).body[-1])
        if "solution" in tags:
            solution = originals.solution_code({"source": source})
            exec(f"{solution}\n{check_line}", namespace)
            assert verdicts[-1].status == "correct", (solution, verdicts[-1])
            pyplot.close("all")
    assert not faults


@each_chapter
def test_progress_lists_the_chapters_own_exercises(path):
    number = originals.number(path)
    headings = originals.exercises(originals.read(path)).values()
    assert f"progress({number})" in [source for _, _, source, _ in cells(path)]
    assert [h.split()[0] for h in headings] == [f"{number}.{k + 1}" for k in range(len(headings))]


@each_chapter
def test_each_exercise_has_a_folded_hint_and_solution(path):
    found = cells(path)
    starts = [k for k, (_, tags, _, _) in enumerate(found) if "exercise" in tags]
    assert 3 <= len(starts) <= (9 if originals.number(path) >= FIRST_PROJECT else 6)
    for k in starts:
        after = found[k + 1 :]
        if "investigate" in found[k][1]:
            assert after.pop(0)[1] == ["words"]
            assert "attachment:solution.png" in after[1][2]
        for (_, tags, source, _), tag in zip(after, ("hint", "solution"), strict=False):
            assert tags == [tag]
            assert source.startswith("<details>")
        if "warm-up" not in found[k][1] and originals.number(path) > INTRODUCTION:
            assert after[0][2].count("<details>") >= 2, "grade the hints"


@each_chapter
def test_a_prediction_has_its_cell_to_itself(path):
    """The site draws a box round the cell, which a heading inside it would break."""
    for _, tags, source, _ in cells(path):
        assert ("predict" in tags) == source.startswith("**Predict.**"), source
        assert "predict" not in tags or not re.search(r"^#", source, re.M), source


def rungs(path):
    return [set(tags) - {"exercise"} for _, tags, _, _ in cells(path) if "exercise" in tags]


@each_chapter
def test_each_heading_names_the_rung_with_which_its_exercise_is_tagged(path):
    headings = originals.exercises(originals.read(path)).values()
    named = [re.search(r" · (Warm-up|Derive|Build|Investigate): ", h) for h in headings]
    assert [{match and match[1].lower()} for match in named] == rungs(path)


@each_chapter
def test_the_ladder(path):
    tags = [tag for (tag,) in rungs(path)]
    if originals.number(path) > INTRODUCTION:
        assert {"derive", "build"} & set(tags)
        assert "investigate" in tags
        assert tags.count("warm-up") <= 2


@each_chapter
def test_the_stored_form(path):
    assert path.stat().st_size < 1_500_000
    notebook = originals.read(path)
    assert notebook["metadata"]["workbook"]["digest"] == originals.digest(notebook), "refresh it"
    assert "jupyter.widget" not in path.read_text(encoding="utf-8")
    for _, tags, _, outputs in cells(path):
        assert not any(o["output_type"] == "error" or o.get("name") == "stderr" for o in outputs)
        pictures = [o for o in outputs if "image/png" in o.get("data", {})]
        assert all(len(o["metadata"]["image/png"]["alt"]) > 40 for o in pictures)
        assert pictures or "explorer" not in tags
    for cell in notebook["cells"]:
        shown = re.findall(r"!\[(.*?)\]\(attachment:(.*?)\)", originals.source(cell), re.S)
        assert [name for _, name in shown] == list(cell.get("attachments", ())), "refresh it"
        assert all(len(alt) > 40 for alt, _ in shown)


@pytest.mark.parametrize(
    "path", [*CHAPTERS, ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!http)([\w./-]+\.\w+)[#)]", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("call", "registry"),
    [("show", FIGURES), ("explore", courseware.EXPLORERS), ("check", EXERCISES)],
)
def test_everything_registered_is_in_the_home_of_a_chapter_that_uses_it(call, registry):
    for module in chapter_modules():
        importlib.import_module(module)
    users = defaultdict(list)
    for path in CHAPTERS:
        code = "\n".join(source for _, _, source, _ in cells(path))
        for name in re.findall(rf'\b{call}\(\s*"([\w-]+)"', code):
            users[name].append(f"ch{path.name[:2]}")
    assert set(users) == set(registry) - set(RETIRED)
    assert set(registry) == set(registry.defined_in), (
        "write each name out, at the start of its call"
    )
    for name, (module,) in registry.defined_in.items():
        assert name in RETIRED or module.split(".")[2] in users[name], name


def test_the_readme_lists_every_chapter():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\|.*\]\(notebooks/(.*?)\)", readme, re.M)
    assert sorted(listed) == [path.name for path in CHAPTERS], "bring the README's table up to date"
