"""Solves a claim about a problem for one name: a time, a frequency or a parameter."""
