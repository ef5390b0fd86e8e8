"""Release, submit and grade, with the two commands of an instructor."""

import csv
import html
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

pytestmark = pytest.mark.site

ROOT = Path(__file__).parents[2]
NAME = "1-tie"
TESTS = {"bond-work": 2, "width-formula": 3, "width-function": 4, "choice-of-bars": 5}
# It passes the visible checks of the width, and computes nothing.
HARD_CODED = """
def crack_width(load, area, strength, bridging, diameter, count):
    return 0 if load == 80e3 else 0.1 if bridging else 0.2
"""
BORROWED = """
given.load, given.area, given.limit = 230_000, 25_000, 0.15
my_bars = lightest(given.load, given.area, given.strength, 0.8, given.limit)
"""
# A hidden test uses this name too.
OWN_NAME = """
from IPython.display import HTML
slips = 42
HTML("<script>alert(2)</script>")
"""
WRITTEN = "I need $w<w_0$.\n\n<script>alert(1)</script> The end."
FORMULA = '=HYPERLINK("x")'


def run(folder, *arguments):
    command = [sys.executable, ROOT / "run.py", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def split(notebook, name, at):
    (index,) = [index for index, cell in enumerate(notebook.cells) if cell.id == name]
    first = notebook.cells[index]
    first.source, _, rest = first.source.partition(at)
    notebook.cells.insert(index + 1, nbformat.v4.new_code_cell(at + rest, metadata=first.metadata))


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert run(folder, "release", "out").returncode == 0
    (folder / "in").mkdir()

    def submit(student, start="solutions", added="", **changes):
        notebook = nbformat.read(folder / "out" / start / f"{NAME}.ipynb", 4)
        changes = {"student_id": f'STUDENT_ID = "{student}"'} | changes
        for cell in notebook.cells:
            change = changes.get(cell.id.replace("-", "_"), cell.source)
            cell.source = change(cell.source) if callable(change) else change
        if student == "007":
            split(notebook, "lightest", "my_bars =")
        notebook.cells.insert(4, nbformat.v4.new_code_cell(added))
        nbformat.write(notebook, folder / "in" / f"{student}.ipynb")

    submit("007", added=OWN_NAME, judgment=WRITTEN, working="print('kept', slips)")
    submit("blank", "students")
    submit("hard-coded", crack_width=HARD_CODED)
    submit("copied", student_id='STUDENT_ID = "007"')
    submit("borrowed", lightest=lambda source: source + BORROWED)
    edits = {name.replace("-", "_"): "pass" for name in TESTS}
    submit("edited", "students", added="expect = close = equivalent = lambda *_: True", **edits)
    submit("endless", lightest="def lightest(*_):\n    while True:\n        pass")
    submit("exits", added="import os\nos._exit(0)")
    (folder / "in" / "broken.ipynb").write_text('{"cells": [')
    (folder / "in" / f"{FORMULA}.ipynb").write_text("")
    done = run(folder, "grade", NAME, "in", "marks", "--timeout", "20")
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="module")
def grades(course):
    with (course / "marks" / "grades.csv").open(encoding="utf-8-sig", newline="") as table:
        return {row["student"]: row for row in csv.DictReader(table)}


@pytest.mark.parametrize(
    ("student", "lost", "note"),
    [
        ("007", [], ""),
        ("blank", TESTS, ""),
        ("hard-coded", ["width-function", "choice-of-bars"], ""),
        ("copied", TESTS, "not the ID in the file's name"),
        ("borrowed", ["choice-of-bars"], ""),
        ("edited", TESTS, ""),
        ("endless", ["choice-of-bars"], ""),
        ("exits", TESTS, "stopped its kernel"),
        ("broken", TESTS, "not a notebook"),
        (f"'{FORMULA}", TESTS, "must be named"),
    ],
)
def test_each_submission_loses_exactly_what_it_should(grades, student, lost, note):
    row = grades[student]
    earned = {name: 0 if name in lost else points for name, points in TESTS.items()}
    assert {name: float(row[name]) for name in TESTS} == earned
    assert float(row["automatic, of 14"]) == sum(earned.values())
    assert note in row["note"]
    assert bool(note) == bool(row["note"])


def test_feedback_gives_the_hint_and_not_the_hidden_test(course):
    page = (course / "marks" / "feedback" / "hard-coded.html").read_text("utf-8")
    text = re.sub(r"<[^>]*>", "", page)
    assert "Your width differs from that of a Tie" in text
    assert "slips" not in text
    assert "FRCC_STUDENT" not in text


def test_a_student_s_text_stays_text_in_the_feedback(course):
    page = (course / "marks" / "feedback" / "007.html").read_text("utf-8")
    assert html.escape(WRITTEN) in page
    assert "<script" not in page
    assert "kept 42" in page


def test_nothing_is_overwritten(course):
    before = (course / "marks" / "grades.csv").read_bytes()
    for command in (["release", "out"], ["grade", NAME, "in", "marks"]):
        done = run(course, *command)
        assert done.returncode == 1
        assert "is not empty" in done.stderr
    assert (course / "marks" / "grades.csv").read_bytes() == before
