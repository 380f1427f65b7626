//! Merges the chosen faces of each surface, leaving a seam where they wrap around it.

use super::candidates::Candidates;
use super::shells;
use crate::geom::{Map, Point3, Set, Surface, UnionFind, Vec3, prelude::*};

/// What a first merge has shown of where seams must lie.
#[derive(Default)]
pub struct Seaming {
    /// OpenCascade loses a hole that has a vertex where it touches its outline, so no seam may end there.
    pub avoided: Vec<Point3>,
    /// One candidate of each face that goes all round, but narrows to a point, as a chamfer does at a flat of its own
    /// depth. OpenCascade cannot read that as one face, so its seam parts it in two.
    pub pinched: Vec<usize>,
    /// All candidates of each face whose seam ends at such a vertex on either side, as it does where a cross hole
    /// touches the end of a shaft. It is parted on both.
    pub halved: Set<usize>,
    /// For each candidate of a face whose seam is elsewhere, the points at which a cross hole touches its rim.
    /// OpenCascade takes the two for crossing, so the face is parted there.
    pub parted: Map<usize, Vec<Point3>>,
}

/// Joins faces of one surface across the edges between them, and gives those edges too. A face that
/// would wrap around its surface keeps its seam.
pub fn merge_faces(
    candidates: &Candidates,
    chosen: &[usize],
    Seaming { avoided, pinched, halved, parted }: &Seaming,
) -> (UnionFind, Set<usize>) {
    let mut inner: Vec<(usize, [(usize, bool); 2])> = shells::uses_among(candidates, chosen)
        .into_iter()
        .filter_map(|(edge, uses)| Some((edge, <[_; 2]>::try_from(uses).ok()?)))
        .filter(|(_, [a, b])| candidates.faces[a.0].surface == candidates.faces[b.0].surface)
        .collect();
    inner.sort_unstable();
    let (mut merged, mut dissolved, mut seams) = (UnionFind::new(candidates.faces.len()), Set::default(), Vec::new());
    for (edge, [a, b]) in inner {
        let is_on_either_side = || [1.0, -1.0].iter().any(|&side| turns_across(candidates, edge, a, side)[0] != 0);
        let is_parted = parted.get(&a.0).into_iter().flatten().any(|&at| is_in_line_with(at, candidates, edge, a.0));
        if is_parted || (halved.contains(&a.0) && is_on_either_side()) {
            continue;
        }
        match turns_across(candidates, edge, a, seam_side(candidates, a.0, avoided)) {
            [0, 0] => {
                merged.join(a.0, b.0);
                dissolved.insert(edge);
            }
            turns => seams.push(Seam { edge, faces: [a.0, b.0], turns }),
        }
    }
    // A face that wraps around must stay within one turn, or importers misjudge what lies on it.
    let (mut trial, kept) = close_seams(merged.clone(), &seams);
    let seamed = kept.iter().filter(|seam| seam.turns[0] != 0).map(|seam| seam.faces[0]);
    let wrapping: Set<usize> = seamed.chain(pinched.iter().copied()).map(|face| trial.root(face)).collect();
    seams.retain(|seam| seam.turns[0] == 0 || !wrapping.contains(&trial.root(seam.faces[0])));
    let (merged, kept) = close_seams(merged, &seams);
    let kept: Set<usize> = kept.iter().map(|seam| seam.edge).collect();
    dissolved.extend(seams.iter().map(|seam| seam.edge).filter(|edge| !kept.contains(edge)));
    (merged, dissolved)
}

/// Whether an edge of a face lies in the plane through its axis and a point.
fn is_in_line_with(point: Point3, candidates: &Candidates, edge: usize, face: usize) -> bool {
    let (origin, axis) = candidates.surface_of(face).axis();
    let is_in_plane = |across: Vec3| {
        let off = |share: f64| (candidates.edge(edge).span.point(share) - origin).dot(&across).abs();
        [0.0, 0.5, 1.0].into_iter().all(|share| off(share) <= 3.0 * candidates.tolerance.same)
    };
    axis.cross(&(point - origin)).try_unit().is_some_and(is_in_plane)
}

/// An edge between two faces of one surface, at which the angle about it starts anew.
#[derive(Clone, Copy)]
struct Seam {
    edge: usize,
    faces: [usize; 2],
    turns: [i32; 2],
}

/// Lays the pieces out in the surface's unrolled plane, and gives the seams whose sides do not meet there.
fn close_seams(mut merged: UnionFind, seams: &[Seam]) -> (UnionFind, Vec<Seam>) {
    let (mut pieces, mut kept) = (merged.clone(), Vec::new());
    let mut shifts: Map<usize, [i32; 2]> = Map::default();
    for seam in seams {
        let [a, b] = seam.faces.map(|face| pieces.root(face));
        let [from, to] = [a, b].map(|piece| *shifts.entry(piece).or_default());
        let mismatch = [0, 1].map(|k| from[k] + seam.turns[k] - to[k]);
        let other = merged.root(b);
        if merged.root(a) != other {
            for (_, shift) in shifts.iter_mut().filter(|(piece, _)| merged.root(**piece) == other) {
                *shift = [shift[0] + mismatch[0], shift[1] + mismatch[1]];
            }
            merged.join(a, b);
        } else if mismatch != [0, 0] {
            kept.push(*seam);
        }
    }
    (merged, kept)
}

/// Whether a face's seam lies at the angle zero of its surface, or with -1 opposite that.
fn seam_side(candidates: &Candidates, face: usize, avoided: &[Point3]) -> f64 {
    let (surface, reach) = (candidates.surface_of(face), 3.0 * candidates.tolerance.same);
    let is_on_seam = |p: &Point3| {
        let (offset, (x, y)) = (p - surface.axis().0, surface.basis());
        surface.distance(*p).abs().max(offset.dot(&y).abs()) <= reach && offset.dot(&x) > 0.0
    };
    if avoided.iter().any(is_on_seam) { -1.0 } else { 1.0 }
}

/// The whole turns gained, about the axis and about a torus's tube, in leaving a face across this edge.
fn turns_across(candidates: &Candidates, edge: usize, (face, forward): (usize, bool), side: f64) -> [i32; 2] {
    let surface = candidates.surface_of(face);
    if surface.is_plane() {
        return [0, 0];
    }
    let ((origin, axis), (x, y), reach) = (surface.axis(), surface.basis(), 3.0 * candidates.tolerance.same);
    let (x, y) = (x * side, y * side);
    let places = [0.0, 0.5, 1.0].map(|share| candidates.edge(edge).span.point(share) - origin);
    let (normal, inward) = candidates.bearing(edge, super::candidates::Use { face, forward });
    let along = |across: Vec3| places.iter().all(|p| p.dot(&across).abs() <= reach) && inward.dot(&across).abs() > 0.9;
    let sign = |across: Vec3| -inward.dot(&across).signum() as i32;
    let on_equator = matches!(surface, Surface::Torus { .. }) && along(axis) && normal.dot(&places[1]) > 0.0;
    [if along(y) && places[1].dot(&x) > 0.0 { sign(y) } else { 0 }, if on_equator { sign(axis) } else { 0 }]
}
