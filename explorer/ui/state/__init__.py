"""What a visitor has set, and how it is stored."""
