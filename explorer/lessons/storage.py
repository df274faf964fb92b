"""Where the lessons' scripts are, and whose answers they keep. The answers never leave the browser."""

import os
from pathlib import Path

from explorer.ui.state.hosts import binder_launch_address

PAGE = Path(__file__).parent / "page"


def answer_owner() -> str:
    """The JupyterHub user, so that two who sign in at one computer keep their answers apart.

    Binder invents a new user for each launch, so there the answers belong to the browser.
    """
    return "" if binder_launch_address() else os.environ.get("JUPYTERHUB_USER", "")
