"""The tools that pixel art is compared with. Each takes an RGB image, a size and a colour count."""

import sys
from types import SimpleNamespace

import imagequant
import numpy as np
from PIL import Image


def lanczos_imagequant(image, size, colors):
    small = image.resize(size, Image.Resampling.LANCZOS)
    quantized = imagequant.quantize_pil_image(small, dithering_level=0.0, max_colors=colors)
    return np.asarray(quantized.convert("RGB"))


def pixeloe_legacy(image, size, colors):
    """As it comes. Its colour matching runs last, and returns more colours than were asked for."""
    from pixeloe.legacy.pixelize import pixelize

    bgr = np.ascontiguousarray(np.asarray(image)[..., ::-1])
    result = pixelize(bgr, target_size=size, patch_size=8, colors=colors, no_upscale=True)
    return np.asarray(Image.fromarray(result[..., ::-1]).resize(size, Image.Resampling.NEAREST))


def pixeloe_torch(image, size, colors):
    """Its fastest CPU back end outside Windows, on all cores."""
    import torch

    # It imports torchvision only to load pictures, which is not called here.
    sys.modules.setdefault("torchvision.transforms.functional", SimpleNamespace(to_tensor=None))
    from pixeloe.torch.pixelize import pixelize

    planes = torch.from_numpy(np.array(image)).permute(2, 0, 1)[None] / 255
    return pixelize(planes, pixel_size=image.width // size[0], do_quant=True, num_colors=colors)


def pixeloe(image, size, colors):
    """Held to the colour count, so that its quality can be compared."""
    return lanczos_imagequant(Image.fromarray(pixeloe_legacy(image, size, colors)), size, colors)


def lanczos_nearest(image, size, palette):
    """In a fixed palette, (count, 3), by Pillow's nearest colour."""
    table = Image.new("P", (1, 1))
    table.putpalette(palette[:256].tobytes())
    small = image.resize(size, Image.Resampling.LANCZOS)
    return np.asarray(small.quantize(palette=table, dither=Image.Dither.NONE).convert("RGB"))
