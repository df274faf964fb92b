"""Print the whole table, or the parts named: ``python -m benchmarks [PART ...]``."""

import argparse
import subprocess
import sys
from pathlib import Path

from benchmarks.report import HEAD, leaving_nothing

FILES = sorted(Path(__file__).parent.glob("[a-z]*.py"))
PARTS = [file.stem for file in FILES if "\ndef measure(" in file.read_text(encoding="utf-8")]
ONE_PART = "import benchmarks.{} as part, benchmarks.report as report; report.run(part.measure, head=False)"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no part is called {', '.join(unknown)}; choose from {', '.join(PARTS)}")
    print(HEAD, flush=True)
    with leaving_nothing():
        # A process for each part, so that none inherits another's caches.
        failed = [part for part in parts if subprocess.call([sys.executable, "-c", ONE_PART.format(part)])]
    if failed:
        print(f"These parts failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
