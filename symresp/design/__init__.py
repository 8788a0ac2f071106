"""Optimal zeros and step metrics."""
