"""Other people's programs, showing our files. Each returns the screen as RGB."""

import os
import subprocess

import numpy as np
from PIL import Image


def game_boy(stem):
    """In PyBoy, running a cartridge that only waits while the files are put into video memory."""
    from pyboy import PyBoy

    color = stem.with_suffix(".pal").exists()
    cartridge = bytearray(0x8000)
    cartridge[0x100:0x103] = 0xF3, 0x18, 0xFE  # di; jr -2
    cartridge[0x143] = 0xC0 * color
    cartridge[0x14D] = -sum(cartridge[0x134:0x14D]) - 25 & 255
    stem.with_suffix(".gb").write_bytes(cartridge)
    greens = 0xE0F8CF, 0x86C06C, 0x306850, 0x071821
    emulator = PyBoy(
        str(stem.with_suffix(".gb")), window="null", cgb=color, color_palette=greens,
        sound_emulated=False,
    )  # fmt: skip
    emulator.tick(200, False)  # past the boot ROM
    memory, tiles = emulator.memory, stem.with_suffix(".2bpp").read_bytes()
    memory[0xFF40] = 0
    for bank, extension in enumerate((".tilemap", ".attrmap")[: 1 + color]):
        memory[0xFF4F] = bank
        for place, value in enumerate(tiles[4096 * bank : 4096 * (bank + 1)]):
            memory[0x8000 + place] = value
        for place, value in enumerate(stem.with_suffix(extension).read_bytes()):
            memory[0x9800 + place // 20 * 32 + place % 20] = value
    if color:
        memory[0xFF68] = 0x80  # from the first colour on
        for value in stem.with_suffix(".pal").read_bytes():
            memory[0xFF69] = value
    memory[0xFF42], memory[0xFF43], memory[0xFF47], memory[0xFF40] = 0, 0, 0xE4, 0x91
    emulator.tick(3)
    screen = emulator.screen.ndarray[..., :3].copy()
    emulator.stop(save=False)
    return screen | screen >> 5 if color else screen  # PyBoy leaves the three low bits empty


def nes(stem):
    """In cynes, running an NROM cartridge that copies the files to the PPU."""
    from cynes import NES

    def store(address, value):
        return bytes([0xA9, value, 0x8D]) + address.to_bytes(2, "little")  # lda #; sta

    def copy(address, data):
        start = store(0x2006, address >> 8) + store(0x2006, address & 255)
        return start + b"".join(store(0x2007, value) for value in data)

    program = b"\x78" + bytes([0x2C, 0x02, 0x20, 0x10, 0xFB]) * 3  # sei; wait for three blanks
    program += copy(0x2000, stem.with_suffix(".nam").read_bytes())
    program += copy(0x3F00, stem.with_suffix(".pal").read_bytes())
    program += store(0x2000, 0) + store(0x2005, 0) * 2 + store(0x2001, 0x0A)
    program += b"\x4c" + (0xC000 + len(program)).to_bytes(2, "little")  # jmp to itself
    banks = program.ljust(0x3FFA, b"\0") + b"\x00\xc0" * 3
    banks += stem.with_suffix(".chr").read_bytes() + bytes(4096)
    stem.with_suffix(".nes").write_bytes(b"NES\x1a\x01\x01".ljust(16, b"\0") + banks)
    emulator = NES(str(stem.with_suffix(".nes")))
    return emulator.step(frames=10).copy()


def spectrum(stem):
    """By SkoolKit's sna2img."""
    from skoolkit import sna2img

    sna2img.main([str(stem.with_suffix(".scr")), str(stem.with_suffix(".shown.png"))])
    shown = np.asarray(Image.open(stem.with_suffix(".shown.png")).convert("RGB"))
    # SkoolKit's normal level is near 200, where ours is 215.
    return np.where(shown > 240, 255, np.where(shown > 100, 215, 0))


def tiled(stem):
    """By Tiled's tmxrasterizer, as RGBA."""
    shown = stem.with_suffix(".shown.png")
    command = ["tmxrasterizer", "--no-smoothing", stem.with_suffix(".tmx"), shown]
    subprocess.run(command, check=True, env={**os.environ, "QT_QPA_PLATFORM": "offscreen"})
    return np.asarray(Image.open(shown).convert("RGBA"))
