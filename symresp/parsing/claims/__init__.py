"""Reading an answer or a line of working as claims: relations in which both sides count."""
