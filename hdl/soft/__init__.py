"""The soft-decision core: ranking, trials, their syndromes, and scores."""
