"""The passages of a chapter that may cite a source, each with the section or check it is in."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.front_matter import front_matter_plugin
from myst_parser.mdit_to_docutils.base import default_slugify

from frcc.handbook._check import anchor

_MARKDOWN = MarkdownIt().use(front_matter_plugin).use(dollarmath_plugin)
# The deepest heading with an anchor: myst_heading_anchors in _config.yml.
_DEEPEST = "h3"


@dataclass(frozen=True)
class Passage:
    text: str
    #: "derived" or "checked" within a check, and "used" elsewhere.
    role: str
    title: str
    #: A heading's slug, or the id of a check's box.
    anchor: str
    #: The ``source`` of the check that it belongs to.
    against: str = ""
    #: The anchor is a check's. A check whose title is computed takes that of its section.
    in_box: bool = False
    #: It is the code of a whole cell, and is read only for the tables that it loads.
    is_code: bool = False


def passages(page: str) -> Iterator[Passage]:
    tokens = _MARKDOWN.parse(page)
    chapter, title, slugs = "", "", [""]
    for before, token in zip([None, *tokens], tokens, strict=False):
        if before and before.type == "heading_open" and before.tag <= _DEEPEST:
            words = (t.content for t in token.children or [] if t.type in ("text", "code_inline"))
            heading = "".join(words)
            title = f"{chapter} › {heading}" if chapter else heading
            chapter = chapter or heading
            slug, repeats = default_slugify(heading), 0
            while slug in slugs:
                repeats += 1
                slug = f"{slug}-{repeats}"
            slugs.append(slug)
        if token.type == "fence" and token.info.startswith("{code-cell}"):
            yield from _cell(token.content, chapter, title, slugs[-1])
        elif token.type == "inline" or (token.type == "fence" and token.info.startswith("{")):
            for paragraph in token.content.split("\n\n"):
                yield Passage(paragraph, "used", title, slugs[-1])


def _cell(content: str, chapter: str, title: str, slug: str) -> Iterator[Passage]:
    """A string belongs to the next check in its cell, as the keys of a table of rows do."""
    if content.startswith("---"):
        options, _, content = content[3:].partition("\n---\n")
        yield Passage(options, "used", title, slug)
    code = "\n".join(line for line in content.splitlines() if not line.startswith((":", "%")))
    yield Passage(code, "used", title, slug, is_code=True)
    tree = ast.parse(code)
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    checks = sorted((c for c in calls if ast.unparse(c.func) == "check"), key=lambda c: c.lineno)
    for node in ast.walk(tree):
        if not (isinstance(node, ast.Constant) and isinstance(node.value, str)):
            continue
        call = next((call for call in checks if node.lineno <= (call.end_lineno or 0)), None)
        if call is None:
            yield Passage(node.value, "used", title, slug)
            continue
        given = {keyword.arg: keyword.value for keyword in call.keywords}
        against = ast.unparse(given["source"]) if "source" in given else ""
        name = call.args[0] if call.args else given["title"]
        # An explanation may name an equation that the check does not test.
        if any(node in ast.walk(given[key]) for key in ("erratum", "basis") if key in given):
            yield Passage(node.value, "used", title, slug, against)
        elif isinstance(name, ast.Constant) and isinstance(name.value, str):
            label, box = f"{chapter} › {name.value}", anchor(name.value)
            yield Passage(node.value, _role(given), label, box, against, in_box=True)
        else:
            yield Passage(node.value, _role(given), title, slug, against)


def _role(given: dict[str | None, ast.expr]) -> str:
    """A check with neither a tolerance nor statements compares formulas."""
    values = [node for key in ("printed", "computed") for node in ast.walk(given[key])]
    statements = any(
        isinstance(node, ast.Compare) or (isinstance(node, ast.Constant) and node.value is True)
        for node in values
    )
    return "checked" if "tolerance" in given or statements else "derived"
