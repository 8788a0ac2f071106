"""Lines of working. Each is held against the truth, and against what its writer believed by then."""
