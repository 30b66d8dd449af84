"""Plays on a server with the client of client.py, for tests/integration/test_python.c.

Usage: tours.py TOUR PORT

The server is on this machine, its world is world.db, and everybody is an operator. A tour asserts
what it can know by itself. What only the land can confirm it prints, for the test to check:

    chunk LEVEL X Y Z SHA256      of a chunk's materials and then its shapes
    surface X Z HEIGHT MATERIAL   a sample of the globe or the map
    placed X Y Z                  a brick that it has left in the world
"""

import hashlib
import math
import sqlite3
import sys
from collections.abc import Iterable
from contextlib import closing

from client import HOME, VERSION, Client, Figure, Light, ToServer
from globe import PIECE_SAMPLES, PLANET_VERTICES, map_places, planet_places
from link import Link
from payload import CELLS, SIZE, cell_index
from wire import Position, pack, pack_block, pack_text, pack_view

AIR, BRICK, GOLD, LAMP = 0, 32, 42, 208
OPERATOR = 2
FLY = 1
SKY = 2016  # above all generated land
SHORT_VIEW = 32, 64


def connect() -> Client:
    return Client(Link("127.0.0.1", int(sys.argv[2])))


def join(name: str, *view: int) -> Client:
    client = connect()
    client.join(name, *view)
    return client


def open_world() -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect("world.db", isolation_level=None))


def chunk_of(voxel: Position) -> Position:
    return tuple(value // SIZE for value in voxel)


def print_chunks(client: Client, keys: Iterable[tuple[int, Position]]) -> None:
    for level, position in keys:
        print("chunk", level, *position, hashlib.sha256(client.chunks[level, position]).hexdigest())


def print_first_piece(client: Client, places: Iterable[Position]) -> None:
    client.send(ToServer.GLOBE_ASK, pack("II", 0, 0))
    client.serve_until(lambda: client.globe)
    for place, sample in zip(places, client.globe[:PIECE_SAMPLES]):
        print("surface", *place, *sample)


def place(client: Client, voxel: Position, material: int) -> None:
    assert client.request(ToServer.EDIT, pack("6iB", *voxel, *voxel, material)).revision > 0
    client.sync()
    assert client.material_at(*voxel) == material


def teleport(client: Client, *feet: float) -> None:
    client.request(ToServer.TELEPORT, pack("3d", *feet))
    assert client.body.feet == feet
    client.sync()


def tour_land() -> None:
    """Decodes its whole view, narrows it, and places a brick above its head."""
    client = join("python", 32, 64, 128, 256)
    assert (client.version, client.role, client.imported) == (VERSION, OPERATOR, None)
    assert client.body.feet == client.spawn and client.day_seconds == 48 * 60
    client.sync()
    print_chunks(client, client.chunks)

    x, y, z = (math.floor(value) for value in client.body.feet)
    client.send(ToServer.WISH, pack_view(*SHORT_VIEW))
    client.sync()
    assert client.view == SHORT_VIEW and {level for level, _ in client.chunks} == {0}
    assert chunk_of((x, y, z)) in client.near
    client.request(ToServer.ALIGHT, pack("3d", x + 0.5, SKY, z + 0.5))
    assert client.body.feet[1] == y
    place(client, (x, y + 3, z), BRICK)
    print("placed", x, y + 3, z)


def tour_lens() -> None:
    """Looks down from the sky, where only a lens brings single voxels of the ground."""
    client = join("python", 32, 64, 128, 256, 512, 1024)
    x, y, z = client.spawn
    teleport(client, x, y + 600, z)
    ground = 0, chunk_of((math.floor(x), math.floor(y) - 1, math.floor(z)))
    before = set(client.chunks)
    assert ground not in before
    client.send(ToServer.LENS, pack("3f2HI", 0, -90, 2, 1920, 1080, 1000))
    client.sync()
    assert ground in client.chunks
    print_chunks(client, client.chunks.keys() - before)


def tour_globe() -> None:
    """Finds a lamp among the far lights and the sites, and reads the start of the planet."""
    client = join("python", *SHORT_VIEW)
    lamp = -1000, SKY, 3000
    teleport(client, -1000, SKY + 2, 3000)
    place(client, lamp, LAMP)
    lights: list[Light] = sum(client.lights.values(), [])
    assert [(light.power, light.crowd) for light in lights] == [(100, 0)]
    assert math.dist(lights[0].place, [value + 0.5 for value in lamp]) < 1
    red, green, blue = lights[0].colour
    assert red > green > blue  # it is a warm light

    print_first_piece(client, planet_places(5))
    client.send(ToServer.GLOBE_ASK, pack("II", PLANET_VERTICES, 0))
    client.serve_until(lambda: client.sites)
    assert client.sites == [chunk_of(lamp)]


def tour_imported() -> None:
    """Compares the land's description with the save's, and reads its chunks and its map."""
    client = join("python", 32, 64, 128)
    with open_world() as world:
        saved = dict(world.execute("SELECT key, value FROM world"))
    assert client.imported == (
        saved["end_y"],
        tuple(saved[f"land_{axis}0"] for axis in "xyz"),
        tuple(saved[f"land_{axis}1"] for axis in "xyz"),
        tuple(saved.get(key, 0) for key in ("latitude", "longitude", "vertical_scale")),
    )
    assert client.imported and (client.shift_rate, client.turn_rate) == (0, 0)
    client.sync()
    print_chunks(client, client.chunks)
    print_first_piece(client, map_places(client.imported.lowest, client.imported.highest))


def tour_tools() -> None:
    """Selects, fills, copies and pastes a box, and watches the progress of a huge fill."""
    client = join("python", *SHORT_VIEW)
    client.serve_until(lambda: client.commands)
    _group, usage, kinds = client.commands["kick"]
    assert (usage, kinds) == ("PLAYER [REASON]", "p|t")
    assert (client.tool_reach, client.tool_volume) == (0, 0)

    teleport(client, 0.5, SKY, 0.5)
    client.say(f"/pos1 -3 {SKY} 2")
    assert client.selection == [(-3, SKY, 2), None] and not client.selection_turned
    client.say(f"/pos2 -2 {SKY + 2} 5")
    client.say("/set brick")
    place(client, (-2, SKY + 1, 5), GOLD)
    client.say("/copy")
    client.serve_until(lambda: hasattr(client, "clipboard"))
    assert client.clipboard and client.clipboard[:3] == ((-3, 0, 2), (-2, 2, 5), 0)
    assert client.clipboard.picture[:CELLS].count(BRICK) == 2 * 3 * 4 - 1
    assert client.clipboard.picture[cell_index(1, 1, 3)] == GOLD

    client.say(f"/paste 10 {SKY} 10")
    print("placed", 10, SKY, 10)

    # The most chunks that one edit may have take seconds, and TASK comes after a fifth of one.
    fill = client.start(ToServer.SAY, pack_text("/fill 0 -1 0 6399 -1 6399 gold"))
    client.serve_until(lambda: fill in client.tasks or fill in client.results)
    assert 0 <= client.tasks[fill] <= 1
    client.say("/cancel")
    client.serve_until(lambda: fill in client.results)


def cross(client: Client, kind: ToServer, fields: bytes, *slice: int) -> None:
    """Makes a request that must lead to that slice."""
    client.request(kind, fields)
    client.sync()
    assert client.body_slice == client.land_slice == slice


def tour_fourth_axis() -> None:
    """Steps away from a brick, peeks back at it, turns, and travels home."""
    client = join("python", *SHORT_VIEW)
    assert (client.shift_rate, client.turn_rate) > (0, 0)
    brick = 5, SKY, 7
    above = 5.5, SKY + 8, 7.5
    teleport(client, *above)
    place(client, brick, BRICK)
    home = 0, chunk_of(brick)
    with_brick = client.chunks[home]

    cross(client, ToServer.TRAVEL, pack("3dBi", *above, 0, 1), 0, 1)
    cross(client, ToServer.SHIFT, pack("i", 1), 0, 2)
    assert client.material_at(*brick) == AIR
    client.send(ToServer.PEEK, b"\1")
    client.serve_until(lambda: home in client.peeked)
    assert client.peeked[home] == with_brick
    client.send(ToServer.PEEK, b"\0")
    cross(client, ToServer.TURN, b"", 1, 5)
    assert client.material_at(0, SKY, 7) == BRICK
    cross(client, ToServer.TRAVEL, pack("3dBi", *above, *HOME), *HOME)
    print("placed", *brick)


def tour_company() -> None:
    """Watches a guest who chats, lights a lamp, flies, steps along w and leaves."""
    host, guest = join("python", *SHORT_VIEW), connect()
    name = "guest-" + guest.link.public_key.hex()[:6]
    guest.send(ToServer.GUEST)
    guest.join(name, *SHORT_VIEW)
    assert guest.names == {host.id: "python"}
    teleport(host, 0, SKY, 0)
    teleport(guest, 4, SKY, 0)

    guest.say("привет")
    guest.send(ToServer.HAND_LAMP, b"\1")
    host.serve_until(lambda: host.hand_lamps.get(guest.id))
    assert host.names[guest.id] == name and f"<{name}> привет" in host.lines
    host.say("/say welcome")
    guest.serve_until(lambda: any("welcome" in line for line in guest.lines))

    steps, start = 20, guest.body
    step = pack("B5f", FLY, 10, 0, 0, 90, -45)
    guest.send(ToServer.INPUT, pack("II", start.epoch, start.sequence) + pack_block(step * steps))
    guest.serve_until(lambda: guest.body.sequence == start.sequence + steps)
    assert math.dist(guest.body.feet, (8, SKY, 0)) < 0.001
    flown = Figure(HOME, (8, SKY, 0), (90, -45), FLY)
    host.serve_until(lambda: host.figures.get(guest.id) == flown)
    guest.request(ToServer.SHIFT, pack("i", -2))
    host.serve_until(lambda: host.figures[guest.id] == flown._replace(slice=(0, -2)))

    guest.link.close()
    host.serve_until(lambda: guest.id not in host.names)
    place(host, (0, SKY + 3, 0), BRICK)  # by its commit, a saved name would be in the world
    with open_world() as world:
        assert world.execute("SELECT name FROM players").fetchall() == [("python",)]


def tour_queue() -> None:
    """Waits at a server that lets in only the first."""
    first, second = join("python", *SHORT_VIEW), connect()
    second.greet("second", *SHORT_VIEW)
    second.serve_until(lambda: second.queue_place)
    assert (second.queue_place, second.queue_length, second.id) == (1, 1, 0)
    teleport(first, 0, SKY, 0)
    place(first, (0, SKY + 3, 0), BRICK)


if __name__ == "__main__":
    globals()["tour_" + sys.argv[1]]()
