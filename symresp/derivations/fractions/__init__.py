"""The second stage: partial fractions by hand, from the factors to the coefficients."""
