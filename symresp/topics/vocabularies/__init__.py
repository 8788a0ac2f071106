"""The words of each topic, as data. An adapter takes its own as `words`."""
