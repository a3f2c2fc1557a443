"""Building a bitstream, and loading it."""
