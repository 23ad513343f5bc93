"""A full screen for each machine: its time in the browser, and sheets for a blind comparison.

The constants were tuned on every other picture, by name. The sheets show the rest.
"""

import json
import random
import statistics

import numpy as np
from PIL import Image, ImageDraw, ImageOps

import smalti
from smalti.hardware.machines import MACHINES
from tests.browser.studio import ASTRONAUT
from tests.support.forcing import forced

REPEATS = 3
_PANEL = 512  # pixels across, about


def run(bench):
    time_screens(bench)
    write_blind_sheets(dict(list(bench.photos.items())[1::2]), bench.out / "hardware-blind")


def time_screens(bench):
    with bench.studio() as studio:
        studio.open(ASTRONAUT)
        for name in MACHINES:
            times = []
            for _ in range(REPEATS):
                bench.time_in_page(studio, "await engine.setOptions({ hardware: 'none' })")
                script = "await engine.setOptions({ hardware: argument })"
                times.append(bench.time_in_page(studio, script, name, "state.frame.tiles"))
            first = statistics.median(each["frames"][0] for each in times)
            total = statistics.median(each["total"] for each in times)
            bench.report(f"Browser, {name}: first frame", first, "s")
            bench.report(f"Browser, {name}: finished", total, "s", at_most=2)


def write_blind_sheets(photos, folder):
    """A sheet for each photo and machine: the source, A and B. `sheets.tally` reads the key."""
    (folder / "sheets").mkdir(parents=True, exist_ok=True)
    pairs = [(name, machine) for name in photos for machine in MACHINES.values()]
    chance = random.Random(18)
    chance.shuffle(pairs)
    sides = chance.sample(["A", "B"] * len(pairs), len(pairs))
    key = {}
    for number, ((name, machine), side) in enumerate(zip(pairs, sides, strict=True), 1):
        ours = smalti.pixelate(photos[name], hardware=machine.name).to_image()
        theirs = Image.fromarray(np.ascontiguousarray(forced(photos[name], machine.name)))
        width, height = (length * (_PANEL // machine.size[0]) for length in machine.size)
        results = (ours, theirs) if side == "A" else (theirs, ours)
        panels = [each.resize((width, height), Image.Resampling.NEAREST) for each in results]
        sheet = Image.new("RGB", (3 * width + 16, height + 24), "white")
        source = ImageOps.fit(photos[name], (width, height))
        for place, (label, panel) in enumerate(
            zip(("Source", "A", "B"), (source, *panels), strict=True)
        ):
            sheet.paste(panel, (place * (width + 8), 24))
            ImageDraw.Draw(sheet).text((place * (width + 8) + 4, 2), label, "black", font_size=18)
        sheet.save(folder / "sheets" / f"{number:02}.png")
        key[f"{number:02}"] = {"ours": side, "group": machine.name, "picture": name}
    (folder / "key.json").write_text(json.dumps(key, indent=1), "utf-8")
