"""The refined theory, which keeps the thermal fluctuations of the crosstalk and the branch noise."""
