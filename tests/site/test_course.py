"""The site has the assignments, and none of their answers."""

import html
import re
import zipfile

import nbformat
import pytest

from tools.course import sources


def letters(text):
    return re.sub(r"[\W_]+", "", text)


@pytest.fixture(scope="module")
def everything(site):
    """The letters and digits of the course's pages and downloads, and of the wheel."""
    texts = [path.read_text("utf-8") for path in site.glob("_sources/book/course/*.md")]
    for path in site.glob("_sources/book/course/*.ipynb"):
        texts += [cell.source for cell in nbformat.read(path, 4).cells]
    for path in site.glob("book/course/*.html"):
        texts.append(html.unescape(re.sub(r"<[^>]*>", "", path.read_text("utf-8"))))
    with zipfile.ZipFile(*site.glob("wheel/*.whl")) as wheel:
        texts += [wheel.read(name).decode() for name in wheel.namelist()]
    return letters(" ".join(texts))


@pytest.mark.parametrize("name", sources.names())
def test_no_solution_or_hidden_test_is_on_the_site(site, everything, name):
    source = (sources.FOLDER / f"{name}.md").read_text("utf-8")
    secrets = re.findall(r"### BEGIN [A-Z ]+\n(.*?)### END", source, re.S)
    assert len(secrets) > 10
    assert [each for each in secrets if letters(each)[:120] in everything] == []
    assert everything.count(letters(sources.student_version(name).cells[2].source)) >= 2
    assert list(site.rglob("assignments")) == []
