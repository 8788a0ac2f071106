"""One subclass of `Topic` for each entry of the registry. None imports another."""
