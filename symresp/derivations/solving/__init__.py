"""The fifth stage: the steps that solve equations, by the transform or by characteristic roots."""
