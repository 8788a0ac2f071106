"""Reads each format into one plain LaTeX, in which every character keeps the place where it was typed."""
