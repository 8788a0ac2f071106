"""What was typed, taken apart: its summands, and its decimals with the room that they have."""
