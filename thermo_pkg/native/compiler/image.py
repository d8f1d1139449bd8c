"""A struct with all that it points to, as bytes that another program can load at any address.

An image is a sequence of 64-bit words: the size of the memory, in words, which starts with the struct; a count of
runs, each with its place, its length and its words; a count of pointers, and their places; and a count of routines,
each with its place and its symbol. What no run covers is zero, and a pointer counts bytes from the memory's start.
"""

import ctypes
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from thermo_pkg.native.compiler.structs import ADDRESS, LANES, SCALARS, Struct, fields, layout

SYMBOL_BYTES = 128
_WORD = 8
_SHORTEST_GAP = 4  # fewer zeros than this take less room than a new run


class _Block(NamedTuple):
    address: int
    words: int
    pointers: tuple[int, ...] = ()  # their places in the block
    routines: tuple[int, ...] = ()


def image_of(root: Struct, symbol_of: Callable[[int], str]) -> bytes:
    blocks = list(_blocks(root, set()))
    places, size = [], 0
    for block in blocks:
        places.append(size)
        size += block.words + -block.words % LANES + LANES  # a block of lanes may reach past an array's end
    memory = np.zeros(size, np.int64)
    for block, place in zip(blocks, places, strict=True):
        memory[place : place + block.words] = np.frombuffer(ctypes.string_at(block.address, _WORD * block.words), "i8")
    moved = sorted((block.address, _WORD * place) for block, place in zip(blocks, places, strict=True))
    old, new = np.array(moved).T
    pointers = np.array([place + at for block, place in zip(blocks, places, strict=True) for at in block.pointers])
    owner = np.searchsorted(old, memory[pointers], side="right") - 1
    memory[pointers] += (new - old)[owner]
    routines = [place + at for block, place in zip(blocks, places, strict=True) for at in block.routines]
    symbols = [
        _words(at) + symbol_of(int(memory[at])).encode().ljust(SYMBOL_BYTES, b"\0") for at in routines if memory[at]
    ]
    memory[routines] = 0
    return b"".join([_words(size), *_runs(memory), _words(len(pointers), *pointers), _words(len(symbols)), *symbols])


def _words(*numbers: int) -> bytes:
    return np.array(numbers, np.int64).tobytes()


def _runs(memory: Any) -> Iterator[bytes]:
    used = np.flatnonzero(memory)
    runs = np.split(used, np.flatnonzero(np.diff(used) > _SHORTEST_GAP) + 1)
    yield _words(len(runs))
    for run in runs:
        yield _words(run[0], run[-1] + 1 - run[0]) + memory[run[0] : run[-1] + 1].tobytes()


def _blocks(value: Any, seen: set[int]) -> Iterator[_Block]:
    """Of a struct, or of what a struct keeps alive. An array of addresses is one of pointers."""
    if id(value) in seen or value is None:
        return
    seen.add(id(value))
    if isinstance(value, Struct):
        yield _struct_block(value)
        yield from _blocks(vars(value)["_targets"], seen)
    elif isinstance(value, np.ndarray):
        yield _Block(value.ctypes.data, value.size, tuple(range(value.size * (value.dtype == np.uintp))))
    else:
        for item in value:
            yield from _blocks(item, seen)


def _struct_block(struct: Struct) -> _Block:
    kind_of_struct: type = type(struct)
    kinds, members = fields(kind_of_struct), layout(kind_of_struct)
    place = {name: getattr(members, name).offset // _WORD for name in kinds}
    pointers = tuple(place[name] for name, kind in kinds.items() if kind not in SCALARS)
    routines = tuple(place[name] for name, kind in kinds.items() if kind == ADDRESS)
    return _Block(struct.address, -(-ctypes.sizeof(members) // _WORD), pointers, routines)
