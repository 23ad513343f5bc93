"""Pixel art beside the release and the best peer: figures, and the sheets that readers judge.

The figures only catch known faults, and blur wins most of them. Eyes decide.
"""

from collections import defaultdict
from pathlib import Path

import numpy as np
from PIL import Image

import smalti
from smalti.focus.faces import find_faces
from smalti.focus.mesh import eye_centers
from smalti.formats.pictures import read_picture
from smalti.library.inputs import to_palette
from smalti.steps import complete
from tests.benchmarks import peers, sheets
from tests.support import measures

OURS, RELEASE, PEER = "Smalti", "The release", "Lanczos"
FIGURES = {
    "foreign colour": np.sum,
    "eye depth": np.median,
    "shading": np.mean,
    "hues": np.mean,
    "greys": np.mean,
    "inked rim": np.mean,
}


def run(bench):
    sources = {path: read_picture(path.read_bytes()).pixels for path in bench.chosen_files}
    faces = {path: complete(find_faces(source)) for path, source in sources.items()}
    release = bench.release
    pairs, items = [], []
    for setting, options in _settings(bench.arguments):
        rows, figures = [], defaultdict(lambda: defaultdict(list))
        for path, source in sources.items():
            results = _results(release, path, source, options)
            rows.append({"Source": source, **results})
            for other in (RELEASE, PEER):
                group = f"{setting}, against {other}"
                pairs.append((group, path.name, source, results[OURS], results[other]))
            items += [
                (f"{setting}, {x}", path.name, source, setting, results[x]) for x in (OURS, RELEASE)
            ]
            # A foreign colour is judged at the picture's own saturation.
            plain = (
                _results(release, path, source, {**options, "saturation": 1})
                if faces[path] and "palette" not in options
                else results
            )
            for label, result in results.items():
                for name, values in _measure(source, result, plain[label], faces[path]).items():
                    figures[label][name] += values
        name = setting.replace("/", "-").replace(" ", "-")
        sheets.contact_sheet(rows).save(bench.out / f"sheet-{name}.png")
        bench.say(f"{setting:<24}" + "".join(f"{name:>16}" for name in FIGURES))
        for label, each in figures.items():
            cells = (f"{sum_up(each[n]):.3g}" if each[n] else "" for n, sum_up in FIGURES.items())
            bench.say(f"{label:<24}" + "".join(f"{cell:>16}" for cell in cells))
    sheets.write_comparison(bench.out / "comparison", pairs)
    sheets.write_keep_test(bench.out / "keep", items)


def _settings(arguments):
    for setting in arguments.settings.split(","):
        size, colors = map(int, setting.split("/"))
        for palette in arguments.palettes.split(","):
            if palette:
                yield f"{size} in {Path(palette).stem}", {"size": size, "palette": palette}
            else:
                yield setting, {"size": size, "colors": colors}


def _results(release, path, source, options):
    """RGBA arrays, by their maker."""
    ours = np.asarray(smalti.pixelate(path, **options).to_image().convert("RGBA"))
    image, size = Image.fromarray(source), ours.shape[1::-1]
    if "palette" in options:
        rgb = peers.lanczos_nearest(
            image.convert("RGB"), size, to_palette(options["palette"]).colors
        )
    else:
        rgb = peers.lanczos_imagequant(image, size, options["colors"])
    opaque = np.asarray(image.resize(size, Image.Resampling.LANCZOS))[..., 3] > 127
    peer = np.dstack([rgb, opaque * np.uint8(255)])
    return {OURS: ours, RELEASE: release.pixelate(path, **options), PEER: peer}


def _measure(source, result, unsaturated, faces):
    if (result[..., 3] == 0).any():
        return {"inked rim": [measures.inked_rim(result).mean()]}
    source, result = (np.ascontiguousarray(each[..., :3]) for each in (source, result))
    figures = {"shading": [measures.shading(source, result)]}
    for name, kept in (("hues", measures.hues_kept), ("greys", measures.greys_kept)):
        figures[name] = [cells.mean()] if len(cells := kept(source, result)) else []
    for face in faces[:1]:
        eyes = face.eyes
        if face.mesh:
            eyes = [(each.real, each.imag) for each in eye_centers(np.array(face.mesh) @ (1, 1j))]
        figures["eye depth"] = [measures.eye_depth(result, np.array(eyes), face.mouth)]
        figures["foreign colour"] = [
            measures.foreign_pixels(source, unsaturated[..., :3], face) > 0
        ]
    return figures
