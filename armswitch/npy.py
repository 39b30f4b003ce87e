"""Reading an array saved by NumPy: the header is checked first, and nothing is unpickled."""

import io
import math
import warnings
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.lib import format as npy

from armswitch.limits import InputError

_MAX_HEADER = 4_096


class Header(NamedTuple):
    """What the first bytes of a .npy file promise."""

    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    fortran_order: bool
    offset: int  # of the data


def read_header(file: IO[bytes], text: bool = False) -> Header:
    """The header of an array of real numbers, or of text."""
    start = io.BytesIO(file.read(_MAX_HEADER))
    try:
        with warnings.catch_warnings(action="ignore"):
            first = npy.read_magic(start) == (1, 0)
            read = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
            shape, fortran_order, dtype = read(start)
    except Exception:  # NumPy parses the header as Python source, which fails in many ways
        raise InputError("the .npy header is damaged") from None
    if dtype.kind not in ("US" if text else "biuf"):
        raise InputError(
            f"the array must hold {'text' if text else 'real numbers'}, not {dtype!s:.40}"
        )
    return Header(tuple(map(int, shape)), dtype, fortran_order, start.tell())


def read_array(file: IO[bytes], header: Header, size: int) -> np.ndarray[Any, Any]:
    """The array in `file`, which has `size` bytes."""
    expected = math.prod(header.shape) * header.dtype.itemsize
    found = size - header.offset
    if found == expected and min(header.shape, default=0) >= 0:
        file.seek(header.offset)
        if (found := len(data := file.read(expected))) == expected:
            order: Any = "F" if header.fortran_order else "C"
            return np.frombuffer(data, header.dtype).reshape(header.shape, order=order)
    raise InputError(f"the header promises {expected:,} bytes of data, but {found:,} follow")
