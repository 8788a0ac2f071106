"""The first stage: the page on which a solution is written, its notation and its typesetting."""
