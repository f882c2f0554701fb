"""Write files so that a failure leaves earlier results as they were."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from chipcal.specimen import InputError


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `folder` once all have been written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".chipcal-", dir=folder))
        try:
            yield scratch
            files = sorted(scratch.iterdir())
            for file in files:
                if (folder / file.name).is_dir():
                    raise InputError(f"{folder / file.name}: is a folder, not a file to write.")
                # Some file systems report a full disk only here.
                with file.open("rb+") as stream:
                    os.fsync(stream.fileno())
            for file in files:
                file.replace(folder / file.name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be written: {error.strerror or error}. "
            "Earlier results are unchanged. Choose another folder or make room."
        ) from error


def require_writable(folder: Path) -> None:
    """Refuse an output folder now rather than after a long run."""
    with staging(folder) as scratch:
        probe = scratch / "probe"
        probe.write_bytes(bytes(4096))
        probe.unlink()


def write_files(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Write all of these files, by name, or none."""
    with staging(folder) as scratch:
        for name, content in files.items():
            (scratch / name).write_bytes(content.encode() if isinstance(content, str) else content)
