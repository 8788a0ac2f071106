"""Answers with free constants or open inputs, which stand for many signals."""
