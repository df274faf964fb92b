"""Drawing in a process of its own, for exports from a thread.

matplotlib's style is global. A thread that set it would change the plots of the notebook's running cell,
and could undo that cell's own settings.
"""

import os
import pickle
import subprocess
import sys
from typing import Any

_REFUSED = 3  # the exit status after a ValueError, whose message is then the output


def picture_from_another_process(*arguments: Any) -> bytes:
    """What ``figures.picture`` returns for these arguments."""
    drawing = subprocess.run(
        [sys.executable, "-P", "-c", f"from {__name__} import main; main()"],
        input=pickle.dumps(arguments),
        capture_output=True,
        env={**os.environ, "MPLBACKEND": "agg", "PYTHONPATH": os.pathsep.join(sys.path)},
        check=False,
    )
    if drawing.returncode == _REFUSED:
        raise ValueError(drawing.stdout.decode())
    if drawing.returncode:
        cause = drawing.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RuntimeError(f"The picture could not be drawn: {cause or 'its process was stopped'}")
    return drawing.stdout


def main() -> None:
    from explorer.plotting.drawing.figures import picture

    try:
        sys.stdout.buffer.write(picture(*pickle.load(sys.stdin.buffer)))
    except ValueError as refusal:
        sys.stdout.buffer.write(str(refusal).encode())
        sys.exit(_REFUSED)
