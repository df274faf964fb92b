"""Every setting as a trait, so that ``observe`` and ``link`` work on a dashboard as on any widget."""

import inspect
from typing import Any

import traitlets

from explorer.model.parameters import check_parameters
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.state.setup import Setup


class _Setting(traitlets.TraitType[Any, Any]):
    def validate(self, view: Any, value: object) -> Any:
        """The view must take the set-up that would follow. Its sliders allow less than Parameters does."""
        name = str(self.name)
        if name in view._reported and value is view._reported[name]:  # it comes from the set-up itself
            return value
        setup = view._propose(name, value)
        return value if name == "parameters" else setup.values[name]


def setting_traits(catalogue: Catalogue) -> Any:
    """Return a base class that has a trait for each of the catalogue's settings, and ``parameters``.

    List it after the widget among the bases. A name that the widget has, such as ``log``, stays its own.
    """
    traits = {name: _Setting(value) for name, value in traits_of(Setup(catalogue)).items()}
    return traitlets.MetaHasTraits("SettingTraits", (traitlets.HasTraits,), traits)


def is_setting(widget: object, name: str) -> bool:
    return isinstance(inspect.getattr_static(widget, name), _Setting)


def traits_of(setup: Setup) -> dict[str, Any]:
    return {**setup.values, "parameters": setup.parameters}


def with_trait(setup: Setup, name: str, value: Any) -> Setup:
    """Return the set-up in which this trait has this value."""
    if name == "parameters":
        return setup.with_parameters(check_parameters(name, value))
    return setup.changing({name: value})
