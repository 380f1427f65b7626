//! The regions into which lines and arcs cut the plane.

use super::{Area, Box2, Curve2, Index2, Map, Point2, Side, UnionFind, prelude::*};

#[derive(Clone, Debug, Default)]
pub struct Regions {
    /// Each has its outer loop first, counter-clockwise, and then a clockwise loop round each island.
    pub areas: Vec<Area>,
    /// The counter-clockwise loops round all the regions, the largest first.
    pub outlines: Vec<Area>,
}

/// The stretch of one curve between two vertices.
struct Piece {
    source: usize,
    range: [f64; 2],
    curve: Curve2,
    vertices: [usize; 2],
}

impl Regions {
    /// Curves that come within `reach` meet. What ends in the open bounds nothing, and is left out.
    pub fn of(curves: &[Curve2], reach: f64) -> Self {
        let mut pieces = pieces(curves, reach);
        let mut rings = rings(&pieces);
        // A piece with one region on both sides dangles, or only ties an island to the shore.
        let mut ring_of = vec![0; 2 * pieces.len()];
        rings.iter().enumerate().for_each(|(i, ring)| ring.iter().for_each(|&half| ring_of[half] = i));
        let mut parts_two = ring_of.chunks(2).map(|sides| sides[0] != sides[1]);
        pieces.retain(|_| parts_two.next() == Some(true));
        if 2 * pieces.len() < ring_of.len() {
            rings = self::rings(&pieces);
        }
        let loops = rings.iter().map(|ring| Area::new([sides(ring, &pieces, curves)]));
        let (mut faces, islands): (Vec<Area>, Vec<Area>) = loops.partition(|ring| ring.size() > 0.0);
        faces.retain(|face| face.size() > 0.25 * reach * face.perimeter());
        Self::nested(faces, islands, reach)
    }

    /// Gives each island to the smallest face around it.
    fn nested(faces: Vec<Area>, islands: Vec<Area>, reach: f64) -> Self {
        let index = Index2::new(faces.iter().map(|face| face.bounds));
        let sizes: Vec<f64> = faces.iter().map(Area::size).collect();
        let mut loops: Vec<Vec<Vec<Side>>> = faces.iter().map(|face| vec![face.sides().cloned().collect()]).collect();
        let mut outlines = Vec::new();
        for island in islands {
            let shore: Vec<Side> = island.sides().cloned().collect();
            let point = shore[0].beside(0.437, reach / 2.0);
            let around = index.overlapping(Box2::around([point])).filter(|&i| faces[i].contains(point));
            match around.filter(|&i| sizes[i] > -island.size()).min_by(|&i, &j| sizes[i].total_cmp(&sizes[j])) {
                Some(i) => loops[i].push(shore),
                None => outlines.push(Area::new([shore.iter().rev().map(Side::reversed).collect()])),
            }
        }
        outlines.sort_by(|a, b| b.size().total_cmp(&a.size()));
        Self { areas: loops.into_iter().map(Area::new).collect(), outlines }
    }
}

/// The curves, cut wherever they meet.
fn pieces(curves: &[Curve2], reach: f64) -> Vec<Piece> {
    let index = Index2::new(curves.iter().map(Curve2::bounds));
    let mut stops: Vec<(usize, f64)> = Vec::new();
    for (i, curve) in curves.iter().enumerate() {
        let others = index.overlapping(curve.bounds().grown(reach)).filter(|&j| j != i);
        let mut own: Vec<f64> = others.flat_map(|j| curve.crossings(&curves[j], reach)).chain([0.0, 1.0]).collect();
        own.sort_by(f64::total_cmp);
        own.dedup();
        stops.extend(own.into_iter().map(|t| (i, t)));
    }
    let points: Vec<Point2> = stops.iter().map(|&(i, t)| curves[i].point(t)).collect();
    let near = Index2::new(points.iter().map(|&p| Box2::around([p])));
    let mut vertices = UnionFind::new(points.len());
    for (i, &p) in points.iter().enumerate() {
        near.overlapping(Box2::around([p]).grown(1.01 * reach)).for_each(|j| vertices.join(i, j));
    }
    let mut by_ends: Map<[usize; 2], Vec<usize>> = Map::default();
    let mut pieces: Vec<Piece> = Vec::new();
    for i in (1..stops.len()).filter(|&i| stops[i - 1].0 == stops[i].0) {
        let (source, range) = (stops[i].0, [stops[i - 1].1, stops[i].1]);
        let (curve, [a, b]) = (curves[source].part(range[0], range[1]), [i - 1, i].map(|stop| vertices.root(stop)));
        let rivals = by_ends.entry([a.min(b), a.max(b)]).or_default();
        let is_twin = |&other: &usize| pieces[other].curve.distance(curve.point(0.5)) <= reach;
        if (a != b || curve.length() > 8.0 * reach) && !rivals.iter().any(is_twin) {
            rivals.push(pieces.len());
            pieces.push(Piece { source, range, curve, vertices: [a, b] });
        }
    }
    pieces
}

/// The loops of half pieces, each with a region on its left. Half `2i` runs along piece `i`, and `2i + 1` against it.
fn rings(pieces: &[Piece]) -> Vec<Vec<usize>> {
    let mut halves: Vec<(usize, usize)> =
        (0..2 * pieces.len()).map(|half| (pieces[half / 2].vertices[half % 2], half)).collect();
    halves.sort_unstable();
    let mut next = vec![0; halves.len()];
    for fan in halves.chunk_by(|a, b| a.0 == b.0) {
        // Chords of one length sort curves that leave in the same direction by how they bend.
        let step = fan.iter().map(|&(_, half)| pieces[half / 2].curve.length()).fold(f64::INFINITY, f64::min) / 3.0;
        let heading = |half: usize| {
            let curve = &pieces[half / 2].curve;
            let (from, advance) = ((half % 2) as f64, step / curve.length());
            (curve.point((from - advance).abs()) - curve.point(from)).to_angle()
        };
        let mut order: Vec<(f64, usize)> = fan.iter().map(|&(_, half)| (heading(half), half)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (i, &(_, half)) in order.iter().enumerate() {
            next[half ^ 1] = order[(i + order.len() - 1) % order.len()].1;
        }
    }
    let (mut rings, mut taken) = (Vec::new(), vec![false; next.len()]);
    for mut half in 0..next.len() {
        let mut ring = Vec::new();
        while !std::mem::replace(&mut taken[half], true) {
            ring.push(half);
            half = next[half];
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}

/// The sides of a ring, with the pieces of one curve joined again.
fn sides(ring: &[usize], pieces: &[Piece], curves: &[Curve2]) -> Vec<Side> {
    let origin = |half: usize| (pieces[half / 2].source, half % 2);
    let first = (0..ring.len()).find(|&i| origin(ring[i]) != origin(ring[ring.len() - 1])).unwrap_or(0);
    let ring = [&ring[first..], &ring[..first]].concat();
    let whole_ring = ring.len();
    let side = |run: &[usize]| {
        let forward = run[0].is_multiple_of(2);
        let [head, tail] = if forward { [run[0], run[run.len() - 1]] } else { [run[run.len() - 1], run[0]] };
        let (source, from, to) = (pieces[head / 2].source, pieces[head / 2].range[0], pieces[tail / 2].range[1]);
        // A run may pass the point at which a circle starts.
        let to = if to <= from { to + 1.0 } else { to };
        let curve = if run.len() == whole_ring { curves[source].clone() } else { curves[source].part(from, to) };
        Side { curve, forward }
    };
    ring.chunk_by(|&a, &b| origin(a) == origin(b)).map(side).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    fn path(points: &[[f64; 2]]) -> Vec<Curve2> {
        points.windows(2).map(|w| Curve2::Line(w[0].into(), w[1].into())).collect()
    }

    fn sizes(regions: &Regions) -> Vec<f64> {
        let mut sizes: Vec<f64> = regions.areas.iter().map(|area| (area.size() * 1e6).round() / 1e6).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    const SQUARE: [[f64; 2]; 5] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]];

    #[test]
    fn a_hole_is_an_island_even_if_a_leader_runs_to_it() {
        let mut curves = [path(&SQUARE), path(&[[-1.0, 2.0], [1.0, 2.0]])].concat();
        curves.push(Curve2::circle(Point2::new(2.0, 2.0), 1.0));
        let regions = Regions::of(&curves, 1e-4);
        assert_eq!(sizes(&regions), [PI, 16.0 - PI].map(|size| (size * 1e6).round() / 1e6));
        assert_eq!(Vec::from_iter(regions.outlines.iter().map(Area::side_count)), [4]);
    }

    #[test]
    fn a_circle_that_touches_a_square_leaves_four_corners() {
        let mut curves = path(&SQUARE);
        curves.push(Curve2::circle(Point2::new(2.0, 2.0), 2.0));
        let corner = ((4.0 - PI) * 1e6).round() / 1e6;
        assert_eq!(sizes(&Regions::of(&curves, 1e-4))[..4], [corner; 4]);
    }
}
