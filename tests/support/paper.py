"""Pixelated abstraction step for step as the thesis has it (algorithm 1), however slow."""

import numpy as np
from skimage.color import lab2rgb, rgb2lab


def pixelate_as_in_the_paper(rgb, width, height, count):
    """Returns the output as RGB, with no saturation."""
    lab = rgb2lab(rgb).reshape(-1, 3)
    rows, columns = np.indices(rgb.shape[:2]) + 0.5
    # In output pixels, which makes the factor sqrt(N / M) of equation 4.1 one.
    places = np.stack([columns * width / rgb.shape[1], rows * height / rgb.shape[0]], -1).reshape(
        -1, 2
    )
    centers = np.stack(np.meshgrid(np.arange(width), np.arange(height)), -1) + 0.5
    variance, axis = _principal(lab, np.ones(len(lab)))
    temperature = 1.1 * np.sqrt(2 * variance)
    clusters, mass, paired = lab.mean(0) + np.outer([-0.4, 0.4], axis), np.full(2, 0.5), True
    shown = np.tile(lab.mean(0), (width * height, 1))
    while True:
        for _ in range(40):
            means, centers = _slic_step(lab, places, shown, centers)
            colors = _bilateral(means.reshape(height, width, 3)).reshape(-1, 3)
            distances = np.linalg.norm(colors[:, None] - clusters, axis=2)
            membership = mass * np.exp(-distances / temperature) + 1e-300  # equation 4.2
            membership /= membership.sum(1, keepdims=True)
            mass = membership.mean(0)  # 4.3
            before, clusters = clusters, membership.T @ colors / membership.sum(0)[:, None]  # 4.4
            palette = clusters.reshape(-1, 1 + paired, 3).mean(1)
            shown = palette[np.linalg.norm(colors[:, None] - palette, axis=2).argmin(1)]
            if np.linalg.norm(clusters - before, axis=1).sum() < 1:
                break
        if temperature <= 1:
            return np.rint(lab2rgb(shown.reshape(height, width, 3)) * 255).astype(np.uint8)
        temperature = max(1, 0.7 * temperature)
        if paired:
            clusters, mass, paired = _expand(clusters, membership, colors, count)


def _slic_step(lab, places, shown, centers):
    height, width = centers.shape[:2]
    near = places.astype(int)[:, None] + [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    near = near.clip(0, [width - 1, height - 1]) @ [1, width]
    distances = np.linalg.norm(lab[:, None] - shown[near], axis=2)
    distances += 45 * np.linalg.norm(places[:, None] - centers.reshape(-1, 2)[near], axis=2)
    owners = near[np.arange(len(lab)), distances.argmin(1)]
    sizes = np.bincount(owners, minlength=len(shown))[:, None]
    sums = np.stack([np.bincount(owners, column, len(shown)) for column in np.c_[lab, places].T], 1)
    means = np.where(sizes > 0, sums / sizes.clip(1), np.c_[shown, centers.reshape(-1, 2)])
    centers = means[:, 3:].reshape(height, width, 2)
    around = (centers[:-2, 1:-1] + centers[2:, 1:-1] + centers[1:-1, :-2] + centers[1:-1, 2:]) / 4
    centers[1:-1, 1:-1] += 0.4 * (around - centers[1:-1, 1:-1])
    return means[:, :3], centers


def _bilateral(colors):
    padded = np.pad(colors, ((1, 1), (1, 1), (0, 0)), constant_values=1e3)
    total, weights = 0, 0
    for y, x in np.ndindex(3, 3):
        other = padded[y : y + colors.shape[0], x : x + colors.shape[1]]
        squared = ((other - colors) ** 2).sum(-1, keepdims=True) + (y - 1) ** 2 + (x - 1) ** 2
        weight = np.exp(-squared / (2 * 0.87**2))
        total, weights = total + weight * other, weights + weight
    return total / weights


def _expand(clusters, membership, colors, count):
    gaps = np.linalg.norm(clusters[::2] - clusters[1::2], axis=1)
    splitting = [pair for pair in np.argsort(-gaps)[: count - len(gaps)] if gaps[pair] > 1.6]
    groups = []
    for pair in range(len(gaps)):
        groups += [[2 * pair], [2 * pair + 1]] if pair in splitting else [[2 * pair, 2 * pair + 1]]
    palette = np.array([clusters[group].mean(0) for group in groups])
    shares = np.array([membership[:, group].sum(1) for group in groups])
    if len(palette) == count:
        return palette, shares.mean(1), False
    pairs = [
        color + np.outer([-0.4, 0.4], _principal(colors, share)[1])
        for color, share in zip(palette, shares, strict=True)
    ]
    return np.concatenate(pairs), np.repeat(shares.mean(1) / 2, 2), True


def _principal(colors, weights):
    variances, axes = np.linalg.eigh(np.cov(colors.T, aweights=weights, ddof=0))
    return variances[-1], axes[:, -1]
