"""The Sphinx extension that makes the site. Each part has a module of its own."""

from typing import Any

import site_checks
import site_course
import site_downloads
import site_execution
import site_scripts
import site_sources
from sphinx.application import Sphinx


def setup(app: Sphinx) -> dict[str, Any]:
    parts = site_execution, site_checks, site_sources, site_course, site_downloads, site_scripts
    for part in parts:
        part.connect(app)
    # The Verification page has to be read after the chapters.
    return {"parallel_read_safe": False}
