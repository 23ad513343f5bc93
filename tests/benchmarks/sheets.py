"""Sheets for the eye: contact sheets, and shuffled ones for readers who must not know the maker.

`python -m tests.benchmarks.sheets KEY ANSWERS...` counts the readers' answers. An answer file is
JSON, from each item's number to "A", "B" or "tie", or to "keep", "touch up" or "redo".
"""

import json
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

CELL = 256
_GAP, _HEADING = 6, 22
_CLEAR = "#9db4c0"  # shows through transparency
_ITEMS_PER_SHEET = 8


def contact_sheet(rows, cell=CELL, across=1):
    """Each row is {label: array}. `across` rows stand side by side, and then each has labels."""
    step, columns = cell + _GAP, len(rows[0])
    labelled = across > 1 or any(row.keys() != rows[0].keys() for row in rows)
    pitch = step + _HEADING * labelled
    height = pitch * -(-len(rows) // across) + _HEADING * (not labelled)
    sheet = Image.new("RGB", (step * columns * across + _GAP, height), "#202020")
    for number, row in enumerate(rows):
        down, block = divmod(number, across)
        for column, (label, picture) in enumerate(row.items()):
            x, y = _GAP + (block * columns + column) * step, down * pitch
            if labelled or down == 0:
                ImageDraw.Draw(sheet).text((x, y + 2), label, "white", ImageFont.load_default(15))
            sheet.paste(_fitted(picture, cell), (x, y + _HEADING))
    return sheet


def _fitted(picture, cell):
    image = Image.fromarray(picture).convert("RGBA")
    if scale := cell // max(image.size):
        image = image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)
    image.thumbnail((cell, cell))
    return Image.alpha_composite(Image.new("RGBA", image.size, _CLEAR), image)


def write_comparison(folder, pairs, seed=0):
    """`pairs` holds (group, name, source, ours, theirs). The key is written beside the folder."""
    chance, rows, key = random.Random(seed), [], {}
    for number, (group, name, source, *results) in enumerate(chance.sample(pairs, len(pairs)), 1):
        first = chance.randrange(2)
        rows.append({f"{number}: source": source, "A": results[first], "B": results[1 - first]})
        key[number] = {"group": group, "picture": name, "ours": "AB"[first]}
    _write(folder, rows, key, across=2)


def write_keep_test(folder, items, seed=0):
    """`items` holds (group, name, source, caption, result)."""
    rows, key = [], {}
    for number, item in enumerate(random.Random(seed).sample(items, len(items)), 1):
        group, name, source, caption, result = item
        rows.append({f"{number}: source": source, caption: result})
        key[number] = {"group": group, "picture": name}
    _write(folder, rows, key, across=2)


def _write(folder, rows, key, across):
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("sheet-*.png"):
        old.unlink()
    for start in range(0, len(rows), _ITEMS_PER_SHEET):
        sheet = contact_sheet(rows[start : start + _ITEMS_PER_SHEET], across=across)
        sheet.save(folder / f"sheet-{start // _ITEMS_PER_SHEET + 1:02}.png")
    folder.with_name(f"{folder.name}-key.json").write_text(json.dumps(key, indent=1))


def tally(key, readers):
    """{group: Counter of verdicts}, summed over the readers."""
    counts = defaultdict(Counter)
    for answers in readers:
        for number, item in key.items():
            verdict = answers[number]
            if "ours" in item and verdict != "tie":
                verdict = "win" if verdict == item["ours"] else "loss"
            counts[item["group"]][verdict] += 1
    return counts


if __name__ == "__main__":
    key, *readers = (json.loads(Path(name).read_text()) for name in sys.argv[1:])
    for group, counts in sorted(tally(key, readers).items()):
        print(f"{group:<44}", ", ".join(f"{n} {verdict}" for verdict, n in sorted(counts.items())))
