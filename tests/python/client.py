"""A Farfield client that follows docs/protocol.md, and shares no code with the real one.

It reads every message that a server sends, and keeps what they say. tours.py plays with it.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

from globe import decode_piece
from link import Link
from payload import SIZE, cell_index, decode
from wire import Position, Reader, pack, pack_text, pack_view

VERSION = 2
HOME = (0, 0)  # the slice at w = 0, not turned


class ToServer(IntEnum):
    HELLO = 1
    WISH = 2
    INPUT = 3
    TELEPORT = 4
    EDIT = 5
    SAY = 6
    SYNC = 7
    ALIGHT = 8
    GLOBE_ASK = 9
    LENS = 10
    GUEST = 20
    SHIFT = 21
    TURN = 22
    TRAVEL = 23
    PEEK = 24
    HAND_LAMP = 30


class Body(NamedTuple):
    epoch: int
    sequence: int
    feet: tuple[float, ...]
    velocity: tuple[float, ...]
    gaze: tuple[float, ...]
    mode: int
    flags: int


class Result(NamedTuple):
    ok: bool
    revision: int
    text: str


class Figure(NamedTuple):
    slice: tuple[int, ...]
    feet: tuple[float, ...]
    gaze: tuple[float, ...]
    mode: int


class Light(NamedTuple):
    place: tuple[float, ...]
    colour: tuple[int, ...]
    power: int
    crowd: int


class Clipboard(NamedTuple):
    lowest: Position
    highest: Position
    level: int
    picture: bytes


class Imported(NamedTuple):
    end_y: int
    lowest: Position
    highest: Position
    frame: tuple[float, ...]  # latitude, longitude and vertical scale


Handler = Callable[[Any, Reader], None]
HANDLERS: dict[int, Handler] = {}


def message(kind: int) -> Callable[[Handler], Handler]:
    """Marks the method that takes a server's message of this type."""
    return lambda handler: HANDLERS.setdefault(kind, handler)


def read_body(fields: Reader) -> Body:
    epoch, sequence = fields.fields("II")
    feet, velocity, gaze = fields.fields("3d"), fields.fields("3d"), fields.fields("2f")
    return Body(epoch, sequence, feet, velocity, gaze, *fields.fields("BB"))


class Client:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.last_number = 0
        self.id = 0
        self.results: dict[int, Result] = {}
        self.tasks: dict[int, float] = {}
        self.lines: list[str] = []
        self.commands: dict[str, tuple[str, ...]] = {}
        self.imported: Imported | None = None

        self.names: dict[int, str] = {}
        self.figures: dict[int, Figure] = {}
        self.hand_lamps: dict[int, bool] = {}
        self.queue_place = self.queue_length = 0
        self.pace = 0  # steps to gather for one packet

        self.body_slice: tuple[int, ...] = HOME
        self.land_slice: tuple[int, ...] = HOME
        self.chunks: dict[tuple[int, Position], bytes] = {}  # by the level
        self.peeked: dict[tuple[int, Position], bytes] = {}  # by the hidden coordinate
        self.near: set[Position] = set()
        self.synced = 0
        self.lights: dict[Position, list[Light]] = {}  # by a square's level, X and Z
        self.coming_lights: dict[Position, list[Light]] = {}
        self.globe: list[tuple[int, int]] = []
        self.sites: list[Position] | None = None

    # Talking.

    def send(self, kind: ToServer, fields: bytes = b"") -> None:
        self.link.send(pack("BI", kind, len(fields)) + fields)

    def serve_until(self, condition: Callable[[], object]) -> None:
        while not condition():
            packet = Reader(self.link.receive())
            while packet.has_more():
                kind, length = packet.fields("BI")
                fields = Reader(packet.take(length))
                # A client for players must skip what it does not know. This one is here to find it.
                assert kind in HANDLERS, f"message {kind} is unknown"
                HANDLERS[kind](self, fields)
                assert not fields.has_more(), f"message {kind} has unknown fields"

    def greet(self, name: str, *view: int) -> None:
        hello = pack("H", VERSION) + pack_text(name) + pack_text("") + pack_view(*view)
        self.send(ToServer.HELLO, hello)

    def join(self, name: str, *view: int) -> None:
        self.greet(name, *view)
        self.serve_until(lambda: self.id)

    def start(self, kind: ToServer, fields: bytes = b"") -> int:
        """Sends a message whose first field is a number of our choice, and returns that."""
        self.last_number += 1
        self.send(kind, pack("I", self.last_number) + fields)
        return self.last_number

    def finish(self, request: int) -> Result:
        self.serve_until(lambda: request in self.results)
        result = self.results.pop(request)
        assert result.ok, result.text
        return result

    def request(self, kind: ToServer, fields: bytes = b"") -> Result:
        return self.finish(self.start(kind, fields))

    def say(self, text: str) -> str:
        return self.request(ToServer.SAY, pack_text(text)).text

    def sync(self) -> None:
        token = self.start(ToServer.SYNC)
        self.serve_until(lambda: self.synced == token)

    def material_at(self, x: int, y: int, z: int) -> int:
        return self.chunks[0, (x // SIZE, y // SIZE, z // SIZE)][cell_index(x, y, z)]

    # The control channel.

    @message(64)
    def take_welcome(self, fields: Reader) -> None:
        self.version, self.id = fields.fields("HI")
        self.spawn = fields.fields("3d")

    @message(65)
    def take_rules(self, fields: Reader) -> None:
        self.role, self.top_speed, self.edit_reach = fields.fields("Bff")

    @message(66)
    def take_clock(self, fields: Reader) -> None:
        self.time_of_day, self.day_seconds = fields.fields("dd")

    @message(67)
    def take_place(self, fields: Reader) -> None:
        self.body = read_body(fields)

    @message(68)
    def take_result(self, fields: Reader) -> None:
        request, ok = fields.fields("I?")
        self.results[request] = Result(ok, fields.varint(), fields.text())

    @message(69)
    def take_chat(self, fields: Reader) -> None:
        self.lines.append(f"<{fields.text()}> {fields.text()}")

    @message(70)
    def take_notice(self, fields: Reader) -> None:
        self.lines.append(fields.text())

    @message(71)
    def take_joined(self, fields: Reader) -> None:
        (player,) = fields.fields("I")
        self.names[player] = fields.text()

    @message(72)
    def take_left(self, fields: Reader) -> None:
        (player,) = fields.fields("I")
        del self.names[player]

    @message(80)
    def take_commands(self, fields: Reader) -> None:
        rows = [tuple(entry.text() for _ in range(4)) for entry in fields.entries()]
        self.commands = {row[0]: row[1:] for row in rows}  # the group, the usage and the kinds

    @message(81)
    def take_axis(self, fields: Reader) -> None:
        self.shift_rate, self.turn_rate = fields.fields("ff")

    @message(82)
    def take_body_slice(self, fields: Reader) -> None:
        self.body_slice = fields.fields("Bi")

    @message(83)
    def take_tools(self, fields: Reader) -> None:
        self.tool_reach, self.tool_volume = fields.fields("fI")

    @message(84)
    def take_selection(self, fields: Reader) -> None:
        corners = fields.fields("?3i"), fields.fields("?3i")
        self.selection = [corner[1:] if corner[0] else None for corner in corners]
        (self.selection_turned,) = fields.fields("?")

    @message(85)
    def take_clipboard(self, fields: Reader) -> None:
        lowest, highest, level = fields.fields("3i"), fields.fields("3i"), fields.byte()
        payload = fields.block()
        self.clipboard = Clipboard(lowest, highest, level, decode(payload)) if payload else None

    @message(86)
    def take_task(self, fields: Reader) -> None:
        request, progress = fields.fields("If")
        self.tasks[request] = progress

    @message(88)
    def take_imported(self, fields: Reader) -> None:
        (end_y,) = fields.fields("i")
        lowest, highest = fields.fields("3i"), fields.fields("3i")
        self.imported = Imported(end_y, lowest, highest, fields.fields("3d"))

    @message(90)
    def take_lamp_bearer(self, fields: Reader) -> None:
        player, on = fields.fields("I?")
        self.hand_lamps[player] = on

    @message(91)
    def take_queue(self, fields: Reader) -> None:
        self.queue_place, self.queue_length = fields.fields("2I")

    @message(92)
    def take_pace(self, fields: Reader) -> None:
        self.pace = fields.byte()

    # The terrain channel.

    @message(96)
    def take_rings(self, fields: Reader) -> None:
        near, levels = fields.fields("iB")
        self.view = (near, *fields.fields(f"{levels}i"))

    @message(97)
    def take_load(self, fields: Reader) -> None:
        level = fields.byte()
        for position, entry in fields.positions():
            near = entry.varint() & 1  # the rest is the revision, for clients that predict edits
            self.chunks[level, position] = decode(entry.block())
            if level == 0:
                (self.near.add if near else self.near.discard)(position)

    @message(98)
    def take_unload(self, fields: Reader) -> None:
        level = fields.byte()
        for position, _ in fields.positions():
            del self.chunks[level, position]
            if level == 0:
                self.near.discard(position)

    @message(99)
    def take_promote(self, fields: Reader) -> None:
        assert fields.byte() == 0
        self.near |= {position for position, _ in fields.positions()}

    @message(100)
    def take_demote(self, fields: Reader) -> None:
        assert fields.byte() == 0
        self.near -= {position for position, _ in fields.positions()}

    @message(101)
    def take_delta(self, fields: Reader) -> None:
        key = 0, fields.position()
        chunk = bytearray(self.chunks[key])
        fields.varint()  # the revision
        for entry in fields.entries():
            index, material = entry.fields("HB")
            chunk[index] = material
        self.chunks[key] = bytes(chunk)

    @message(102)
    def take_progress(self, fields: Reader) -> None:
        self.missing_chunks, self.wanted_chunks = fields.fields("II")

    @message(103)
    def take_synced(self, fields: Reader) -> None:
        (self.synced,) = fields.fields("I")

    @message(104)
    def take_globe(self, fields: Reader) -> None:
        self.topology, first = fields.fields("II")
        self.globe[first:] = decode_piece(fields.block())

    @message(105)
    def take_sites(self, fields: Reader) -> None:
        (self.sites_version,) = fields.fields("I")
        self.sites = [position for position, _ in fields.positions()]

    @message(106)
    def take_lights(self, fields: Reader) -> None:
        level, x, z, more = fields.fields("Bii?")
        corner = x * SIZE << level, 0, z * SIZE << level
        self.coming_lights[level, x, z] = [
            Light(
                tuple(start + entry.zigzag() / 8 for start in corner),
                entry.fields("3B"),
                entry.varint(),
                entry.byte(),
            )
            for entry in fields.entries()
        ]
        if not more:
            changed = self.lights | self.coming_lights
            self.lights = {square: lights for square, lights in changed.items() if lights}
            self.coming_lights = {}

    @message(112)
    def take_land_slice(self, fields: Reader) -> None:
        self.land_slice = fields.fields("Bi")

    @message(113)
    def take_peeked(self, fields: Reader) -> None:
        _turned, hidden = fields.fields("Bi")
        position = fields.position()
        self.peeked[hidden, position] = decode(fields.block())

    # The motion channel.

    @message(128)
    def take_body(self, fields: Reader) -> None:
        body = read_body(fields)
        if self.id and body.epoch == self.body.epoch:
            self.body = body

    def take_figure(self, entry: Reader, slice: tuple[int, ...]) -> None:
        (player,) = entry.fields("I")
        feet = tuple(units / 32 for units in entry.fields("3i"))
        gaze = tuple(steps * 360 / 256 for steps in entry.fields("2b"))
        self.figures[player] = Figure(slice, feet, gaze, entry.byte())

    @message(129)
    def take_figures(self, fields: Reader) -> None:
        for entry in fields.entries():
            self.take_figure(entry, HOME)

    @message(136)
    def take_figures_away(self, fields: Reader) -> None:
        for entry in fields.entries():
            self.take_figure(entry, entry.fields("Bi"))
