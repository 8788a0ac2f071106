"""Worked solutions, plots, code and documents."""
