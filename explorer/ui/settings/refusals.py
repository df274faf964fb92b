"""The library's refusals in the page's words. Where the library names an argument, the page has a menu."""

from explorer.ui.settings import SETTINGS
from explorer.ui.settings.controls import Choice

# How the library spells an argument, and the menu and choice that stand for it.
_CHOICES = {
    "averaged=True": ("variant", "averaged"),
    "normalise=True": ("variant", "normalised"),
    "split_inhibition=True": ("variant", "split"),
    "rule='trained'": ("rule", "trained"),
    "rule='projection'": ("rule", "projection"),
}


def with_menu_names(refusal: str, offered: tuple[str, ...]) -> str:
    """Name the menu's choice in place of each argument for which the ``offered`` settings have a menu."""
    for argument, (name, value) in _CHOICES.items():
        if name in offered and isinstance(menu := SETTINGS[name], Choice):
            refusal = refusal.replace(argument, f"“{menu.options[value]}” in the menu “{menu.label}”")
    return refusal
