"""Learning rules, which turn patterns into weights."""
