"""The fourth stage: the steps from a signal to its transform, and back."""
