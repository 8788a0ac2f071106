"""Exact numbers beyond scalars: roots without a closed form, and formulas in them."""
