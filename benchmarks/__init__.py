"""Timings of symresp beside its peers. Run them with `make bench`."""
