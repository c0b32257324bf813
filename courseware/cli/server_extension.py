"""A Jupyter server extension, loaded when the workbook starts JupyterLab.

It hides Jupyter's news, and saves each explorer as its still picture. It changes no user settings.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

ASLEEP = "explorer-asleep"
"""The CSS class of the note under an explorer's still picture, which says how to start it."""

NEWS = "@jupyterlab/apputils-extension:announcements"


def is_asleep_note(output: dict[str, Any]) -> bool:
    return ASLEEP in "".join(output.get("data", {}).get("text/html", ""))


def drop_live_explorers(notebook: dict[str, Any]) -> None:
    """Remove the widgets. A saved widget has no kernel, and would open as "model not found"."""
    for cell in notebook.get("cells", []):
        outputs = cell.get("outputs", [])
        for k in reversed(range(1, len(outputs))):
            if is_asleep_note(outputs[k - 1]) and WIDGET_VIEW in outputs[k].get("data", {}):
                del outputs[k]


def _before_saving(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        drop_live_explorers(model["content"])


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_saving)
    settings = server.web_app.settings
    earlier = settings.get("page_config_hook") or (lambda _, page: page)

    def without_news(handler: Any, page: dict[str, Any]) -> dict[str, Any]:
        page = earlier(handler, page)
        return page | {"disabledExtensions": [*page.get("disabledExtensions", []), NEWS]}

    settings["page_config_hook"] = without_news


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
