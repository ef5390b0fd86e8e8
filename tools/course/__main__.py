"""The two commands of an instructor."""

import argparse
import sys
from pathlib import Path

from tools.course.grading import grade, release
from tools.course.sources import names


def main() -> int:
    parser = argparse.ArgumentParser(prog="run.py")
    commands = parser.add_subparsers(dest="command", required=True)
    releasing = commands.add_parser("release", help="write the student versions and the solutions")
    releasing.add_argument("out", type=Path, help="a new folder")
    grading = commands.add_parser("grade", help="grade a folder of notebooks; runs their code")
    grading.add_argument("assignment", choices=names())
    grading.add_argument("submissions", type=Path, help="a folder of files named ID.ipynb")
    grading.add_argument("out", type=Path, help="a new folder, for grades.csv and the feedback")
    grading.add_argument("--timeout", type=int, default=60, help="seconds for a cell (default 60)")
    options = parser.parse_args()
    try:
        if options.command == "release":
            release(options.out)
            print(f"Hand out {options.out / 'students'}. Keep {options.out / 'solutions'}.")
        else:
            grade(options.assignment, options.submissions, options.out, options.timeout)
            print(f"Wrote {options.out / 'grades.csv'} and {options.out / 'feedback'}.")
    except (OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


sys.exit(main())
