"""What a panel, a step of the tour and a set of panels are. The panels themselves are in ``ui/panels``."""
