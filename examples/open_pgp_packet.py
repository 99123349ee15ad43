#!/usr/bin/python3
"""Opens the IDEA-encrypted packet (tag 9) of an old OpenPGP message, given its session key.

Usage: open_pgp_packet.py MESSAGE KEY_IN_HEX. The message may be armoured or binary. Such a packet
has no integrity check, so its contents may have been changed.
"""

import base64
import re
import sys
import zlib
from typing import Iterator

import ideaasip

COMPRESSED, ENCRYPTED, LITERAL = 8, 9, 11


def packets(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each packet's tag and body. PGP 2 to 6 write the old packet format, as is read here."""
    while data:
        if data[0] >> 6 != 2:
            raise ValueError("not a packet in the old format")
        start = 1 + (1, 2, 4, 0)[data[0] & 3]
        end = start + int.from_bytes(data[1:start], "big") if start > 1 else len(data)
        yield data[0] >> 2 & 15, data[start:end]
        data = data[end:]


def decrypt(body: bytes, key: bytes) -> bytes:
    with ideaasip.Core(key) as core:
        stream = core.decryptor("cfb", bytes(8))
        prefix = stream.update(body[:10])
        if prefix[6:8] != prefix[8:10]:
            raise ValueError("wrong key")
        stream.resync()
        return stream.update(body[10:])


def contents(data: bytes, key: bytes) -> Iterator[bytes]:
    for tag, body in packets(data):
        if tag == ENCRYPTED:
            yield from contents(decrypt(body, key), key)
        elif tag == COMPRESSED:
            window = -15 if body[0] == 1 else 15  # ZIP has no header; ZLIB has one
            yield from contents(zlib.decompressobj(window).decompress(body[1:]), key)
        elif tag == LITERAL:
            yield body[2 + body[1] + 4:]  # after a type, a file name and a date


def main(path: str, key: str) -> None:
    with open(path, "rb") as file:
        data = file.read()
    armour = re.search(rb"-----BEGIN PGP MESSAGE-----.*?\n\s*\n(.*?)\n[=-]", data, re.DOTALL)
    found = list(contents(base64.b64decode(armour[1]) if armour else data, bytes.fromhex(key)))
    if not found:
        raise ValueError("the message has no data packet")
    sys.stdout.buffer.writelines(found)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(sys.argv[1], sys.argv[2])
    except (OSError, ValueError, IndexError, zlib.error) as error:
        sys.exit(f"error: {error}")
