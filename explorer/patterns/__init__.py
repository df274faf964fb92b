"""Patterns of ±1: making, damaging and comparing them, and the built-in drawings."""
