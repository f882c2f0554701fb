"""A gate's outcome as JUnit XML, which CI services show."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from chipcal.notices import NoticeRecord, notice_line


def junit_report(
    suite: str, tests: Sequence[tuple[str, str, str]], notices: Sequence[NoticeRecord]
) -> bytes:
    """Return the report. Each test is its group, its name, and why it failed or else ""."""
    failures = sum(bool(failure) for *_, failure in tests)
    root = ElementTree.Element(
        "testsuite", name=suite, tests=str(len(tests)), failures=str(failures)
    )
    for group, name, failure in tests:
        test = ElementTree.SubElement(root, "testcase", classname=_legal(group), name=_legal(name))
        if failure:
            ElementTree.SubElement(test, "failure", message=_legal(failure))
    if notices:
        lines = (_legal(notice_line(notice)) for notice in notices)
        ElementTree.SubElement(root, "system-out").text = "\n".join(lines)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _legal(text: str) -> str:
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
