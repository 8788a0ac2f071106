"""Signals, and the reading of expressions in s and in t."""
