"""Networks and sweeps in files."""
