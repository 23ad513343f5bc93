"""What full importance does to the top of a subject, which on a pet is its head, at 64/12."""

import numpy as np
from PIL import Image

import smalti
from smalti.focus.saliency import saliency_map
from smalti.formats.pictures import read_picture
from smalti.imaging.boxes import box_around
from smalti.imaging.resample import resize_map
from tests.benchmarks import sheets
from tests.support import measures


def run(bench):
    figures, pairs = [], []
    for path in bench.chosen_files:
        source = read_picture(path.read_bytes()).pixels
        before = smalti.pixelate(path, 64, 12)
        height, width = before.indices.shape
        rows, columns = np.nonzero(saliency_map(source, width, height) > 0.5)
        top = rows <= np.quantile(rows, 0.6)
        radius = max(5, 0.6 * np.sqrt(top.sum())) / 64
        center = [columns[top].mean() / width, rows[top].mean() / height, 1]
        brush = {"radius": radius, "softness": 0.2, "value": 1.0}
        after = before._edited("stroke", layer="importance", points=[center], **brush).iterate()
        painted = resize_map(after._document.layers["importance"].over(0.5), width, height) > 0.6
        results = [measures.colors_of(each) for each in (after, before)]
        changed = np.linalg.norm(np.subtract(*map(measures.rgb2lab, results)), axis=2) > 5
        shadings = [measures.shading(source[..., :3].copy(), each, painted) for each in results]
        figures.append([changed[painted].mean(), changed[~painted].mean(), *shadings])
        head = box_around(painted, 3)
        shown = np.asarray(Image.fromarray(source).resize((8 * width, 8 * height)))
        shown = shown[tuple(slice(8 * each.start, 8 * each.stop) for each in head)]
        pairs.append(("Painted, against unpainted", path.name, shown, *(x[head] for x in results)))
    inside, outside, shading, shading_before = np.mean(figures, axis=0)
    bench.report("Painted pixels that change by more than 5", inside, at_least=0.25)
    bench.report("Other pixels that do", outside, at_most=inside / 4)
    bench.report("Shading in the painted area", shading, at_least=shading_before)
    sheets.write_comparison(bench.out / "importance", pairs)
