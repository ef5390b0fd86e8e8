"""The assignments as students get them. Their sources hold the answers, and stay off the site."""

import re
from pathlib import Path
from typing import Any

from site_downloads import publish
from sphinx.application import Sphinx

from tools.course import sources

_MARKER = re.compile(r"^% assignment: (\S+)$", re.MULTILINE)


def connect(app: Sphinx) -> None:
    app.connect("source-read", _fill)
    app.connect("html-page-context", _offer_notebook, priority=400)


def _fill(app: Sphinx, page: str, source: list[str]) -> None:
    if marker := _MARKER.search(source[0]):
        app.env.note_dependency(str(sources.FOLDER / f"{marker[1]}.md"))
        opening, *cells = map(_as_text, sources.student_version(marker[1]).cells)
        title, rest = opening.split("\n", 1)
        address = f"{'../' * page.count('/')}_sources/{page}.ipynb"
        download = (
            f'<a href="{address}" download>Download this assignment as a notebook</a>, and see '
            "[how to run it](/book/start/running.md)."
        )
        source[0] = "\n\n".join([title, download, rest, *cells])


def _as_text(cell: Any) -> str:
    return f"```python\n{cell.source}\n```" if cell.cell_type == "code" else str(cell.source)


def _offer_notebook(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if page in app.env.found_docs and (
        marker := _MARKER.search(Path(app.env.doc2path(page)).read_text(encoding="utf-8"))
    ):
        publish(app, page, context, sources.student_version(marker[1]))
