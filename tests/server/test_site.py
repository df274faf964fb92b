"""The flags for a course's own site, and the addresses that the command prints."""

import socket
from types import SimpleNamespace

import psutil
import pytest

from explorer.server.greeting import greeting
from explorer.server.site import Site


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ((None, None, []), Site("/", "", ())),
        (("course/dendrites", None, []), Site("/course/dendrites/")),
        (("/a/", "HTTPS://Example.edu:443/", []), Site("/a/", "https://example.edu")),
        (("/a/", "http://example.edu:8080/a", []), Site("/a/", "http://example.edu:8080")),
        ((None, "https://example.edu/~ada/a", []), Site("/~ada/a/", "https://example.edu")),
        ((None, "http://[::1]:81", []), Site("/", "http://[::1]:81")),
        ((None, None, ["https://bücher.example/"]), Site("/", "", ("https://xn--bcher-kva.example",))),
    ],
)
def test_addresses_are_written_as_a_browser_writes_them(flags, expected):
    assert Site.from_flags(*flags) == expected


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("https://example.edu/a/", None, []), "--base-url must be a path"),
        (("/my course/", None, []), "--base-url must be a path"),
        (("/a/../b/", None, []), "--base-url must be a path"),
        ((None, "example.edu", []), "--public-url must be an address"),
        ((None, "https://example.edu:http", []), "--public-url must be an address"),
        ((None, "https://ada@example.edu", []), "--public-url must be an address"),
        ((None, "https://example.edu/?panel=tree", []), "--public-url must be an address"),
        (("/a/", "https://example.edu/b/", []), "must be the same as --base-url"),
        ((None, None, ["*"]), "--embed-in must be an address"),
        ((None, None, ["https://*.example.edu"]), "--embed-in must be an address"),
        ((None, None, ["https://a.example https://b.example"]), "--embed-in must be an address"),
        ((None, None, ["https://example.edu/week1"]), "such as https://example.edu, and takes no path"),
    ],
)
def test_a_bad_address_is_refused_by_its_flag(flags, message):
    with pytest.raises(ValueError, match=message):
        Site.from_flags(*flags)


def test_only_loopback_and_the_public_host_are_answered():
    site = Site(public_origin="https://example.edu:8443")
    assert all(map(site.answers_to, ["example.edu", "localhost", "127.0.0.1", "[::1]"]))
    assert not any(map(site.answers_to, ["a.example.edu", "example.edu.example", "192.0.2.7", ""]))
    assert not any(map(Site().answers_to, ["example.edu", ""]))


@pytest.fixture
def greet(monkeypatch):
    """Return the greeting of a server that listens on every interface of a pretended computer."""

    def greet_with(site, **interfaces):
        entries = {
            name: [
                SimpleNamespace(family=socket.AF_INET6 if ":" in one else socket.AF_INET, address=one)
                for one in addresses.split()
            ]
            for name, addresses in {"lo": "127.0.0.1", "docker0": "172.17.0.1", **interfaces}.items()
        }
        states = {name: SimpleNamespace(isup=name != "unplugged") for name in entries}
        monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
        monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
        listening = SimpleNamespace(family=socket.AF_INET, getsockname=lambda: ("0.0.0.0", 8866))
        return greeting("0.0.0.0", [listening], site, "There is room.")

    return greet_with


def test_a_room_is_told_the_address_to_type(greet):
    text = greet(Site("/a/"), wifi="192.0.2.7 2001:db8::7", unplugged="192.0.2.8", idle="169.254.1.1")
    assert text.splitlines()[:3] == [
        "Dendrite Explorer is running at http://localhost:8866/a/",
        "Students on this network type http://192.0.2.7:8866/a/",
        "The lessons are at http://192.0.2.7:8866/a/lessons/",
    ]
    assert "There is no login" in text


def test_several_networks_no_network_and_a_public_address(greet):
    text = greet(Site(), wifi="192.0.2.7", cable="198.51.100.7")
    assert "http://192.0.2.7:8866/  (wifi)\n    http://198.51.100.7:8866/  (cable)" in text
    assert "is on no network" in greet(Site())
    text = greet(Site("/a/", "https://example.edu"), wifi="192.0.2.7")
    assert "Students open https://example.edu/a/\nThe lessons are at https://example.edu/a/lessons/" in text
    assert "192.0.2.7" not in text
