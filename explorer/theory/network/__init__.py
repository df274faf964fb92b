"""The memory network: F̄, ϑ, retrieval and capacity (Eqs. 23–31)."""
