//! The areas into which curves divide the sheet.

use crate::geom::{Box2, Curve2, Index2, Point2, UnionFind, prelude::*, sorted};
use crate::sheet::plane::{self, encloses, signed_area};

pub struct Faces {
    /// Counter-clockwise round a face, and clockwise round an island. Smallest first.
    rings: Vec<(Vec<Point2>, f64)>,
    index: Index2,
}

impl Faces {
    /// Curves within `touch` of each other meet, and arcs become chords within `accuracy`.
    pub fn of(curves: &[&Curve2], touch: f64, accuracy: f64) -> Self {
        let runs = split(curves, touch, accuracy);
        let ends: Vec<Point2> = runs.iter().map(|run| run[0]).collect();
        let places = Index2::new(ends.iter().map(|&end| Box2::around([end])));
        let mut corners = UnionFind::new(ends.len());
        for (i, &end) in ends.iter().enumerate() {
            places.overlapping(plane::around(end, touch)).for_each(|j| corners.join(i, j));
        }
        // Runs 2k and 2k + 1 are one piece, either way round.
        let mut seen = crate::geom::Set::default();
        let is_new = |&k: &usize| {
            let (a, b) = (corners.root(2 * k), corners.root(2 * k + 1));
            let middle = Box2::around(runs[2 * k].iter().copied()).center() / (4.0 * touch);
            let straight = runs[2 * k].len() == 2;
            (a != b || !straight)
                && seen.insert((a.min(b), a.max(b), (!straight).then(|| middle.to_array().map(|x| x.round() as i64))))
        };
        let live: Vec<usize> = (0..runs.len() / 2).filter(is_new).flat_map(|k| [2 * k, 2 * k + 1]).collect();
        let mut next = vec![usize::MAX; runs.len()];
        for mut fan in corners.groups(live.iter().copied()) {
            let heading = |&run: &usize| (runs[run][1] - runs[run][0]).to_angle();
            fan.sort_by(|a, b| heading(a).total_cmp(&heading(b)));
            for (i, &leaving) in fan.iter().enumerate() {
                next[leaving ^ 1] = fan[(i + fan.len() - 1) % fan.len()];
            }
        }
        let mut rings = Vec::new();
        for start in live {
            let (mut walk, mut run) = (Vec::new(), start);
            while next[run] != usize::MAX {
                // A line that ends in the open is walked there and back, and bounds nothing.
                if walk.last() == Some(&(run ^ 1)) {
                    walk.pop();
                } else {
                    walk.push(run);
                }
                run = std::mem::replace(&mut next[run], usize::MAX);
            }
            let ring: Vec<Point2> = walk
                .iter()
                .flat_map(|&run| runs[run].split_last().map_or(&[][..], |(_, rest)| rest))
                .copied()
                .collect();
            let area = signed_area(&ring);
            rings.extend((area.abs() > touch * touch).then_some((ring, area)));
        }
        rings.sort_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let index = Index2::new(rings.iter().map(|(ring, _)| Box2::around(ring.iter().copied())));
        Self { rings, index }
    }

    /// The face that holds a point.
    pub fn at(&self, p: Point2) -> Option<usize> {
        self.smallest_round(p, 0.0)
    }

    fn smallest_round(&self, p: Point2, larger_than: f64) -> Option<usize> {
        let holds = |&i: &usize| self.rings[i].1 > larger_than && encloses(&self.rings[i].0, p);
        self.index.overlapping(Box2::around([p])).filter(holds).min()
    }

    /// A face's outline, and then those of the islands in it.
    pub fn outlines(&self, face: usize) -> Vec<Vec<Point2>> {
        let outer = &self.rings[face].0;
        let inside = self.index.overlapping(Box2::around(outer.iter().copied())).map(|i| &self.rings[i]);
        let islands =
            inside.filter(|(ring, area)| *area < 0.0 && self.smallest_round(ring[0], -area * 1.001) == Some(face));
        std::iter::once(outer).chain(islands.map(|(ring, _)| ring)).cloned().collect()
    }
}

/// The pieces of the curves between their crossings, each forwards and then backwards.
fn split(curves: &[&Curve2], touch: f64, accuracy: f64) -> Vec<Vec<Point2>> {
    let index = Index2::new(curves.iter().map(|curve| curve.bounds()));
    let mut runs = Vec::new();
    for (i, curve) in curves.iter().enumerate() {
        let others = index.overlapping(curve.bounds().grown(touch)).filter(|&j| j != i);
        let crossings = others.flat_map(|j| curve.crossings(curves[j], touch));
        let step = touch / curve.length();
        let inner = crossings.filter(|t| (step..1.0 - step).contains(t));
        for cut in sorted(inner.chain([0.0, 1.0]), step.min(0.5)).windows(2) {
            let run = curve.part(cut[0], cut[1]).polyline(accuracy);
            runs.push(run.iter().rev().copied().collect());
            runs.push(run);
        }
    }
    runs
}
