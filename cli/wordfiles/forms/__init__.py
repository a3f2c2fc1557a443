"""A small reader for each form that words come in."""
