"""From Q to the list of codewords."""
