"""Makes a solid of the triangles in a hull file, or says where they cannot be one."""

from collections import Counter
from itertools import compress

import numpy as np

from ..model import Array
from .rays import hidden, unsoundness
from .seams import MAX_FREE_EDGES, lid, loops, near_corners_joined, sewn, transom_apart
from .topology import (
    Edges,
    Indices,
    Mask,
    area_vectors,
    cone_volumes,
    groups,
    has_three_corners,
    patches,
    place,
    turned,
    welded,
)

# As shares of the hull's length.
SEAM_GAPS = (1e-5, 1e-4, 3e-4)
MAX_CRACK_WIDTH = 1e-3
FLATNESS = 1e-4

MAX_CRACKED_SHARE = 0.01
MAX_STEEP_SHARE_OF_DECK = 0.05

_PATCHES_LOOKED_AT, _LOOKS = 200, 24


class Unsound(Exception):
    """Says what is wrong with a surface, where, and how to mend it, in words that follow the file's name."""


def solid_of(triangles: Array, draught_m: float, close_flat_holes: bool = False) -> tuple[Array, list[str]]:
    """The closed surface, facing outward, and words for each thing that was mended."""
    points, faces = welded(triangles)
    if not len(faces):
        raise Unsound("has only faces of no area. Export the hull again.")
    edges = Edges(faces)
    if not len(edges.boundary()) and len(np.unique(groups(len(points), edges.start, edges.end)[faces])) == 1:
        solid = points[faces if cone_volumes(points[faces]).sum() > 0 else faces[:, ::-1]]
        if not unsoundness(solid, draught_m):
            return solid, []
    mender = _Mender(points, faces, draught_m, close_flat_holes)
    solid = mender.mend()
    if cause := unsoundness(solid, draught_m):
        raise Unsound(cause)
    return solid, mender.notes


class _Mender:
    def __init__(self, points: Array, faces: Indices, draught_m: float, close_flat_holes: bool) -> None:
        self.points, self.faces, self.draught_m = points, faces, draught_m
        self.length_m = float(np.ptp(points[:, 0]))
        self.close_flat_holes = close_flat_holes
        self.flat_m = FLATNESS * self.length_m
        self.notes: list[str] = []

    def mend(self) -> Array:
        self._drop_repeats()
        self._drop_inner_patches()
        edges = Edges(self.faces)
        if (edges.sharers == 1).sum() > MAX_FREE_EDGES:
            raise Unsound(
                f"is in loose pieces, with over {MAX_FREE_EDGES:,} edges that no two faces share. "
                "Join its surfaces before you export it."
            )
        patch, turn = patches(self.faces)
        faces = near_corners_joined(self.points, turned(self.faces, turn), SEAM_GAPS[-1] * self.length_m)
        self.faces, patch = faces[has_three_corners(faces)], patch[has_three_corners(faces)]
        for gap in SEAM_GAPS:
            self.faces, patch = sewn(self.points, self.faces, patch, gap * self.length_m)
        shell = self._join_patches(patch)
        # Sorted, so that the shells of a mesh in many pieces are found in one pass.
        order = np.argsort(shell, kind="stable")
        shells = np.split(self.faces[order], np.flatnonzero(np.diff(shell[order])) + 1)
        return self._close(sorted(shells, key=len, reverse=True))

    def _drop_repeats(self) -> None:
        """Also the faces in the centreplane, which enclose nothing."""
        faces = self.faces[np.sort(np.unique(np.sort(self.faces, axis=1), axis=0, return_index=True)[1])]
        self.faces = faces[np.abs(self.points[faces, 1]).max(axis=1) > 1e-7 * self.length_m]

    def _drop_inner_patches(self) -> None:
        triangles = self.points[self.faces]
        patch, _ = patches(self.faces)
        area_m2 = np.linalg.norm(area_vectors(triangles), axis=1)
        patch_m2 = np.bincount(patch, area_m2)
        largest = np.argsort(-patch_m2)[: min(np.count_nonzero(patch_m2), _PATCHES_LOOKED_AT)]
        if len(largest) < 2:
            return
        random = np.random.default_rng(0)
        looked_at = np.concatenate(
            [
                random.choice(members, _LOOKS, p=area_m2[members] / area_m2[members].sum())
                for members in (np.flatnonzero(patch == each) for each in largest)
            ]
        )
        spots = np.einsum("pc,pcx->px", random.dirichlet([3, 3, 3], len(looked_at)), triangles[looked_at])
        # Off the plane of a deck, where a ray would meet the shell only at an edge.
        spots += 1e-6 * self.length_m * random.uniform(0.5, 1, 3)
        is_inner = hidden(triangles, spots, 1e-5 * self.length_m).reshape(-1, _LOOKS).all(axis=1)
        inner = np.isin(patch, largest[is_inner])
        if inner.any():
            self.notes.append(
                f"has an inner skin, deck or bulkhead near {place(spots[is_inner.argmax() * _LOOKS])}. "
                f"{area_m2[inner].sum():,.0f} m2 of inner faces were left out."
            )
            self.faces = self.faces[~inner]

    def _join_patches(self, patch: Indices) -> Indices:
        """Turns patches to agree across their seams, the longest seam first. Gives each face's shell."""
        edges = Edges(self.faces)
        one, other, disagree = edges.pairs()
        seam = patch[one // 3] != patch[other // 3]
        one, other, disagree = one[seam], other[seam], disagree[seam]
        length_m = np.linalg.norm(self.points[edges.start[one]] - self.points[edges.end[one]], axis=1)
        votes: Counter[tuple[int, ...]] = Counter()
        pairs = np.sort([patch[one // 3], patch[other // 3]], axis=0).T.tolist()
        for pair, vote in zip(pairs, np.where(disagree, -length_m, length_m), strict=True):
            votes[tuple(pair)] += vote
        shell = np.arange(patch.max() + 1)
        turn: Mask = np.zeros(len(shell), dtype=bool)
        members = {each: [each] for each in np.unique(patch).tolist()}
        for (first, second), vote in sorted(votes.items(), key=lambda item: -abs(item[1])):
            if shell[first] != shell[second]:
                small, large = sorted((shell[first], shell[second]), key=lambda each: len(members[each]))
                moved = members.pop(small)
                turn[moved] ^= (turn[first] != turn[second]) != (vote < 0)
                shell[moved] = large
                members[large] += moved
        self.faces = turned(self.faces, turn[patch])
        return shell[patch]

    def _close(self, shells: list[Indices]) -> Array:
        solids, cracks_m2 = [], 0.0
        for faces in self._without_sheets(shells):
            pieces = [self.points[faces]]
            rings = loops(Edges(faces).boundary())
            for ring in (part for each in rings for part in transom_apart(self.points, each, self.flat_m)):
                pieces.append(self.points[lid(self.points, ring)])
                cracks_m2 += self._crack_m2(self.points[ring], pieces[-1])
            solid = np.concatenate(pieces)
            solids.append(solid if cone_volumes(solid).sum() > 0 else solid[:, ::-1])
        solid = np.concatenate(solids)
        if cracks_m2 > MAX_CRACKED_SHARE * np.linalg.norm(area_vectors(solid), axis=1).sum():
            raise Unsound(f"has {cracks_m2:,.0f} m2 of cracks. Join its surfaces before you export it.")
        if cracks_m2 > 0.005:
            self.notes.append(f"has cracks of {cracks_m2:.2f} m2 in all, which were closed.")
        return solid

    def _without_sheets(self, shells: list[Indices]) -> list[Indices]:
        """A flat shell encloses nothing. If the hull needs it, the hull shows a hole there."""
        is_sheet = [self._is_flat(self.points[faces.ravel()]) for faces in shells]
        if all(is_sheet):
            raise Unsound("is only loose sheets. Join its surfaces before you export it.")
        if any(is_sheet):
            sheets = self.points[np.concatenate(list(compress(shells, is_sheet)))]
            area_m2 = np.linalg.norm(area_vectors(sheets), axis=1)
            self.notes.append(
                f"has {area_m2.sum():,.2f} m2 of loose flat sheets, which were left out. "
                f"One is at {place(sheets[area_m2.argmax()].mean(axis=0))}."
            )
        return [faces for faces, is_flat in zip(shells, is_sheet, strict=True) if not is_flat]

    def _is_flat(self, corners: Array) -> bool:
        normal = np.linalg.eigh(np.cov(corners.T))[1][:, 0]
        return bool(np.ptp(corners @ normal) < self.flat_m)

    def _crack_m2(self, ring: Array, cover: Array) -> float:
        """The area that a lid covers, or 0 if that is no crack but a deck or a flat hole."""
        vectors = area_vectors(cover)
        area_m2 = np.linalg.norm(vectors, axis=1)
        around_m = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).sum()
        if 2 * area_m2.sum() <= MAX_CRACK_WIDTH * self.length_m * around_m:
            return float(area_m2.sum())
        lowest = ring[ring[:, 2].argmin()]
        steep_m2 = area_m2[np.abs(vectors[:, 2]) < 0.7 * area_m2].sum()
        if lowest[2] > self.draught_m and steep_m2 <= MAX_STEEP_SHARE_OF_DECK * area_m2.sum():
            self.notes.append(
                f"has no deck over {area_m2.sum():,.0f} m2. It was closed straight across, "
                f"at z = {lowest[2]:.2f} m at the lowest, and counts as watertight up to there."
            )
            return 0.0
        hole = f"hole of about {area_m2.sum():,.1f} m2, whose edge is lowest at {place(lowest)}"
        is_flat = self._is_flat(ring)
        if not (is_flat and self.close_flat_holes):
            other = "If the hull is flat there, set close_flat_holes = true in [hull]. " if is_flat else ""
            raise Unsound(
                f"is open: it has a loose sheet or a {hole}. {other}"
                "Close the hole in the file, or remove any inner deck or bulkhead there."
            )
        self.notes.append(f"has a flat {hole}. It was closed.")
        return 0.0
