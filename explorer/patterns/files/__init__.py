"""Reading patterns from users' pictures and tables."""
