"""The fixed experiments that the dashboard and the paper's figures show."""
