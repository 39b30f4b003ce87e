"""From bytes to lines of text."""

import codecs

from adversaries.scenarios.limits import MAX_LINE_LENGTH, MAX_ROWS
from armswitch.limits import InputError

_MARKS = {  # UTF-32 first: its little-endian mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


def decode(data: bytes) -> list[str]:
    """The lines of a file, whatever its encoding and line ends."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Digits and delimiters are the same in all code pages: a wrong one can alter only names.
        fallback = "cp1252" if encoding == "utf-8" else encoding
        text = data.removeprefix(codecs.BOM_UTF8).decode(fallback, errors="replace")
    if "\0" in text:
        raise InputError("this is neither text nor a .npy array; save a spreadsheet as CSV")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"the file has more than the limit of {MAX_ROWS:,} rows")
    lines = text.split("\n")
    longest = max(lines, key=len)
    if len(longest) > MAX_LINE_LENGTH:
        row = lines.index(longest) + 1
        raise InputError(f"row {row} is longer than the limit of {MAX_LINE_LENGTH:,} characters")
    return lines


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: in mostly ASCII text, every other byte is zero.
    even = data[0:4096:2]
    odd = data[1:4096:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else "utf-8"
