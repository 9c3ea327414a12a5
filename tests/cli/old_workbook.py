"""Writes small xls files straight from [MS-XLS] and [MS-CFB]."""

import struct
from typing import Sequence

FREE, END = 0xffffffff, 0xfffffffe
# The styles of every workbook.
GENERAL, DAY, CLOCK, ELAPSED, PADDED = range(5)


def record(kind: int, data: bytes = b"") -> bytes:
    return struct.pack("<HH", kind, len(data)) + data


def string(text: str, length_format: str = "H") -> bytes:
    units = text.encode("utf-16-le")
    return struct.pack(f"<{length_format}B", len(units) // 2, 1) + units


def cell(kind: int, row: int, column: int, style: int, data: bytes) -> bytes:
    return record(kind, struct.pack("<3H", row, column, style) + data)


def number(row: int, column: int, value: float, style: int = GENERAL) -> bytes:
    return cell(0x203, row, column, style, struct.pack("<d", value))


def texts(row: int, *words: str) -> bytes:
    return b"".join(cell(0x204, row, column, 0, string(word)) for column, word in enumerate(words))


def formula(row: int, column: int, result: bytes, style: int = GENERAL, flags: int = 0) -> bytes:
    return cell(0x06, row, column, style, result + struct.pack("<HIH", flags, 0, 0))


def special(kind: int, value: int = 0) -> bytes:
    """A formula's result: 0 for text, 1 a flag, 2 an error, 3 no text."""
    return struct.pack("<BxBxxxH", kind, value, 0xffff)


def substream(kind: int, records: bytes, version: int = 0x600) -> bytes:
    return record(0x809, struct.pack("<HH4x", version, kind)) + records + record(0x0a)


def stream(sheets: dict[str, bytes], shared: bytes = b"", hidden: str = "") -> bytes:
    shared += record(0x41e, struct.pack("<H", 164) + string("[h]:mm"))
    shared += record(0x41e, struct.pack("<H", 165) + string("000"))
    shared += b"".join(record(0xe0, struct.pack("<HH16x", 0, code)) for code in (0, 14, 20, 164, 165))
    bodies = [substream(0x10, records) for records in sheets.values()]

    def head(offset: int) -> bytes:
        return substream(5, shared + b"".join(
            record(0x85, struct.pack("<IBB", offset + sum(map(len, bodies[:place])), name == hidden, 0)
                   + string(name, "B")) for place, name in enumerate(sheets)))
    return head(len(head(0))) + b"".join(bodies)


def words(values: Sequence[int], count: int) -> bytes:
    return struct.pack(f"<{count}I", *values, *[FREE] * (count - len(values)))


def entry(name: str, kind: int, child: int, first: int, size: int) -> bytes:
    return struct.pack("<64sHBB3I36xIQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1,
                       FREE, FREE, child, first, size)


def compound(data: bytes, name: str = "Workbook") -> bytes:
    """Sector 0 is the directory and 1 the FAT of small sectors. Then come the data, with their
    sectors in reverse, the FAT, and the list of the FAT's sectors."""
    is_small = len(data) < 4096
    sectors = [data[at:at + 512].ljust(512, b"\0") for at in range(0, len(data), 512)]
    first = len(sectors) + 1
    fat = [END, END, END, *range(2, first)]
    places = list(range(len(fat), len(fat) + len(fat) // 120 + 1))
    more = [places[at:at + 127] for at in range(109, len(places), 127)]
    lists = b"".join(words(part, 127) + words([places[-1] + 2 + n if part is not more[-1] else END], 1)
                     for n, part in enumerate(more))
    header = struct.pack("<8s16x5H10x8I", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 0x3e, 3, 0xfffe, 9, 6,
                         len(places), 0, 0, 4096, 1, 1, places[-1] + 1 if more else END, len(more))
    directory = (entry("Root Entry", 5, 1, first if is_small else END, 512 * len(sectors) * is_small)
                 + entry(name, 2, FREE, 0 if is_small else first, len(data)))
    small = [*range(1, -(-len(data) // 64)), END] if is_small else []
    return (header + words(places[:109], 109) + directory.ljust(512, b"\0") + words(small, 128)
            + b"".join(reversed(sectors))
            + words(fat + [0xfffffffd] * len(places) + [0xfffffffc] * len(more), 128 * len(places))
            + lists)
