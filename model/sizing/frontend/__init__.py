"""The size and timing of the stages before the FIA. An engine needs only their `Table`."""

from .tables import Table

__all__ = ["Table"]
