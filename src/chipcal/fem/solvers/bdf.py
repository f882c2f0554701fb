"""Implicit time integration along a load path, by backward differentiation formulas (BDF).

Creep takes BDF2 steps. Each is a backward Euler step from an extrapolated history, so a law need
know only that. After a sharp corner of the path the past is no guide, and the step is plain
backward Euler, as all steps are for a law that knows no time.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from chipcal.fem.laws.inelastic import DEVIATOR, ROOT, History, NotConvergedError
from chipcal.fem.solvers.newton import Load, Newton
from chipcal.meshes.mesh import Array
from chipcal.specimen import SolveError

# How often a step that fails may be halved.
_MAX_CUTS = 8
# BDF2 is stable while no step is over 1 + sqrt(2) times the one before.
_GROWTH, _MOST_GROWTH = 2.0, 2.4
_SHORTEST = 1e-9


@dataclass(frozen=True, eq=False)
class Segment:
    """A stretch of the path: straight or, if `eased`, half a cosine.

    It is `smooth` if it leaves at about the pace at which the one before arrives.
    """

    first: Load
    last: Load
    seconds: float
    eased: bool = False
    smooth: bool = False
    # How the zone moved between two shares: the best guess when a cycle repeats.
    moves: dict[tuple[float, float], Array] = field(default_factory=dict)

    def at(self, share: float) -> Load:
        done = (1 - math.cos(math.pi * share)) / 2 if self.eased else share
        return self.first.towards(self.last, done)


@dataclass(frozen=True)
class State:
    """The zone at the end of a step of `seconds`, `share` of the way through a segment.

    `rate` is that of the creep strain, and `work` the energy density that creep has taken so far.
    """

    x: Array
    stress: Array
    history: History
    rate: Array
    work: Array
    load: Load
    seconds: float = 0.0
    share: float = 0.0
    before: "State | None" = None


def work_outside(before: State, now: State, rates: tuple[float, float] | None) -> Array:
    """Return a step's work by point, in two rows: where it is slower than `rates`, and faster."""
    slowest, fastest = rates or (0.0, math.inf)
    rate = _size(now.rate) / ROOT
    return np.asarray(np.array([rate < slowest, rate > fastest]) * (now.work - before.work))


class BDF:
    """Takes steps from `unloaded`. One that fails is halved, and in the end is an error."""

    def __init__(self, newton: Newton) -> None:
        self.newton, self.steps, self.cuts = newton, 0, 0
        zone, count = newton.zone, newton.zone.weights.size
        none, load = np.zeros((count, 6)), newton.load(newton.stress_free)
        history = zone.law.fresh(count)
        self.unloaded = State(np.zeros(zone.dofs), none, history, none, np.zeros(count), load)

    def ramps(self, loads: Iterable[Load], steps: int) -> Iterator[State]:
        """Yield the state at each load, after `steps` or more backward Euler steps towards it."""
        now = self.unloaded
        for load in loads:
            now, ramp, length = replace(now, share=0.0), Segment(now.load, load, 1.0), 1 / steps
            while now.share < 1:
                share = now.share + length if now.share + length < 1 - 1e-9 else 1.0
                try:
                    now = self._step(now, ramp, share, bdf2=False)
                    length = min(1.5 * length, 1 / steps)
                except NotConvergedError:
                    self.cuts, length = self.cuts + 1, length / 2
                    if length * steps < 0.5**_MAX_CUTS:
                        raise _no_equilibrium(ramp, share) from None
            yield now

    def follow(self, now: State, segment: Segment, shares: Sequence[float]) -> Iterator[State]:
        """Yield the state at each of these shares of a segment."""
        now = replace(now, share=0.0)
        for share in shares:
            for found in self._reach(now, segment, share, _MAX_CUTS):
                yield (now := _accept(now, found, segment))

    def adapt(
        self, now: State, segment: Segment, allowed: float, longest: float, weights: Array
    ) -> Iterator[State]:
        """Yield a segment's states, in steps that each err by under `allowed` MPa of energy.

        The error is a mean over the zone's points, with these `weights`.
        """
        now = replace(now, share=0.0)
        length = (
            min(longest, _GROWTH * now.seconds / segment.seconds) if segment.smooth else longest
        )
        while now.share < 1:
            left = 1 - now.share
            share = 1.0 if length > 0.999 * left else now.share + min(length, left / 2)
            found = next(self._reach(now, segment, share, _MAX_CUTS))
            errors, order = _local_errors(now, found, segment)
            error = float(errors @ weights)
            change = 0.85 * (allowed / (error or 1e-300)) ** (1 / (order + 1))
            length = min((found.share - now.share) * min(max(change, 0.1), _GROWTH), longest)
            if error <= allowed:
                yield (now := _accept(now, found, segment))
            elif length < _SHORTEST:
                at = found.load.temperature
                raise SolveError(f"At {at:.4g} C no step is short enough to follow the creep.")

    def _reach(self, now: State, segment: Segment, share: float, cuts: int) -> Iterator[State]:
        try:
            found = self._step(now, segment, share)
        except NotConvergedError:
            if not cuts:
                raise _no_equilibrium(segment, share) from None
        else:
            yield found
            return
        self.cuts += 1
        for part in ((now.share + share) / 2, share):
            for found in self._reach(now, segment, part, cuts - 1):
                yield (now := found)

    def _step(self, now: State, segment: Segment, share: float, bdf2: bool = True) -> State:
        seconds, at = (share - now.share) * segment.seconds, segment.at(share)
        start, guess, implicit = now.history, now.x, seconds
        if ratio := _ratio(now, segment, seconds):
            assert now.before
            guess = now.x + ratio * (now.x - now.before.x)
            if bdf2:
                start = now.history.beyond(now.before.history, ratio**2 / (1 + 2 * ratio))
                implicit = seconds * (1 + ratio) / (1 + 2 * ratio)
        if (move := segment.moves.get((now.share, share))) is not None:
            guess = now.x + move
        x, found = self.newton.solve(guess, at, start, implicit)
        self.steps += 1
        crept = found.history.plastic - now.history.plastic
        work = now.work + np.einsum("pi,pi->p", now.stress + found.stress, crept) / 2
        rate = (found.history.plastic - start.plastic) / implicit
        before = replace(now, before=None)
        return State(x, found.stress, found.history, rate, work, at, seconds, share, before)


def _accept(now: State, found: State, segment: Segment) -> State:
    segment.moves[now.share, found.share] = (found.x - now.x).astype(np.float32)
    return found


def _no_equilibrium(segment: Segment, share: float) -> SolveError:
    return SolveError(
        f"No equilibrium was found at {segment.at(share).temperature:.4g} C, {share:.1%} of the "
        f"way through a stage, even with the step halved {_MAX_CUTS} times."
    )


def _local_errors(now: State, found: State, segment: Segment) -> tuple[Array, int]:
    """The error that a step adds to each point's energy, and the step's order.

    One part is the stress times the error in the creep strain, judged against the trapezium
    rule. The other is that strain times how far the stress bows away from a straight line.
    """
    crept, change = found.history.plastic - now.history.plastic, found.stress - now.stress
    if ratio := _ratio(now, segment, found.seconds):
        assert now.before
        change = (change - ratio * (now.stress - now.before.stress)) * ratio / (1 + ratio)
    strain = _size(crept)
    # Where stress relaxes early in a long step, the rate at its start says little.
    slip = np.minimum(_size(crept - found.seconds * (now.rate + found.rate) / 2), strain)
    stress = np.minimum(_size(now.stress @ DEVIATOR), _size(found.stress @ DEVIATOR))
    errors = stress * slip + strain * _size(change @ DEVIATOR) / 6
    return errors, 2 if ratio else 1


def _ratio(now: State, segment: Segment, seconds: float) -> float:
    """A step's length over that of the one before, or zero if that is no guide to it."""
    if now.before is None or not (now.share or segment.smooth):
        return 0.0
    return seconds / now.seconds if seconds <= _MOST_GROWTH * now.seconds else 0.0


def _size(tensors: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("pi,pi->p", tensors, tensors)))
