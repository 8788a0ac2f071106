"""Gives each formula of a document its verdict: on its own, and as a line of a solution."""
