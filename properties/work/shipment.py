"""A user's files as they are now, for a worker that has no copy of them."""

import ast
import os
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from armswitch import InputError, loading

_OURS = "armswitch", "adversaries", "properties", "pytest_armswitch"


@dataclass(frozen=True)
class Shipment:
    """The files that were named, and the Python files beside them that those can import."""

    files: dict[Path, bytes]
    roots: list[Path]  # the folders that imports search
    folder: Path  # the working directory

    @staticmethod
    def pack() -> "Shipment":
        """Collect the user's files that this process has loaded, and those they import."""
        beside = [path.parent for path in loading.NAMED_FILES if path.suffix == ".py"]
        folders = [*beside, Path.cwd(), *(Path(entry).absolute() for entry in sys.path)]
        roots = [folder for folder in dict.fromkeys(folders) if not _installed(folder)]
        waiting = [*loading.NAMED_FILES]
        waiting += [path for name in loading.NAMED_MODULES for path in _sources(name, roots)]
        files: dict[Path, bytes] = {}
        while waiting:
            if (path := waiting.pop()) not in files and path.is_file():
                try:
                    files[path] = path.read_bytes()
                except OSError as error:
                    raise InputError(f"cannot read {path}: {error.strerror}") from None
                names = _imports(files[path]) if path.suffix == ".py" else ()
                waiting += [source for name in names for source in _sources(name, roots)]
        return Shipment(files, roots, Path.cwd())

    def unpack(self, mirror: Path) -> None:
        """Write the files under `mirror`, and make this process look for them there."""
        loading.MIRROR.append(mirror)
        for path, content in self.files.items():
            loading.located(path).parent.mkdir(parents=True, exist_ok=True)
            loading.located(path).write_bytes(content)
        loading.located(self.folder).mkdir(parents=True, exist_ok=True)
        os.chdir(loading.located(self.folder))
        sys.path[:0] = [str(loading.located(root)) for root in self.roots]


def _installed(folder: Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return any(folder.is_relative_to(library) for library in libraries)


def _imports(source: bytes) -> Iterator[str]:
    """The modules that `source` imports, even within functions that have not run yet."""
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module


def _sources(module: str, roots: list[Path]) -> Iterator[Path]:
    """The files that may belong to the top-level module or package of `module`."""
    if (top := module.partition(".")[0]) not in _OURS:
        for root in roots:
            yield root / f"{top}.py"
            yield from (root / top).rglob("*.py")
