"""Faults to plant in the soft core."""

SORTS = "hdl/soft/test_dealing.py", "the_sort or the_ranker"
DEALER = "hdl/soft/test_dealing.py", "the_dealer"
FRACTIONS = "hdl/soft/test_front.py", "test_fractions"
TRIAL_SUMS = "hdl/soft/test_front.py", "test_syndromes"
SCORES = "hdl/soft/test_trial_checker.py", "first_trial"
PICKS = "hdl/soft/test_dealing.py", "the_picker"
CONFIRMS = "hdl/soft/test_confirm.py", "exhaustive or bad_packets"
SOFT_CORE = "hdl/soft/test_core.py", "exhaustive or bad_packets or reset"

FAULTS = {
    "soft: equal keys change places": ("soft/sorter", "Cat(~earlier, key)", "Cat(earlier, key)", SORTS),
    "soft: a short packet is padded with symbols": ("soft/ranker", '{"erased": 1}})', '{"erased": 0}})', SORTS),
    "soft: a verdict outlives its word": ("soft/ranker", ", verdict.eq(0)]", "]", SORTS),
    "soft: erasures are dealt to early": ("soft/dealer", "Cat(key, ranked.erased)", "key", DEALER),
    "soft: noise runs on from word to word": ("soft/dealer", 'fsm.ongoing("next trial") & (trial == 0)', 'fsm.ongoing("next trial") & (trial == 0) & ~schedule.reading[0]', DEALER),
    "soft: noise does not grow": ("soft/dealer", "trial[d:].any()", "trial[d]", DEALER),
    "soft: an answered word goes on": ("soft/schedule", " | (oldest == following)", "", DEALER),
    "soft: a word that was left is forgotten": ("soft/schedule", "missed.eq(ticket.left)", "missed.eq(0)", DEALER),
    "soft: a word is judged out of turn": ("soft/schedule", "ticket.bank == oldest[:-1]", "1", DEALER),
    "soft: a failure teaches nothing": ("soft/schedule", "hopeful.eq(0), ", "", DEALER),
    "soft: an unanswered word is overwritten": ("soft/schedule", "[current, oldest] if", "[current] if", SOFT_CORE),
    "soft: late noise is not doubled": ("soft/dealer", "Cat(0, noise), noise)", "noise, noise)", DEALER),
    "soft: the picker swaps equal keys": ("soft/picker", "Cat(new.key, 0) < Cat", "Cat(new.key, 0) <= Cat", PICKS),
    "soft: the picker keeps its row": ("soft/picker", "used.eq(0)", "used.eq(used)", PICKS),
    "soft: evidence at the bar is too little": ("soft/checker", "-self.bar", "-self.bar - 1", CONFIRMS),
    "soft: an erasure gives evidence": ("soft/checker", "reencoder.valid & ~received.erased", "reencoder.valid", CONFIRMS),
    "soft: a second choice weighs as a first": ("soft/checker", "weight.eq(received.second_weight)", "weight.eq(received.first_weight)", CONFIRMS),
    "soft: weights go by position": ("soft/dealer", "kept, placed.payload.index)", "kept, item.position)", CONFIRMS),
    "soft: every word has second choices": ("soft/ranker", "~erased & (second != beat.data)", "~erased", CONFIRMS),
    "soft: a second choice may lie outside the field": ("soft/ranker", "[: 1 + config.has_seconds]", "[:1]", CONFIRMS),
    "soft: a point is divided by its own root": ("soft/fractions", "difference != 0 and not first", "not first", FRACTIONS),
    "soft: a lane keeps its root": ("soft/fractions", "m.Elif(item.end)", "m.Elif(item.end & item.first)", FRACTIONS),
    "soft: terms leak into the next point": ("soft/syndromes", "Mux(term.more, term.value, 0)", "term.value", TRIAL_SUMS),
    "soft: a binomial is left out": ("soft/syndromes", "comb(each.table.power, each.table.band)", "1", TRIAL_SUMS),
    "soft: an erasure scores": ("soft/checker", "received.erased | differs", "differs", SCORES),
    "soft: a later trial adds to the list": ("soft/checker", "found | ticket.last", "ticket.last", SCORES),
    "soft: a refused word's candidates are loaded": ("soft/checker", " & ~Value.cast(ticket.verdict).any()", "", SCORES),
    "soft: a failure names a trial": ("soft/checker", "Mux(found, ticket.trial, 0)", "ticket.trial", SCORES),
    "soft: tickets overflow": ("soft/dealer", "self.dealt.ready & schedule.room", "self.dealt.ready", SOFT_CORE),
    "soft: a lane's sum ignores reset": ("soft/syndromes", 'name=f"{name}_sum")', 'name=f"{name}_sum", reset_less=True)', SOFT_CORE),
}  # fmt: skip
