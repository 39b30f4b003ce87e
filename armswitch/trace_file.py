"""The trace file: an .npz that any implementation can write with one `numpy.savez`."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from armswitch.edition import Edition
from armswitch.files import atomic
from armswitch.limits import MAX_HORIZON, InputError, require_memory, whole_number
from armswitch.npy import read_array, read_header
from armswitch.settings import Settings
from armswitch.trace import Trace, require_trace_memory

VERSION = 1
MAX_UNPACKED = 4 * 10**9  # bytes
MAX_CELLS = 2 * 10**8  # steps × arms

# Each key's type and shape. It may be stored as any type that holds the same values.
_KEYS: dict[str, tuple[type, tuple[Any, ...]]] = {
    "version": (np.float64, ()),
    "delta": (np.float64, ()),
    "radius_scale": (np.float64, ()),
    "means": (np.float64, ("N", "K")),
    "arm": (np.int64, ("N",)),
    "reward": (np.float64, ("N",)),
    "uniform": (np.bool_, ("N",)),
    "prescriptions": (np.int64, ("P", 3)),
    "good": (np.bool_, ("N", "K")),
    "active": (np.bool_, ("N", "K")),
    "episode": (np.int64, ("N",)),
    "horizon": (np.int64, ()),
}
_OPTIONAL = {"horizon"}
_OTHER_FORMATS = {
    b"\x93NUMPY": "a single array (.npy)",
    b"MATLAB": "a MATLAB file",
    b"\x89HDF": "an HDF5 file",
    b"\x80": "a pickle",
    b"\x1f\x8b": "a gzip file",
    b"PAR1": "a Parquet file",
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
        stated: dict[str, Any] = {
            key: value for key, value in vars(trace).items() if value is not None
        }
        np.savez_compressed(file, version=VERSION, **stated)


def load_trace(path: Path) -> Trace:
    """Read a trace. Sizes and types are checked before any data is unpacked."""
    try:
        if not path.is_file():
            raise InputError("not a regular file" if path.exists() else "no such file")
        _require_zip(path)
        with zipfile.ZipFile(path) as archive:
            return _checked(_read(archive))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path}: the .npz archive is truncated or damaged ({error})") from None


def _require_zip(path: Path) -> None:
    with path.open("rb") as file:
        start = file.read(64)
    if not start.startswith(b"PK"):
        other = _other_format(start)
        what = f", but {other}" if other else ""
        raise InputError(f"it is not an .npz archive{what}: write its arrays with numpy.savez")


def _other_format(start: bytes) -> str | None:
    """What a file that begins with these bytes is, if that can be told."""
    if not start:
        return "empty"
    for mark, name in _OTHER_FORMATS.items():
        if start.startswith(mark):
            return name
    text = start.decode(errors="replace").replace("\ufffd", "\0")
    return "text" if "".join(text.split()).isprintable() else None


def _read(archive: zipfile.ZipFile) -> dict[str, Any]:
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > MAX_UNPACKED:
        raise InputError(
            f"it would unpack to {unpacked:,} bytes, past the limit of {MAX_UNPACKED:,}"
        )
    require_memory(2 * unpacked, "unpacking it", "check a shorter run")
    sizes: dict[Any, int] = {3: 3}
    keys = [key for key in _KEYS if key not in _OPTIONAL or f"{key}.npy" in archive.namelist()]
    for key in keys:
        _member(archive, key, sizes, with_data=False)
        if key == "version" and (found := _member(archive, key, sizes)) != VERSION:
            raise InputError(
                f"its version is {found:g}, and this armswitch reads version {VERSION}"
            )
        if key == "means":
            settings = Settings.checked(sizes["K"], sizes["N"])
            require_trace_size(settings)
            require_trace_memory(settings, copies=3)
        if key == "prescriptions" and sizes.get("P", 0) > (most := _most_coins(sizes)):
            raise InputError(
                f"key 'prescriptions': it has {sizes['P']:,} rows, and {sizes['N']:,} steps of "
                f"{sizes['K']} arms have at most {most:,}: trim it to the coins that came up"
            )
    arrays = {key: _member(archive, key, sizes) for key in keys if key != "version"}
    return arrays | {"edition": _edition(archive)}


def _most_coins(sizes: dict[Any, int]) -> int:
    """No horizon has more levels of ε than the largest."""
    return sizes["N"] * sizes["K"] * MAX_HORIZON.bit_length()


def _edition(archive: zipfile.ZipFile) -> Edition | None:
    if "edition.npy" not in archive.namelist():
        return None
    with archive.open("edition.npy") as file:
        array = read_array(file, read_header(file, text=True), archive.getinfo(file.name).file_size)
    return Edition.named("".join(array.astype(str).ravel()[:20]))


def _member(
    archive: zipfile.ZipFile, key: str, sizes: dict[Any, int], with_data: bool = True
) -> Any:
    """One array. Its shape must agree with `sizes`, which learns N, K and P on the way."""
    dtype, axes = _KEYS[key]
    if f"{key}.npy" not in archive.namelist():
        raise InputError(f"the key {key!r} is missing")
    try:
        with archive.open(f"{key}.npy") as file:
            header = read_header(file)
            if key == "prescriptions" and 0 in header.shape:
                return np.empty((0, 3), dtype)
            # Some languages store a vector as N × 1, and a number as 1 × 1.
            shape = tuple(n for n in header.shape if n != 1 or len(axes) == 2)
            known = tuple(sizes.setdefault(*pair) for pair in zip(axes, shape, strict=False))
            if len(axes) != len(shape) or known != shape:
                wanted = " × ".join(str(sizes.get(axis, axis)) for axis in axes) or "a scalar"
                raise InputError(f"its shape must be {wanted}, not {header.shape!s:.40}")
            if not with_data:
                return None
            array = read_array(file, header, archive.getinfo(f"{key}.npy").file_size)
            return _converted(array.reshape(shape), dtype)
    except InputError as error:
        raise InputError(f"key {key!r}: {error}") from None


def _converted(array: Any, dtype: type) -> Any:
    array = array.view(np.uint8) != 0 if array.dtype == np.bool_ else array
    with np.errstate(all="ignore"):
        converted: Any = np.array(array, dtype, order="C")
        if dtype is not np.float64 and (wrong := converted != array).any():
            wanted = "only 0 and 1" if dtype is np.bool_ else "whole numbers"
            raise InputError(f"it must hold {wanted}, not {array[wrong].flat[0]}")
    return converted


def _checked(arrays: dict[str, Any]) -> Trace:
    horizon, arms = arrays["means"].shape
    settings = Settings.checked(
        arms, horizon, float(arrays["delta"]), float(arrays["radius_scale"])
    )
    stated = whole_number("horizon", int(arrays.get("horizon", horizon)), horizon, MAX_HORIZON)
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
            cause = f"{name} is {values[place]} in row {place[0]}, not in [0, {most}]"
            if values.dtype == np.int64 and values.min() >= 1 and values.max() == most + 1:
                cause += ": steps and arms count from 0, and these seem to count from 1"
            raise InputError(cause)
    ordered = np.diff(coins[:, 0]) >= 0
    if not ordered.all():
        row = ordered.argmin() + 1
        raise InputError(f"prescriptions must be in step order, and row {row} is not")
    arrays |= {"delta": settings.delta, "radius_scale": settings.radius_scale}
    arrays["horizon"] = stated if stated > horizon else None
    return Trace(**arrays)
