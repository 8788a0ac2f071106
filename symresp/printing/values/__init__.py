"""Exact numbers, polynomials, conditions and transforms as trees."""
