"""Faults to plant in the key-equation decoder, the band and the encoder."""

SOLVER = "hdl/classical/test_solver.py", "one_hankel"
BAND = "hdl/band/test_solver.py", "vertical_band"
SUMS = "hdl/classical/test_stages.py", "syndromes_and_erasures"
FORNEY = "hdl/classical/test_stages.py", "forneys_formula"
REORDER = "hdl/frames/test_stores.py", "another_order"
WORDS = "hdl/classical/test_core.py", "lengths"
FRAMES = "hdl/classical/test_core.py", "frames and not prime"
ENCODER = "hdl/encoder/test_encoder.py", "every_cycle or wrong_lengths"
WIDE = "hdl/classical/test_wide.py", "no_traffic or bad_packets or held_up"
KEEP = "hdl/classical/test_wide.py", "tkeep"
WIDE_ENCODER = "hdl/encoder/test_encoder.py", "wide_beats"

FAULTS = {
    "key equation: a tie does not store": ("classical/solver", '"nonzero") & ~gap[-1]', '"nonzero") & (gap > 0)', SOLVER),
    "key equation: the array wraps round": ("classical/solver", "Mux(clock.last_chunk, top,", "Mux(0, top,", SOLVER),
    "key equation: the radius is ignored": ("classical/solver", "~gap[-1] & within", "~gap[-1]", WORDS),
    "key equation: a band's locator need not be unique": ("band/solver", "unique.all() & within", "within", BAND),
    "key equation: the band keeps the last frame": ("band/solver", "ram.read_keep.eq(rounds != 0)", "ram.read_keep.eq(1)", BAND),
    "key equation: the band stores an erasure": ("band/solver", "kept = Mux(erasing, 0,", "kept = Mux(0, 0,", BAND),
    "key equation: a dropped packet's erasures stay": ("classical/erasures", "Mux(listing.forget, committed, following)", "following", SUMS),
    "key equation: sums are overwritten": ("classical/syndromes", "(room | ~completes)", "1", SUMS),
    "key equation: a gap is taken for a plain step": ("classical/sums", "field.pow(base, -stride)", "field.inv(base)", SUMS),
    "key equation: too few roots will do": ("classical/search", "(total == delay", "(total <= delay", FORNEY),
    "key equation: the zero locator keeps its error": ("classical/forney", "Mux(visit.last, rest, change)", "change", FORNEY),
    "key equation: an erasure counts as corrected": ("classical/forney", "changes) & ~received.erased", "changes)", WORDS),
    "key equation: a long frame passes": ("frames/framer", "fits.eq(~overlong & (word", "fits.eq((word", REORDER),
    "key equation: only the last word erases a column": ("frames/framer", "erased = column_erased | out.symbol.erased", "erased = out.symbol.erased", FRAMES),
    "key equation: no word falls back": ("band/collaborator", "outcomes.o.payload & replay.reading", "replay.reading", FRAMES),
    "key equation: a failed word is counted": ("classical/sender", "Mux(decoded, distance, 0)", "distance", FRAMES),
    "key equation: a stall overruns the sender": ("classical/word_decoder", "search.room.eq(self.room)", "search.room.eq(1)", WORDS),
    "key equation: the search ignores reset": ("classical/search", '"valid", reset=True', '"valid"', WORDS),
    "wide: a spare lane can be a root": ("classical/search", 'roots &= delay(m, used, latency + 1, "used")', "pass", WIDE),
    "wide: a spare lane is read": ("frames/framer", "masked(beat.symbol.data, used)", "beat.symbol.data", WIDE),
    "wide: a lane's quotient is not scaled": ("classical/forney", "field.div(scale, a)", "field.inv(a)", WIDE),
    "wide: a shared term lacks a bit": ("lib/networks", "shared.append((group, users))", "shared.append((group[:3], users))", WIDE),
    "wide: a beat's later erasures are lost": ("classical/erasures", "marks.eq(others)", "marks.eq(0)", WIDE),
    "wide: an erasure waits behind a bubble": ("classical/erasures", "Mux(advance, others, marks) == 0", "advance & (others == 0)", WIDE),
    "wide: every solver lists the erasures": ("classical/solvers", "self.listing.add & (listed == i)", "self.listing.add", WIDE),
    "wide: a first syndrome of 0 is stored": ("classical/solver", "return first != 0 if", "return Const(1) if", WIDE),
    "wide: a full count of runts wraps round": ("classical/verdicts", "runts.all() | dry", "dry", WIDE),
    "wide: a stalled status loses a beat": ("stream_decoder", "result.is_data & ~ahead", "result.is_data", WIDE),
    "wide: a hole in tkeep passes": ("frames/framer", "~had_hole & unbroken", "unbroken", KEEP),
    "wide: a message keeps a lane of parity": ("frames/stripper", "out.data.eq(masked(beat.data, keep))", "out.data.eq(beat.data)", WIDE),
    "wide: a low-first message ends late": ("frames/stripper", "beat.last | ~later_used[lanes]", "beat.last", WIDE),
    "wide encoder: the last remainder stays": ("encoder/wide", "Mux(fresh, 0, remainder)", "remainder", WIDE_ENCODER),
    "wide encoder: spare lanes count as zeros": ("encoder/wide", "following = _lowered(following, bits, spare)", "pass", WIDE_ENCODER),
    "wide encoder: a spilt symbol is lost": ("encoder/wide", "spills = beat.last & beat.keep[staying]", "spills = Const(0)", WIDE_ENCODER),
    "encoder: parity is fed back": ("encoder/coders", "Mux(parity, 0, highest if", "Mux(0, 0, highest if", ENCODER),
    "encoder: a message is added to the last": ("encoder/coders", "[Cat(lines).eq(0), finished.eq(0)]", "finished.eq(0)", ENCODER),
}  # fmt: skip
