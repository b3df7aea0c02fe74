"""The virtual crack of the 3-D criterion: a flat circular sector centred on a notch's edge."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Array


@dataclass(frozen=True, eq=False)
class SectorCrack:
    """The bisector plane, turned by `kink` (θ*) about e3 and then by `twist` (α) about e1.

    Angles are in radians, and may be arrays of one shape. Vectors are along e1, e2 and e3. The
    sector fills its plane from one face of the notch to the other; with no twist it is a half disc.
    """

    half_angle: float
    twist: Array
    kink: Array

    @property
    def frame(self) -> Array:
        """The rows: ahead in the plane, its normal, and sideways in the plane."""
        twist, kink = np.broadcast_arrays(self.twist, self.kink)
        ca, sa, ck, sk = np.cos(twist), np.sin(twist), np.cos(kink), np.sin(kink)
        rows = [[ck, sk * ca, sk * sa], [-sk, ck * ca, ck * sa], [0 * ca, -sa, ca]]
        return np.moveaxis(np.array(rows), (0, 1), (-2, -1))

    @property
    def limits(self) -> Array:
        """The bearings (…, 2) of its two straight sides, from ahead towards sideways."""
        faces = np.sign(self.twist)[..., None] * np.array([1, -1]) * self.half_angle
        n1, n2, n3 = np.moveaxis(self.frame[..., 1, :, None], -2, 0)
        cosine, sine = np.cos(faces), np.sin(faces)
        sides = [np.abs(n3) * cosine, np.abs(n3) * sine, -np.sign(n3) * (n1 * cosine + n2 * sine)]
        local = self.frame @ np.stack(sides, axis=-2)
        bearings = np.arctan2(local[..., 2, :], local[..., 0, :]) % math.tau - [math.tau, 0]
        return np.where(n3 == 0, [-math.pi / 2, math.pi / 2], bearings)

    @property
    def span(self) -> Array:
        """The angle at its centre, which is twice its area at unit radius."""
        return np.diff(self.limits)[..., 0]

    def rays(self, bearings: Array) -> Array:
        """Return the unit vectors (…, n, 3) at `bearings` (…, n)."""
        return np.stack([np.cos(bearings), np.sin(bearings)], axis=-1) @ self.frame[..., ::2, :]
