"""Faults to plant in the diagonal engine."""

LISTS = "hdl/test_lists.py", "test_assorted_words and diagonals"
ROUNDS = "hdl/test_steps.py", "of_the_diagonals and 9"
MANY_PASSES = "hdl/test_steps.py", "of_the_diagonals and 1 and lanes and not 9 and not 40"
ALONE = "hdl/test_steps.py", "holds_one_word"
DIVIDER = "hdl/fia/diagonals/test_divider.py", "quotient"
RESET = "hdl/test_streams.py", "reset_on_any_cycle and diagonals"
STALL = "hdl/test_streams.py", "stall_backs_up and diagonals"

FAULTS = {
    "a T acts on a stale discrepancy": ("fia/diagonals/decider", " & (weight != sweep.round)", "", ROUNDS),
    "equal degrees change places": ("fia/diagonals/decider", "(a_weight > weight)", "(a_weight >= weight)", ROUNDS),
    "later chunks forget the step": ("fia/diagonals/decider", "kept.write(first,", "kept.write(1,", MANY_PASSES),
    "a T ends a row early": ("fia/diagonals/planner", "sweep.round - phase.height", "sweep.round + 1 - phase.height", LISTS),
    "a T begins a row late": ("fia/diagonals/planner", "w <= number for", "w < number for", LISTS),
    "a round comes back late": ("fia/diagonals/planner", "loop - QUEUED - PLANNED", "loop - QUEUED - PLANNED + 1", ROUNDS),
    "every round plans early": ("fia/diagonals/sequencer", "Mux(early, begins_pass, ends_pass)", "begins_pass", LISTS),
    "the last T of a pass is not stored": ("fia/diagonals/stores", "Mux(stores, self.t, self.operand)", "self.operand", LISTS),
    "choosing Q moves the window": ("fia/diagonals/stores", " & ~at.phase[age].is_choose", "", LISTS),
    "a bank is written while in use": ("fia/diagonals/engine", "room.eq(descriptors.i.ready)", "room.eq(1)", STALL),
    "Q's rows ignore reset": ("fia/diagonals/readout", '"sending", reset=True', '"sending"', RESET),
    "D is another word's": ("fia/diagonals/decider", "Mux(at.sweep[1].begins_round, state.inverse,", "Mux(0, state.inverse,", ROUNDS),
    "the quiet T wakes late": ("fia/diagonals/planner", "self.nominal < phase.wakes_after", "self.nominal <= phase.wakes_after", ROUNDS),
    "erasures leave the quiet T asleep": ("fia/diagonals/planner", "self.nominal < phase.wakes_after", "at.sweep[DECIDED].round < phase.wakes_after", ROUNDS),
    "erasures leave the first round": ("fia/diagonals/engine", "if earliest < start:", "if False:", ROUNDS),
    "the erased rows are another word's": ("fia/diagonals/planner", "erased.read(at.sweep[0].context)", "erased.read(0)", ROUNDS),
    "a context is taken twice": ("fia/diagonals/planner", " & ~busy.bit_select(context, 1)", "", MANY_PASSES),
    "a lone word's state is overwritten": ("fia/diagonals/planner", "~self.running if is_alone else 1", "1", ALONE),
    "a band keeps the last one's A": ("fia/diagonals/stores", "| at.phase[age].is_finish", "| ~at.phase[age].is_start", ROUNDS),
    "a lone T's sum is stale": ("fia/diagonals/engine", "following.begins_pass & following.ends_pass", "0", ROUNDS),
    "band 0 has no zeros": ("fia/diagonals/syndrome_store", " & on_stride", "", ROUNDS),
    "the divisor is another word's": ("fia/diagonals/readout", "self.divisor.bank.eq(bank)", "self.divisor.bank.eq(0)", ROUNDS),
    "Q0 has a later pass's discrepancy": ("fia/diagonals/readout", "at.sweep[age - 1].begins_round", "1", MANY_PASSES),
    "a Q is sent twice": ("fia/diagonals/readout", "bit_select(oldest, 1) & ~sent", "bit_select(oldest, 1)", ROUNDS),
    "the divisor keeps its first term": ("fia/diagonals/divider", "feeding & ~begins", "feeding", DIVIDER),
    "the divisor is added": ("fia/diagonals/divider", "negated(field, self.divisor)", "self.divisor", DIVIDER),
    "a strand begins from the last": ("fia/diagonals/divider", "first_pass.eq(last_pass)", "first_pass.eq(0)", DIVIDER),
}  # fmt: skip
