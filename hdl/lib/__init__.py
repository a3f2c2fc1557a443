"""Pipelines, streams, memories and field arithmetic, for any stage."""
