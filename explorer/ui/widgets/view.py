"""A panel as a widget that a notebook can read and control."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from explorer.plotting.chart import Chart
from explorer.ui.computing.lanes import describe_error, log_error
from explorer.ui.state.setup import Setup
from explorer.ui.widgets.setting_traits import is_setting, traits_of, with_trait
from explorer.ui.widgets.still import with_still
from explorer.ui.widgets.synced_page import SyncedPage


class View(SyncedPage):
    """Keeps the traits that a subclass takes from ``setting_traits`` in step with the page."""

    def __init__(self, setup: Setup, *, whole: bool, reads_address: bool = False) -> None:
        self._reported: dict[str, Any] = {}
        self._trait_names = [name for name in traits_of(setup) if is_setting(self, name)]
        super().__init__(setup, whole=whole, reads_address=reads_address)
        self.observe(self._follow_trait, self._trait_names)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._visit.results.panel.title}>"

    @property
    def values(self) -> dict[str, Any]:
        """The current value of every setting, by its name."""
        return dict(self._visit.setup.values)

    @property
    def charts(self) -> list[Chart]:
        """The plots that are shown, as data.

        Each chart has the axes that its function in ``ex.charts`` chooses. The page may show other ranges,
        because it holds its axes still. A plot that shows an error in place of its curves is left out.
        """
        results = self._visit.results
        results.complete_theory()
        return [shown.chart for shown in results.shown() if not (shown.refusal or results.error)]

    def _repr_mimebundle_(self, **options: Any) -> Any:
        results = self._visit.results
        return with_still(
            super()._repr_mimebundle_(**options), results.finished_charts, lambda: results.sentence
        )

    def _allowed(self, setup: Setup) -> Setup:
        """Return the set-up that a notebook asks for, unless this widget refuses it with a ValueError."""
        return setup

    def _propose(self, name: str, value: Any) -> Setup:
        return self._allowed(with_trait(self._visit.setup, name, value))

    def _follow_trait(self, change: Mapping[str, Any]) -> None:
        name, value = change["name"], change["new"]
        if value != self._reported[name]:
            self._reported[name] = value
            self._on_loop(lambda: self._visit.results.show(self._propose(name, value), inline=True))

    def _publish(self) -> None:
        if not self._visit.results.computing:
            traits = traits_of(self._visit.setup)
            self._report({name: traits[name] for name in self._trait_names})
        super()._publish()

    def _report(self, traits: dict[str, Any]) -> None:
        changed = {
            name: value for name, value in traits.items() if (name, value) not in self._reported.items()
        }
        if not changed:
            return
        self._reported = dict(traits)
        try:
            with self.hold_trait_notifications():
                for name, value in changed.items():
                    setattr(self, name, value)
        except Exception as error:  # in one of the user's observers, which must not stop the page
            log_error(error)
            self._visit.note_problems([f"An observer failed. {describe_error(error)}"])
