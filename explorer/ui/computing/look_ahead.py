"""Guessing a slider's next value, so that its theory can be solved while the page paints the last one.

That saves a frame or more in a slow drag (``benchmarks.network_panels``).
"""

from explorer.ui.settings.controls import Number
from explorer.ui.state.setup import Setup


def expected_setup(before: Setup, now: Setup) -> Setup | None:
    """The set-up one stop further, if a single slider has just moved by a single stop.

    That is how a slow drag and the arrow keys move, and they usually go on. After a longer jump a guess
    would mostly be wrong, and would only delay the next move.
    """
    moved = [name for name, value in now.values.items() if value != before.values[name]]
    slider = now.catalogue.controls[moved[0]] if len(moved) == 1 else None
    if not isinstance(slider, Number) or not slider.slider:
        return None
    stops, old, new = slider.stops, before.values[slider.name], now.values[slider.name]
    if old not in stops or new not in stops:
        return None
    step = stops.index(new) - stops.index(old)
    following = stops.index(new) + step
    if abs(step) != 1 or not 0 <= following < len(stops):
        return None
    return now.changing({slider.name: stops[following]})
