"""Updating a network's neurons."""
