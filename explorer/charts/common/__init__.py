"""What the scientific plots share: their arguments, styles, theories and simulated points."""
