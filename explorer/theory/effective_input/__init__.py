"""The effective input F̄ and the effective threshold ϑ of a neuron in the network (Eqs. 23–26)."""
