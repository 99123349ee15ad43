"""Turns Python arguments into what the extension module takes."""

import array
import mmap
from typing import TYPE_CHECKING, Sequence, Union

from ._errors import ArgumentError

if TYPE_CHECKING:
    Buffer = Union[bytes, bytearray, memoryview, array.array[int], mmap.mmap]
else:
    Buffer = Union[bytes, bytearray, memoryview, array.array, mmap.mmap]


def contiguous(data: Buffer) -> Buffer:
    """The bytes of any buffer, which are copied only if they have gaps."""
    with memoryview(data) as view:
        return data if view.c_contiguous else view.tobytes()


def choice(what: str, name: str, names: Sequence[str]) -> int:
    """The place of `name`, which is its number in the C library's enum."""
    if name not in names:
        raise ArgumentError(f"{what} must be one of {', '.join(names)}")
    return names.index(name)


def word(value: int, least: int = -0x8000) -> int:
    """A 16-bit word, from its signed or its unsigned value."""
    if not least <= value <= 0xFFFF:
        raise ArgumentError(f"{value} is out of range; expected {least} to 65535")
    return value & 0xFFFF
