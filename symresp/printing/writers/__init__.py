"""Trees as text, LaTeX and SymPy expressions."""
