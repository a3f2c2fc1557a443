"""What drives elaboration: each stage's configuration, and its timing."""
