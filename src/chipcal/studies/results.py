"""What `run` returns."""

from chipcal.records import Stored
from chipcal.report.results import StudyRecord


class RunResult(Stored):
    """What `run` returns and results.json holds. `skipped` and `failed` give a reason by study."""

    studies: dict[str, StudyRecord]
    skipped: dict[str, str]
    failed: dict[str, str]
    warnings: list[str]
