"""A generator of FPGA list decoders for Reed-Solomon codes.

The public interface is in `rslist.model`, `rslist.hdl`, `rslist.sim` and `rslist.boards`.
"""

from importlib.metadata import version as _version

__version__ = _version("rslist")
