"""A folder of submissions, through nbgrader, into a table of marks and feedback."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook, MissingEntry

from tools.course import feedback, sources

_CONFIG = """
c = get_config()
c.CourseDirectory.course_id = "frcc"
c.Execute.timeout = {timeout}
"""


def release(out: Path) -> None:
    _new_folder(out)
    for kind, make in (("students", sources.student_version), ("solutions", sources.solution)):
        (out / kind).mkdir()
        for name in sources.names():
            nbformat.write(make(name), out / kind / f"{name}.ipynb")


def grade(name: str, submissions: Path, out: Path, timeout: int) -> None:
    if not submissions.is_dir():
        raise ValueError(f"{submissions} is not a folder; give the one that holds the notebooks")
    files = sorted(p for p in submissions.iterdir() if not p.name.startswith("."))
    if not any(path.suffix == ".ipynb" for path in files):
        raise ValueError(f"{submissions} holds no notebook; name each one ID.ipynb")
    if timeout < 1:
        raise ValueError(f"--timeout must be one second or more, got {timeout}")
    _new_folder(out)
    course, source = out.resolve() / "nbgrader", sources.for_grading(name)
    (course / "source" / name).mkdir(parents=True)
    (course / "nbgrader_config.py").write_text(_CONFIG.format(timeout=timeout))
    nbformat.write(source, course / "source" / name / f"{name}.ipynb")
    if fault := _nbgrader(course, "generate_assignment", name):
        raise ValueError(f"nbgrader could not prepare {name}: {fault}")

    graded = [cell for cell in source.cells if cell.metadata.nbgrader.grade]
    tests = {cell.id: cell.metadata.nbgrader.points for cell in graded if cell.cell_type == "code"}
    written = sum(cell.metadata.nbgrader.points for cell in graded) - sum(tests.values())
    (out / "feedback").mkdir()
    # With a byte order mark, which spreadsheets need in order to read names with accents.
    with (out / "grades.csv").open("w", newline="", encoding="utf-8-sig") as table:
        rows = csv.writer(table)
        totals = [f"automatic, of {sum(tests.values())}", f"written, of {written}"]
        rows.writerow(["student", *tests, *totals, "note"])
        for path in files:
            limit = 60 + timeout * (len(tests) + 3)
            note = _submit(name, path, course) or _autograde(name, path.stem, course, limit)
            marks = dict.fromkeys(tests, 0.0) if note else _marks(name, path.stem, course)
            scores = [f"{marks[test]:g}" for test in tests]
            total = f"{sum(marks[test] for test in tests):g}"
            rows.writerow([_as_text(path.stem), *scores, total, "", note])
            table.flush()
            print(f"{path.stem!a}: {total} of {sum(tests.values())}. {note}", flush=True)
            if not note:
                ran = nbformat.read(course / "autograded" / path.stem / name / f"{name}.ipynb", 4)
                page = feedback.page(f"{path.stem}, assignment {name}", ran, marks)
                (out / "feedback" / f"{path.stem}.html").write_text(page, encoding="utf-8")


def _new_folder(out: Path) -> None:
    if out.exists() and any(out.iterdir()):
        raise ValueError(f"{out} is not empty; name a new folder, so that nothing is overwritten")
    out.mkdir(parents=True, exist_ok=True)


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return cell if cell[:1].isalnum() else f"'{cell}"


def _submit(name: str, path: Path, course: Path) -> str:
    """Put one notebook in nbgrader's place for it. The result is empty, or says why not."""
    if path.suffix != ".ipynb" or not re.fullmatch(r"[^\W_][\w.@-]*", path.stem):
        return "Not graded: the file must be named ID.ipynb, with letters and digits."
    try:
        submitted = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        notebook = sources.with_answers(name, submitted)
    except Exception:  # A damaged file can fail in any way, and must not stop the others.
        return "Not graded: the file is not a notebook that can be read."
    title = notebook.cells[0].source.splitlines()[0]
    if not any(title in cell.source for cell in submitted.cells):
        return "Not graded: this is not a notebook of this assignment."
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    typed = re.findall(r"^STUDENT_ID\s*=\s*[\"']([^\"'\n]*)[\"']", code, re.MULTILINE)
    if {each.strip().casefold() for each in typed} != {path.stem.casefold()}:
        return "Not graded: STUDENT_ID is missing, not in quotes, or not the ID in the file's name."
    folder = course / "submitted" / path.stem / name
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / f"{name}.ipynb")
    return ""


def _autograde(name: str, student: str, course: Path, limit: int) -> str:
    fault = _nbgrader(course, "autograde", name, student=student, limit=limit)
    if fault or not _marks(name, student, course):
        return "Not graded: the notebook stopped its kernel, or ran out of time."
    return ""


def _marks(name: str, student: str, course: Path) -> dict[str, float]:
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        try:
            grades = book.find_submission_notebook(name, name, student).grades
        except MissingEntry:
            return {}
        return {each.name: each.auto_score or 0.0 for each in grades}


def _nbgrader(course: Path, *arguments: str, student: str = "", limit: int | None = None) -> str:
    # nbgrader fails a test that writes to standard error, as a harmless warning would.
    environment = os.environ | {"PYTHONWARNINGS": "ignore", "TQDM_DISABLE": "1"}
    command = [sys.executable, "-m", "nbgrader", *arguments]
    if student:
        command.append(f"--student={student}")
        environment[sources.STUDENT_VARIABLE] = student
    with (course / "log.txt").open("a") as log:
        try:
            status = subprocess.call(
                command, cwd=course, env=environment, stdout=log, stderr=log, timeout=limit
            )
        except subprocess.TimeoutExpired:
            return "out of time"
    return f"see {course / 'log.txt'}" if status else ""
