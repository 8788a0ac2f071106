"""Results in print. `values` and `formulas` build trees, `writers` spell them, and the modules here display results."""
