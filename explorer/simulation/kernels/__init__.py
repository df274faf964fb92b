"""The compiled inner loops. They import numba, so they are loaded only when a network first needs them."""
