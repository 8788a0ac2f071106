"""Verdicts on hand calculations."""
