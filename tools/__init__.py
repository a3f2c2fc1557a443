"""Outside programs, the cache and output folders. Nothing here is public."""
