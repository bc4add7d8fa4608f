"""Files are written whole or not at all, and replace nothing unless `force` says so."""

import errno
import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def check_free(paths: Iterable[Path], force: bool) -> None:
    """Raise FileExistsError if a path is taken. Call it before long work, to fail early."""
    for path in paths:
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "is a folder", str(path))
        if not force and os.path.lexists(path):
            raise _taken(path)


def write_file(path: Path | str, data: bytes | str, force: bool = False) -> None:
    """Write one file. Text is written as UTF-8."""
    write_files({Path(path): data}, force)


def write_tables(
    folder: Path | str, frames: Mapping[str, "pd.DataFrame"], force: bool = False
) -> None:
    """Write a survey folder, one CSV file a table, that reads back unchanged."""
    from schemas.survey.tables import SURVEY
    from service.exports.csv_text import table_csv

    contents = {Path(folder, f"{name}.csv"): table_csv(frame) for name, frame in frames.items()}
    check_free(contents, force)
    # Left in place, another survey's optional table would be read as a part of this one.
    if SURVEY.required <= frames.keys():
        for name in sorted(SURVEY.tables.keys() - frames.keys()):
            if (stale := Path(folder, f"{name}.csv")).exists():
                cause = "belongs to another survey; move it, or write to another folder"
                raise FileExistsError(errno.EEXIST, cause, str(stale))
    write_files(contents, force)


def write_files(contents: Mapping[Path, bytes | str], force: bool = False) -> None:
    """Write files that belong together. None is put in place until all are on the disk."""
    check_free(contents, force)
    drafts = {path: path.with_name(f".{secrets.token_hex(8)}.tmp") for path in contents}
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            _write_draft(drafts[path], path, data.encode() if isinstance(data, str) else data)
        for path, draft in drafts.items():
            _put_in_place(draft, path, force)
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


def _write_draft(draft: Path, path: Path, data: bytes) -> None:
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error


def _put_in_place(draft: Path, path: Path, force: bool) -> None:
    if force:
        draft.replace(path)
        return
    try:
        # Unlike a rename, a link fails if the file has appeared since the check.
        os.link(draft, path)
    except FileExistsError:
        raise _taken(path) from None
    except OSError:  # FAT and some network drives have no links
        check_free([path], force)
        draft.replace(path)


def _taken(path: Path) -> FileExistsError:
    return FileExistsError(errno.EEXIST, "exists already; --force overwrites it", str(path))
