"""The connection of docs/link.md: ENet, the Noise handshake and frames."""

import struct
import sys
from typing import Any

import enet
from dissononce.extras.meta.protocol.factory import NoiseProtocolFactory

LINK_VERSION = 0x46460001
PROLOGUE = b"Farfield link 1"
CONTROL, TERRAIN, MOTION = range(3)


class Link:
    def __init__(self, host: str, port: int) -> None:
        self.host = enet.Host(None, 1, 3, 0, 0)
        self.peer = self.host.connect(enet.Address(host.encode(), port), 3, LINK_VERSION)
        self.await_event(enet.EVENT_TYPE_CONNECT)

        noise = NoiseProtocolFactory().get_noise_protocol("Noise_XX_25519_ChaChaPoly_SHA256")
        handshake = noise.create_handshakestate()
        keys = noise.dh.generate_keypair()
        self.public_key = bytes(keys.public.data)
        handshake.initialize(noise.pattern, True, PROLOGUE, s=keys)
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
        self.host.flush()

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
