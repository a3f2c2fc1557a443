"""The decoding algorithms, with no thought of hardware."""
