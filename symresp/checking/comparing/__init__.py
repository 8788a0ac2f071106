"""An answer beside the exact result: equal, rounded, or certainly different."""
