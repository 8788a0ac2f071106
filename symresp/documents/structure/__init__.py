"""Finds the formulas, sentences, problems and solutions of a document in plain LaTeX."""
