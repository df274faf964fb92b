"""The ``dendrite-explorer`` command. Each task imports what it needs, so ``--help`` answers at once."""

import argparse
import re
import shlex
import sys
from collections.abc import Callable, Sequence
from importlib import metadata, util
from pathlib import Path

NAME = "dendrite-explorer"
MARKS_FILE = Path("marks.csv")
WINDOWS = sys.platform == "win32"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        arguments.task(arguments)
    except (ValueError, OSError) as error:
        print(f"{NAME}: {_plain(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"\n{NAME}: stopped.", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=NAME,
        description="Explore Hopfield memory networks with nonlinear dendrites. "
        "Without a command, this opens the dashboard in your browser.",
    )
    parser.set_defaults(task=_serve)
    parser.add_argument("--version", action="version", version=f"{NAME} {metadata.version(NAME)}")
    parser.add_argument(
        "--port", type=_whole(0, 65535), help="the port to serve on (default: 8866, or else any free one)"
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on; 0.0.0.0 lets other computers in (default: %(default)s)",
    )
    parser.add_argument("--no-browser", action="store_true", help="print the address without opening it")
    parser.add_argument(
        "--max-visitors",
        type=_whole(1),
        metavar="N",
        help="how many pages may be open at once (default: DENDRITE_MAX_VISITORS, or as many as fit)",
    )
    parser.add_argument(
        "--lessons", type=Path, metavar="DIR", help="serve the notebooks in this folder as the lessons"
    )
    site = parser.add_argument_group("on a course's own site")
    site.add_argument(
        "--base-url", metavar="PATH", help="the path to serve under, such as /course/dendrites/ (default: /)"
    )
    site.add_argument(
        "--public-url", metavar="URL", help="the address of a proxy in front, such as https://example.edu"
    )
    site.add_argument(
        "--embed-in",
        action="append",
        default=[],
        metavar="URL",
        help="a site that may show the pages in an iframe; repeat the flag for each site",
    )
    commands = parser.add_subparsers(title="commands", metavar="[COMMAND]", prog=NAME)

    about = "copy the lesson notebooks into a folder, overwriting nothing"
    lessons = commands.add_parser("lessons", help=about, description=about)
    lessons.set_defaults(task=_lessons)
    lessons.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")

    about = "mark a folder of answer sheets, and write a table with a row for each student"
    marks = commands.add_parser("marks", help=about, description=about)
    marks.set_defaults(task=_marks)
    marks.add_argument("sheets", type=Path, metavar="SHEETS", help="the folder; its subfolders are read too")
    marks.add_argument(
        "--lessons",
        type=Path,
        default=argparse.SUPPRESS,  # it may stand before the command too
        metavar="DIR",
        help="the folder of notebooks that the class was given (default: the built-in lessons)",
    )
    marks.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help=f"a .csv or .xlsx file to write (default: a new {MARKS_FILE})",
    )

    about = "write the paper's figures, their data and a report, and check its claims"
    reproduce = commands.add_parser("reproduce", help=about, description=about)
    reproduce.set_defaults(task=_reproduce)
    reproduce.add_argument("figures", nargs="*", metavar="FIGURE", help="which figures (default: all)")
    reproduce.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    reproduce.add_argument("--quick", action="store_true", help="use small networks")
    reproduce.add_argument(
        "--seed", type=_whole(0), default=0, metavar="N", help="the random seed (default: %(default)s)"
    )
    return parser


def _whole(low: int, high: int | None = None) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if text.isdecimal() and int(text) >= low and (high is None or int(text) <= high):
            return int(text)
        allowed = f"≥ {low}" if high is None else f"from {low} to {high}"
        raise argparse.ArgumentTypeError(f"must be a whole number {allowed}; got {text!r}")

    return parse


def _plain(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


def _serve(arguments: argparse.Namespace) -> None:
    from explorer.lessons.course import check_folder
    from explorer.server import files, launch, limits
    from explorer.server.options import Options
    from explorer.server.site import Site

    # These refuse a bad setting before anything starts.
    limits.grace_seconds()
    limits.forks_kernels()
    options = Options(
        host=arguments.host,
        port=arguments.port,
        max_visitors=arguments.max_visitors or limits.max_visitors(),
        open_browser=not arguments.no_browser,
        site=Site.from_flags(arguments.base_url, arguments.public_url, arguments.embed_in),
        lessons=check_folder(arguments.lessons or files.LESSONS),
    )
    launch.serve(options)


def _lessons(arguments: argparse.Namespace) -> None:
    from explorer.server.files import copy_lessons

    folder = arguments.folder.expanduser()
    written, skipped = copy_lessons(folder)
    for path in written:
        print(f"Copied {path}")
    for path in skipped:
        print(f"Skipped {path}: it exists already")
    python, place = _quoted(sys.executable), _quoted(str(folder))
    print(f"\nTo serve them to a room:  {NAME} --host 0.0.0.0 --lessons {place}")
    print(f"To edit and run them:     {python} -m jupyterlab {place}")
    if util.find_spec("jupyterlab") is None:
        print(f"  after installing it:    {python} -m pip install jupyterlab")
    if python.startswith('"'):
        print("In PowerShell, put & before a command that starts with a quotation mark.")


def _marks(arguments: argparse.Namespace) -> None:
    from explorer.lessons.course import check_folder
    from explorer.lessons.marks.marking import write_marks
    from explorer.server.files import LESSONS

    if arguments.out is None and MARKS_FILE.exists():
        raise ValueError(f"{MARKS_FILE} exists already. To replace it, add --out {MARKS_FILE}")
    lessons, out = check_folder(arguments.lessons or LESSONS), arguments.out or MARKS_FILE
    report = write_marks(arguments.sheets.expanduser(), lessons, out.expanduser())
    encoding = sys.stdout.encoding or "utf-8"  # on Windows it may lack the letters of a name
    print(report.encode(encoding, errors="replace").decode(encoding))


def _quoted(word: str) -> str:
    """One word as this system's shell reads it. cmd and PowerShell agree only on double quotes."""
    if not WINDOWS:
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.:\\/-]+", word) else f'"{word}"'


def _reproduce(arguments: argparse.Namespace) -> None:
    from explorer.paper.reproduce import reproduce

    reproduce(arguments.figures, arguments.out.expanduser(), arguments.quick, arguments.seed)


if __name__ == "__main__":
    sys.exit(main())
