"""The size and timing of the FIA engine that scans along anti-diagonals."""
