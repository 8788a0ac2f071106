"""The first stage: the page on which a solution is written, its letters and its typesetting."""
