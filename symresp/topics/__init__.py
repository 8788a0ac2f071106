"""The registry of topics, and one thin adapter for each. Every front end finds the topics here."""
