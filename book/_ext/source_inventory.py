"""The numbered equations and tables of each source, as listed in ``book/reference/sources``.

A list is a CSV file named by the source's key in the bibliography. Lines that start with
"# title:", "# name:" (what the text calls the source) and "# note:" come first. The rows are in
the source's order, and a row has a reason only if the book does not cover it.
"""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

FOLDER = "book/reference/sources"
#: Each kind of item, and the word that cites it.
KINDS = {"equation": "Eq.", "table": "Table"}


@dataclass(frozen=True)
class Item:
    source: str
    kind: str
    number: str
    what: str
    reason: str

    def __str__(self) -> str:
        return f"{KINDS[self.kind]} {self.number}"


@dataclass(frozen=True)
class Source:
    key: str
    title: str
    names: tuple[str, ...]
    notes: tuple[str, ...]
    items: tuple[Item, ...]

    def between(self, kind: str, first: str, last: str) -> list[Item]:
        """The items of a range. A number without a letter stands for all of its lettered parts."""
        items = [item for item in self.items if item.kind == kind]

        def positions(number: str) -> list[int]:
            for pattern in (re.escape(number), re.escape(number) + "[a-z]"):
                if found := [i for i, x in enumerate(items) if re.fullmatch(pattern, x.number)]:
                    return found
            raise LookupError(f"{self.title} has no {KINDS[kind]} {number}")

        start, end = positions(first)[0], positions(last)[-1]
        if end < start:
            raise LookupError(f"in {self.title}, {KINDS[kind]} {first} comes after {last}")
        return items[start : end + 1]


def read_sources(root: Path) -> list[Source]:
    return [_read(path) for path in sorted((root / FOLDER).glob("*.csv"))]


def _read(path: Path) -> Source:
    lines = path.read_text(encoding="utf-8").splitlines()

    def remarks(key: str) -> tuple[str, ...]:
        prefix = f"# {key}: "
        return tuple(line.removeprefix(prefix) for line in lines if line.startswith(prefix))

    _, *rows = csv.reader(line for line in lines if line and not line.startswith("#"))
    items: dict[tuple[str, str], Item] = {}
    for row in rows:
        if len(row) != 4 or row[0] not in KINDS or not (row[1] and row[2]):
            raise ValueError(f"{path.name}: {row} must be equation or table, number, what, reason")
        if (row[0], row[1]) in items:
            raise ValueError(f"{path.name} lists {row[0]} {row[1]} twice")
        items[row[0], row[1]] = Item(path.stem, *(cell.strip() for cell in row))
    if len(remarks("title")) != 1 or not remarks("name"):
        raise ValueError(f'{path.name} needs one "# title:" line and a "# name:" line')
    (title,) = remarks("title")
    return Source(path.stem, title, remarks("name"), remarks("note"), tuple(items.values()))
