"""The colours of charts in matplotlib. The page has the same roles in page/base/base.css."""

# After Okabe and Ito.
ROLES = {
    "linear": "#727881",
    "dendritic": "#d55e00",
    "guide": "#4a515b",
    "ink": "#1c2026",
    "contrast": "#0072b2",
    "other": "#00855f",
    "shade1": "#e69f00",
    "shade2": "#d55e00",
    "shade3": "#a1280c",
    "shade4": "#a8438b",
    "shade5": "#4b2069",
}
ROLES_ON_DARK = {
    "linear": "#9aa1ab",
    "dendritic": "#ff9142",
    "guide": "#c2c7cf",
    "ink": "#eceef1",
    "contrast": "#56b4e9",
    "other": "#2fc79b",
    "shade1": "#f5d45c",
    "shade2": "#ff9142",
    "shade3": "#ff6157",
    "shade4": "#e68fc9",
    "shade5": "#b79cf5",
}
CYCLE = ("dendritic", "contrast", "shade1", "shade5", "other", "shade4", "ink")
PALETTES = {
    "dendritic": ["#fff8f0", "#fedcb8", "#fdb573", "#f08a35", "#d55e00"],
    "linear": ["#fafafa", "#e0e1e3", "#c0c3c7", "#9ca0a6", "#787d85"],
    "diverging": ["#0072b2", "#8fc1de", "#fafafa", "#fdb573", "#d55e00"],
}


def check_colour(colour: object) -> str:
    """A role as it is, and any matplotlib colour as #rrggbb or #rrggbbaa."""
    if isinstance(colour, str) and colour in ROLES:
        return colour
    from matplotlib.colors import to_hex

    try:
        return to_hex(colour, keep_alpha=True).removesuffix("ff")  # type: ignore[arg-type]
    except (ValueError, TypeError):
        raise ValueError(
            f"colour must be a matplotlib colour or one of {', '.join(map(repr, ROLES))}; got {colour!r:.60}"
        ) from None
