"""The shape of a dendritic tree (Fig. A3.1)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from explorer.checks import check_whole
from explorer.theory.neuron.synapses import check_size, check_threshold, listed

MOST_TREE_SIZE = 100_000


@dataclass(frozen=True)
class Branch:
    """A dendritic branch with all the branches that grow from it. The root of a tree is the soma.

    Its input u is the sum of its own synapses and of its children's outputs. Its output is coupling·f(u)
    (Eq. 1). The same Branch may stand in many places of a tree, and counts as a separate branch in each.

    Parameters
    ----------
    children : sequence of Branch
        The branches that feed this one.
    threshold : float
        The dendritic threshold θ. At inf, the default, the branch is linear.
    strength : float
        The spike strength D.
    coupling : float
        The factor on the output.
    share : float, optional
        Synapses land on the branches in proportion to their shares. The default is 1 for a terminal branch
        and 0 for any other.

    Attributes
    ----------
    size : int
        The number of branches in the tree, this one included.
    height : int
        The number of levels beyond this branch.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.Branch([ex.Branch(threshold=5, strength=10)] * 4).size
    5
    """

    children: Sequence[Branch] = ()
    threshold: float = math.inf
    strength: float = 0.0
    coupling: float = 1.0
    share: float | None = None
    size: int = field(init=False, repr=False, compare=False)  # branches, this one included
    height: int = field(init=False, repr=False, compare=False)  # levels above it

    def __post_init__(self) -> None:
        children = tuple(self.children) if isinstance(self.children, Iterable) else None
        if children is None or not all(isinstance(child, Branch) for child in children):
            raise ValueError(f"children must be a sequence of Branch; got {self.children!r:.60}")
        size = 1 + sum(child.size for child in children)
        if size > MOST_TREE_SIZE:
            raise ValueError(
                f"children must make a tree of at most {MOST_TREE_SIZE:,} branches; got {size:,}"
            )
        checked = {
            "children": children,
            "threshold": check_threshold("threshold", self.threshold),
            "strength": check_size("strength", self.strength),
            "coupling": check_size("coupling", self.coupling),
            "share": None if self.share is None else check_size("share", self.share, 0),
            "size": size,
            "height": 1 + max((child.height for child in children), default=-1),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)


def share_of(branch: Branch) -> float:
    return float(not branch.children) if branch.share is None else branch.share


def uniform_tree(
    branching: ArrayLike, thresholds: ArrayLike, strengths: ArrayLike, couplings: ArrayLike = 1.0
) -> Branch:
    """Build a tree whose branches are identical within each level (App. A3).

    The levels are listed from the soma outwards, and the synapses land on the terminal branches.

    Parameters
    ----------
    branching : array_like
        The number B_l of branches on each branch of the level before.
    thresholds : float or array_like
        The threshold θ_l, for all levels or for each.
    strengths : float or array_like
        The spike strength D_l, for all levels or for each.
    couplings : float or array_like
        The factor on a branch's output, for all levels or for each.

    Returns
    -------
    Branch
        The soma.

    See Also
    --------
    tree_input : The somatic input of a tree.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.uniform_tree([2, 3], [100, 5], [200, 10]).size
    9
    """
    entries, _ = listed("branching", branching, 1000)
    counts = [check_whole("branching", entry, 1, MOST_TREE_SIZE) for entry in entries]
    size = 1
    for count in reversed(counts):
        size = 1 + count * size
        if size > MOST_TREE_SIZE:
            raise ValueError(f"branching must give at most {MOST_TREE_SIZE:,} branches; got {counts!r:.60}")

    def per_level(name: str, values: object, check: Callable[[str, object], float]) -> list[float]:
        entries, shape = listed(name, values, 1000)
        if shape not in ((), (len(counts),)):
            raise ValueError(
                f"{name} must be one number, or one for each of the {len(counts)} levels; got {values!r:.60}"
            )
        return [check(name, entry) for entry in entries] * (1 if shape else len(counts))

    levels = zip(
        counts,
        per_level("thresholds", thresholds, check_threshold),
        per_level("strengths", strengths, check_size),
        per_level("couplings", couplings, check_size),
        strict=True,
    )
    children: tuple[Branch, ...] = ()
    for count, threshold, strength, coupling in reversed(list(levels)):
        children = (Branch(children, threshold, strength, coupling),) * count
    return Branch(children)
