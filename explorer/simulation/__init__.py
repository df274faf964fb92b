"""Simulated networks."""
