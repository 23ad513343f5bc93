"""Make the two fonts of patterns from DejaVu 2.37: `python tools/make_fonts.py DEJAVU_FOLDER`.

It needs fontTools, numpy and Pillow. The results are committed. Running it with other settings
changes the symbol of every colour, which people in the middle of a project rely on.
"""
# ruff: noqa: RUF001

import io
import sys
from pathlib import Path

import numpy as np
from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.reverseContourPen import ReverseContourPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFilter, ImageFont

PACKAGE = Path(__file__).parents[1] / "pyengine" / "smalti"
CREDIT = "From DejaVu Sans. Copyright 2003 Bitstream, Inc. and 2006 Tavmjong Bah."
SCRIPTS = "20-7E,A0-36F,370-52F,531-58A,5D0-5F4,60C-6D5,10D0-10FC,1E00-1FFF,2010-2044,20A0-20BF"
SCRIPTS += ",2116,2122,2190-2193,2212,2605,2665,FB50-FBFF,FE70-FEFC"

EM = 1000  # a cell. Every symbol is centred in it
FIRST_PRIVATE = 0xE000  # framed symbols have no character of their own
# The clearest come first. These are also used in frames, if they are simple enough.
SHAPES = "●✕□▲♥○★■+◇#△◆=~✓♣♠☾⚑∞♪✱÷♡☆◐⊕⊠◩▚✿☂⚓✈✂⌂↑⧓∴≡⊙✚⚡☎♜♞⇒↯⋈◎"
LETTERS = "AEHKNRSTUY347GP?$%&@MFJ9BCDLQ25!aefghkmrty§¶£¥€ΩΣΨΦπλβδξЖЯЮБД«"
INTRICATE = "☂⚓✈✂☎♜♞⊕⊠⊙◎◩◐□○■●▚✿♡☆↯⋈¶§ξЮ@%☾⚡◇△"
MORE = (
    "/8VijÆØ¢±≠≈√∫∠⋮∷⊞⊟⊡⊖▣▤▦◧◔◕◉◈◭▰▱▬◖◢◿⬟⬠⬡✦✧✪✠✝✤❖❄☀☁☯☮☺☹☘♀♂♫♭♟♛♤♧⚐⚒⚔⚙✉✎☛⌘⌀⌒"
    "↔↗↩↺⇄⇧⇈➤➔⤡♈♉♊♋♌♎♐♓♃♄☿⚀⚁⚂⚃⚄‡¤©®ℵ℘ℓ№‼{[(αγζθμστφωЦЧШЙЫЭЉłđþðæœßñåöʃ"
    "ԱԹՋՖձֆაბდზთლღჭ⊢⊨⋔⋇⋉≺≤≫∝∢∺≀⊎⌓☐☑⸫⦁⨀⩲"
)
# By frame: the side of the symbol within it, and whether that is cut out of it.
FRAMES = {"": (720, False), "block": (640, True), "bar": (580, False), "disc": (560, True)}
FRAMES["box"] = (560, False)
LEAST_GAP = (
    1.6  # between two blurred symbols, however they are turned, as stitchers turn their work
)
SIDE = 6  # of the picture by which the engine compares them


def make_text_font(folder: Path) -> None:
    font = TTFont(folder / "DejaVuSansCondensed.ttf", recalcTimestamp=False)
    options = subset.Options(hinting=False, layout_features=[], notdef_outline=True)
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM", "kern"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(SCRIPTS))
    subsetter.subset(font)
    font["name"].names = []
    FontBuilder(font=font).setupNameTable(names("Smalti Text"))
    font.save(PACKAGE / "formats/pattern/typefaces/text.ttf")


def names(family: str) -> dict[str, str]:
    plain = {"familyName": family, "styleName": "Regular", "fullName": family}
    return {**plain, "psName": family.replace(" ", ""), "copyright": CREDIT}


def square(pen, left, bottom, right, top):
    pen.moveTo((left, bottom))
    for corner in ((left, top), (right, top), (right, bottom)):
        pen.lineTo(corner)
    pen.closePath()


def circle(pen, radius):
    turns = -np.arange(8) * np.pi / 4
    reach = radius / np.cos(np.pi / 8)
    pen.qCurveTo(*((500 + reach * np.cos(a), 500 + reach * np.sin(a)) for a in turns), None)
    pen.closePath()


def symbol(source: TTFont, character: str, frame: str):
    glyphs, pen = source.getGlyphSet(), TTGlyphPen(None)
    outline, bounds = DecomposingRecordingPen(glyphs), BoundsPen(glyphs)
    glyphs[source.getBestCmap()[ord(character)]].draw(outline)
    outline.replay(bounds)
    left, bottom, right, top = bounds.bounds
    side, cut_out = FRAMES[frame]
    scale = side / max(right - left, top - bottom)
    x, y = 500 - scale * (left + right) / 2, 500 - scale * (bottom + top) / 2
    if frame in ("block", "box"):
        square(pen, 90, 90, 910, 910)
    if frame == "box":
        square(ReverseContourPen(pen), 150, 150, 850, 850)
    if frame == "disc":
        circle(pen, 440)
    if frame == "bar":
        square(pen, 130, 110, 870, 230)
        y += 110
    target = ReverseContourPen(pen) if cut_out else pen
    outline.replay(TransformPen(target, (scale, 0, 0, scale, x, y)))
    return pen.glyph()


def symbol_font(glyphs: dict) -> bytes:
    """`glyphs` is by code point."""
    named = {".notdef": TTGlyphPen(None).glyph()} | {f"u{p:04X}": g for p, g in glyphs.items()}
    builder = FontBuilder(EM, isTTF=True)
    builder.font.recalcTimestamp = False
    builder.updateHead(created=3_800_000_000, modified=3_800_000_000)
    builder.setupGlyphOrder(list(named))
    builder.setupCharacterMap({point: f"u{point:04X}" for point in glyphs})
    builder.setupGlyf(named)
    builder.setupHorizontalMetrics({n: (EM, getattr(g, "xMin", 0)) for n, g in named.items()})
    builder.setupHorizontalHeader(ascent=EM, descent=0)
    builder.setupNameTable(names("Smalti Symbols"))
    builder.setupOS2(sTypoAscender=EM, usWinAscent=EM, usWinDescent=0, fsType=0)
    builder.setupPost(keepGlyphNames=False)
    builder.save(file := io.BytesIO())
    return file.getvalue()


def picture(font: ImageFont.FreeTypeFont, point: int, side: int) -> np.ndarray:
    image = Image.new("L", (96, 96))
    ImageDraw.Draw(image).text((0, 96), chr(point), 255, font, anchor="ls")
    blurred = image.filter(ImageFilter.GaussianBlur(3))
    return np.asarray(blurred.resize((side, side), Image.Resampling.BOX)) / 255


def make_symbols(folder: Path) -> None:
    regular, bold = (TTFont(folder / f"DejaVuSans{each}.ttf") for each in ("", "-Bold"))
    plain = [each for pair in zip(SHAPES, LETTERS, strict=False) for each in pair]
    plain += LETTERS[len(SHAPES) :]
    wanted = [(each, "") for each in (*plain, *MORE) if ord(each) in regular.getBestCmap()]
    wanted += [(c, frame) for frame in FRAMES for c in plain if frame and c not in INTRICATE]
    glyphs, described = {}, {}
    for number, (character, frame) in enumerate(wanted):
        point = FIRST_PRIVATE + number if frame else ord(character)
        heavy = frame or character in "+=~#÷✓∞≡∴↑⇒"
        source = bold if heavy and ord(character) in bold.getBestCmap() else regular
        glyphs[point], described[point] = symbol(source, character, frame), character
    font = ImageFont.truetype(io.BytesIO(symbol_font(glyphs)), 96)
    kept, seen = [], np.ones((1, 16 * 16)) * 9
    for point in glyphs:
        fine = picture(font, point, 16)
        if np.linalg.norm(seen - fine.ravel(), axis=1).min() >= LEAST_GAP:
            kept.append(point)
            seen = np.vstack([seen, *(np.rot90(fine, turns).ravel() for turns in range(4))])
    lines = []
    for point in kept:
        levels = np.rint(picture(font, point, SIDE) * 15).astype(int).ravel()
        lines.append(f"{point:04x} {described[point]} {''.join(f'{n:x}' for n in levels)}\n")
    (PACKAGE / "crafts/symbols.txt").write_text("".join(lines), encoding="utf-8")
    data = symbol_font({point: glyphs[point] for point in kept})
    (PACKAGE / "formats/pattern/typefaces/symbols.ttf").write_bytes(data)


if __name__ == "__main__":
    make_text_font(Path(sys.argv[1]))
    make_symbols(Path(sys.argv[1]))
