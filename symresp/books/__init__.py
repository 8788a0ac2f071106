"""Problem files, and the formula files, sheets and manuals built from them."""
