"""Reading a SPICE netlist: its lines, its values, its sources, and the network that they describe."""
