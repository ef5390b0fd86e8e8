"""From an assignment's one source to nbgrader's notebooks.

A code cell with points is a test, and a text cell with points is marked by the instructor. A cell
with a solution region is the student's to fill in. All others are locked.
"""

import copy
import re
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions, LockCells

FOLDER = Path(__file__).parents[2] / "notebooks" / "assignments"
STUDENT_VARIABLE = "FRCC_STUDENT"


def names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.md"))


def solution(name: str) -> Any:
    notebook = jupytext.read(FOLDER / f"{name}.md")
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec}
    for number, cell in enumerate(notebook.cells):
        points, answer = cell.metadata.get("points"), "### BEGIN SOLUTION" in cell.source
        cell.id = cell.metadata.get("name", f"cell-{number}")
        marks = {"schema_version": 3, "grade_id": cell.id, "task": False, "locked": not answer}
        marks |= {"solution": answer, "grade": points is not None}
        cell.metadata = nbformat.from_dict({"nbgrader": marks})
        if points is not None:
            cell.metadata.nbgrader.points = points
    return notebook


def for_grading(name: str) -> Any:
    """The solution, in which each test first restores its helpers and the student's own numbers."""
    notebook = solution(name)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    (numbers,) = re.findall(r"^given = numbers\(\n.*?^\)$", code, re.MULTILINE | re.DOTALL)
    restore = [
        "### BEGIN HIDDEN TESTS",
        "from os import environ",
        "from frcc.course import close, equivalent, expect, numbers",
        numbers.replace("STUDENT_ID", f"environ[{STUDENT_VARIABLE!r}]"),
        "### END HIDDEN TESTS",
    ]
    for cell in notebook.cells:
        if cell.cell_type == "code" and cell.metadata.nbgrader.grade:
            cell.source = "\n".join([*restore, cell.source])
    return notebook


def student_version(name: str) -> Any:
    notebook = solution(name)
    for step in (LockCells, ClearSolutions, ClearHiddenTests):
        notebook, _ = step().preprocess(notebook, {})
    return notebook


def with_answers(name: str, submitted: Any) -> Any:
    """A clean student version, with the submission's answers and its added cells.

    Nothing else is taken over, so a test cannot be changed, moved, removed or skipped.
    """
    clean = student_version(name)
    known = {cell.id: cell for cell in clean.cells}
    added: dict[str, list[Any]] = {key: [] for key in known}
    last = clean.cells[0].id
    for cell in submitted.cells:
        key = cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id"))
        if key in known:
            last = key
            if known[key].metadata.nbgrader.solution:
                known[key].source = cell.source
        elif cell.cell_type == "code":
            added[last].append(nbformat.v4.new_code_cell(cell.source))
        else:
            added[last].append(nbformat.v4.new_markdown_cell(cell.source))
    merged = copy.copy(clean)
    merged.cells = [each for cell in clean.cells for each in (cell, *added[cell.id])]
    return merged
