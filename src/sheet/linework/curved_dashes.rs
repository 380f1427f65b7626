//! Hidden curves that are no arcs, such as ellipses, and were exploded into their dashes.

use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Point2, prelude::*};
use crate::read::spline_through;

/// In dashes, as for straight lines: ISO 128-2 has a quarter, and few linetypes have more than one.
const WIDEST_GAP: f64 = 1.2;
/// In radians, between a dash and the gap after it. The dashes of a curve with six of them turn by less.
const SHARPEST_TURN: f64 = 0.6;
/// Two curves in a row may be two edges.
const FEWEST_DASHES: usize = 3;

/// The program that exploded a curve wrote its dashes one after the other.
pub fn join(linework: &mut Linework) {
    let is_dash = |mark: &Mark| {
        mark.role == Role::Hidden
            && matches!(mark.curve, Curve2::Free(_))
            && linework.document.pens[mark.pen].pattern.is_empty()
    };
    let goes_on = |a: &usize, b: &usize| {
        let (before, after) = (&linework.marks[*a], &linework.marks[*b]);
        before.pen == after.pen && leads_to(&before.curve, &after.curve, linework.slack)
    };
    let dashes = linework.select(is_dash);
    let whole = |row: &[usize]| {
        let mut curves = Vec::from_iter(row.iter().map(|&i| &linework.marks[i].curve));
        let is_closed = leads_to(curves[row.len() - 1], curves[0], linework.slack);
        curves.extend(is_closed.then_some(curves[0]));
        let mut points = Vec::from_iter(curves.windows(2).flat_map(|pair| with_gap(pair[0], pair[1])));
        points.extend(if is_closed { vec![points[0]] } else { curves[row.len() - 1].polyline(0.0) });
        points.dedup_by(|a, b| a.distance(*b) <= linework.slack / 100.0);
        (row.to_vec(), Curve2::Free(points), Role::Hidden)
    };
    let rows = dashes.chunk_by(goes_on).filter(|row| row.len() >= FEWEST_DASHES).map(whole).collect();
    linework.replace(rows);
}

fn leads_to(before: &Curve2, after: &Curve2, slack: f64) -> bool {
    let gap = after.point(0.0) - before.point(1.0);
    (slack..WIDEST_GAP * before.length().max(after.length())).contains(&gap.norm())
        && [before.direction(1.0), after.direction(0.0)].iter().all(|way| way.angle(&gap) <= SHARPEST_TURN)
}

/// The points of a dash, and of the smooth curve that leads from it to the next.
fn with_gap(dash: &Curve2, next: &Curve2) -> Vec<Point2> {
    let bridge = spline_through(&[dash.point(1.0), next.point(0.0)], [dash.direction(1.0), next.direction(0.0)]);
    [dash.polyline(0.0), bridge.unwrap_or_default()].concat()
}
