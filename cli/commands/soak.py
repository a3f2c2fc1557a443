"""`rslist soak`."""

from argparse import Namespace
from random import Random

from ...model.decoding.parameters import Parameters
from ...model.decoding.references import classical_configurations, reference_configurations
from ...model.errors import InputError
from ...model.kinds.random_designs import random_design
from ...sim.soak import soak as compare
from ...sim.soak import soak_sent
from ..code_flags import (
    HARDWARE_FLAGS,
    decoder_flags,
    hardware_from,
    names_a_code,
    parameters_from,
    refuse,
)
from ..console import counted, notice, print_json, print_table
from ..wordfiles.words import word_text


def configurations(args: Namespace) -> dict[str, Parameters]:
    """The decoder that the flags name, or else the reference ones."""
    if names_a_code(args):
        params = parameters_from(args)
        name = args.code or f"gf{params.code.field.order}"
        return {f"{name}-{params.kind.tag}": params}
    only_lists = args.scan == "columns" or getattr(args, "sent", False)
    others = {} if only_lists else classical_configurations()
    references = (reference_configurations() | others).items()
    hardware = hardware_from(args) | {f: getattr(args, f, False) for f in ("best", "message_only")}
    if hardware["message_only"]:
        references = [(name, p) for name, p in references if None not in p.code.message_places]
    return {name: params.replace(**hardware) for name, params in references}


def _drawn(args: Namespace) -> dict[str, Parameters]:
    """Random designs, each under the flags that choose it again."""
    other = "--designs, which draws the code, the decoder and the hardware"
    if names_a_code(args):
        raise InputError(f"flags that choose a decoder do not go with {other}")
    refuse(args, (*HARDWARE_FLAGS, "best", "message_only"), other)
    rng = Random(args.seed)
    designs = (random_design(rng) for _ in range(args.designs))
    return {decoder_flags(params): params for params in designs}


def soak(args: Namespace) -> int:
    chosen, rows = _drawn(args) if args.designs else configurations(args), []
    if args.sent:
        refuse(args, ("best", "message_only"), "--sent, which looks for the codeword in a list")
        refuse(args, ("designs",), "--sent, which takes only a list decoder")
        if not all(params.kind.is_guruswami_sudan for params in chosen.values()):
            raise InputError("--sent takes only a list decoder: choose one with --radius")
    check = soak_sent if args.sent else compare
    fault = "what was sent is not listed for" if args.sent else "hardware and model differ on"
    for turn, (name, params) in enumerate(chosen.items()):
        count = (args.words + turn) // len(chosen)
        notice(f"{name}: comparing {count:,} words")
        differing = 0
        for word in counted(check(params, count, args.seed), count):
            if word is not None:
                differing += 1
                notice(f"{name}: {fault} {word_text(word)}")
        rows.append({"configuration": name, "words": count, "differing": differing})
    if args.json:
        print_json({"seed": args.seed, "configurations": rows})
    else:
        print_table(list(rows[0]), (list(row.values()) for row in rows))
    return 1 if any(row["differing"] for row in rows) else 0
