"""The modes and partial fractions of a signal as one tree, in the form that a style asks for."""
