"""Finding the exercises of a notebook, which may make them in a loop or in a module of its own."""
