"""Classical and state-space control: margins, the root locus, Nyquist's criterion, errors and pole placement."""
