"""Results of finished stages on disk, so that a job that was killed can go on where it stopped.

Every stage is deterministic, so a stage that was not saved, or cannot be read, is simply redone.
"""

import hashlib
import os
import pickle
import time
import zlib
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar, cast

Result = TypeVar("Result")

_CHUNK = 2**22


class Checkpoints:
    """Keeps stages in `folder`, which only this user may write to; None keeps nothing.

    Saving begins once the job has run for `after` seconds, so short jobs write nothing. If the disk
    refuses, the job goes on without, and `failure` says why.
    """

    def __init__(self, folder: Path | None = None, after: float = 0) -> None:
        self._folder, self._begin = folder, time.monotonic() + after
        self._unsaved: dict[Path, object] = {}
        self.restored: list[str] = []
        self.failure: OSError | None = None

    def stage(self, name: str, compute: Callable[[], Result]) -> Result:
        if self._folder is None or self.failure:
            return compute()
        path = self._folder / f"{name}.stage"
        if _is_whole(path):
            self.restored.append(name)
            with path.open("rb") as file:
                return cast(Result, pickle.load(file))
        result = self._unsaved[path] = compute()
        if time.monotonic() >= self._begin:
            self._save(self._folder)
        return result

    def _save(self, folder: Path) -> None:
        try:
            folder.mkdir(0o700, parents=True, exist_ok=True)
            for path, result in self._unsaved.items():
                _write(path, result)
        except OSError as error:
            self.failure = error
        self._unsaved.clear()


def job_key(*inputs: object) -> str:
    """A folder name that only the same inputs and the same code share."""
    return hashlib.sha256(pickle.dumps((str(inputs), _code_digest()))).hexdigest()[:32]


@cache
def _code_digest() -> bytes:
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "python-flint"))).encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.digest()


def _write(path: Path, result: object) -> None:
    """The pickle, then the CRC-32 of it."""
    partial = path.with_suffix(f".{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            pickle.dump(result, file, protocol=5)
        checksum = _checksum(partial, partial.stat().st_size)
        with partial.open("ab") as file:
            file.write(checksum)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _is_whole(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            size = file.seek(-4, os.SEEK_END)
            return size > 0 and file.read() == _checksum(path, size)
    except OSError:
        return False


def _checksum(path: Path, size: int) -> bytes:
    value = 0
    with path.open("rb") as file:
        for start in range(0, size, _CHUNK):
            value = zlib.crc32(file.read(min(_CHUNK, size - start)), value)
    return value.to_bytes(4, "little")
