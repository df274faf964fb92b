"""Retrieval of a few patterns, which do not interfere (Eq. 30)."""
