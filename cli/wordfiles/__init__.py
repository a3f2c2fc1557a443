"""Reading and writing files of words."""
