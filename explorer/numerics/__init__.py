"""Numerical methods. They contain no physics."""
