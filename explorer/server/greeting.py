"""What the command prints when its server has started."""

import ipaddress
import socket
from collections.abc import Sequence

import psutil

from explorer.server.site import Site, in_url

# Networks inside this computer, made by container and virtual-machine software. Students cannot reach them.
INNER_NETWORKS = ("docker", "br-", "veth", "virbr", "lxcbr", "lxdbr", "podman", "vmnet", "vmware", "vboxnet")


def own_url(host: str, sockets: Sequence[socket.socket], site: Site) -> str:
    """Return the address at which a browser on this computer finds the dashboard."""
    address, port = sockets[0].getsockname()[:2]
    name = "localhost" if ipaddress.ip_address(address).is_unspecified else in_url(host)
    return f"http://{name}:{port}{site.base_url}"


def greeting(host: str, sockets: Sequence[socket.socket], site: Site, seats: str) -> str:
    """Return the lines that give the server's addresses, who can open them, and how many ``seats`` it has."""
    address, port = sockets[0].getsockname()[:2]
    listening = ipaddress.ip_address(address)
    url = own_url(host, sockets, site)
    lines = [f"Dendrite Explorer is running at {url}"]

    if site.public_origin:
        url = site.public_origin + site.base_url
        lines.append(f"Students open {url}")
    elif listening.is_unspecified:
        found = network_addresses([each.family for each in sockets])
        urls = {f"http://{in_url(one)}:{port}{site.base_url}": network for one, network in found.items()}
        lines += _lines_for_a_room(urls)
        url = next(iter(urls), url)
    lines.append(f"The lessons are at {url}lessons/")

    if site.embedding_origins:
        lines.append(f"These sites may show it in an iframe: {', '.join(site.embedding_origins)}")
    if not listening.is_loopback:
        lines.append("There is no login: anyone who can reach this computer can open it.")
    return "\n".join([*lines, seats, "Press Ctrl-C to stop."])


def _lines_for_a_room(urls: dict[str, str]) -> list[str]:
    if not urls:
        return ["This computer is on no network, so students cannot reach it yet."]
    if len(urls) == 1:
        return [f"Students on this network type {url}" for url in urls]
    return [
        "This computer has several addresses. Students type the one of the network that they are on:",
        *(f"    {url}  ({network})" for url, network in urls.items()),
    ]


def network_addresses(families: Sequence[int]) -> dict[str, str]:
    """Return this computer's addresses that others may reach, each with the name of its network interface.

    The system is asked for its list of interfaces, so no packet is sent. IPv4 addresses are easier to type,
    and IPv6 addresses are given only when there are no others.
    """
    connected = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found: dict[int, dict[str, str]] = {socket.AF_INET: {}, socket.AF_INET6: {}}
    for name, entries in psutil.net_if_addrs().items():
        if name not in connected or name.lower().startswith(INNER_NETWORKS):
            continue
        for entry in entries:
            if entry.family in families:
                address = ipaddress.ip_address(entry.address)
                if not (address.is_loopback or address.is_link_local):
                    found[entry.family][entry.address] = name
    return found[socket.AF_INET] or found[socket.AF_INET6]
