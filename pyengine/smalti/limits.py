"""The sizes past which input is refused."""

SOURCE_PIXELS = 120_000_000
JPEG_PIXELS = 1_000_000_000  # of a baseline file, which is decoded at an eighth of each side
SOURCE_BYTES = 200_000_000
WORKING_PIXELS = 2048 * 2048  # larger sources are reduced on opening, so that phones cope
LAYER_PIXELS = 4 * SOURCE_PIXELS  # of all the layers in one frame of a document
ART_SIDE = 512
ART_COLORS = 256
EXPORT_SIDE = 16_384
EXPORT_PIXELS = 120_000_000
PALETTE_COLORS = 4_096
PALETTE_BYTES = 2_000_000
ANIMATION_FRAMES = 600
ANIMATION_PIXELS = 600 * 256 * 256  # of the result, in all its frames
PROJECT_BYTES = 400_000_000  # unpacked
EYE_MARKS = 64
