"""From received packets to syndromes."""
