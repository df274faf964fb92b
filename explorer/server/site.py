"""Where visitors find the server: its path, its public address, and the sites that may embed it."""

from __future__ import annotations

import ipaddress
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

USUAL_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Site:
    """The checked values of ``--base-url``, ``--public-url`` and ``--embed-in``.

    An origin is a scheme, a host and perhaps a port, written as a browser writes it: ``https://example.edu``.
    """

    base_url: str = "/"
    public_origin: str = ""
    embedding_origins: tuple[str, ...] = ()

    @classmethod
    def from_flags(cls, base_url: str | None, public_url: str | None, embed_in: Sequence[str]) -> Site:
        """Check the flags. A path in ``public_url`` serves as the base URL."""
        path = "/" if base_url is None else _base_path("--base-url", base_url)
        public_origin = ""
        if public_url is not None:
            public_origin, public_path = _split_address("--public-url", public_url)
            public_path = _base_path("the path in --public-url", public_path)
            if base_url is None:
                path = public_path
            elif public_path not in ("/", path):
                raise ValueError(
                    f"the path in --public-url must be the same as --base-url, {path!r}; got {public_path!r}"
                )
        return cls(path, public_origin, tuple(map(_embedding_origin, embed_in)))

    def answers_to(self, host_name: str) -> bool:
        """Whether a request's host, without its port, is this computer's loopback or the public host."""
        name = host_name.strip("[]")
        if name in ("localhost", urlsplit(self.public_origin).hostname):
            return True
        try:
            return ipaddress.ip_address(name).is_loopback
        except ValueError:
            return False


def _base_path(flag: str, text: str) -> str:
    """Return the path with a slash at each end."""
    parts = [part for part in text.split("/") if part]
    if not all(re.fullmatch(r"[A-Za-z0-9._~-]+", part) and part.strip(".") for part in parts):
        raise ValueError(
            f"{flag} must be a path such as /course/dendrites/, "
            f"made of the letters A to Z, digits and the signs - _ . ~; got {text!r}"
        )
    return "/" + "".join(f"{part}/" for part in parts)


def _embedding_origin(text: str) -> str:
    origin, path = _split_address("--embed-in", text)
    if path.strip("/"):
        raise ValueError(f"--embed-in names a whole site, such as {origin}, and takes no path; got {text!r}")
    return origin


def _split_address(flag: str, text: str) -> tuple[str, str]:
    """Return the origin and the path of an address."""
    refusal = ValueError(
        f"{flag} must be an address such as https://example.edu or http://example.edu:8080; got {text!r}"
    )
    try:
        address = urlsplit(text)
        host, port = (address.hostname or "").encode("idna").decode(), address.port
    except ValueError:
        raise refusal from None
    has_extras = address.query or address.fragment or "@" in address.netloc
    if address.scheme not in USUAL_PORTS or has_extras or not re.fullmatch(r"[a-z0-9._:-]+", host):
        raise refusal
    port_part = "" if port in (None, USUAL_PORTS[address.scheme]) else f":{port}"
    return f"{address.scheme}://{in_url(host)}{port_part}", address.path


def in_url(host: str) -> str:
    """Return a host as a URL holds it: an IPv6 address stands in brackets."""
    return f"[{host}]" if ":" in host else host
