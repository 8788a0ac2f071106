"""Reads an exercise with its words, by a vocabulary and a small grammar, into problems of the registry's topics."""
