"""Importing and calling a user's code, so that whatever goes wrong is one line of bad input."""

import ast
import hashlib
import importlib
import importlib.util
import inspect
import os
import re
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from armswitch import sources
from armswitch.limits import InputError

Factory: TypeAlias = Callable[..., Any]  # a class, or a `functools.partial` of one

_NOT_THE_USERS = {*sources.OURS, "contextlib", "importlib", "inspect"}
_BUILT_IN = Path(__file__).parents[1] / "adversaries"

NAMES_FOR_ARMS = "arms", "n_arms", "num_arms", "nb_arms", "nbArms", "n_actions", "num_actions", "K"

NAMED_FILES: set[Path] = set()
NAMED_MODULES: set[str] = set()
MIRROR: list[Path] = []  # on a remote worker, the folder under which the user's files are


@contextmanager
def users_code(what: str, kind: type[InputError] = InputError) -> Iterator[None]:
    """Turn an exception or exit in the block into an InputError: "`what` raised … at file:line".

    An InputError that did not come through the user's code is left as it is.
    """
    try:
        with sources.noting_opened_files():
            yield
    except (Exception, SystemExit) as error:
        place = _place(error)
        message = str(error)
        if isinstance(error, InputError) and not place:
            raise
        if isinstance(error, SyntaxError) and error.filename and error.lineno:
            place = f" at {error.filename}:{error.lineno}"
            message = error.msg
        if isinstance(error, InputError):
            raise kind(" ".join(f"{what},{place}: {message}".split())) from error
        cause = f"{type(error).__name__}{place}: {message:.300}".removesuffix(": ")
        raise kind(" ".join(f"{what} raised {cause}".split())) from error


def _is_users(module: str) -> bool:
    """A claim is the user's code wherever it is filed."""
    if module.startswith("properties.claims."):
        return True
    return module.partition(".")[0] not in _NOT_THE_USERS and not module.startswith("hypothesis")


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
    root = sources.package_root(path)
    package = ".".join(path.parent.relative_to(root).parts)
    is_relative = bool(package) and "." in sources.imported_names(source)
    if is_relative:
        name = f"{package}.{name}"
    if name in sys.modules:
        return sys.modules[name]
    if not sources.is_installed(path):
        sources.watch_opened_files()
        _forget_other_helpers(path)
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or path.suffix != ".py":
        raise InputError(f"cannot import {path}: its name must end in .py")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        with _importable(root), _importable(path.parent), users_code(f"importing {path}"):
            if is_relative:
                importlib.import_module(package)
            exec(compile(source, path, "exec", dont_inherit=True), module.__dict__)
    except BaseException:
        sys.modules.pop(name, None)
        raise
    return module


def _forget_other_helpers(path: Path) -> None:
    """Drop each module that an earlier file imported under the name of one of this file's."""
    for name, folder in sources.helpers_of(path).items():
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and not sources.is_installed(Path(file)) and not Path(file).is_relative_to(folder):
            for loaded in [each for each in sys.modules if each.partition(".")[0] == name]:
                del sys.modules[loaded]


def load_class(spec: str) -> type:
    """The class `module:Class` or `path/to/file.py:Class`. The current folder is importable."""
    where, _, name = spec.rpartition(":")
    if not where or not name.isidentifier():
        raise InputError(f"{spec!r} must have the form module:Class or file.py:Class")
    if where.endswith(".py"):
        module = load_file(Path(where))
    else:
        NAMED_MODULES.add(where)
        if where.partition(".")[0] not in sources.OURS:
            sources.watch_opened_files()
        with _importable(Path.cwd()), users_code(f"importing {where}"):
            module = importlib.import_module(where)
    with users_code(f"looking up {spec}"):
        found = getattr(module, name, None)
    if not isinstance(found, type):
        raise InputError(f"{getattr(module, '__file__', None) or where} has no class {name}")
    return found


def load_factory(given: str | Factory) -> Factory:
    """The class itself, or the one that `module:Class,KEY=VALUE` names, with its parameters."""
    if not isinstance(given, str):
        if not callable(given):
            raise InputError(
                f"a policy must be a class or its name, not an instance of {type(given).__name__}: "
                "each run builds its own, and functools.partial can set its parameters"
            )
        return given
    with_parameters = re.fullmatch(r"(.+?:[^\W\d]\w*),(.*)", given)
    if not with_parameters:
        return load_class(given)
    spec, words = with_parameters.groups()
    parameters: dict[str, object] = {}
    for word in words.split(","):
        key, equals, value = (each.strip() for each in word.partition("="))
        if not equals or not key.isidentifier():
            raise InputError(f"a parameter of {spec} must have the form KEY=VALUE, not {word!r}")
        if key in parameters:
            raise InputError(f"{key} of {spec} is given twice")
        parameters[key] = _literal(value)
    return partial(load_class(spec), **parameters)


def _literal(text: str) -> object:
    """A number, True, False or None where the text is one, and otherwise the text."""
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text


def name_of(given: str | Factory) -> str:
    """What messages call a policy."""
    if isinstance(given, str):
        return given
    if isinstance(given, partial):
        return ",".join([name_of(given.func), *(f"{k}={v!r}" for k, v in given.keywords.items())])
    return str(getattr(given, "__name__", type(given).__name__))


def asks_for(factory: Factory, keyword: str) -> bool:
    """Whether its constructor names `keyword`. A `**keywords` does not count."""
    return keyword in _signature(factory).parameters


def name_for_arms(factory: Factory) -> str | None:
    """The keyword by which its constructor can be told the number of arms, if there is one."""
    parameters = _signature(factory).parameters
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    named = (name for name in NAMES_FOR_ARMS if name in parameters)
    return next(named, "arms" if takes_any else None)


def default_of(factory: Factory, keyword: str) -> Any:
    """Its constructor's own default for `keyword`, or None if it has none."""
    parameter = _signature(factory).parameters.get(keyword)
    return None if parameter is None or parameter.default is parameter.empty else parameter.default


def _signature(factory: Factory) -> inspect.Signature:
    with users_code(f"building {name_of(factory)}"):
        if isinstance(factory, partial):  # this names a parameter that the class does not take
            inspect.signature(factory.func).bind_partial(*factory.args, **factory.keywords)
        return inspect.signature(factory)


def build(factory: Factory, /, **keywords: object) -> Any:
    """An instance, made with those of `keywords` that it accepts and that the user has not set."""
    users_own = factory.keywords if isinstance(factory, partial) else {}
    if fixed := [name for name in ("arms", "horizon", "seed") if name in users_own]:
        raise InputError(f"{name_of(factory)} cannot set {fixed[0]}: each run gives it its own")
    if "arms" in keywords and (own_name := name_for_arms(factory)):
        keywords[own_name] = keywords.pop("arms")
    keywords = {name: value for name, value in keywords.items() if name not in users_own}
    with users_code(f"building {name_of(factory)}"):
        parameters = _signature(factory).parameters.values()
        if not any(p.kind is p.VAR_KEYWORD for p in parameters):
            named = {p.name for p in parameters if p.kind is not p.POSITIONAL_ONLY}
            keywords = {name: value for name, value in keywords.items() if name in named}
        return factory(**keywords)
