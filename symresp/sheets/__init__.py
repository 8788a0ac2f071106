"""A class's answers in a spreadsheet: reading them, marking them, and writing the verdicts."""
