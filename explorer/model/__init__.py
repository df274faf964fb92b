"""What a network is made of: its parameters and its branch function."""
