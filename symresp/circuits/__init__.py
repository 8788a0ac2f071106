"""Linear circuits: from a netlist, by modified nodal analysis, to the singular state space."""
