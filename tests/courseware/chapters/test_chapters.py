"""What nbval cannot see: the solutions, the pictures, the links and the stored form."""

import ast
import importlib
import re
from collections import defaultdict

import pytest
from book import CHAPTERS, ROOT, cells, label_faults
from matplotlib import pyplot

import courseware
from courseware.checks.exercise import EXERCISES
from courseware.copies import originals
from courseware.explorers.figure import FIGURES
from courseware.registry import chapter_modules

each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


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
def test_each_exercise_has_the_tagged_cells_that_handouts_and_marking_depend_on(path):
    found = cells(path)
    for k, (_, tags, _, _) in enumerate(found):
        if "exercise" in tags:
            wanted = [["words"]] if "investigate" in tags else []
            wanted += [["hint"], ["solution"]]
            assert [cell[1] for cell in found[k + 1 : k + 1 + len(wanted)]] == wanted
    for _, tags, source, _ in found:
        assert ("solution" in tags) == ("<summary>Worked solution" in source)


@each_chapter
def test_the_stored_form(path):
    notebook = originals.read(path)
    assert notebook["metadata"]["workbook"]["digest"] == originals.digest(notebook), "refresh it"
    assert "jupyter.widget" not in path.read_text(encoding="utf-8")
    for _, tags, _, outputs in cells(path):
        assert not any(o["output_type"] == "error" or o.get("name") == "stderr" for o in outputs)
        pictures = [o for o in outputs if "image/png" in o.get("data", {})]
        assert pictures or "explorer" not in tags
    for cell in notebook["cells"]:
        shown = re.findall(r"!\[(.*?)\]\(attachment:(.*?)\)", originals.source(cell), re.S)
        assert [name for _, name in shown] == list(cell.get("attachments", ())), "refresh it"


@pytest.mark.parametrize(
    "path",
    [*CHAPTERS, *sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))],
    ids=lambda p: p.name,
)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!http)([\w./-]+\.\w+)[#)]", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("call", "registry"),
    [("show", FIGURES), ("explore", courseware.EXPLORERS), ("check", EXERCISES)],
)
def test_each_name_is_registered_by_a_chapter_that_uses_it_or_else_is_retired(call, registry):
    for module in chapter_modules():
        importlib.import_module(module)
    users = defaultdict(list)
    for path in CHAPTERS:
        code = "\n".join(source for _, _, source, _ in cells(path))
        for name in re.findall(rf'\b{call}\(\s*"([\w-]+)"', code):
            users[name].append(f"ch{path.name[:2]}")
    assert set(users) <= set(registry)
    assert set(registry) == set(registry.defined_in), "write each name out, as the first argument"
    for name, (module,) in registry.defined_in.items():
        _, package, chapter, *_ = module.split(".")
        assert (package == "retired") == (name not in users), name
        assert package == "retired" or chapter in users[name], name


@each_chapter
def test_each_function_that_a_link_names_is_in_a_linked_file(path):
    text = "\n".join(source for _, _, source, _ in cells(path))
    for paragraph in re.findall(r"^\*\*Library\.\*\*.*", text, re.M):
        files = re.findall(r"\]\(\.\./(\w+/.*?\.py)\)", paragraph)
        code = "\n".join((ROOT / name).read_text(encoding="utf-8") for name in files)
        defined = re.findall(r"^(?: *def |class |(?=\w+ = ))(\w+)", code, re.M)
        assert set(re.findall(r"`(\w+)`", paragraph)) <= set(defined)
