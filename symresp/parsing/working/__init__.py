"""Lines of working: cut into prose and statements, whose sides the one grammar then reads."""
