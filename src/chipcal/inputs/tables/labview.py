"""LabVIEW's measurement files, .lvm and TDMS, as tables of numbers."""

import io
import logging
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from chipcal.inputs.tables.headings import make_column
from chipcal.inputs.tables.table import TEXT, Table, require_size
from chipcal.notices import notify
from chipcal.specimen import InputError

TDMS, LVM = b"TDSm", "LabVIEW Measurement"
_DESCRIBED = "NI_UnitDescription"
_NAMES = re.compile(r"^X_Value(.*)", re.M)


class _Channel(NamedTuple):
    name: str
    unit: str
    values: NDArray[Any]


def lvm_table(path: Path, text: str, encoding: str) -> Table | None:
    """Return the segments of an .lvm end to end, or None if it was edited out of that form."""
    import lvm_read

    try:
        read = lvm_read.read_str(text.rstrip() + "\n")
        segments = [read[number] for number in range(read["Segments"])]
        blocks = [_lvm_channels(segment) for segment in segments]
    except (ValueError, LookupError, SyntaxError, TypeError):
        return None
    headers = list(_NAMES.finditer(text))
    names = [channel.name for channel in blocks[0]]
    written = [name for name in re.split("[\t,]", headers[0][1]) if name not in ("", "Comment")]
    alike = all([channel.name for channel in block] == names for block in blocks)
    if names[1:] != written or not alike or len(headers) != len(blocks):
        return None
    rows, line, place = [], 2, 0
    for header, block in zip(headers, blocks, strict=True):
        line, place = line + text.count("\n", place, header.start()), header.start()
        rows.append(line + np.arange(len(block[0].values)))
    if read.get("X_Columns") == "No":
        _join_clocks(blocks)
    segmented = list(zip(*blocks, strict=True))
    if any(len({each.unit for each in same}) > 1 for same in segmented):
        raise InputError(f"{path}: a channel changes its unit between segments. Split the file.")
    channels = [s[0]._replace(values=np.concatenate([c.values for c in s])) for s in segmented]
    return _table(path, channels, np.concatenate(rows), f"LabVIEW .lvm in {encoding}")


def _lvm_channels(segment: dict[str, Any]) -> list[_Channel]:
    names = [name for name in segment["Channel names"] if name not in ("", "Comment")]
    data = segment["data"]
    # Where each channel has a time of its own, the header's fields skip those columns.
    timed = names[0] == "X_Value"
    units = ["s"] * timed + segment.get("Y_Unit_Label", []) + [""] * len(names)
    channels = [
        _Channel(name, "s" if name == "X_Value" else unit, data[:, index])
        for index, (name, unit) in enumerate(zip(names, units, strict=False))
    ]
    if timed:
        return channels
    return [_Channel("X_Value", "s", segment["Delta_X"][0] * np.arange(len(data))), *channels]


def _join_clocks(blocks: list[list[_Channel]]) -> None:
    """Without a column of times each segment counts from zero, so let it follow the last."""
    for before, block in pairwise(blocks):
        times = before[0].values
        block[0].values[:] += times[-1] + (times[-1] - times[-2] if len(times) > 1 else 0)


def tdms_table(path: Path, data: bytes, group: str | None, max_rows: int) -> Table:
    """Return the channels of one group of a TDMS file, or of all, side by side."""
    from nptdms import TdmsFile

    # The library logs what `file_status` says too.
    logging.getLogger("nptdms.reader").setLevel(logging.ERROR)
    try:
        file = TdmsFile.open(io.BytesIO(data))
        groups = [each for each in file.groups() if any(map(len, each.channels()))]
        names = [each.name for each in groups]
        groups = [each for each in groups if group in (None, each.name)]
        if not groups:
            listing = f" Its groups are {', '.join(map(repr, names))}." if names else ""
            raise InputError(f"{path}: has no readings{f' in {group!r}' * bool(group)}.{listing}")
        found = [channel for each in groups for channel in each.channels() if len(channel)]
        longest = max(found, key=len)
        require_size(path, len(longest), len(found), max_rows)
        channels = [
            _Channel(
                f"{each.group_name} {each.name}" if len(groups) > 1 else each.name,
                str(each.properties.get("unit_string", each.properties.get(_DESCRIBED, ""))),
                _padded(each[:], len(longest)),
            )
            for each in found
        ]
        if file.file_status.incomplete_final_segment:
            notify("file-cut-short", path=path)
    except InputError:
        raise
    except Exception as error:
        # The library has no error of its own for a damaged file.
        raise InputError(f"{path}: is not a readable TDMS file. Export it again.") from error
    steps = {each.properties.get("wf_increment") for each in found}
    if len(steps) == 1 and (step := steps.pop()):
        channels.insert(0, _Channel("Time", "s", step * np.arange(len(longest))))
    return _table(path, channels, 1 + np.arange(len(longest)), "TDMS")


def _padded(values: NDArray[Any], length: int) -> NDArray[Any]:
    if values.dtype.kind in "fiub":
        return np.append(values.astype(float), np.full(length - len(values), np.nan))
    return np.array([*values.astype(str).tolist(), *[""] * (length - len(values))], dtype=TEXT)


def _table(path: Path, channels: Sequence[_Channel], rows: NDArray[Any], form: str) -> Table:
    columns = tuple(make_column(i, each.name, each.unit) for i, each in enumerate(channels))
    return Table(path, form, columns, rows, tuple(each.values for each in channels))
