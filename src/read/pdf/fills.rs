//! What filled shapes are: arrowheads, hatching, or lines that were plotted as their outlines.

use super::clip::Clip;
use super::recorder::{Fill, Recording, Stroke};
use super::trace::{JOINED, Segment, Trace};
use crate::geom::{Box2, Point2, prelude::*};
use crate::read::document::{Hatch, Pen};

/// In millimetres: an arrowhead is 2 to 5 long, and up to twice that on a cutting line.
const ARROWHEAD: std::ops::Range<f64> = 0.8..14.0;
/// The base of an arrowhead over its sides, at most, and by how much those may differ.
const BLUNTEST: f64 = 0.7;
const LOPSIDED: f64 = 0.08;
/// In millimetres: the widest pen of ISO 128 that parts are drawn with, and the height of the tallest letters.
const WIDEST_LINE: f64 = 1.0;
const SHORTEST_LINE: f64 = 7.0;

/// Returns the arrowheads and the hatched areas, and adds the lines to the strokes.
pub fn sort(recording: &mut Recording) -> (Vec<Vec<Point2>>, Vec<Hatch>) {
    let (mut arrowheads, mut hatches) = (Vec::new(), Vec::new());
    let fills = std::mem::take(&mut recording.fills);
    for &Fill { ref rings, pen, is_patterned } in &fills {
        if is_patterned {
            hatches.push(Hatch { loops: rings.iter().map(Trace::points).collect(), solid: false, pen });
            continue;
        }
        for corners in outer_rings(rings).filter_map(polygon) {
            match corners[..] {
                [a, b, c] if ARROWHEAD.contains(&a.distance(b).max(a.distance(c))) => arrowheads.push(corners),
                [a, b, c, d] => {
                    arrowheads.extend(notched([a, b, c, d]));
                    add_bar([a, b, c, d], pen, recording);
                }
                _ => {}
            }
        }
    }
    recording.fills = fills;
    arrowheads.extend(take_shaded(&mut recording.strokes));
    (arrowheads, hatches)
}

/// What is filled plain, and may be a cut face. Most of it is letters.
pub fn tones(fills: &[Fill]) -> Vec<Vec<Vec<Point2>>> {
    let plain = fills.iter().filter(|fill| !fill.is_patterned);
    plain.map(|fill| fill.rings.iter().map(Trace::points).collect()).collect()
}

/// Without the holes in letters such as 4 and A, which come next to their outlines.
fn outer_rings(rings: &[Trace]) -> impl Iterator<Item = &Trace> {
    let holds = |outer: &Trace, inner: &Trace| {
        let room = Box2::around(outer.corners());
        outer.segments.len() > 4 && inner.corners().all(|corner| room.contains(corner))
    };
    let beside = |i: usize| rings[i.saturating_sub(1)..rings.len().min(i + 2)].iter();
    (0..rings.len())
        .filter(move |&i| rings[i].segments.len() > 4 || !beside(i).any(|other| holds(other, &rings[i])))
        .map(|i| &rings[i])
}

/// The corners of a ring that has few and no curves.
fn polygon(ring: &Trace) -> Option<Vec<Point2>> {
    let count = ring.segments.len() + usize::from(!ring.is_closed());
    (ring.is_straight_sided() && count <= 4).then(|| ring.corners().take(count).collect())
}

fn is_arrowhead([tip, a, b]: [Point2; 3]) -> bool {
    let (left, right) = (tip.distance(a), tip.distance(b));
    ARROWHEAD.contains(&left) && (left / right - 1.0).abs() < LOPSIDED && a.distance(b) < BLUNTEST * left
}

/// The triangle round an arrowhead that has a corner in the middle of its base.
fn notched(corners: [Point2; 4]) -> Option<Vec<Point2>> {
    (0..4).find_map(|i| {
        let [tip, a, notch, b] = [0, 1, 2, 3].map(|k| corners[(i + k) % 4]);
        let is_notch = notch.distance(a.midpoint(b)) < tip.distance(a) / 2.0 && notch.distance(tip) <= tip.distance(a);
        (is_notch && is_arrowhead([tip, a, b]) && (notch.distance(a) / notch.distance(b) - 1.0).abs() < 0.5)
            .then(|| vec![tip, a, b])
    })
}

/// A long, thin rectangle is a line of that width.
fn add_bar(corners: [Point2; 4], pen: usize, recording: &mut Recording) {
    let turn = usize::from(corners[0].distance(corners[1]) > corners[1].distance(corners[2]));
    let [a, b, c, d] = [0, 1, 2, 3].map(|k| corners[(turn + k) % 4]);
    let width = a.distance(b);
    if width > WIDEST_LINE || b.distance(c) < SHORTEST_LINE || ((b - a) - (c - d)).norm() > width / 2.0 {
        return;
    }
    let own = Pen { weight: Some((100.0 * width).round() as i16), ..recording.pens[pen].clone() };
    let trace = Trace { start: a.midpoint(b), segments: vec![Segment::Line(c.midpoint(d))] };
    let pen = super::page::pen_index(&mut recording.pens, own);
    recording.strokes.push(Stroke { trace, pen, clip: Clip::default() });
}

/// A pen plotter fills an arrowhead with strokes. Takes out such a triangle, and what is drawn within it next.
fn take_shaded(strokes: &mut Vec<Stroke>) -> Vec<Vec<Point2>> {
    /// Fewer lines in a triangle are no shading.
    const FEWEST: usize = 4;
    let (mut arrowheads, mut kept, mut next) = (Vec::new(), vec![true; strokes.len()], 0);
    while let Some(stroke) = strokes.get(next) {
        next += 1;
        let Some(&[a, b, c]) = polygon(&stroke.trace).filter(|_| stroke.trace.is_closed()).as_deref() else { continue };
        if ![[a, b, c], [b, c, a], [c, a, b]].into_iter().any(is_arrowhead) {
            continue;
        }
        let sense = (b - a).perp(&(c - a)).signum();
        let holds = |p: Point2| {
            [(a, b), (b, c), (c, a)]
                .iter()
                .all(|(from, to)| sense * (to - from).normalize().perp(&(p - from)) > -100.0 * JOINED)
        };
        let shading = strokes[next..].iter().take_while(|other| other.trace.corners().all(holds)).count();
        if shading >= FEWEST {
            kept[next - 1..next + shading].fill(false);
            arrowheads.push(vec![a, b, c]);
            next += shading;
        }
    }
    let mut kept = kept.into_iter();
    strokes.retain(|_| kept.next().unwrap_or(true));
    arrowheads
}
