"""Sphinx's configuration."""

from typing import Any

from courseware.site.explorers import SCRIPTS
from courseware.site.reference import as_rst

project = html_title = "Perturbation workbook"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.viewcode"]

nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
smartquotes = False
suppress_warnings = ["myst.header"]  # An exercise may come before a chapter's first section.

mathjax_path = "mathjax/tex-chtml.js"
mathjax3_config = {"options": {"enableMenu": False}}  # It offers parts that the site leaves out.

add_module_names = False
autodoc_typehints = "none"
autodoc_preserve_defaults = True
autodoc_member_order = "groupwise"
autodoc_inherit_docstrings = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["book.css", "explorer.css"]
html_js_files = [(name, {"defer": "defer"}) for name in SCRIPTS]
html_copy_source = html_show_copyright = html_show_sphinx = False


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", _convert_docstring)
    app.connect("doctree-read", _equations_as_written)


def _convert_docstring(*event: Any) -> None:
    lines = event[-1]
    lines[:] = as_rst(lines)


def _equations_as_written(app: Any, tree: Any) -> None:
    """Stop Sphinx from wrapping multi-line equations in split, where LaTeX forbids a tag."""
    for node in tree.findall(lambda node: getattr(node, "tagname", "") == "math_block"):
        node["nowrap"] = node["no-wrap"] = True
        node[0] = type(node[0])(rf"\[{node.astext()}\]")
