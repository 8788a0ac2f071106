"""The steps of circuit analysis: letters for the elements, the node equations, and the three methods."""
