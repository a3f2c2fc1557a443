"""The FIA engine that scans column by column, as the paper's Algorithm 2 does."""
