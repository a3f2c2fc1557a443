"""`rslist trace` and `rslist figures`."""

from argparse import Namespace
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

from ...model.algebra.poly import trim
from ...model.codes.code import Word
from ...model.codes.sample_words import noisy_words
from ...model.decoding.classical import key_equation, syndromes
from ...model.decoding.decoder import interpolate
from ...model.decoding.fia import Trace, fia
from ...model.decoding.parameters import Parameters
from ...model.decoding.references import paper_code
from ...model.errors import InputError
from ...model.sizing.limits import check_hardware
from ...tools.folders import staged, staged_file
from ..advice import too_many_erasures
from ..code_flags import parameters_from, refuse
from ..console import notice, print_files, print_json, print_lines, print_table
from ..reception import words_for
from ..wordfiles.words import open_words


def trace(args: Namespace) -> int:
    refuse(
        args,
        ("interleave", "variable_length", "symbols"),
        "trace, which follows the list decoder's FIA",
    )
    given = parameters_from(args)
    params = given.kind.with_trials(1).replace(scan=args.scan or given.kind.scans[-1])
    title = f"{given}, trial 0" if given.trials > 1 else str(given)
    if params.scan == "diagonals":
        other = "--scan diagonals, only with --scan columns"
        other = other if "columns" in given.kind.scans else f"the {given.kind.title}"
        refuse(args, ("plain", "power_series"), other)
    if args.vcd:
        refuse(args, ("plain", "power_series"), "--vcd: the hardware does not work that way")
        check_hardware(params)
    with open_words(args, params.code.field, params.code.n) as file:
        word = next(words_for(params, args, file), None)
    if word is None:
        raise InputError("there is no word to trace")
    word = params.check_word(word)
    if args.plain or args.power_series:
        adapted = not args.plain
        found = interpolate(params, word, adapted=adapted, power_series=args.power_series)
    else:
        found = params.kind.trace(word)
    if args.plot:
        from ..plots import plot_traces

        plot_traces(args.plot, {title: found})
    if args.vcd:
        notice("simulating in Amaranth for the waveform, which takes a while")
        _write_waveform(args.vcd, params, word)

    pointers = [(*found.columns[step.column], *found.rows[step.row]) for step in found.steps]
    names = "nu", "mu", "theta", "kappa"
    if args.json:
        steps = [asdict(step) | dict(zip(names, at)) for step, at in zip(found.steps, pointers)]
        print_json({"columns": found.columns, "rows": found.rows, "steps": steps, "q": found.q})
        return 0
    print_lines(
        f"{title}: {len(found.rows)} rows, {len(found.columns)} columns, {len(found.steps)} steps\n"
    )
    print_table(
        ("column", "row", *names, "discrepancy", "action", "cycle"),
        (
            (s.column, s.row, *at, s.discrepancy, s.action, s.cycle)
            for s, at in zip(found.steps, pointers)
        ),
    )
    if found.q is None:
        cause = too_many_erasures(params, word)
        cause = f"word {cause}" if cause else "reduced system has no solution"
        print_lines(f"\nThe {cause}, so the list is empty.")
        return 0
    print_lines("\nQ, a line for each power of y, constant first:")
    for power, coefficients in enumerate(found.q):
        print_lines(f"  y^{power}: {' '.join(map(str, trim(coefficients) or [0]))}")
    return 0


def _write_waveform(path: Path, params: Parameters, word: Word) -> None:
    from ...sim.native import AmaranthPorts

    with staged_file(path) as scratch, closing(AmaranthPorts(params, vcd=scratch)) as ports:
        ports.send(params.kind.ports.beats(word))
        ports.drain()


def paper_figures() -> dict[str, dict[str, Trace]]:
    """For each file, the traces that it shows. Each word has as many errors as its radius."""
    code = paper_code()
    words = {errors: noisy_words(code, errors, 1, seed=1)[0] for errors in (6, 7, 8)}
    hankel = key_equation(code, [syndromes(code, words[6])], 6)
    sudan, guruswami_sudan = (
        interpolate(Parameters(code, radius=radius), words[radius], power_series=True)
        for radius in (7, 8)
    )
    return {
        "hankel.png": {"Plain FIA": fia(hankel, adapted=False), "Adapted FIA": fia(hankel)},
        "sudan.png": {"Sudan: radius 7, s=1, l=2": sudan},
        "guruswami-sudan.png": {"Guruswami-Sudan: radius 8, s=2, l=4": guruswami_sudan},
    }


def figures(args: Namespace) -> int:
    from ..plots import plot_traces

    drawn = paper_figures()
    with staged(args.output, notice) as scratch:
        for name, traces in drawn.items():
            plot_traces(scratch / name, traces)
    print_files(args.output, drawn, as_json=args.json)
    return 0
