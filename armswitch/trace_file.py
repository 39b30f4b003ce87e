"""The trace file: an .npz that any implementation can write with one `numpy.savez`."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from armswitch.files import atomic
from armswitch.limits import InputError, require_memory
from armswitch.npy import read_array, read_header
from armswitch.settings import Settings
from armswitch.trace import Trace, require_trace_memory

VERSION = 1
MAX_UNPACKED = 4 * 10**9  # bytes
MAX_CELLS = 2 * 10**8  # steps × arms

# Each key's type, the kinds of NumPy type that it may be stored as, and its shape.
_KEYS: dict[str, tuple[type, str, tuple[Any, ...]]] = {
    "version": (np.float64, "iuf", ()),
    "delta": (np.float64, "iuf", ()),
    "radius_scale": (np.float64, "iuf", ()),
    "means": (np.float64, "biuf", ("N", "K")),
    "arm": (np.int64, "iu", ("N",)),
    "reward": (np.float64, "biuf", ("N",)),
    "uniform": (np.bool_, "b", ("N",)),
    "prescriptions": (np.int64, "iu", ("P", 3)),
    "good": (np.bool_, "b", ("N", "K")),
    "active": (np.bool_, "b", ("N", "K")),
    "episode": (np.int64, "iu", ("N",)),
}


def require_trace_size(settings: Settings) -> None:
    """Refuse a run whose trace `load_trace` would refuse."""
    steps = settings.horizon
    arms = settings.arms
    if steps * arms > MAX_CELLS or steps * (26 + 10 * arms) > MAX_UNPACKED:
        raise InputError(
            f"a trace of {steps:,} steps and {arms} arms is past the limits of {MAX_CELLS:,} "
            f"means and {MAX_UNPACKED:,} bytes: lower the horizon"
        )
    require_trace_memory(settings)


def save_trace(path: Path, trace: Trace) -> None:
    """Write `trace`, compressed."""
    with atomic(path) as file:
        np.savez_compressed(file, version=VERSION, **vars(trace))


def load_trace(path: Path) -> Trace:
    """Read a trace. Sizes and types are checked before any data is unpacked."""
    try:
        if not path.is_file():
            raise InputError("not a regular file" if path.exists() else "no such file")
        with zipfile.ZipFile(path) as archive:
            return _checked(_read(archive))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path}: truncated, damaged or not an .npz archive ({error})") from None


def _read(archive: zipfile.ZipFile) -> dict[str, Any]:
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > MAX_UNPACKED:
        raise InputError(
            f"it would unpack to {unpacked:,} bytes, past the limit of {MAX_UNPACKED:,}"
        )
    require_memory(2 * unpacked, "unpacking it", "check a shorter run")
    sizes: dict[Any, int] = {3: 3}
    for key in _KEYS:
        _member(archive, key, sizes, with_data=False)
        if key == "version" and (found := _member(archive, key, sizes)) != VERSION:
            raise InputError(
                f"its version is {found:g}, and this armswitch reads version {VERSION}"
            )
        if key == "means":
            require_trace_size(settings := Settings.checked(sizes["K"], sizes["N"]))
            require_trace_memory(settings, copies=3)
    return {key: _member(archive, key, sizes) for key in _KEYS if key != "version"}


def _member(
    archive: zipfile.ZipFile, key: str, sizes: dict[Any, int], with_data: bool = True
) -> Any:
    """One array. Its shape must agree with `sizes`, which learns N, K and P on the way."""
    dtype, kinds, axes = _KEYS[key]
    if f"{key}.npy" not in archive.namelist():
        raise InputError(f"the key {key!r} is missing")
    try:
        with archive.open(f"{key}.npy") as file:
            header = read_header(file)
            if key == "prescriptions" and header.shape in ((0,), (0, 3)):
                return np.empty((0, 3), dtype)
            if header.dtype.kind not in kinds:
                wanted = {"b": "bool", "iu": "integers"}.get(kinds, "numbers")
                raise InputError(f"it must hold {wanted}, not {header.dtype}")
            known = tuple(sizes.setdefault(*pair) for pair in zip(axes, header.shape, strict=False))
            if len(axes) != len(header.shape) or known != header.shape:
                wanted = " × ".join(str(sizes.get(axis, axis)) for axis in axes) or "a scalar"
                raise InputError(f"its shape must be {wanted}, not {header.shape!s:.40}")
            if not with_data:
                return None
            array = read_array(file, header, archive.getinfo(f"{key}.npy").file_size)
            return array.view(np.uint8) != 0 if kinds == "b" else array.astype(dtype, order="C")
    except InputError as error:
        raise InputError(f"key {key!r}: {error}") from None


def _checked(arrays: dict[str, Any]) -> Trace:
    horizon, arms = arrays["means"].shape
    settings = Settings.checked(
        arms, horizon, float(arrays["delta"]), float(arrays["radius_scale"])
    )
    coins = arrays["prescriptions"]
    for name, values, most in (
        ("means", arrays["means"], 1),
        ("reward", arrays["reward"], 1),
        ("arm", arrays["arm"], arms - 1),
        ("the step in prescriptions", coins[:, 0], horizon - 1),
        ("the arm in prescriptions", coins[:, 1], arms - 1),
    ):
        if not (valid := (values >= 0) & (values <= most)).all():
            place = np.unravel_index(valid.argmin(), valid.shape)
            raise InputError(f"{name} is {values[place]} in row {place[0]}, not in [0, {most}]")
    for row in np.flatnonzero(np.diff(coins[:, 0]) < 0)[:1]:
        raise InputError(f"prescriptions must be in step order, and row {row + 1} is not")
    return Trace(**{**arrays, "delta": settings.delta, "radius_scale": settings.radius_scale})
