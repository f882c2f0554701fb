"""A plate in its supports on one mesh, factorised once for any forces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from chipcal.fem.elements.assembly import block_rows, constrained
from chipcal.fem.models.plate.loading import Force, Hold
from chipcal.fem.models.plate.space import PlateSpace
from chipcal.fem.solvers.cholesky import factorise
from chipcal.fem.solvers.contact import UnheldError, contact_forces
from chipcal.meshes.mesh import Array
from chipcal.specimen import InputError, SolveError

# Supports within about this share of the board's size from a line cannot stop it turning there.
_IN_LINE = 1e-4
_IMBALANCE_LIMIT = 1e-4
MAX_TOUCHING = 6000
_FREE = "the board is free to move"


@dataclass(frozen=True)
class Bent:
    """The unknowns as (node, 3), and the downward force of each hold."""

    values: Array
    forces: Array


class HeldPlate:
    """Firm holds fix unknowns. The others are conditions on the deflection, one a row.

    Their forces join the matrix as further nodes that are not eliminated, so that the
    factorisation leaves the flexibility between them.
    """

    def __init__(self, space: PlateSpace, section: Array, holds: Sequence[Hold]) -> None:
        self.space, self.holds, count = space, holds, len(space.nodes)
        self._size = float(np.ptp(space.nodes, axis=0).max())
        self._flexibility = self._size**2 / section[0, 0]
        self._fix_firm_holds()
        self._list_conditions()
        self._find_free_motions()
        self._half = _bordered(space.half_blocks(section), self._rows, count)
        added = self._half.shape[0] // 3 - count
        points = np.pad(space.nodes, ((0, added), (0, 0)))
        cut = constrained(self._half, np.pad(self._fixed, ((0, added), (0, 0))))
        self._factors = factorise(cut, points, np.arange(len(points)) >= count)

    def _fix_firm_holds(self) -> None:
        count = len(self.space.nodes)
        self._fixed, self._levels = np.zeros((count, 3), bool), np.zeros((count, 3))
        self._fixed_by = np.full(count, len(self.holds))
        for index, hold in enumerate(self.holds):
            if hold.is_firm:
                nodes = self.space.nodes_of(hold)
                self._fixed[nodes, : 3 if hold.grip == "clamp" else 1] = True
                self._levels[nodes, 0], self._fixed_by[nodes] = hold.level, index

    def _list_conditions(self) -> None:
        """Two-way conditions come first. Those from below are turned, so that each pushes."""
        space = self.space
        each_node = sparse.eye_array(len(space.nodes), format="csr")
        rows, owners = [each_node[:0]], []
        for index, hold in sorted(enumerate(self.holds), key=lambda pair: pair[1].grip != "hinge"):
            if not hold.is_firm:
                found = space.mean_over(hold) if hold.even else each_node[space.nodes_of(hold)]
                rows.append(-found if hold.grip == "below" else found)
                owners += [index] * found.shape[0]
        if len(owners) > MAX_TOUCHING:
            raise InputError(
                f"pins, and lines that can lift off, touch the mesh at {len(owners):,} points, and "
                f"the limit is {MAX_TOUCHING:,}. Hinge some lines, or raise the tolerance."
            )
        self._rows, self._owners = sparse.vstack(rows, "csr"), np.array(owners, int)
        self._signs = np.array([-1.0 if self.holds[n].grip == "below" else 1.0 for n in owners])
        self._two_way = sum(self.holds[n].grip == "hinge" for n in owners)

    def _find_free_motions(self) -> None:
        """As many further points are fixed as motions are left; balanced forces pass them by."""
        arms = (self.space.nodes - self.space.nodes.mean(axis=0)) / self._size
        motions = np.zeros((len(arms), 3, 3))
        motions[:, 0, 0], motions[:, 0, 1:], motions[:, 1:, 1:] = 1, arms, -np.eye(2)
        motions = motions @ _unresisted(motions[self._fixed])
        motions[:, 1:] /= self._size
        self._motions = motions
        if _unresisted(self._rows @ motions[:, 0]).size:
            raise InputError(
                f"{_FREE}. It needs a clamp, or supports at three places that are not in one line."
            )
        if free := motions.shape[2]:
            self._fixed[linalg.qr(motions[:, 0].T, mode="r", pivoting=True)[1][:free], 0] = True

    def bend(self, forces: Sequence[Force]) -> Bent:
        """Return the plate under these forces and the holds' levels."""
        size, conditions = self._fixed.size, len(self._owners)
        applied, start = np.zeros((2, self._half.shape[0]))
        for each in forces:
            applied[:size:3] += each.force * self.space.mean_over(each).toarray()[0]
        levels = np.array([hold.level for hold in self.holds])[self._owners]
        applied[size : size + conditions] = self._signs * levels
        start[:size] = self._levels.ravel()
        load = applied - self._times(start) if start.any() else applied.copy()
        load[:size] *= ~self._fixed.ravel()
        kept, travel = np.zeros(len(load) - size), np.zeros(0)
        if conditions:
            pushing, travel = self._touch(load, applied[:size:3])
            kept[:conditions] = -pushing
        solved = start + self._factors.solve(load, lambda _: kept)

        firm = np.bincount(
            self._fixed_by, (self._times(solved) - applied)[:size:3], len(self.holds) + 1
        )
        touching = np.bincount(self._owners, -self._signs * kept[:conditions], len(self.holds))
        found = firm[:-1] + touching
        total = abs(found).sum() + abs(applied[:size]).sum()
        reach = max(abs(hold.level) for hold in self.holds) / self._flexibility
        # The last entry is what acts where nothing holds the plate.
        if not abs(firm[-1]) <= _IMBALANCE_LIMIT * (total + reach):
            raise SolveError(f"The plate is out of balance by {firm[-1]:.2g} of {total:.2g} N.")
        return Bent(solved[:size].reshape(-1, 3) + self._motions @ travel, found)

    def _touch(self, load: Array, applied: Array) -> tuple[Array, Array]:
        used, lifts = slice(len(self._owners)), self._motions[:, 0]
        flexibility, gaps = -self._factors.remainder[used, used], -self._factors.condense(load)
        motions, drive = self._rows @ lifts, applied @ lifts
        try:
            return contact_forces(
                flexibility, gaps[used], self._two_way, motions, drive, self._flexibility
            )
        except UnheldError:
            raise InputError(
                f"{_FREE}: the pushes lift it off the supports that it rests on, or tip it over "
                'them. Add a hinge, a clamp, or a rest on the other side, such as side = "top".'
            ) from None

    def _times(self, vector: Array) -> Array:
        half, rows = self._half, block_rows(self._half)
        # Transposing the matrix would copy it.
        turned = np.einsum("bij,bi->jb", half.data, vector.reshape(-1, 3)[rows])
        upper = [np.bincount(half.indices, each, len(vector) // 3) for each in turned]
        return np.asarray(half @ vector + np.column_stack(upper).ravel())


def _unresisted(movements: Array) -> Array:
    """The combinations of some motions that move none of these rows, as columns."""
    sizes, combinations = np.linalg.eigh(movements.T @ movements / max(len(movements), 1))
    return np.asarray(combinations[:, sizes < _IN_LINE**2])


def _bordered(
    plate: tuple[Array, Array, Array], conditions: sparse.csr_array, nodes: int
) -> sparse.bsr_array:
    """The plate's half matrix, and below it the conditions on w, three to a node."""
    entries, total = conditions.tocoo(), nodes - (-conditions.shape[0] // 3)
    added = np.arange(nodes, total)
    border = np.zeros((entries.nnz + len(added), 3, 3))
    border[np.arange(entries.nnz), entries.row % 3, 0] = entries.data
    rows = np.concatenate([plate[0], nodes + entries.row // 3, added])
    columns = np.concatenate([plate[1], entries.col, added]).astype(np.int32)
    order = np.argsort(rows, kind="stable")
    starts = np.searchsorted(rows[order], np.arange(total + 1)).astype(np.int32)
    # Blocks of one pair of nodes stay apart: every use of the matrix adds them up.
    parts = np.concatenate([plate[2], border])[order], columns[order], starts
    return sparse.bsr_array(parts, shape=(3 * total,) * 2)
