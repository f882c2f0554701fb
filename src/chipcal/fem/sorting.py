"""NumPy's `argsort` and `unique` for whole numbers, several times as fast on large arrays."""

import numpy as np

from chipcal.meshes.mesh import Array


def sort_with_order(keys: Array) -> tuple[Array, Array]:
    """Return keys that are not negative in order, and where each came from. Ties keep their order.

    >>> [part.tolist() for part in sort_with_order(np.array([7, 2, 7, 0]))]
    [[0, 2, 7, 7], [3, 1, 0, 2]]
    """
    bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 63:
        order = np.argsort(keys, kind="stable")
        return keys[order], order
    # A plain sort is the fastest, so each key carries its place in its low bits.
    packed = np.left_shift(keys, bits, dtype=np.int64)
    packed |= np.arange(len(keys))
    packed.sort()
    return packed >> bits, packed & ((1 << bits) - 1)


def opens_run(ordered: Array) -> Array:
    """Return a mask of the keys that differ from the one before."""
    new = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=new[1:])
    return new


def distinct(keys: Array) -> tuple[Array, Array]:
    """Return the distinct keys in order, and each key's place among them."""
    ordered, order = sort_with_order(keys.ravel())
    new = opens_run(ordered)
    places = np.empty(len(order), np.intp)
    places[order] = np.cumsum(new) - 1
    return ordered[new], places.reshape(keys.shape)
