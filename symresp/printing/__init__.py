"""Modes to formulas, and formulas to text, LaTeX and code."""
