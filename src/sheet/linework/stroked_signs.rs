//! The signs Ø ⌴ ⌵ ↧, and the bracket of a dual dimension, where they are drawn with lines, in a gap that the text leaves for them.

use super::Linework;
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*};
use crate::read::Text;

// All lengths here are in letter heights.
/// Room for a recess's sign and a diameter sign.
const WIDEST_GAP: f64 = 5.5;
/// The strokes of one sign meet to within this.
const JOINT: f64 = 0.08;
/// A sign is about as high as a letter, and up to twice as wide.
const HEIGHT: std::ops::Range<f64> = 0.4..1.7;
/// The arms of a bracket.
const TICK: std::ops::Range<f64> = JOINT..0.6;
/// A sign stands no farther than this from the next sign or figure.
const SPACE: f64 = 1.8;
/// Tangents of half angles. A dimension's arrowhead spans up to 30°, the head of a depth sign 60°, a countersink 90°.
const WIDEST_ARROWHEAD: f64 = 0.3;
const LEAST_COUNTERSINK: f64 = 0.5;
/// A window with more strokes than this is part of a view.
const MOST_STROKES: usize = 40;

/// A text's own coordinates: from the middle of its left side, along it, in letter heights.
#[derive(Clone, Copy)]
pub struct Baseline {
    start: Point2,
    along: Vec2,
    height: f64,
}

impl Baseline {
    pub fn of(text: &Text) -> Self {
        let along = Vec2::from_angle(text.angle);
        Self { start: text.at - along * text.width() / 2.0, along, height: text.height }
    }

    pub fn local(&self, p: Point2) -> Point2 {
        Point2::new(self.along.dot(&(p - self.start)), self.along.perp(&(p - self.start))) / self.height
    }

    pub fn on_sheet(&self, x: f64, y: f64) -> Point2 {
        self.start + (self.along * x + self.along.quarter_turn() * y) * self.height
    }

    /// The box on the sheet round a box in these coordinates.
    pub fn bounds(&self, local: Box2) -> Box2 {
        Box2::around(local.outline().map(|corner| self.on_sheet(corner.x, corner.y)))
    }
}

/// A sign, with where it starts and ends along the text.
type Sign = (char, f64, f64);

/// The signs that stand just before a text, and where the first starts. `room` is how far back the text
/// before it starts.
pub fn before(text: &Text, room: f64, linework: &Linework, marks: &Index2) -> (String, f64) {
    let baseline = Baseline::of(text);
    let window = Box2 { min: Point2::new(-room.min(WIDEST_GAP), -1.2), max: Point2::new(0.6, 1.2) };
    let (mut lines, mut rings) = (Vec::new(), Vec::new());
    for curve in marks.overlapping(baseline.bounds(window)).map(|i| &linework.marks[i].curve) {
        let points = || curve.polyline(JOINT * text.height).into_iter().map(|p| baseline.local(p));
        let is_small = curve.length() < 2.0 * WIDEST_GAP * text.height;
        if !is_small || !points().all(|p| window.contains(p)) {
            continue;
        }
        match curve {
            Curve2::Line(a, b) => lines.push([baseline.local(*a), baseline.local(*b)]),
            _ if curve.point(0.0).distance(curve.point(1.0)) < JOINT * text.height => {
                rings.push(Box2::around(points()))
            }
            _ => {}
        }
    }
    let mut signs = if lines.len() <= MOST_STROKES { signs(&lines, &rings) } else { Vec::new() };
    signs.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut spelt, mut start) = (String::new(), 0.0);
    for (sign, from, to) in signs {
        if start - to < SPACE && from.midpoint(to) < start {
            spelt.insert(0, sign);
            start = from;
        }
    }
    (spelt, start)
}

fn signs(lines: &[[Point2; 2]], rings: &[Box2]) -> Vec<Sign> {
    // Each line from its lower end.
    let rising = Vec::from_iter(lines.iter().map(|&[a, b]| if a.y <= b.y { [a, b] } else { [b, a] }));
    let (level, rest): (Vec<_>, Vec<_>) = rising.into_iter().partition(|[a, b]| b.y - a.y < JOINT);
    let (upright, slanted): (Vec<_>, Vec<_>) = rest.into_iter().partition(|[a, b]| (a.x - b.x).abs() < JOINT);
    let meet = |a: Point2, b: Point2| a.distance(b) < JOINT;
    let mut signs = Vec::new();
    for ring in rings.iter().filter(|ring| HEIGHT.contains(&ring.size().y)) {
        let is_struck = slanted.iter().any(|&[a, b]| Curve2::Line(a, b).distance(ring.center()) < 2.0 * JOINT);
        signs.extend(is_struck.then_some(('Ø', ring.min.x, ring.max.x)));
    }
    for &[a, b] in &level {
        let top_above = |foot: Point2| upright.iter().find(|[low, _]| meet(*low, foot)).map(|[_, high]| *high);
        let is_closed = |top: Point2| level.iter().flatten().any(|&end| meet(end, top));
        let walls = top_above(a).zip(top_above(b));
        let is_cup =
            walls.is_some_and(|(p, q)| (p.y - q.y).abs() < JOINT && HEIGHT.contains(&(p.y - a.y)) && !is_closed(p));
        let has_stem =
            upright.iter().any(|[low, high]| meet(*high, a.midpoint(b)) && HEIGHT.contains(&(high.y - low.y)));
        let sign = if is_cup { Some('⌴') } else { has_stem.then_some('↧') };
        signs.extend(sign.map(|sign| (sign, a.x.min(b.x), a.x.max(b.x))));
    }
    for &[foot, head] in upright.iter().filter(|[foot, head]| head.y - foot.y > 1.0) {
        let has_tick = |end: Point2| {
            level.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).any(|[a, b]| meet(a, end) && TICK.contains(&(b.x - a.x)))
        };
        signs.extend((has_tick(foot) && has_tick(head)).then_some(('[', foot.x - TICK.end, foot.x)));
    }
    for &[apex, left] in slanted.iter().filter(|[low, high]| high.x < low.x) {
        let mirrored = Point2::new(2.0 * apex.x - left.x, left.y);
        if slanted.iter().any(|&[low, high]| meet(low, apex) && high.distance(mirrored) < 2.0 * JOINT) {
            let has_stem = upright.iter().any(|&[low, high]| Curve2::Line(low, high).distance(apex) < JOINT);
            let spread = (apex.x - left.x) / (left.y - apex.y);
            let is_wide = HEIGHT.contains(&(left.y - apex.y)) && spread > LEAST_COUNTERSINK;
            let sign = if has_stem { (spread > WIDEST_ARROWHEAD).then_some('↧') } else { is_wide.then_some('⌵') };
            signs.extend(sign.map(|sign| (sign, left.x, mirrored.x)));
        }
    }
    signs
}
