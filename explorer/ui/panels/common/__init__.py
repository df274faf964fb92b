"""What a panel declares, and the parts that several panels use."""
