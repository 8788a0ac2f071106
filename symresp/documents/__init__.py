"""Proofreads a document: `formats` reads it, `structure` finds its problems and formulas, and `judging` judges them."""
