"""The key-equation decoder, for one word or several interleaved ones, and the encoder."""
