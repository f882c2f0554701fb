"""What a result tells its reader besides the answer.

Code that finds something calls `notify` with a code and values. The function behind a command
opens `collecting`, and puts `reported()` in its result. Each code's level and wording stand in
`messages`, so no other code knows a text.

>>> with collecting() as found:
...     notify("few-failures", "data", failures=3)
>>> found[0].level, found[0].values
('warning', {'failures': 3})
"""

from chipcal.notices.collection import collecting, notify, repeat, reported
from chipcal.notices.grouping import failures, grouped
from chipcal.notices.notice import Notice, NoticeRecord, Reported, notice_line

__all__ = [
    "Notice",
    "NoticeRecord",
    "Reported",
    "collecting",
    "failures",
    "grouped",
    "notice_line",
    "notify",
    "repeat",
    "reported",
]
