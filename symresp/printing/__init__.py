"""Results in print. `values` and `formulas` build trees, `writers` spell them, and `results` lay them out."""
