"""A chart as data, with its marks and axes, and how it is saved. There is no physics here."""
