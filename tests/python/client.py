"""A small Farfield client that follows docs/link.md and docs/protocol.md, and shares no code
with the real one. It joins, decodes its whole view, and places a brick above its head. If the
server has the fourth axis, it then steps, peeks back at the brick, turns, and travels home.

Usage: client.py HOST PORT

It prints `chunk LEVEL X Y Z SHA256` for each chunk, with the hash of its materials and then its
shapes, and `placed X Y Z` once the server has confirmed the edit and sent it back; and then
`returned` if it has been along the fourth axis.
"""

import hashlib
import struct
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import enet
import zstandard
from dissononce.extras.meta.protocol.factory import NoiseProtocolFactory

LINK_VERSION = 0x46460001
PROLOGUE = b"Farfield link 1"
CONTROL, TERRAIN, MOTION = range(3)

HELLO, EDIT, SYNC, SHIFT, TURN, TRAVEL, PEEK = 1, 5, 7, 21, 22, 23, 24
AXIS, BODY_SLICE, LAND_SLICE, PEEKED = 81, 82, 112, 113
WELCOME, PLACE, RESULT, LOAD, UNLOAD, DELTA, SYNCED = 64, 67, 68, 97, 98, 101, 103

SIZE = 32
COLUMNS = SIZE * SIZE
CELLS = COLUMNS * SIZE
BRICK = 32

Position = tuple[int, ...]


class Link:
    """ENet, the Noise handshake and frames."""

    def __init__(self, host: str, port: int) -> None:
        self.host = enet.Host(None, 1, 3, 0, 0)
        self.peer = self.host.connect(enet.Address(host.encode(), port), 3, LINK_VERSION)
        self.await_event(enet.EVENT_TYPE_CONNECT)

        noise = NoiseProtocolFactory().get_noise_protocol("Noise_XX_25519_ChaChaPoly_SHA256")
        handshake = noise.create_handshakestate()
        handshake.initialize(noise.pattern, True, PROLOGUE, s=noise.dh.generate_keypair())
        first, third = bytearray(), bytearray()
        handshake.write_message(b"", first)
        self.send_raw(bytes(first))
        handshake.read_message(self.await_event(enet.EVENT_TYPE_RECEIVE).packet.data, bytearray())
        self.sending, self.receiving = handshake.write_message(b"", third)
        self.send_raw(bytes(third))
        self.sent = 0
        self.expected = [0, 0, 0]

    def await_event(self, wanted: int) -> Any:
        while True:
            event = self.host.service(1000)
            if event.type == wanted:
                return event
            if event.type == enet.EVENT_TYPE_DISCONNECT:
                sys.exit(f"disconnected with reason {event.data}")

    def send_raw(self, data: bytes) -> None:
        self.peer.send(CONTROL, enet.Packet(data, enet.PACKET_FLAG_RELIABLE))

    def send(self, packet: bytes) -> None:
        nonce = (CONTROL << 56) + self.sent
        self.sent += 1
        self.sending.set_nonce(nonce)
        self.send_raw(struct.pack("<Q", nonce) + self.sending.encrypt_with_ad(b"", packet))

    def receive(self) -> bytes:
        event = self.await_event(enet.EVENT_TYPE_RECEIVE)
        channel, frame = event.channelID, event.packet.data
        (nonce,) = struct.unpack_from("<Q", frame)
        count, expected = nonce - (channel << 56), self.expected[channel]
        assert count == expected or (channel == MOTION and expected < count < 1 << 56)
        self.expected[channel] = count + 1
        self.receiving.set_nonce(nonce)
        return bytes(self.receiving.decrypt_with_ad(b"", frame[8:]))

    def close(self) -> None:
        self.peer.disconnect_now(1)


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
        value = self.varint()
        return (value >> 1) ^ -(value & 1)

    def block(self) -> bytes:
        return self.take(self.varint())

    def position(self, previous: Position = (0, 0, 0)) -> Position:
        return tuple(value + self.zigzag() for value in previous)


class Run(NamedTuple):
    material: int
    extent: int
    shape: int


Pattern = tuple[Run, ...]


def read_heights(reader: Reader) -> list[int]:
    shift, predictor = reader.fields("BB")
    values: list[int] = []
    for column in range(COLUMNS):
        if column < SIZE:
            prediction = values[-1] if column else 0
        elif column % SIZE == 0:
            prediction = values[-SIZE]
        else:
            west, north = values[-1], values[-SIZE]
            prediction = west + north - values[-SIZE - 1]
            if predictor == 1:
                prediction = sorted((west, north, prediction))[1]
        values.append(prediction + reader.zigzag())
    return [value << shift for value in values]


def read_patterns(reader: Reader, modes: bytes) -> list[list[Pattern]]:
    """The deep, the skin and the cover of each column."""
    numbers: list[list[int]] = []
    used = 0
    for column, mode in enumerate(modes):
        parts = []
        for part in range(3):
            digit = mode // 3**part % 3
            if digit < 2:
                distance = SIZE if digit else 1
                parts.append(numbers[-distance][part] if column >= distance else 0)
            elif reference := reader.varint():
                parts.append(reference - 1)
            else:
                used += 1
                parts.append(used)
        numbers.append(parts)
    patterns: list[Pattern] = [()]
    for _ in range(used):
        patterns.append(tuple(Run(*reader.take(3)) for _ in range(reader.byte())))
    return [[patterns[number] for number in parts] for parts in numbers]


def paint_column(height: int, deep: Pattern, skin: Pattern, cover: Pattern) -> tuple[bytes, bytes]:
    skin_runs: list[Run] = []  # with ends for extents, like the others
    end = -(-height // 16)
    for run in skin:
        gap = 0 if skin_runs else 16 * end - height
        skin_runs.append(Run(run.material, end, gap | run.shape if gap else 0))
        end -= run.extent
    materials, shapes = bytearray(), bytearray(SIZE)
    for material, end, shape in (*deep, *reversed(skin_runs), *cover):
        assert len(materials) < end <= SIZE
        materials += bytes([material]) * (end - len(materials))
        shapes[end - 1] = shape
    return bytes(materials.ljust(SIZE, b"\0")), bytes(shapes)


def decode(payload: bytes) -> bytearray:
    """A chunk's materials, and then its shapes."""
    if payload[0] == 0:
        return bytearray(payload[1:2] * CELLS + bytes(CELLS))
    reader = Reader(zstandard.ZstdDecompressor().decompress(payload[1:], 128 * 1024))
    modes = reader.take(COLUMNS)
    heights = read_heights(reader)
    columns = [paint_column(h, *parts) for h, parts in zip(heights, read_patterns(reader, modes))]
    assert not reader.has_more()
    materials, shapes = zip(*columns)
    return bytearray(b"".join(materials + shapes))


def text(value: str) -> bytes:
    return struct.pack("<H", len(value.encode())) + value.encode()


class Client:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.chunks: dict[tuple[int, Position], bytearray] = {}
        self.peeked: dict[tuple[int, Position], bytearray] = {}  # by the hidden coordinate
        self.latest: dict[int, Reader] = {}  # by type, of the messages that are not terrain

    def send(self, kind: int, fields: bytes) -> None:
        self.link.send(struct.pack("<BI", kind, len(fields)) + fields)

    @staticmethod
    def batch(message: Reader) -> Iterator[tuple[tuple[int, Position], Reader]]:
        level, entries = message.byte(), Reader(message.block())
        position: Position = (0, 0, 0)
        while entries.has_more():
            position = entries.position(position)
            yield (level, position), entries

    def take(self, kind: int, message: Reader) -> None:
        if kind == LOAD:
            for key, entry in self.batch(message):
                entry.varint()  # the revision, which this client has no use for
                self.chunks[key] = decode(entry.block())
        elif kind == UNLOAD:
            for key, _ in self.batch(message):
                del self.chunks[key]
        elif kind == DELTA:
            chunk = self.chunks[0, message.position()]
            message.varint()
            for index, material in struct.iter_unpack("<HB", message.block()):
                chunk[index] = material
        elif kind == PEEKED:
            _turned, hidden = message.fields("Bi")
            position = message.position()
            self.peeked[hidden, position] = decode(message.block())
        else:
            self.latest[kind] = message

    def serve_until(self, condition: Callable[[], bool]) -> None:
        while not condition():
            packet = Reader(self.link.receive())
            while packet.has_more():
                kind, length = packet.fields("BI")
                self.take(kind, Reader(packet.take(length)))

    def await_message(self, kind: int) -> Reader:
        self.serve_until(lambda: kind in self.latest)
        return self.latest.pop(kind)

    def material_at(self, x: int, y: int, z: int) -> int:
        chunk = self.chunks[0, (x // SIZE, y // SIZE, z // SIZE)]
        return chunk[(z % SIZE * SIZE + x % SIZE) * SIZE + y % SIZE]


def cross(client: Client, kind: int, fields: bytes, turned: int, hidden: int) -> None:
    """Makes a request that must lead to that slice."""
    client.send(kind, struct.pack("<I", 8) + fields)
    assert client.await_message(RESULT).fields("IB") == (8, 1)
    assert client.await_message(BODY_SLICE).fields("Bi") == (turned, hidden)
    assert client.await_message(LAND_SLICE).fields("Bi") == (turned, hidden)


def wander(client: Client, x: int, y: int, z: int) -> None:
    """Starts under a brick, at w = 0."""
    home = 0, (x // SIZE, y // SIZE, z // SIZE)
    with_brick = client.chunks[home]
    above = struct.pack("<3d", x + 0.5, y + 8, z + 0.5)
    cross(client, TRAVEL, above + struct.pack("<Bi", 0, 1), 0, 1)
    cross(client, SHIFT, struct.pack("<i", 1), 0, 2)
    client.serve_until(lambda: client.material_at(x, y, z) != BRICK)
    client.send(PEEK, b"\1")
    client.serve_until(lambda: home in client.peeked)
    assert client.peeked[home] == with_brick
    client.send(PEEK, b"\0")
    cross(client, TURN, b"", 1, x)
    cross(client, TRAVEL, above + struct.pack("<Bi", 0, 0), 0, 0)
    print("returned")


def main() -> None:
    client = Client(Link(sys.argv[1], int(sys.argv[2])))
    view = struct.pack("<iB3i", 32, 3, 64, 128, 256)
    client.send(HELLO, struct.pack("<H", 2) + text("python") + text("") + view)
    client.await_message(WELCOME)
    client.send(SYNC, struct.pack("<I", 1))
    client.await_message(SYNCED)
    for (level, position), chunk in client.chunks.items():
        print("chunk", level, *position, hashlib.sha256(chunk).hexdigest())

    _epoch, _sequence, x, y, z = client.await_message(PLACE).fields("II3d")
    voxel = int(x // 1), int(y // 1) + 3, int(z // 1)
    client.send(EDIT, struct.pack("<I6iB", 7, *voxel, *voxel, BRICK))
    assert client.await_message(RESULT).fields("IB") == (7, 1)
    client.serve_until(lambda: client.material_at(*voxel) == BRICK)
    print("placed", *voxel)
    if any(client.await_message(AXIS).fields("2f")):
        wander(client, *voxel)
    client.link.close()


if __name__ == "__main__":
    main()
