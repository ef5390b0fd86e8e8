"""The button by which a worksheet takes a reader's test files."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import ipywidgets

from frcc import lab

_Result = TypeVar("_Result")

_ON_THE_SITE = "In JupyterLab, a button to choose your files appears here."


class Upload:
    """A button to choose test files. The site has no running Python, and shows a sentence."""

    def __init__(self) -> None:
        self._button = ipywidgets.FileUpload(multiple=True, description="Choose files")

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {
            **self._button._repr_mimebundle_(),
            "text/html": f"<p><em>{_ON_THE_SITE}</em></p>",
            "text/plain": _ON_THE_SITE,
        }

    def each_specimen(
        self,
        work: Callable[[str, lab.Record], _Result],
        *,
        paths: Iterable[str | Path] = (),
        units: Mapping[str, str] | None = None,
        synthetic: Callable[[], Iterable[bytes]] = tuple,
    ) -> tuple[dict[str, _Result], list[str]]:
        """Call ``work(name, record)`` for each specimen in the chosen files and in ``paths``.

        Without any file, it reads the contents that ``synthetic()`` gives, and says so. It returns
        the results by name, and a message for each file or specimen that failed, which it also
        prints.
        """
        files = [(file["name"], file["content"]) for file in self._button.value]
        if isinstance(paths, str | Path):
            paths = [paths]
        files += [(str(path), Path(path)) for path in paths]
        if not files:
            print("No files were given, so these results are of SYNTHETIC beams.")
            files = [(f"synthetic {n}", content) for n, content in enumerate(synthetic(), 1)]

        results: dict[str, _Result] = {}
        errors = []
        for file_name, source in files:
            try:
                records = lab.read_specimens(source, units=units)
            except (ValueError, OSError) as reason:
                errors.append(f"{file_name}: {reason}")
                continue
            for record in records:
                name = file_name + "".join(record.name.partition(":")[1:])
                while name in results:
                    name += " (again)"
                try:
                    results[name] = work(name, record)
                except ValueError as reason:
                    errors.append(f"{name}: {reason}")
        for error in errors:
            print("NOT USED:", error)
        return results, errors
