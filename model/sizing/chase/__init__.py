"""The sizes and cycles of Chase's decoder."""
