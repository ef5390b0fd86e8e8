"""Each assignment, run in this process. The checks inside it are independent of its solution."""

import warnings

import pytest
import sympy as sp

from frcc import course
from tools.course import sources


def lost(notebook, student):
    """The tests that fail."""
    space, failed = {}, set()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            code = f"STUDENT_ID = {student!r}" if cell.id == "student-id" else cell.source
            try:
                exec(code, space)
            except Exception:
                failed.add(cell.id)
    return failed


def names_of_tests(notebook):
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return {cell.id for cell in code if cell.metadata.nbgrader.grade}


@pytest.mark.parametrize("name", sources.names())
@pytest.mark.parametrize("end", [0, -1], ids=["lowest", "highest"])
def test_the_solution_passes_at_the_ends_of_the_students_numbers(name, end, monkeypatch):
    def at_the_end(*texts, numbers=course.numbers, **choices):
        return numbers(*texts, **{key: [values[end]] for key, values in choices.items()})

    monkeypatch.setattr(course, "numbers", at_the_end)
    monkeypatch.setenv(sources.STUDENT_VARIABLE, "s1")
    with warnings.catch_warnings(action="error"):
        assert lost(sources.for_grading(name), "s1") == set()


@pytest.mark.parametrize("name", sources.names())
def test_a_blank_fails_every_visible_check(name):
    notebook = sources.student_version(name)
    assert len(names_of_tests(notebook)) >= 4
    assert names_of_tests(notebook) <= lost(notebook, "s1")


@pytest.mark.parametrize("name", sources.names())
def test_the_points_are_as_announced(name):
    points = {"code": 0, "markdown": 0}
    for cell in sources.solution(name).cells:
        points[cell.cell_type] += cell.metadata.nbgrader.get("points", 0)
    assert points == {"code": 14, "markdown": 6}


def test_numbers_follow_from_the_id_alone():
    def draw(student):
        return course.numbers(student, "tie", load=range(1000)).load

    assert draw(" S123 ") == draw("s123")
    assert len({draw(f"s{number}") for number in range(50)}) > 45
    with pytest.raises(ValueError, match="in quotes"):
        draw(123)


def test_formulas_are_judged_by_equivalence():
    x, y = sp.symbols("x y", positive=True)
    assert course.equivalent((sp.exp(2 * x) - 1) / (sp.exp(2 * x) + 1), sp.tanh(x))
    assert course.equivalent(0.5 * sp.Symbol("x") * y, x * y / 2)
    for wrong in (1.001 * x, y, 1, None, "x", sp.nan, [x], sp.Eq(x, y)):
        assert not course.equivalent(wrong, x)


def test_closeness_needs_numbers_of_the_right_shape():
    assert course.close([1, 2.004], [1, 2])
    for wrong in (1, [1, 1.1], None, "a", [1, float("nan")]):
        assert not course.close(wrong, [1, 1])
