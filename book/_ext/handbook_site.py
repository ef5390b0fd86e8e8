"""The Sphinx extension that makes the site. Each part has a module of its own."""

from typing import Any

import site_checks
import site_downloads
import site_execution
import site_scripts
import site_sources
from sphinx.application import Sphinx


def setup(app: Sphinx) -> dict[str, Any]:
    for part in (site_execution, site_checks, site_sources, site_downloads, site_scripts):
        part.connect(app)
    # The Verification page has to be read after the chapters.
    return {"parallel_read_safe": False}
