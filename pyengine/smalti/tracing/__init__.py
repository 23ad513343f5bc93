"""From a map of labels to smooth outlines that meet exactly.

    regions.remove_specks    labels → labels
    chains.find_chains       labels → each shared boundary once, with the label on either side
    curves.fit_curves        chains → cubic Béziers that keep corners
    loops.find_loops         chains → the closed outlines of each label
    paths.path_data          curves and loops → the `d` of an SVG path
    raster.Scan              chains and curves → labels again, at any size

Points are (x, y) in pixels from the top left corner of the map.
"""
