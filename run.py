"""Build, test or open the handbook. Needs Python 3.11 or newer and nothing else.

python run.py book          build the site into _build/html
python run.py test [ARGS]   run the tests; ARGS go to pytest
python run.py lint          run ruff and mypy
python run.py lab           open the chapters in JupyterLab
python run.py bench         run the benchmarks
python run.py mutate        put a 5% error into each model, and see that the checks fail
python run.py release OUT   write the assignments for students, and their solutions
python run.py grade ASSIGNMENT FOLDER OUT   grade a folder of notebooks; this runs their code
"""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import venv
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
# The lines of a page that another page can link to.
TARGET = re.compile(rb"^(?:#+ |\(.*\)=|\$\$ *\(|\s*:?(?:label|name):).*", re.MULTILINE)


def python(*arguments: str, folder: Path = ROOT) -> None:
    """Run the environment's Python, and stop with its exit status if it fails."""
    environment = os.environ | {
        "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}",
        # A kernel named python3 in the user's home must not stand in for this one.
        "JUPYTER_PREFER_ENV_PATH": "1",
        "PYTHONUTF8": "1",
        "PYTHONPATH": str(ROOT),
    }
    status = subprocess.call([str(BIN / "python"), *arguments], cwd=folder, env=environment)
    if status:
        sys.exit(status)


def install() -> None:
    """Make .venv and fill it, unless it already matches this checkout."""
    inputs = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    wanted = hashlib.sha256(b"".join([bytes(ROOT), *inputs])).hexdigest()
    stamp = VENV / "installed.sha256"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv; the first time takes a few minutes.", flush=True)
    if not any(BIN.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    python("-m", "pip", "install", "--quiet", "-r", "requirements.txt")
    python("-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "-e", ".")
    stamp.write_text(wanted)


def shared_by_pages() -> str:
    """A hash of all that one page takes from elsewhere: code, settings, headings and labels."""
    digest = hashlib.sha256()
    folders = [ROOT / name for name in ("frcc", "book", "notebooks", "tools")]
    files = [*ROOT.glob("*.*"), *(path for folder in folders for path in folder.rglob("*"))]
    for path in sorted(files):
        if path.is_file() and "__pycache__" not in path.parts:
            content = path.read_bytes()
            if path.suffix == ".md":
                content = b"\n".join(TARGET.findall(content))
            digest.update(bytes(path) + content)
    return digest.hexdigest()


def book(arguments: list[str]) -> None:
    # After a failed build, one without --all would find nothing to do and succeed.
    stamp, shared = ROOT / "_build" / "succeeded.sha256", shared_by_pages()
    only_edits = stamp.exists() and stamp.read_text() == shared
    stamp.unlink(missing_ok=True)
    strict = [*([] if only_edits else ["--all"]), "-W", "-n", "--keep-going"]
    command = "from jupyter_book.cli.main import main; main()"
    python("-c", command, "build", ".", *strict, *arguments)
    if not arguments:
        stamp.write_text(shared)


def test(arguments: list[str]) -> None:
    on_all_cores = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
    python("-m", "pytest", *(arguments or on_all_cores))


def lint(arguments: list[str]) -> None:
    notebooks = ROOT / "_build" / "lint"
    notebooks.mkdir(parents=True, exist_ok=True)
    chapters = []
    for page in sorted([*ROOT.glob("book/**/*.md"), *ROOT.glob("notebooks/**/*.md")]):
        if "{code-cell}" in page.read_text(encoding="utf-8"):
            chapters.append(
                str(shutil.copyfile(page, notebooks / f"{page.parent.name}-{page.name}"))
            )
    python("-m", "jupytext", "--quiet", "--to", "ipynb", *chapters)
    chapters = [str(Path(chapter).with_suffix(".ipynb")) for chapter in chapters]
    python("-m", "ruff", "check", ".", *chapters, *arguments)
    python("-m", "ruff", "format", "--check", ".")
    python("-m", "mypy")


def lab(arguments: list[str]) -> None:
    settings = VENV / "share" / "jupyter" / "lab" / "settings" / "overrides.json"
    settings.parent.mkdir(parents=True, exist_ok=True)
    viewers = {"markdown": "Jupytext Notebook", "myst": "Jupytext Notebook"}
    settings.write_text(
        json.dumps({"@jupyterlab/docmanager-extension:plugin": {"defaultViewers": viewers}})
    )
    python("-m", "jupyterlab", *arguments)


def bench(arguments: list[str]) -> None:
    scripts = sorted((ROOT / "benchmarks").glob("[!_]*.py"))
    for name in arguments or [script.stem for script in scripts]:
        python("-m", f"benchmarks.{name}")


def mutate(arguments: list[str]) -> None:
    python("-m", "tools.mutation", *arguments)


def release(arguments: list[str]) -> None:
    python("-P", "-m", "tools.course", "release", *arguments, folder=Path.cwd())


def grade(arguments: list[str]) -> None:
    python("-P", "-m", "tools.course", "grade", *arguments, folder=Path.cwd())


TASKS: dict[str, Callable[[list[str]], None]] = {
    task.__name__: task for task in (book, test, lint, lab, bench, mutate, release, grade)
}


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036  (this file is run before any install)
        sys.exit(f"frcc needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        print(__doc__)
        sys.exit(0 if sys.argv[1:] in (["-h"], ["--help"]) else 2)
    try:
        install()
        TASKS[sys.argv[1]](sys.argv[2:])
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
