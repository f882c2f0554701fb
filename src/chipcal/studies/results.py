"""What `run` returns."""

from chipcal.notices import Reported
from chipcal.records import Stored
from chipcal.report.results import HeadlineRecord, StudyRecord


class RunResult(Stored, Reported):
    """What `run` returns and results.json holds. `skipped` and `failed` give a reason by study."""

    findings: list[HeadlineRecord]
    studies: dict[str, StudyRecord]
    skipped: dict[str, str]
    failed: dict[str, str]
