"""Run the chapters on all cores, and never reuse a result from another state of the library."""

import hashlib
import os
import shutil
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.executors import load_executor
from myst_nb.core.read import read_myst_markdown_notebook
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _key_cache_on_library)
    app.connect("env-before-read-docs", _run_chapters)


def executed_notebook(app: Sphinx, page: str) -> Any:
    """The page as a notebook with its outputs; None if it has no code, or failed."""
    path = _chapter(app.env, page)
    if path is None:
        return None
    notebook = read_myst_markdown_notebook(path.read_text(encoding="utf-8"))
    try:
        return get_cache(app.config.nb_execution_cache_path).merge_match_into_notebook(notebook)[1]
    except KeyError:
        return None


def _chapter(env: BuildEnvironment, page: str) -> Path | None:
    path = Path(env.doc2path(page))
    has_code = page in env.found_docs and "{code-cell}" in path.read_text(encoding="utf-8")
    return path if has_code else None


def _key_cache_on_library(app: Sphinx, config: Config) -> None:
    root = Path(app.srcdir)
    digest = hashlib.sha256()
    for path in [*sorted((root / "frcc").rglob("*")), root / "requirements.txt"]:
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    cache = Path(app.outdir).parent / "cache" / digest.hexdigest()[:16]
    for other in cache.parent.glob("*"):
        if other != cache:
            shutil.rmtree(other)
    cache.parent.mkdir(parents=True, exist_ok=True)
    config.nb_execution_cache_path = str(cache)
    # The kernels must import the very files that were hashed.
    os.environ["PYTHONPATH"] = str(root)


def _run_chapters(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Fill the cache. A chapter that fails here runs again in the build, which reports it."""
    # Built now, or each kernel would build Matplotlib's font list and say so on stderr.
    import matplotlib.font_manager  # noqa: F401

    # Each core runs a chapter, so the threads of the linear algebra would only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    cache = get_cache(app.config.nb_execution_cache_path)
    chapters = [str(path) for page in pages if (path := _chapter(env, page))]
    for chapter in chapters:
        cache.add_nb_to_project(chapter, read_data={"name": "myst_nb_md", "type": "plugin"})
    if chapters:
        load_executor("local-parallel", cache).run_and_cache(
            filter_uris=chapters, timeout=app.config.nb_execution_timeout
        )
