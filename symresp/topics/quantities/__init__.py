"""The quantities that several topics share, under the names that books give them."""
