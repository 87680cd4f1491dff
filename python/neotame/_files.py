"""Writes a file whole or not at all, since a part of a formula could pass for all of it."""

from __future__ import annotations

import io
import os
import shutil
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, Any, Union

if TYPE_CHECKING:
    from ._core import Writable

File = Union[str, "os.PathLike[str]", IO[Any]]


def write(file: File, produce: Callable[[Writable], object]) -> None:
    if isinstance(file, io.TextIOBase):
        content = io.BytesIO()
        produce(content)
        file.write(content.getvalue().decode())
    elif not isinstance(file, (str, os.PathLike)):
        produce(file)
    elif os.path.exists(file) and not os.path.isfile(file):
        with open(file, "wb") as device:
            produce(device)
    else:
        _replace(os.path.realpath(file), produce)


def _replace(path: str, produce: Callable[[Writable], object]) -> None:
    if os.path.exists(path):
        # Renaming would pass over a file's protection.
        open(path, "ab").close()
    partial = os.path.join(os.path.dirname(path), f".neotame-{os.urandom(8).hex()}")
    try:
        with open(partial, "xb") as output:
            produce(output)
        if os.path.exists(path):
            shutil.copymode(path, partial)
        os.replace(partial, path)
    except OSError as error:
        if error.filename == partial:
            error.filename = path
        raise
    finally:
        if os.path.exists(partial):
            os.remove(partial)
