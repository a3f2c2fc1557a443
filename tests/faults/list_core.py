"""Faults to plant in the list core, apart from its two engines."""

LISTS = "hdl/test_lists.py", "test_assorted_words and diagonals"
TINY = "hdl/test_lists.py", "test_every_word and diagonals"
TABLES = "hdl/frontend/test_syndromes.py", "tables"
CLUSTER = "hdl/test_cluster.py", "busy"
PACKETS = "hdl/test_streams.py", "bad_packets and diagonals"
RESET = "hdl/test_streams.py", "reset_on_any_cycle and diagonals"
ARRAY = "hdl/lib/test_arithmetic.py", "multiplier_array"
ROOTS = "hdl/roots/test_finder.py", "every_factor"
CLOSE = "hdl/roots/test_finder.py", "close_roots or dead_branch"
TAYLOR = "hdl/roots/test_taylor.py", "taylor_shift"
ENCODES = "hdl/roots/test_reencoder.py", "reencoder"
CHECKS = "hdl/roots/test_checker.py", "radius or tie"

FAULTS = {
    "reduction at p": ("lib/arithmetic", "value - field.order", "value - (field.order + 1)", ARRAY),
    "zero times x": ("lib/arithmetic", "(a == 0) | (b == 0)", "(a == 0)", ARRAY),
    "a busy core gets the packet": ("cluster", "free.bit_select(upcoming, 1)", "free.any() | 1", CLUSTER),
    "last element is not tried": ("roots/search", "config.tries - 1", "config.tries - 2", ROOTS),
    "repeated root counts as simple": ("roots/nodes", "multiplicity.eq(_highest(terms))", "multiplicity.eq(1)", ROOTS),
    "a cubic's roots count as simple": ("roots/nodes", "m.If(terms[1] & ~terms[3:].any())", "m.If(terms[1])", CLOSE),
    "a square root is left out": ("roots/nodes", "Mux(is_linear, divider.result, square_root)", "divider.result", ROOTS),
    "a quartic counts as a square": ("roots/nodes", "~terms[1] & ~terms[3:].any()", "~terms[1]", CLOSE),
    "surplus rows overrun the ring": ("roots/nodes", "valid & wants_more", "valid", ROOTS),
    "second neighbour is lost": ("roots/search", "pending & ~first", "0", ROOTS),
    "a substitution cuts into the tries": ("roots/search", "~trying & ~roots.valid", "~roots.valid", ROOTS),
    "a substitution runs ahead of Q": ("roots/finder", 'free & fsm.ongoing("solve")', "free", CLOSE),
    "a dead branch's rows meet the next Q": ("roots/finder", "no_nodes & drained", "no_nodes", CLOSE),
    "a node's rows leak into the next": ("roots/finder", "m.If(clear)", "m.If(0)", ROOTS),
    "candidates overflow": ("roots/finder", "finished & tree.words.ready", "finished", CLOSE),
    "a candidate follows the wrong parent": ("roots/tree", "number.eq(entries.read_data.parent), ", "", ROOTS),
    "the shift is not squared": ("roots/taylor", "field.mul(a, a)", "a", TAYLOR),
    "a short batch keeps old coefficients": ("roots/reencoder", "batch.eq(0), ", "", ENCODES),
    "the first pass adds to the last codeword": ("roots/reencoder", "Mux(first_pass, 0, partial.read_data)", "partial.read_data", ENCODES),
    "constant lanes forget the multipliers": ("roots/reencoder", "multiplier_ratio(config.code) or 1", "1", ENCODES),
    "two end marks count as one": ("roots/checker", " & ~(candidate.end & ended)", "", CHECKS),
    "the next word's erasures set the radius": ("roots/checker", 'held(m, erasures, reencoder.start, "erasures")', "erasures", CHECKS),
    "a backward pass settles a tie early": ("roots/checker", "not self._config.reencoder.backwards", "1", CHECKS),
    "finders answer out of turn": ("roots/pool", "sending.eq(wrapped(sending, count))", "sending.eq(0)", ROOTS),
    "radius is one short": ("roots/checker", "distance <= radius.data", "distance < radius.data", LISTS),
    "tie outlives a nearer word": ("roots/checker", ", status.tie.eq(0)]", "]", TINY),
    "tie goes to the wrong word": ("roots/checker", "symbol < rival", "symbol > rival", CHECKS),
    "long packet passes": ("frontend/intake", "has_n | (position != code.n - 1)", "position != code.n - 1", PACKETS),
    "symbol q passes": ("frontend/intake", "beat.data >= code.field.order", "beat.data > code.field.order", PACKETS),
    "stalled beat is lost": ("lib/pipeline", "Mux(empty, i.payload, skid)", "i.payload", PACKETS),
    "sender ignores reset": ("roots/checker", "valid = Signal(2)", "valid = Signal(2, reset_less=True)", RESET),
    "erasures keep their weight": ("frontend/points", "Mux(points.read_data[-1], 0, weight)", "weight", TABLES),
    "a bad packet's positions stay listed": ("frontend/points", 'clear.eq(fsm.ongoing("idle"))', "clear.eq(banks.commit)", TABLES),
    "every lane takes the first erasure": ("frontend/erasures", "is_factor=beat.is_factor & has_factor", "is_factor=beat.is_factor", TABLES),
    "a lane keeps its factor": ("frontend/erasures", " & ~beat.ends_pass", "", TABLES),
    "a weight is handed to the next position": ("frontend/erasures", "has_factor & ~beat.ends_position", "has_factor", TABLES),
    "every pass begins from the fixed weights": ("frontend/erasures", "first_pass.eq(0)", "first_pass.eq(1)", TABLES),
    "an idle turn takes an erasure": ("frontend/erasures", " & (turn < config.erasures_per_pass)", "", TABLES),
    "a third word claims a bank of sums": ("frontend/power_sums", "word.valid & ~claimed[1]", "word.valid", TABLES),
    "binomials stand still": ("frontend/tables", "add(field, higher, lower)", "lower", TABLES),
    "the higher bands take every family": ("frontend/tables", "Mux(table.is_band_0, binomial, 0)", "binomial", TABLES),
    "a stride passes the period": ("frontend/tables", "(stride - 1) % period + 1", "stride", TABLES),
    "erasures leave the divisor's start": ("frontend/tables", "times(descriptor.erasures, self._config.weights.families)", "0", TABLES),
}  # fmt: skip
