"""Every setting as a trait, so that ``observe`` and ``link`` work on a dashboard as on any widget."""

from typing import Any

import traitlets

from explorer.model.parameters import check_parameters
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.state.setup import Setup


class _Setting(traitlets.TraitType[Any, Any]):
    def __init__(self, catalogue: Catalogue, default: object) -> None:
        super().__init__(default)
        self._catalogue = catalogue

    def validate(self, _owner: object, value: object) -> Any:
        name = str(self.name)
        if name != "parameters":
            return self._catalogue.controls[name].check(value)
        with_trait(Setup(self._catalogue), name, value)  # sliders allow less than Parameters
        return value


def setting_traits(catalogue: Catalogue) -> Any:
    """Return a base class that has a trait for each of the catalogue's settings, and ``parameters``."""
    traits = {name: _Setting(catalogue, value) for name, value in traits_of(Setup(catalogue)).items()}
    return traitlets.MetaHasTraits("SettingTraits", (traitlets.HasTraits,), traits)


def traits_of(setup: Setup) -> dict[str, Any]:
    return {**setup.values, "parameters": setup.parameters}


def with_trait(setup: Setup, name: str, value: Any) -> Setup:
    """Return the set-up in which this trait has this value."""
    if name == "parameters":
        return setup.with_parameters(check_parameters(name, value))
    return setup.changing({name: value})
