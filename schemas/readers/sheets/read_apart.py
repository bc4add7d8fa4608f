"""A script that reads a workbook from stdin, and writes its sheets to stdout as a pickle.

Its arguments are the folder that holds python_calamine, and the bytes of memory that it may take.
"""

import io
import pickle
import sys
from contextlib import suppress


def _main(packages: str, memory: str) -> None:
    sys.path.append(packages)
    from python_calamine import CalamineWorkbook

    with suppress(ImportError, ValueError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [
        (sheet.name, sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [])
        for sheet in map(book.get_sheet_by_name, book.sheet_names)
    ]
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    _main(*sys.argv[1:])
