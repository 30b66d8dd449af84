"""The notations in which docs/protocol.md gives a message's fields."""

import struct
from collections.abc import Iterator
from typing import Any

Position = tuple[int, ...]


def pack(layout: str, *values: float) -> bytes:
    return struct.pack("<" + layout, *values)


def pack_text(value: str) -> bytes:
    return pack("H", len(value.encode())) + value.encode()


def pack_block(content: bytes) -> bytes:
    length, prefix = len(content), bytearray()
    while length >= 0x80:
        prefix.append(0x80 | length & 0x7F)
        length >>= 7
    return bytes([*prefix, length]) + content


def pack_view(near: int, *radii: int) -> bytes:
    return pack(f"iB{len(radii)}i", near, len(radii), *radii)


def unzigzag(value: int) -> int:
    return (value >> 1) ^ -(value & 1)


class Reader:
    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def has_more(self) -> bool:
        return self.at < len(self.data)

    def take(self, size: int) -> bytes:
        start, end = self.at, self.at + size
        assert end <= len(self.data)
        self.at = end
        return self.data[start:end]

    def fields(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack("<" + layout, self.take(struct.calcsize("<" + layout)))

    def byte(self) -> int:
        return self.take(1)[0]

    def varint(self) -> int:
        byte = self.byte()
        return byte if byte < 0x80 else byte - 0x80 + (self.varint() << 7)

    def zigzag(self) -> int:
        return unzigzag(self.varint())

    def block(self) -> bytes:
        return self.take(self.varint())

    def position(self, previous: Position = (0, 0, 0)) -> Position:
        return tuple(value + self.zigzag() for value in previous)

    def text(self) -> str:
        return self.take(*self.fields("H")).decode()

    def entries(self) -> Iterator["Reader"]:
        """Reads a list. The caller takes one entry from the reader at each turn."""
        entries = Reader(self.block())
        while entries.has_more():
            yield entries

    def positions(self) -> Iterator[tuple[Position, "Reader"]]:
        """The same for a list whose entries each start with a position."""
        position: Position = (0, 0, 0)
        for entry in self.entries():
            position = entry.position(position)
            yield position, entry
