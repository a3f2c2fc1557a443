"""Chase's decoder. `model.decoding.chase_rounds` has its algorithm, and docs/chase.md its plan."""
