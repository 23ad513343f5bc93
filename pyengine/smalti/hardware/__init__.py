"""What old machines can show, and the best picture within that. It works on plain arrays.

machines      each machine's screen, colours and limits
screen        a picture as a machine holds it: sub-palettes, attributes and patterns
mixing        what a dither makes of two colours
costs         a wanted picture → what each colour would cost in each area
subpalettes   those costs → the sub-palettes, and by `seams` one for each area
packing       a picture drawn for the machine → its own sub-palettes
coding        sub-palettes → a slot for each pixel
merging       patterns → fewer patterns
"""
