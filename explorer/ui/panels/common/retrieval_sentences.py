"""The sentence that Retrieval, Capacity and the Phase diagram share: which network retrieves."""

from explorer.display import number


def who_retrieves(where: str, linear: float, dendritic: float) -> str:
    """The sentence for these two overlaps. ``where`` names the settings, as in "T = 1"."""
    if linear > 0 and _overlap(linear) == _overlap(dendritic):
        return f"At {where} **both networks** retrieve the pattern, with overlap m = {_overlap(linear)}."
    if linear > 0 and dendritic > 0:
        return (
            f"At {where} **both networks** retrieve the pattern. The overlap is m = {_overlap(dendritic)} "
            f"with dendrites and {_overlap(linear)} without them."
        )
    if dendritic > 0:
        return (
            f"At {where} **only the dendritic network** retrieves the pattern, with overlap "
            f"m = {_overlap(dendritic)}."
        )
    if linear > 0:
        return (
            f"At {where} **only the linear network** retrieves the pattern, with "
            f"overlap m = {_overlap(linear)}."
        )
    return f"At {where} **neither network** retrieves the pattern."


def _overlap(m: float) -> str:
    return f"{m:.2f}" if m >= 0.01 else number(m, 1)
