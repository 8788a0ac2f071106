"""Modes to numbers, in ball arithmetic and in float64."""
