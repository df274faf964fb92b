"""Many networks, run at many parameter points."""
