"""Charts drawn by matplotlib, for all that is saved. matplotlib loads only when it is needed."""
