"""The last stage: one whole worked solution for each kind of problem."""
