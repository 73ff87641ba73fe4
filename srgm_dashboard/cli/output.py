"""Files that the commands write."""

import os
from pathlib import Path

from srgm_core import DataError


def write_whole(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        target = path.resolve()
        partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
        try:
            partial.write_bytes(content)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}. Check the path.") from None
