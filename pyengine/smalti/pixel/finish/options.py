"""The choices of finish."""

from dataclasses import dataclass

from smalti.options import Options, option

_DITHERS = {
    "none": "None",
    "bayer2": "Bayer 2×2",
    "bayer4": "Bayer 4×4",
    "bayer8": "Bayer 8×8",
    "blue-noise": "Blue noise",
    "floyd-steinberg": "Floyd–Steinberg",
    "atkinson": "Atkinson",
    "selective": "Gradients only",
}
_OUTLINES = {"none": "None", "silhouette": "Silhouette", "selective": "Strong edges"}


@dataclass(frozen=True)
class FinishOptions(Options):
    """What is done to the pixels once the palette is chosen."""

    cleanup: float = option(
        0.0,
        "Clean-up",
        "Removes stray pixels and jagged steps. At 1, only important pixels stay alone.",
        low=0,
        high=1,
        step=0.05,
        group="Finish",
    )
    dither: str = option(
        "none",
        "Dither",
        "Mixes colours in a pattern to suggest the shades between them.",
        choices=_DITHERS,
        group="Finish",
    )
    dither_strength: float = option(
        0.75,
        "Dither strength",
        "Low values dither only where two colours meet; 1 dithers every shade.",
        low=0,
        high=1,
        step=0.05,
        group="Finish",
        when={"dither": [kind for kind in _DITHERS if kind != "none"]},
    )
    outline: str = option(
        "none",
        "Outline",
        "A dark line around a subject with no background, or darker shades along strong edges.",
        choices=_OUTLINES,
        group="Finish",
    )
