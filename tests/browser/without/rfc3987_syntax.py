"""Hides a package that jsonschema can do without, and whose import takes most of a Jupyter server's start."""

raise ImportError
