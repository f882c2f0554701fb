"""What `run` returns."""

from chipcal.records import Stored
from chipcal.report.results import HeadlineRecord, StudyRecord


class RunResult(Stored):
    """What `run` returns and results.json holds. `skipped` and `failed` give a reason by study."""

    findings: list[HeadlineRecord]
    studies: dict[str, StudyRecord]
    skipped: dict[str, str]
    failed: dict[str, str]
    warnings: list[str]
