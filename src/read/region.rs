//! A polygon that crops what is drawn, or masks it.

use crate::geom::{Box2, Curve2, Point2, prelude::*};
use std::f64::consts::TAU;

/// A point this near the boundary, as a share of the region's size, lies on it.
const ON_BOUNDARY: f64 = 1e-7;

#[derive(Clone, Debug)]
pub struct Region {
    corners: Vec<Point2>,
    pub bounds: Box2,
    slack: f64,
}

/// Which side of a region's boundary stays in sight. What lies on the boundary always does.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Inside,
    Outside,
}

impl Region {
    /// `None` unless the corners are finite and at least three.
    pub fn new(corners: impl IntoIterator<Item = Point2>) -> Option<Self> {
        let mut corners: Vec<Point2> = corners.into_iter().collect();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        let bounds = Box2::around(corners.iter().copied());
        (corners.len() > 2 && corners.iter().all(|p| p.is_finite())).then(|| Self {
            corners,
            bounds,
            slack: ON_BOUNDARY * bounds.size().norm(),
        })
    }

    pub fn corners(&self) -> &[Point2] {
        &self.corners
    }

    pub fn area(&self) -> f64 {
        self.signed_area().abs()
    }

    fn signed_area(&self) -> f64 {
        edges(&self.corners).map(|[a, b]| (a - self.corners[0]).perp(&(b - a))).sum::<f64>() / 2.0
    }

    pub fn has(&self, side: Side, p: Point2) -> bool {
        if !self.bounds.grown(self.slack).contains(p) {
            return side == Side::Outside;
        }
        let passes_right =
            |[a, b]: &[Point2; 2]| (a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y);
        let inside = edges(&self.corners).filter(passes_right).count() % 2 == 1;
        inside == (side == Side::Inside)
            || edges(&self.corners).any(|[a, b]| Curve2::Line(a, b).distance(p) <= self.slack)
    }

    /// The parts of a curve on one side.
    pub fn parts(&self, side: Side, curve: Curve2) -> Vec<Curve2> {
        if !self.bounds.grown(self.slack).overlaps(&curve.bounds()) {
            return Vec::from_iter((side == Side::Outside).then_some(curve));
        }
        let least = self.slack / curve.length();
        let crossings = edges(&self.corners).flat_map(|edge| crossings(&curve, edge));
        let mut cuts: Vec<f64> = crossings.filter(|t| (least..1.0 - least).contains(t)).chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| *a < 1.0 && *a - *b < least);
        let mut kept: Vec<[f64; 2]> = Vec::new();
        for cut in cuts.windows(2).filter(|cut| self.has(side, curve.point(cut[0].midpoint(cut[1])))) {
            match kept.last_mut() {
                Some(last) if last[1] == cut[0] => last[1] = cut[1],
                _ => kept.push([cut[0], cut[1]]),
            }
        }
        match kept[..] {
            [[0.0, 1.0]] => vec![curve],
            _ => kept.into_iter().map(|[from, to]| curve.part(from, to)).collect(),
        }
    }

    /// The part on one side of an area whose loops are filled by the even-odd rule.
    pub fn area_on(&self, side: Side, mut loops: Vec<Vec<Point2>>) -> Vec<Vec<Point2>> {
        let all_on = |side: Side| loops.iter().flatten().all(|&p| self.has(side, p));
        if !self.bounds.overlaps(&Box2::around(loops.iter().flatten().copied())) {
            return if side == Side::Outside { loops } else { Vec::new() };
        }
        if all_on(Side::Inside) {
            return if side == Side::Inside { loops } else { Vec::new() };
        }
        // By the even-odd rule the region is the sum of a fan of triangles, each of which is convex.
        let fan = self.corners[1..].windows(2).filter_map(|side| Self::new([self.corners[0], side[0], side[1]]));
        let pieces: Vec<Self> = if self.is_convex() { vec![self.clone()] } else { fan.collect() };
        let cropped = pieces.iter().flat_map(|piece| loops.iter().map(|ring| piece.crop_convex(ring)));
        let mut inside: Vec<Vec<Point2>> = cropped.filter(|ring| ring.len() > 2).collect();
        if side == Side::Outside {
            loops.append(&mut inside);
            return loops;
        }
        inside
    }

    fn is_convex(&self) -> bool {
        let (sense, count) = (self.signed_area(), self.corners.len());
        let next = |i: usize| self.corners[(i + 2) % count];
        edges(&self.corners).enumerate().all(|(i, [a, b])| (b - a).perp(&(next(i) - b)) * sense >= 0.0)
    }

    /// Sutherland and Hodgman's method.
    fn crop_convex(&self, ring: &[Point2]) -> Vec<Point2> {
        let sense = self.signed_area();
        edges(&self.corners).fold(ring.to_vec(), |ring, [from, to]| {
            let depth = |p: Point2| (to - from).perp(&(p - from)) * sense;
            let visit = |[a, b]: [Point2; 2]| {
                let crossing =
                    ((depth(a) > 0.0) != (depth(b) > 0.0)).then(|| a + (b - a) * depth(a) / (depth(a) - depth(b)));
                (depth(a) > 0.0).then_some(a).into_iter().chain(crossing)
            };
            edges(&ring).flat_map(visit).collect()
        })
    }
}

fn edges(corners: &[Point2]) -> impl Iterator<Item = [Point2; 2]> + '_ {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| [*a, *b])
}

/// The parameters at which a curve crosses the line through two points.
fn crossings(curve: &Curve2, [a, b]: [Point2; 2]) -> Vec<f64> {
    let across = (b - a).normalize_or_zero().quarter_turn();
    let on_chord = |from: Point2, to: Point2| {
        Some((a - from).dot(&across) / (to - from).dot(&across)).filter(|share| (0.0..=1.0).contains(share))
    };
    match curve {
        Curve2::Line(from, to) => Vec::from_iter(on_chord(*from, *to)),
        Curve2::Arc { center, radius, start, sweep } => {
            let opening = ((a - center).dot(&across) / radius).acos();
            let angles = [opening, -opening].into_iter().filter(|turn| turn.is_finite());
            angles.map(|turn| (across.to_angle() + turn - start).rem_euclid(TAU) / sweep).collect()
        }
        Curve2::Free(points) => {
            let chords = points.windows(2).enumerate();
            chords.filter_map(|(i, w)| Some((i as f64 + on_chord(w[0], w[1])?) / (points.len() - 1) as f64)).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn region(corners: &[[f64; 2]]) -> Region {
        Region::new(corners.iter().copied().map(Point2::from)).unwrap()
    }

    #[test]
    fn the_parts_on_both_sides_make_up_the_curve() {
        let ell = region(&[[0., 0.], [10., 0.], [10., 5.], [5., 5.], [5., 10.], [0., 10.]]);
        let length = |side, curve: &Curve2| ell.parts(side, curve.clone()).iter().map(Curve2::length).sum::<f64>();
        let circle = Curve2::circle(Point2::new(5., 5.), 2.);
        let bent = Curve2::Free([[-1., 7.], [7., 7.], [7., -2.]].map(Point2::from).to_vec());
        for (curve, inside) in [(circle, 1.5 * TAU), (bent, 10.0)] {
            assert!((length(Side::Inside, &curve) - inside).abs() < 1e-9);
            assert!((length(Side::Outside, &curve) + inside - curve.length()).abs() < 1e-9);
        }
    }

    #[test]
    fn an_area_is_cropped_to_the_region() {
        let square = vec![[[2., 2.], [6., 2.], [6., 6.], [2., 6.]].map(Point2::from).to_vec()];
        let cropped = region(&[[0., 0.], [0., 3.], [9., 3.], [9., 0.]]).area_on(Side::Inside, square);
        assert_eq!(Region::new(cropped.concat()).unwrap().area(), 4.0);
    }
}
