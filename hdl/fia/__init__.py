"""From syndromes to the interpolation polynomial Q."""
