"""The size and timing of the FIA engine that scans column by column."""
