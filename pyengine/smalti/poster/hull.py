"""A convex hull, simplified by least added volume.

After Tan, Lien and Gingold, "Decomposing Images into Layers via RGB-space Geometry" (2016). With
at most 50 points in two or three dimensions, trying every facet and every basis of the linear
programs takes far less time than loading SciPy would.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.steps import Steps

_JOGGLE = 1e-6  # separates coplanar points, so that every facet is a simplex
_SLACK = 1e-7  # by which a solution may miss a constraint
_FACETS_PER_STEP = 4_000


@dataclass(frozen=True, eq=False)
class Hull:
    """A point p is inside if `normals @ p <= offsets`. All is float64."""

    vertices: Floats  # (vertices, dimensions)
    facets: Ints  # (facets, dimensions): rows of `vertices`
    normals: Floats  # (facets, dimensions): outward, and as long as the facet is large
    offsets: Floats

    @property
    def volume(self) -> float:
        """Up to a factor that depends on the dimension alone."""
        return float((self.offsets - self.normals @ self.vertices.mean(axis=0)).sum())


def convex_hull(points: Floats) -> Steps[Hull]:
    """The hull of points (count, 2 or 3) that span their space."""
    points = points + np.random.default_rng(0).uniform(-_JOGGLE, _JOGGLE, points.shape)
    tried = np.array(list(combinations(range(len(points)), points.shape[1])))
    found = []
    for start in range(0, len(tried), _FACETS_PER_STEP):
        facets = tried[start : start + _FACETS_PER_STEP]
        origins = points[facets[:, 0]]
        sides = points[facets[:, 1:]] - origins[:, None]
        if points.shape[1] == 3:
            normals = np.cross(sides[:, 0], sides[:, 1])
        else:
            normals = sides[:, 0, ::-1] * [1, -1]
        heights = normals @ points.T - (normals * origins).sum(axis=1)[:, None]
        np.put_along_axis(heights, facets, 0, axis=1)
        below, above = (heights <= 0).all(axis=1), (heights >= 0).all(axis=1)
        found += [(facets[below], normals[below]), (facets[above], -normals[above])]
        yield
    facets, normals = (np.concatenate(parts) for parts in zip(*found, strict=True))
    used, places = np.unique(facets, return_inverse=True)
    offsets = (normals * points[facets[:, 0]]).sum(axis=1)
    return Hull(points[used], places.reshape(facets.shape), normals, offsets)


def collapse(hull: Hull, edge: tuple[int, int]) -> tuple[float, Floats] | None:
    """The least volume added by a vertex that takes the place of an edge, and that vertex.

    It must lie outside every facet that touches the edge. None if no point does.
    """
    touching = ((hull.facets == edge[0]) | (hull.facets == edge[1])).any(axis=1)
    normals, offsets = hull.normals[touching], hull.offsets[touching]
    lengths = np.sqrt((normals * normals).sum(axis=1))
    directions, distances = normals / lengths[:, None], offsets / lengths
    bases = np.array(list(combinations(range(len(normals)), normals.shape[1])))
    bases = bases[np.abs(np.linalg.det(directions[bases])) > 1e-9]
    corners = np.linalg.solve(directions[bases], distances[bases][..., None])[..., 0]
    heights = corners @ directions.T - distances
    added = np.where((heights > -_SLACK).all(axis=1), heights @ lengths, np.inf)
    if not np.isfinite(added).any():
        return None
    return float(added.min()), corners[added.argmin()]


def simplify(points: Floats, count: int) -> Steps[Floats]:
    """At most `count` vertices whose hull holds the points. `count` exceeds the dimension."""
    hull = yield from convex_hull(points)
    # By the facets around an edge: a collapse leaves most of them as they were.
    known: dict[frozenset[bytes], tuple[float, Floats] | None] = {}
    while len(hull.vertices) > count:
        choices = []
        facets = hull.facets.tolist()
        names = [corners.tobytes() for corners in hull.vertices[hull.facets].round(3) + 0.0]
        for edge in sorted({e for facet in facets for e in combinations(facet, 2)}):
            around = frozenset(
                name
                for name, facet in zip(names, facets, strict=True)
                if edge[0] in facet or edge[1] in facet
            )
            if around not in known:
                known[around] = collapse(hull, edge)
                yield
            if (outcome := known[around]) is not None:
                choices.append((*outcome, edge))
        if choices:
            _, vertex, edge = min(choices, key=lambda choice: choice[0])
            hull = yield from convex_hull(np.vstack([np.delete(hull.vertices, edge, 0), vertex]))
        else:  # no edge can go, as in a box: lose the vertex that holds least
            smaller = []
            for place in range(len(hull.vertices)):
                smaller.append((yield from convex_hull(np.delete(hull.vertices, place, 0))))
            hull = max(smaller, key=lambda each: each.volume)
    return hull.vertices
