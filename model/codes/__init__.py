"""Reed-Solomon codes, the standards that use them, and channels."""
