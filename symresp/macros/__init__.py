"""Expands an author's LaTeX macros, and keeps the place where each character was typed. TeX is never run."""
