"""Principal components of a correlation matrix, and their varimax rotation."""

import numpy as np

from instruments.analysis.covariation import ROUNDING, Array
from instruments.analysis.results import Unavailable

SETTLED = 1e-9
FULL_STEPS = 300
MOST_STEPS = 10_000


def principal(correlations: Array) -> tuple[Array, Array]:
    """Every eigenvalue, largest first, and a column of loadings for each one that is above zero."""
    values, vectors = np.linalg.eigh(correlations)
    values, vectors = values[::-1], vectors[:, ::-1]
    values = np.where(np.abs(values) > ROUNDING, values, 0.0)
    return values, vectors[:, values > 0] * np.sqrt(values[values > 0])


def varimax(loadings: Array) -> Array:
    """Rotated with Kaiser's normalisation. The largest component is first, and each sums to a positive."""
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    rotated = loadings @ _rotation(loadings / np.where(lengths > ROUNDING, lengths, 1))
    rotated = rotated[:, np.argsort(-(rotated**2).sum(axis=0), kind="stable")]
    return rotated * np.where(rotated.sum(axis=0) < 0, -1, 1)


def _rotation(loadings: Array) -> Array:
    items, components = loadings.shape
    rotation = np.eye(components)
    if components == 1:
        return rotation
    for step in range(MOST_STEPS):
        turned = loadings @ rotation
        squares = turned * turned
        gradient = loadings.T @ (turned * (squares - squares.sum(axis=0) / items))
        # Full steps can swing to and fro for ever across a very clean structure, so later ones are held back.
        drag = ROUNDING if step < FULL_STEPS else 0.1 * items / components
        left, _, right = np.linalg.svd(gradient + drag * rotation)
        before, rotation = rotation, left @ right
        if np.abs(rotation - before).max() < SETTLED:
            return rotation
    raise Unavailable("The rotation did not settle. Try fewer components.")
