"""Exact algebra in one variable: fields, rational functions, partial fractions and signs."""
