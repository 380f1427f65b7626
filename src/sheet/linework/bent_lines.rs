//! The cutting line of an aligned section (ISO 128-3, ASME Y14.3), which bends where it passes an axis.

use super::signs::BentLine;
use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Index2, Point2, Vec2, prelude::*};
use crate::read::Text;
use crate::sheet::plane;

/// In letter heights, as for a straight cutting line.
const LETTER_REACH: f64 = 7.0;
/// The cosines between which the legs part: from three degrees off straight to a right angle.
const BEND: std::ops::Range<f64> = -0.9986..1e-3;
/// Stems and corner strokes are at most this many letter heights long.
const LONGEST_STROKE: f64 = 6.0;

/// A stroke by a letter that points at the centre of an arc from outside.
struct End {
    mark: usize,
    at: Point2,
    centre: Point2,
    outward: Vec2,
    /// From the letter.
    gap: f64,
}

/// Finds the line between each two like letters, and sets aside the strokes that draw it.
pub fn find(linework: &mut Linework, pairs: &[(char, [&Text; 2])]) -> Vec<BentLine> {
    if pairs.is_empty() {
        return Vec::new();
    }
    let is_line =
        |mark: &Mark| plane::is_line(&mark.curve) && !matches!(mark.role, Role::Frame | Role::Ignored | Role::Hatch);
    let (lines, edges, touch) = (linework.index(is_line), linework.index(Mark::is_edge), linework.touch());
    let mut found = Vec::new();
    for &(letter, texts) in pairs {
        let [firsts, seconds] = texts.map(|text| ends_by(linework, &lines, &edges, text));
        let both = firsts.iter().flat_map(|a| seconds.iter().flat_map(move |b| [[a, b], [b, a]]));
        let bent = both.filter(|[straight, slanted]| {
            straight.centre.distance(slanted.centre) <= touch
                && plane::axis_of(&linework.marks[straight.mark].curve, touch).is_some()
                && BEND.contains(&straight.outward.dot(&slanted.outward))
        });
        let Some(ends) = bent.min_by(|[a, b], [c, d]| (a.gap + b.gap).total_cmp(&(c.gap + d.gap))) else { continue };
        let (centre, longest) = (ends[0].centre, LONGEST_STROKE * texts[0].height);
        let along_legs = linework
            .lines_from(&lines, centre)
            .filter(|(_, far)| ends.iter().any(|end| plane::in_line(end.outward, (far - centre).normalize())));
        let stems = ends.iter().flat_map(|end| linework.lines_from(&lines, end.at));
        let short = stems.map(|(mark, _)| mark).filter(|&mark| linework.marks[mark].curve.length() <= longest);
        let drawn = along_legs.map(|(mark, _)| mark).chain(short).chain(ends.map(|end| end.mark));
        let drawn = Vec::from_iter(drawn.filter(|&mark| linework.marks[mark].role != Role::Centre));
        linework.set_aside(drawn);
        found.push(BentLine { letter, centre, legs: ends.map(|end| end.outward) });
    }
    found
}

fn ends_by(linework: &Linework, lines: &Index2, edges: &Index2, letter: &Text) -> Vec<End> {
    let (reach, touch) = (LETTER_REACH * letter.height, linework.touch());
    let arcs = linework.marks.iter().filter(|mark| mark.is_edge()).filter_map(|mark| match mark.curve {
        Curve2::Arc { center, radius, .. } => Some((center, radius)),
        _ => None,
    });
    let mut ends: Vec<End> = Vec::new();
    for mark in lines.overlapping(plane::around(letter.at, reach)) {
        let line = &linework.marks[mark].curve;
        for (at, far) in [(0.0, 1.0), (1.0, 0.0)].map(|(own, other)| (line.point(own), line.point(other))) {
            let is_long =
                |other: usize| other != mark && linework.marks[other].curve.length() > LONGEST_STROKE * letter.height;
            if at.distance(letter.at) > reach || linework.near(edges, at, touch).any(is_long) {
                continue;
            }
            let outward = (at - far).normalize();
            for (centre, radius) in arcs.clone() {
                let is_known =
                    ends.iter().any(|end| (end.mark, end.at) == (mark, at) && end.centre.distance(centre) <= touch);
                if !is_known && (at - centre).dot(&outward) > radius && plane::off_carrier(line, centre) <= touch {
                    let outward = (at - centre).normalize();
                    ends.push(End { mark, at, centre, outward, gap: at.distance(letter.at) });
                }
            }
        }
    }
    ends
}
