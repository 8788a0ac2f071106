"""The names that a problem gives its quantities, and the judge of claims about them."""
