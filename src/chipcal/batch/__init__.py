"""Solve many cases in parallel, keeping each as soon as it is done."""

from chipcal.batch.runner import Outcome, Runner

__all__ = ["Outcome", "Runner"]
