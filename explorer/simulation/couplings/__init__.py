"""How weights are stored, and how a flip changes the fields."""
