"""The verdict on one formula for one signal, and the slips that make it wrong."""
