"""Where the app is hosted, as Binder and JupyterHub tell their servers and kernels."""

import os


def binder_launch_address() -> str:
    """Return the address that launches a new Binder like this one. Outside Binder it is empty."""
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    return f"{host.rstrip('/')}/{request.lstrip('/').partition('?')[0]}" if host and request else ""


def hub_addresses() -> dict[str, str] | None:
    """Return two URL prefixes of the JupyterHub, or None outside a hub.

    ``own`` leads to this user's server, and ``anyone`` leads each user to their own server.
    """
    own = os.environ.get("JUPYTERHUB_SERVICE_PREFIX")
    if not own or not os.environ.get("JUPYTERHUB_USER"):
        return None
    hub = os.environ.get("JUPYTERHUB_HOST", "") + os.environ.get("JUPYTERHUB_BASE_URL", "/")
    return {"own": own, "anyone": f"{hub.rstrip('/')}/hub/user-redirect/"}
