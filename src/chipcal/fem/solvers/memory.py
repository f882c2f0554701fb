"""Refuse a model that would not fit in memory, before any is spent on it."""

import contextlib
from pathlib import Path

import psutil

from chipcal.specimen.errors import refuse

MAX_UNKNOWNS = 3_000_000
# Peak use in the benchmarks, rounded up.
_BYTES_PER_UNKNOWN = {2: 2500, 3: 6000}

# A direct factorisation of a solid takes this many times more.
DIRECT_FACTOR = 5


def unknowns_that_fit(dim: int) -> int:
    """Return the size of the largest model that this machine can solve now."""
    available = psutil.virtual_memory().available
    # A container's limit does not show in the machine's figures.
    with contextlib.suppress(OSError, ValueError):
        available = min(available, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(MAX_UNKNOWNS, int(available / _BYTES_PER_UNKNOWN[dim]))


def require_memory(unknowns: float, dim: int, key: str = "tolerance") -> None:
    """Refuse, by the key that asked for it, a model with too many unknowns."""
    limit = unknowns_that_fit(dim)
    if unknowns > limit:
        about = float(f"{unknowns:.2g}")
        raise refuse(
            key,
            f"this needs about {about:,.0f} unknowns, and memory allows {limit:,} "
            f"(never more than {MAX_UNKNOWNS:,}). Ask for a coarser model.",
        )
