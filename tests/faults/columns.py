"""Faults to plant in the column engine."""

LISTS = "hdl/test_lists.py", "test_assorted_words and columns"
STEPS = "hdl/test_steps.py", "of_the_columns and 20"
RESET = "hdl/test_streams.py", "reset_on_any_cycle and columns"
STALL = "hdl/test_streams.py", "stall_backs_up and columns"
MAC = "hdl/fia/test_mac.py", "discrepancy_mac"

FAULTS = {
    "MAC repeats its first lane for an odd one": ("lib/arithmetic", "sums += terms[2 * len(sums) :]", "sums += terms[: len(terms) % 2]", MAC),
    "A store misses a column": ("fia/columns/stores", "column >= entry.first", "column > entry.first", LISTS),
    "A store reads past a column": ("fia/columns/stores", "ram.read_keep.eq(keep)", "ram.read_keep.eq(1)", LISTS),
    "D store keeps its last row": ("fia/columns/d_store", "cleared != end)", "cleared != end - 2)", LISTS),
    "T store reads a stale chunk": ("fia/columns/stores", "chunk < self.held_chunks", "chunk <= self.held_chunks", LISTS),
    "a young column stores": ("fia/columns/pointers", "~sweep & is_oldest", "~sweep", LISTS),
    "a young column finishes": ("fia/columns/pointers", "row.end & is_oldest", "row.end", LISTS),
    "restart keeps its discrepancy": ("fia/columns/pointers", "Mux(row.inherits, pointer", "Mux(1, pointer", LISTS),
    "store is published late": ("fia/columns/pointers", "timing.PUBLISH,", "timing.PUBLISH + 1,", STEPS),
    "parked queue too short": ("fia/columns/pointers", "f.pointer, config.degree)", "f.pointer, config.degree - 1)", LISTS),
    "old sweeps outlive their word": ("fia/columns/engine", "with m.If(~running):", "with m.If(0):", LISTS),
    "Q is overwritten": ("fia/columns/engine", "loaded & finished.i.ready)", "loaded)", STALL),
    "readout ignores reset": ("fia/columns/readout", '"valid", reset=True', '"valid"', RESET),
}  # fmt: skip
