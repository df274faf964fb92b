"""Charts drawn by matplotlib, for all that is saved. Nothing here loads before it is needed."""
