"""One daemon to a data directory."""

import fcntl
import os
from pathlib import Path

from sensors.errors import Fault, InputError


class DirectoryLock:
    """The lock is on the folder itself, so it works on a full or read-only disk and ends with the process."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._descriptor: int | None = None

    def hold(self) -> None:
        """Take the lock, or take it again if the folder has been removed or mounted over."""
        try:
            self._path.mkdir(parents=True, exist_ok=True)
        except (FileExistsError, NotADirectoryError):
            raise InputError(Fault("the data directory is a file. Name a folder.", str(self._path))) from None
        if self._descriptor is not None and os.path.samestat(os.fstat(self._descriptor), self._path.stat()):
            return
        self.release()
        descriptor = os.open(self._path, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            os.close(descriptor)
            if not isinstance(error, BlockingIOError):
                raise
            cause = "another Keelwatch is using this data directory. Stop it, or name another with --data-dir."
            raise InputError(Fault(cause, str(self._path))) from None
        self._descriptor = descriptor

    def release(self) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None
