"""What old machines can show, and the best picture within that. It works on plain arrays.

machines      each machine's screen, colours and limits
screen        a picture as a machine holds it: sub-palettes, attributes and patterns
costs         a wanted picture → what each colour would cost in each area
subpalettes   those costs → the sub-palettes, and by `seams` one for each area
merging       patterns → fewer patterns
"""
