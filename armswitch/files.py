"""Writing files so that a reader sees the old content or the new, never a part."""

import os
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from armswitch.limits import InputError

PLOT_SUFFIXES = ".png", ".svg", ".pdf"


@contextmanager
def atomic(path: Path) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` once the block has ended without an error."""
    draft = path.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        file = draft.open("xb")
        try:
            with file:  # closed first, as Windows can neither move nor delete an open file
                yield file
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def require_folder(folder: Path) -> None:
    """Create `folder` and show that it can be written to, before any work is spent."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except FileExistsError:
        raise InputError(f"cannot write in {folder}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}") from None


def require_file(path: Path, *suffixes: str) -> None:
    """Show that `path` has one of `suffixes` and can be written, before any work is spent."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write {path}: its name must end in {' or '.join(suffixes)}")
    require_folder(path.parent)
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
