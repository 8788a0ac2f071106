"""The expression tree that parsing produces and printing consumes, and its links to SymPy."""
