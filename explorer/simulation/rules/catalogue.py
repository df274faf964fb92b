"""The built-in rules. A name is looked up here, and nowhere else."""

from explorer.checks import shown
from explorer.simulation.rules.hebb import HEBB
from explorer.simulation.rules.own import OwnRule
from explorer.simulation.rules.projection import Projection
from explorer.simulation.rules.rule import Rule
from explorer.simulation.rules.trained import Trained

RULES = {rule.name: rule for rule in (HEBB, Projection(), Trained())}


def check_rule(rule: object) -> Rule:
    """Return the rule for a name or a function, or raise a ValueError."""
    if isinstance(rule, str) and rule in RULES:
        return RULES[rule]
    if callable(rule):
        return OwnRule(rule)
    raise ValueError(
        f"rule must be one of {', '.join(map(repr, RULES))}, or a function rule(patterns, p, rng) that "
        f"returns weights; got {shown(rule)}"
    )
