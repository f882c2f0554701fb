import errno
from pathlib import Path

import pytest

import chipcal
from chipcal.output.files import write_files


def test_a_full_disk_harms_no_earlier_result(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": "old", "b": "old"})
    write = Path.write_bytes

    def fill_up(path, data):
        if path.name == "b":
            raise OSError(errno.ENOSPC, "No space left on device")
        write(path, data)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(chipcal.InputError, match="No space left"):
        write_files(tmp_path, {"a": "new", "b": "new"})
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"a": "old", "b": "old"}
