"""From an assignment's one source to nbgrader's notebooks.

A code cell with points is a test, and a text cell with points is marked by the instructor. A cell
with a solution region is the student's to fill in. All others are locked.
"""

import copy
import re
import textwrap
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions, LockCells

FOLDER = Path(__file__).parents[2] / "notebooks" / "assignments"
STUDENT_VARIABLE = "FRCC_STUDENT"
_HIDDEN = re.compile(r"(?<=### BEGIN HIDDEN TESTS\n).*?(?=### END HIDDEN TESTS)", re.DOTALL)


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
    """The solution, in which each test first restores its helpers and the student's own numbers.

    Hidden tests run inside a function, as a student cannot know which names they would overwrite.
    """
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
            cell.source = "\n".join([*restore, _HIDDEN.sub(_in_a_function, cell.source)])
    return notebook


def _in_a_function(hidden: re.Match[str]) -> str:
    return f"def _hidden():\n{textwrap.indent(hidden[0], '    ')}_hidden()\n"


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
    last, filled = clean.cells[0].id, set()
    for cell in submitted.cells:
        key = cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id"))
        if key in known:
            last = key
            if not known[key].metadata.nbgrader.solution:
                continue
            # The further parts of an answer that was split or copied count as added cells.
            if key not in filled:
                filled.add(key)
                known[key].source = cell.source
                continue
        is_code = cell.cell_type == "code"
        new: Any = nbformat.v4.new_code_cell if is_code else nbformat.v4.new_markdown_cell
        added[last].append(new(cell.source))
    merged = copy.copy(clean)
    merged.cells = [each for cell in clean.cells for each in (cell, *added[cell.id])]
    return merged
