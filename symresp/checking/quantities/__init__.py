"""The types of quantity. Each judges the formulas that are said to equal it."""
