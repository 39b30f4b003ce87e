"""Importing and calling a user's code, so that whatever goes wrong is one line of bad input."""

import hashlib
import importlib
import importlib.util
import inspect
import os
import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

from armswitch.limits import InputError

_NOT_THE_USERS = {"armswitch", "adversaries", "properties", "contextlib", "importlib", "inspect"}
_BUILT_IN = Path(__file__).parents[1] / "adversaries"

NAMED_FILES: set[Path] = set()
NAMED_MODULES: set[str] = set()
MIRROR: list[Path] = []  # on a remote worker, the folder under which the user's files are


@contextmanager
def users_code(what: str, kind: type[InputError] = InputError) -> Iterator[None]:
    """Turn an exception or exit in the block into an InputError: "`what` raised … at file:line".

    An InputError that did not come through the user's code is left as it is.
    """
    try:
        yield
    except (Exception, SystemExit) as error:
        place = _place(error)
        message = str(error)
        if isinstance(error, InputError) and not place:
            raise
        if isinstance(error, SyntaxError) and error.filename and error.lineno:
            place = f" at {error.filename}:{error.lineno}"
            message = error.msg
        cause = f"{type(error).__name__}{place}: {message:.300}".removesuffix(": ")
        raise kind(" ".join(f"{what} raised {cause}".split())) from error


def _is_users(module: str) -> bool:
    """A claim is the user's code wherever it is filed."""
    return module.startswith("properties.claims.") or module.partition(".")[0] not in _NOT_THE_USERS


def _place(error: BaseException) -> str:
    """The innermost line of the user's own files, or failing that of an installed library."""
    frames = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if _is_users(str(frame.f_globals.get("__name__")))
        and not frame.f_code.co_filename.startswith("<")
    ]
    installed = tuple(sysconfig.get_path(key) + os.sep for key in ("stdlib", "purelib", "platlib"))
    # Compiled extensions name their sources by relative paths that do not exist.
    own = [(f, line) for f, line in frames if os.path.isfile(f) and not f.startswith(installed)]
    return " at {}:{}".format(*(own or frames)[-1]) if frames else ""


@contextmanager
def _importable(folder: Path) -> Iterator[None]:
    """Search `folder` first within the block, and last after it, for imports that come late."""
    entry = str(folder)
    if entry not in sys.path:
        sys.path.append(entry)
    sys.path.insert(0, entry)
    importlib.invalidate_caches()
    try:
        yield
    finally:
        with suppress(ValueError):
            sys.path.remove(entry)


def located(path: Path) -> Path:
    """Where to read a user's file. The name is noted, so that the file can be sent to workers."""
    path = Path(os.path.abspath(path)) if not MIRROR else path
    if path.is_relative_to(_BUILT_IN):
        return path
    if MIRROR:
        return MIRROR[0].joinpath(*path.parts[1:]) if path.is_absolute() else path
    NAMED_FILES.add(path)
    return path


def load_file(path: Path) -> ModuleType:
    """Import a Python file from its source. It runs once for each path and content."""
    try:
        source = located(path).read_bytes()
        path = located(path).resolve()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    name = f"_users_file_{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}"
    if name in sys.modules:
        return sys.modules[name]
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or path.suffix != ".py":
        raise InputError(f"cannot import {path}: its name must end in .py")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        with _importable(path.parent), users_code(f"importing {path}"):
            exec(compile(source, path, "exec", dont_inherit=True), module.__dict__)
    except BaseException:
        sys.modules.pop(name, None)
        raise
    return module


def load_class(spec: str) -> type:
    """The class `module:Class` or `path/to/file.py:Class`. The current folder is importable."""
    where, _, name = spec.rpartition(":")
    if not where or not name.isidentifier():
        raise InputError(f"{spec!r} must have the form module:Class or file.py:Class")
    if where.endswith(".py"):
        module = load_file(Path(where))
    else:
        NAMED_MODULES.add(where)
        with _importable(Path.cwd()), users_code(f"importing {where}"):
            module = importlib.import_module(where)
    with users_code(f"looking up {spec}"):
        found = getattr(module, name, None)
    if not isinstance(found, type):
        raise InputError(f"{getattr(module, '__file__', None) or where} has no class {name}")
    return found


def asks_for(cls: type, keyword: str) -> bool:
    """Whether the constructor of `cls` names `keyword`. A `**keywords` does not count."""
    with users_code(f"building {cls.__name__}"):
        return keyword in inspect.signature(cls).parameters


def build(cls: type, /, **keywords: object) -> Any:
    """An instance of `cls`, made with those of `keywords` that its constructor accepts."""
    with users_code(f"building {cls.__name__}"):
        parameters = inspect.signature(cls).parameters.values()
        if not any(p.kind is p.VAR_KEYWORD for p in parameters):
            named = {p.name for p in parameters if p.kind is not p.POSITIONAL_ONLY}
            keywords = {name: value for name, value in keywords.items() if name in named}
        return cls(**keywords)
