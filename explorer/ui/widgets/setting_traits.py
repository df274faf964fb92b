"""Every setting as a trait, so that ``observe`` and ``link`` work on a dashboard as on any widget."""

from typing import Any

import traitlets

from explorer.model.parameters import Parameters, check_parameters
from explorer.ui.state.settings import SETTINGS
from explorer.ui.state.setup import Setup


class _Setting(traitlets.TraitType[Any, Any]):
    def validate(self, _owner: object, value: object) -> Any:
        name = str(self.name)
        if name in SETTINGS:
            return SETTINGS[name].check(value)
        Setup().changing(check_parameters(name, value).in_use())  # sliders allow less than Parameters
        return value


def traits_of(setup: Setup) -> dict[str, Any]:
    return {**setup.values, "parameters": setup.parameters}


def as_settings(name: str, value: Any) -> dict[str, Any]:
    """The settings that one trait stands for."""
    return value.in_use() if isinstance(value, Parameters) else {name: value}


_TRAITS = {name: _Setting(value) for name, value in traits_of(Setup()).items()}
SettingTraits: Any = traitlets.MetaHasTraits("SettingTraits", (traitlets.HasTraits,), _TRAITS)
