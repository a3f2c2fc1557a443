"""Faults to plant in the soft core."""

SORTS = "hdl/soft/test_dealing.py", "the_sort or the_ranker"
DEALER = "hdl/soft/test_dealing.py", "the_dealer"
FRACTIONS = "hdl/soft/test_front.py", "test_fractions"
TRIAL_SUMS = "hdl/soft/test_front.py", "test_syndromes"
SCORES = "hdl/soft/test_trial_checker.py", "first_trial"
SOFT_CORE = "hdl/soft/test_core.py", "exhaustive or bad_packets or reset"

FAULTS = {
    "soft: equal keys change places": ("soft/sorter", "Cat(~earlier, key)", "Cat(earlier, key)", SORTS),
    "soft: a short packet is padded with symbols": ("soft/ranker", '{"erased": 1}})', '{"erased": 0}})', SORTS),
    "soft: a verdict outlives its word": ("soft/ranker", ", verdict.eq(0)]", "]", SORTS),
    "soft: erasures are dealt to early": ("soft/dealer", "Cat(key, ranked.erased)", "key", DEALER),
    "soft: noise runs on from word to word": ("soft/dealer", 'trial, fsm.ongoing("next word")', "trial, begun & ~reading", DEALER),
    "soft: noise does not grow": ("soft/dealer", "trial[d:].any()", "trial[d]", DEALER),
    "soft: an answered word goes on": ("soft/dealer", " | (unanswered == 0)", "", DEALER),
    "soft: a point is divided by its own root": ("soft/fractions", "difference != 0 and not first", "not first", FRACTIONS),
    "soft: a lane keeps its root": ("soft/fractions", "m.Elif(item.end)", "m.Elif(item.end & item.first)", FRACTIONS),
    "soft: terms leak into the next point": ("soft/syndromes", "Mux(term.more, term.value, 0)", "term.value", TRIAL_SUMS),
    "soft: a binomial is left out": ("soft/syndromes", "comb(each.table.power, each.table.band)", "1", TRIAL_SUMS),
    "soft: an erasure scores": ("soft/checker", "received.erased | differs", "differs", SCORES),
    "soft: a later trial adds to the list": ("soft/checker", "found | ticket.last", "ticket.last", SCORES),
    "soft: a refused word's candidates are loaded": ("soft/checker", " & ~Value.cast(ticket.verdict).any()", "", SCORES),
    "soft: a failure names a trial": ("soft/checker", "Mux(found, ticket.trial, 0)", "ticket.trial", SCORES),
    "soft: tickets overflow": ("soft/dealer", "self.dealt.ready & tickets.i.ready", "self.dealt.ready", SOFT_CORE),
    "soft: a lane's sum ignores reset": ("soft/syndromes", 'name=f"{name}_sum")', 'name=f"{name}_sum", reset_less=True)', SOFT_CORE),
}  # fmt: skip
