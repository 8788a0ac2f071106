"""The third stage: the tables of transform pairs, and the steps that bring a fraction to their rows."""
