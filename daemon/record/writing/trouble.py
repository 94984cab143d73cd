"""What went wrong with the disk, in words for the watch."""

import errno
import sqlite3


def is_full(error: Exception) -> bool:
    no_room = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return no_room or getattr(error, "sqlite_errorname", "") == "SQLITE_FULL"


def describe(error: Exception) -> str:
    name = getattr(error, "sqlite_errorname", "")
    number = getattr(error, "errno", None)
    if is_full(error):
        return "the disk is full"
    if name.startswith("SQLITE_READONLY") or number == errno.EROFS:
        return "the disk is read-only"
    if number in (errno.EACCES, errno.EPERM):
        return "the data directory may not be written to"
    if isinstance(error, sqlite3.Error):
        return f"the disk is full, read-only or failing ({error})"
    return (error.strerror if isinstance(error, OSError) else None) or str(error).rstrip(".")
