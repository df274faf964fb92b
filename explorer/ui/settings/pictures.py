"""The Memory lab's pictures, and how they are stored."""

from explorer.ui.settings.album import MOST_PICTURES
from explorer.ui.settings.controls import Choice, Control, count

# fmt: off
CONTROLS: list[Control] = [
    Choice("picture_set", "Set", "The pictures that both networks store.",
           {"drawings": "Drawings", "letters": "Letters", "random": "Random patterns", "own": "My pictures"}),
    count("picture_count", "P", "Built-in pictures", "How many pictures of a built-in set are stored.",
           3, 1, (26, 1)),
    count("target", "", "Picture to recall", "The stored picture that the cue is made from.",
           1, 1, (MOST_PICTURES, 1)),
    Choice("damage_kind", "Kind of damage", "How the cue differs from the stored picture.",
           {"noise": "Flip random pixels", "bottom": "Hide the bottom", "right": "Hide the right side"}),
    Choice("rule", "Storage rule", "Projection and training can also store similar pictures.",
           {"hebb": "Hebb's rule, as in the paper", "projection": "Projection (beyond the paper)",
            "trained": "Trained (beyond the paper)"}),
]
# fmt: on
