"""The size and timing of a soft-decision core."""
