"""Run one file of tests, or one chapter, in a process of its own and perhaps with an error.

Only a failed assertion or check counts as finding the error. A crash might come from the mutation
itself.
"""

import contextlib
import io
import multiprocessing
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import jupytext
import matplotlib.pyplot as plt
import pytest
from IPython.display import display

from frcc.handbook import CheckFailed
from tools.mutation.models import Mutation

#: The outcome of a file that stopped for another reason than a failed check.
CRASH = "crash"


def first_failure(path: Path, mutation: Mutation | None) -> str:
    """The name of the first test or check that fails, ``CRASH``, or nothing."""
    forks = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if forks else "spawn")
    context.set_forkserver_preload([__name__])
    with ProcessPoolExecutor(1, context) as pool:
        return pool.submit(_run, path, mutation).result()


def _run(path: Path, mutation: Mutation | None) -> str:
    plt.switch_backend("agg")
    if mutation:
        mutation.apply()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        return _tests(path) if path.suffix == ".py" else _chapter(path)


def _tests(path: Path) -> str:
    failed = []

    class Watcher:
        def pytest_runtest_makereport(self, item: Any, call: Any) -> None:
            if call.excinfo and call.excinfo.errisinstance(AssertionError):
                failed.append(item.name)
                item.session.shouldstop = True

    status = pytest.main([str(path), "--tb=no", "-p", "no:cacheprovider"], plugins=[Watcher()])
    return failed[0] if failed else CRASH if status else ""


def _chapter(path: Path) -> str:
    warnings.simplefilter("ignore")
    space = {"__name__": "__main__", "display": display}
    try:
        for cell in jupytext.read(path).cells:
            if cell.cell_type == "code":
                exec(cell.source, space)
    except CheckFailed as error:
        return str(error).splitlines()[0]
    except Exception:
        return CRASH
    return ""
