"""The kinds of control: how each checks a value, reads it from text and describes itself to the page."""

import math
import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from explorer.checks import check_choice, check_number, check_whole
from explorer.model.quantities import QUANTITIES, Quantity

Value = float | str | bool

_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Number:
    """A slider with a field for typed values, or the field alone."""

    quantity: Quantity
    default: float
    slider: bool = True
    own_stops: tuple[float, ...] = ()  # in place of the quantity's

    @property
    def name(self) -> str:
        return self.quantity.name

    @property
    def label(self) -> str:
        return self.quantity.symbol or self.quantity.label

    @cached_property
    def stops(self) -> list[float]:
        return list(self.own_stops) or self.quantity.stops()

    def nearest_stop(self, value: float, low: float = -math.inf, high: float = math.inf) -> float:
        return min(self.stops_within(low, high), key=lambda stop: abs(stop - value))

    def check(self, value: object) -> float:
        low, high = self.stops[0], self.stops[-1]
        if self.quantity.whole:
            return check_whole(self.name, value, low, high)
        return check_number(self.name, value, low, high, infinite=self.quantity.infinite)

    def parse(self, text: str) -> float:
        """Read 0.25, 0,25, 1/4000, 2e-3 or ∞."""
        cleaned = text.strip().replace("−", "-").replace("∞", "inf")
        if _THOUSANDS_OR_DECIMALS.fullmatch(cleaned):
            raise ValueError(f"{self.name} {text!r} is ambiguous: use a decimal point, or no comma")
        numerator, slash, denominator = cleaned.replace(",", ".").partition("/")
        try:
            number = float(numerator) / (float(denominator) if slash else 1)
        except (ValueError, ZeroDivisionError):
            return self.check(text)
        return self.check(int(number) if number.is_integer() and abs(number) < 1e15 else number)

    def stops_within(self, low: float, high: float) -> list[float]:
        stops = [*self.stops, math.inf] if self.quantity.infinite else self.stops
        return [stop for stop in stops if low <= stop <= high]

    def describe(self, low: float = -math.inf, high: float = math.inf) -> dict[str, Any]:
        """For the page. A task may shorten the slider to the stops from ``low`` to ``high``."""
        quantity, stops = self.quantity, self.stops_within(low, high)
        return {
            "kind": "number",
            "symbol": quantity.symbol,
            "label": quantity.label,
            "meaning": quantity.meaning,
            "stops": [as_text(stop) for stop in stops] if self.slider else [],
        }


@dataclass(frozen=True)
class Choice:
    """One of a few named options; the first is the default."""

    name: str
    label: str
    meaning: str
    options: dict[str, str]

    @property
    def default(self) -> str:
        return next(iter(self.options))

    def check(self, value: object) -> str:
        return check_choice(self.name, value, tuple(self.options))

    parse = check

    def describe(self) -> dict[str, Any]:
        options = list(self.options.items())
        return {"kind": "choice", "label": self.label, "meaning": self.meaning, "options": options}


@dataclass(frozen=True)
class Menu:
    """One of a user's own values, such as numbers or functions. The page knows them by their labels."""

    name: str
    label: str
    meaning: str
    options: dict[str, Hashable]
    default: Any

    def check(self, value: object) -> Any:
        """Take one of the values, or else its label."""
        if isinstance(value, Hashable) and value in self.options.values():
            return self.options[self.text(value)]
        return self.parse(value)

    def parse(self, text: object) -> Any:
        return self.options[check_choice(self.name, text, tuple(self.options))]

    def text(self, value: object) -> str:
        return next(label for label, option in self.options.items() if option == value)

    def describe(self) -> dict[str, Any]:
        return Choice(
            self.name, self.label, self.meaning, {label: label for label in self.options}
        ).describe()


@dataclass(frozen=True)
class Toggle:
    """An option that is on or off."""

    name: str
    label: str
    meaning: str
    default: bool = False

    def check(self, value: object) -> bool:
        if isinstance(value, bool):
            return value
        raise ValueError(f"{self.name} must be True or False; got {value!r:.60}")

    def parse(self, text: str) -> bool:
        return check_choice(self.name, text, ("true", "false")) == "true"

    def describe(self) -> dict[str, Any]:
        return {"kind": "toggle", "label": self.label, "meaning": self.meaning}


Control = Number | Choice | Menu | Toggle


def as_text(value: Value) -> str:
    """The shortest text that a control's ``parse`` reads back to exactly this value."""
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def number(name: str, symbol: str, label: str, meaning: str, default: float, *scale: Any) -> Number:
    return Number(Quantity(name, symbol, label, meaning, scale), default)


def count(name: str, symbol: str, label: str, meaning: str, default: int, *scale: Any) -> Number:
    return Number(Quantity(name, symbol, label, meaning, scale, whole=True), default)


def like(name: str, parameter: str, default: float, *scale: Any, mark: str = "", of: str = "") -> Number:
    """A model parameter on another scale, for the single neuron, which counts its input in synapses."""
    model = QUANTITIES[parameter]
    quantity = Quantity(
        name, model.symbol + mark, of or model.label, model.meaning, scale, 0, model.whole, model.infinite
    )
    return Number(quantity, default)
