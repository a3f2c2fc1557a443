"""What only a simulation has: the stages' assertions, and noise where a RAM promises nothing.

A stage states an invariant as `m.d.sync += Assert(condition, "what went wrong")`. A public
component ends its `elaborate` with `return for_users(m, platform)`, which leaves all this out
unless the platform asks for it. A block that is simulated alone always has it.
"""

from dataclasses import dataclass
from typing import Any

from amaranth import Elaboratable, Fragment
from amaranth.hdl._xfrm import StatementTransformer

from .ports import Platform


@dataclass
class Target:
    """A platform of our own, which says whether the design is for a simulator."""

    checks: bool


def wants_checks(platform: Platform) -> bool:
    return platform is None or (isinstance(platform, Target) and platform.checks)


def for_users(design: Elaboratable, platform: Platform) -> Elaboratable | Fragment:
    """The design elaborated without checks, unless a `Target` wants them.

    nextpnr refuses an assertion, and Verilog-2005 has none. With no platform at all, the user
    may be converting the design just as well as simulating it.
    """
    if isinstance(platform, Target) and platform.checks:
        return design
    fragment = Fragment.get(design, Target(checks=False) if platform is None else platform)
    _strip(fragment)
    return fragment


class _WithoutAssertions(StatementTransformer):
    def on_Property(self, stmt: Any) -> Any:
        return []


def _strip(fragment: Any) -> None:
    for domain, statements in list(fragment.statements.items()):
        fragment.statements[domain] = _WithoutAssertions().on_statements(statements)
        if not fragment.statements[domain]:  # Amaranth expects a statement in every domain
            del fragment.statements[domain]
    for part, _, _ in fragment.subfragments:
        _strip(part)
