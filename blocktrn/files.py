"""Reading text as people save it, and writing files all at once or not at all."""

import codecs
import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import Location, bad_input, suggest

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def find_file(text: str, folder: Path) -> Path:
    """The path that a deck in `folder` means, whichever system's slashes it was typed with."""
    if "\0" in text or len(text) > 1000 or max(map(len, re.split(rb"[/\\]", text.encode(errors="replace")))) > 250:
        raise bad_input("this is not a file name", "Give the path of a file.")
    for spelling in (text, text.replace("\\", "/")):
        path = folder / os.path.expanduser(spelling)  # noqa: PTH111 (Path.expanduser raises on ~unknown)
        if os.path.exists(path):  # noqa: PTH110 (Path.exists raises where it may not look)
            break
    return path


def relative_path(path: Path, folder: Path) -> str:
    """How a deck in `folder` must name `path`."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.absolute().as_posix()


def read_bytes(path: Path, most_bytes: int) -> bytes:
    """A file's content, or an InputError that says why it cannot be had."""
    try:
        if path.is_dir():
            raise bad_input(f"{path} is a folder", "Name a file inside it.")
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except FileNotFoundError:
        siblings = [entry.name for entry in path.parent.iterdir()] if path.parent.is_dir() else []
        near = suggest(path.name, siblings)
        remedy = near if near.startswith("Did") else "Check the path."
        raise bad_input(f"there is no file {path}", remedy) from None
    except OSError as error:
        raise bad_input(f"cannot read {path}: {error.strerror}", "Check the path and permissions.") from None
    if len(content) > most_bytes:
        cause = f"the file is larger than the limit of {most_bytes / 1e6:g} MB"
        raise bad_input(cause, "Check that it is the right file, or split it.", Location(str(path)))
    return content


def decode(content: bytes, name: str) -> str:
    """Text with plain line ends, from UTF-8, UTF-16 or UTF-32. Bytes that are not UTF-8 are Windows-1252."""
    encoding = _marked_encoding(content)
    text = content.decode(encoding, errors="blocktrn_windows" if encoding.startswith("utf-8") else "replace")
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text:
        raise bad_input("this is not a text file", "Save it as plain text, in UTF-8.", Location(name))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error("blocktrn_windows", _as_windows_text)


def _marked_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    head = content[:200]
    if head[1::2].count(0) > len(head) // 3:
        return "utf-16-le"
    if head[::2].count(0) > len(head) // 3:
        return "utf-16-be"
    return "utf-8"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to write, which takes the place of `path` only if nothing goes wrong."""
    temporary = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
