"""What is being computed for the open panel."""
