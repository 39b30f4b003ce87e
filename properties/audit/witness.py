"""The witness file: a counterexample as JSON, small enough to read, that replays from itself."""

import hashlib
import json
import os
import re
import shlex
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from armswitch import Edition, InputError
from armswitch.files import require_folder, write_text
from properties.audit.record import implementation_in
from properties.catalogue import find_claim
from properties.claim import Claim
from properties.inequality import Inequality
from properties.result import Counterexample
from properties.work.records import Json, to_json

FORMAT = "armswitch-witness"
VERSION = 1
MAX_BYTES = 500_000_000


class Replay(NamedTuple):
    """A witness, played again."""

    claim: Claim[Any]
    input: Any  # of the claim's `input_type`
    description: str
    found: Inequality | None

    @property
    def reproduced(self) -> bool:
        """Whether the claim fails again."""
        return self.found is not None and not self.found.holds


def file_name(claim_id: str) -> str:
    """An id as part of a file's name. One that must be changed gains a hash, to stay its own."""
    plain = re.sub(r"[^A-Za-z0-9.-]|^\.", "_", claim_id)[:100]
    digest = hashlib.sha256(claim_id.encode(errors="backslashreplace")).hexdigest()
    return plain if plain == claim_id else f"{plain}-{digest[:8]}"


def save_witness(folder: Path, claim: Claim[Any], counterexample: Counterexample) -> Path:
    """Write `<id>.json` in `folder`."""
    content = {
        "format": FORMAT,
        "version": VERSION,
        "claim": claim.id,
        **({"edition": claim.edition} if claim.edition.published else {}),
        "statement": claim.statement,
        **to_json(counterexample),
    }
    text = json.dumps(content, indent=1, ensure_ascii=False)
    # A list of plain numbers goes on one line.
    text = re.sub(r"\[\n[-+.,\de\s]+\]", lambda m: json.dumps(json.loads(m.group())), text)
    require_folder(folder)
    path = folder / f"{file_name(claim.id)}.json"
    write_text(path, text + "\n")
    return path


def replay_command(path: Path, stored: Json, claim_files: tuple[str, ...] = ()) -> str:
    """The shell command that replays a witness."""
    words = ["armswitch", "replay", str(path)]
    if implementation := implementation_in(stored):
        words += ["--implementation", implementation]
    for file in claim_files:
        with suppress(ValueError):  # on Windows, a path on another drive
            file = os.path.relpath(file)
        words += ["--claim", file]
    return shlex.join(words)


def replay_witness(
    path: Path, implementation: str | None = None, claim_files: tuple[str, ...] = ()
) -> Replay:
    """Recompute the violation from the input alone. A file never decides what code is imported."""
    try:
        content = read_witness(path)
        claim = find_claim(
            content["claim"], claim_files, Edition.named(content.get("edition", "preprint"))
        )
        if (wanted := implementation_in(content["input"])) and not implementation:
            raise InputError(f"it is of a user's class: pass --implementation {wanted!s:.80}")
        given = claim.read(content["input"])
        found = claim.replay(given, implementation)
        return Replay(claim, given, claim.describe(given), found)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except KeyError as error:
        raise InputError(f"{path}: the witness is damaged: it has no {error}") from None
    except (TypeError, ValueError, AttributeError, LookupError, ArithmeticError) as error:
        raise InputError(
            f"{path}: the witness is damaged: a value is not valid ({error})"
        ) from None


def read_witness(path: Path) -> Json:
    """The file's content, once its format and version have been checked."""
    try:
        if not path.is_file():
            raise InputError("not a regular file" if path.exists() else "no such file")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"a witness may have at most {MAX_BYTES:,} bytes")
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"not JSON at line {error.lineno}, column {error.colno}: {error.msg}"
        ) from None
    except (UnicodeDecodeError, RecursionError):
        raise InputError("not a JSON witness file") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'not a witness: its "format" must be "{FORMAT}"')
    if content["version"] != VERSION:
        raise InputError(
            f"its version is {content['version']!r:.20}, and this armswitch reads version {VERSION}"
        )
    return content
