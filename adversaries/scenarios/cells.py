"""From a line to its cells, and from a cell to its number."""

import csv
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from adversaries.scenarios.limits import refusal

DELIMITERS = "\t;, "  # a tie goes to the earlier

_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'’_\s])\d{3}(\1\d{3})*")


class NumberedLine(NamedTuple):
    """A line of the file, and its number counted from 1."""

    line: int
    text: str


def split(row: NumberedLine, delimiter: str) -> list[str]:
    """The cells, unquoted and trimmed, without the empty ones at the end."""
    text = row.text.strip().replace(" %", "%") if delimiter == " " else row.text
    if '"' in text or delimiter == " ":
        cells = next(csv.reader([text + "\n"], delimiter=delimiter, skipinitialspace=True))
        if cells and cells[-1].endswith("\n"):
            raise refusal(row.line, len(cells) - 1, "a quotation mark is not closed on its line")
    else:
        cells = text.split(delimiter)
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def find_delimiter(sample: Sequence[NumberedLine]) -> str:
    """The delimiter that cuts these rows into the most numbers and the least else."""

    def score(delimiter: str) -> float:
        total = 0.0
        for row in sample:
            with suppress(ValueError):
                cells = split(row, delimiter)
                total += sum(map(is_number, cells)) ** 2 / max(len(cells), 1)
        return total

    return max(DELIMITERS, key=score)


def number(cell: str) -> float:
    """The value of `0.071`, `0,071`, `7.1e-2` or `7,1 %`, all the same float. Else NaN."""
    text = cell.replace(",", ".")
    try:
        if "%" in text:  # moving the exponent rounds once; dividing by 100 would round twice
            digits, e, exponent = text.removesuffix("%").rstrip().lower().partition("e")
            text = f"{digits}e{int(exponent) - 2 if e else -2}"
        return math.nan if "_" in cell else float(text)
    except ValueError:
        return math.nan


def is_number(cell: str) -> bool:
    """Whether `number` can read the cell."""
    return not math.isnan(number(cell))


def thousands_mark(cell: str) -> str:
    """The mark that may group the digits, as in `30,000` or `1 000 000`, if there is one."""
    grouped = _GROUPED.fullmatch(cell)
    return grouped[1] if grouped else ""
