"""Faults to plant in Chase's decoder."""

RING = "hdl/chase/test_rounds.py", "ring"
CHAIN = "hdl/chase/test_rounds.py", "chain"
WORDS = "hdl/chase/test_core.py", "lengths or second_choice"

FAULTS = {
    "chase: the pivot is the longer row": ("chase/stage", "(head.gap < 0)", "(head.gap > 0)", RING),
    "chase: a void round loses a row": ("chase/stage", "head.values.w | void", "head.values.w", RING),
    "chase: a factor cancels its own choices": ("chase/stage", "spared | is_own", "spared", RING),
    "chase: a missing test position counts": ("chase/feeder", "step.of_test & ~test.used", "step.of_test & 0", RING),
    "chase: trials are in binary order": ("chase/chain", "trial ^ (trial >> 1)", "trial", CHAIN),
    "chase: an earlier word's success stops this one": ("chase/chain", "self.found & (undecided == 1)", "self.found", WORDS),
    "chase: of equals the earlier is less sure": ("chase/ranker", "new.reliability <= place", "new.reliability < place", WORDS),
    "chase: the last word's test positions stay": ("chase/ranker", "place.test.used & ~ended", "place.test.used", WORDS),
    "chase: a root may lie in the filling": ("chase/intake", "taken, beat.marked | padding)", "taken, beat.marked)", WORDS),
    "chase: a root may be erased": ("chase/intake", "taken, beat.marked | padding)", "taken, padding)", WORDS),
    "chase: only the last position's roots are masked": ("chase/judge", "solved & ~spoilt & ~excluded", "solved & ~excluded", WORDS),
    "chase: a locator need not be unique": ("chase/judge", "(entry.gap != 0) & ~self.ticket.faulty", "~self.ticket.faulty", WORDS),
    "chase: a bad second choice passes": ("chase/replay", "flipped | is_outside", "flipped", WORDS),
    "chase: the distance is from the trial's word": ("chase/recount", "Mux(kept.flipped, late.corrected != kept.first, late.wrong)", "late.wrong", WORDS),
    "chase: the distance overflows": ("classical/sender", "design.matrix.redundancy + flips", "design.matrix.redundancy - 1", WORDS),
}  # fmt: skip
