"""The Verification and Errata pages, gathered from the records in the executed chapters."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from site_execution import executed_notebook
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.osutil import relative_uri

from frcc.handbook._check import RECORD

_logger = logging.getLogger(__name__)

_VERIFICATION = "% gathered: verification"
_ERRATA = "% gathered: errata"


def connect(app: Sphinx) -> None:
    app.connect("env-before-read-docs", _read_gathering_pages_last, priority=900)
    app.connect("source-read", _fill)


def _read_gathering_pages_last(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Any file may have changed them, and they link to what other pages define.

    The Source index is one of them.
    """
    for page in sorted(env.found_docs):
        if "% gathered: " in Path(env.doc2path(page)).read_text(encoding="utf-8"):
            pages[:] = [*(other for other in pages if other != page), page]


def _fill(app: Sphinx, page: str, source: list[str]) -> None:
    for marker, write in ((_VERIFICATION, _verification), (_ERRATA, _errata)):
        if marker in source[0]:
            source[0] = source[0].replace(marker, "\n".join(write(_gather(app, page))))


@functools.cache
def _records(app: Sphinx, page: str) -> list[dict[str, Any]]:
    notebook = executed_notebook(app, page)
    cells = notebook.cells if notebook else []
    outputs = [out.get("metadata", {}) for cell in cells for out in cell.get("outputs", [])]
    return [output[RECORD] for output in outputs if RECORD in output]


def _gather(app: Sphinx, here: str) -> dict[str, list[dict[str, Any]]]:
    """Each chapter's title and records, in the book's order."""
    chapters = {}
    for page in app.config.external_site_map:
        records = _records(app, page)
        if len({record["id"] for record in records}) < len(records):
            _logger.warning("two checks have the same title", location=page)
        for record in records:
            address = relative_uri(f"{here}.html", f"{page}.html")
            record["link"] = f'<a href="{address}#{record["id"]}">{plain(record["title"])}</a>'
        if records:
            chapters[app.env.titles[page].astext()] = records
    if not chapters:
        _logger.warning("no checks were found to gather", location=here)
    return chapters


def plain(value: str) -> str:
    """Text that Markdown will leave alone."""
    return re.sub(r"[\\`*_{}\[\]<>|$&]", lambda mark: f"&#{ord(mark[0])};", value)


def _verification(chapters: dict[str, list[dict[str, Any]]]) -> Iterator[str]:
    records = [record for found in chapters.values() for record in found]
    known = sum(record["verdict"] != "Agrees" for record in records)
    yield (
        f"This build ran **{len(records)} checks** on {sum(r['rows'] for r in records)} values, "
        f"formulas and statements. Checks that pin a known mismatch: {known}."
    )
    for title, found in chapters.items():
        yield f"\n## {title}\n\n| Check | Against | Result |\n|---|---|---|"
        for record in found:
            result = f"**{record['verdict']}**: {plain(record['outcome'])}"
            yield f"| {record['link']} | {plain(record['source'])} | {result} |"


def _errata(chapters: dict[str, list[dict[str, Any]]]) -> Iterator[str]:
    for title, found in chapters.items():
        for record in found:
            if record["erratum"]:
                yield f"\n## {plain(record['source'])}\n\n{plain(record['erratum'])}\n"
                yield f"Shown in *{title}*: {record['link']} ({plain(record['outcome'])})."
