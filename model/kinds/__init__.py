"""The kinds of decoder. To add one, write a `Kind` and enter it in KINDS."""

from .chase import ChaseKind
from .classical import ClassicalKind, InterleavedKind
from .kind import Kind
from .list import ListKind
from .soft import SoftKind

#: A decoder is of the first kind that its flags ask for.
KINDS: tuple[type[Kind], ...] = (ChaseKind, SoftKind, InterleavedKind, ClassicalKind, ListKind)
