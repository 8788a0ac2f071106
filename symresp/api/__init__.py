"""The Python front end: the functions that take a problem or a result of any topic."""
