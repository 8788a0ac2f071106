"""Signals, systems, cases and tables as statements that are ready to display."""
