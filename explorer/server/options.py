"""What the command was asked to serve."""

from dataclasses import dataclass
from pathlib import Path

from explorer.server.site import Site


@dataclass(frozen=True)
class Options:
    """The command's flags, after checking. A ``port`` or ``max_visitors`` of None is left to the server."""

    host: str
    port: int | None
    max_visitors: int | None
    open_browser: bool
    site: Site
    lessons: Path
