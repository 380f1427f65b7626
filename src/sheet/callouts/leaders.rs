//! What a note points at: through its native leader, or through plain lines that lead away from it.

use super::notes::Note;
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*};
use crate::read::Measure;
use crate::sheet::linework::{Linework, Mark, Role};
use crate::sheet::plane;

/// In the sheet's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    /// A dimension of a radius or a diameter.
    Round { center: Point2, rim: Point2 },
    /// A dimension of a length.
    Across { ends: [Point2; 2], along: Vec2 },
    /// The end of a leader.
    Tip(Point2),
    /// The tag of a hole table's row, with how far from it the hole may be.
    Tag(Point2, f64),
}

impl Anchor {
    pub fn of(measure: Measure) -> Self {
        match measure {
            Measure::Length { ends, along } => Self::Across { ends, along },
            Measure::Radius { center, rim } => Self::Round { center, rim },
            Measure::Diameter { ends: [a, b] } => Self::Round { center: a.midpoint(b), rim: a },
        }
    }

    /// The point of a view that it touches, or the middle of the two.
    pub fn point(self) -> Point2 {
        match self {
            Self::Round { rim: p, .. } | Self::Tip(p) | Self::Tag(p, _) => p,
            Self::Across { ends: [a, b], .. } => a.midpoint(b),
        }
    }
}

/// In letter heights: a leader starts this near to its note, whose width is only estimated.
const GAP: Vec2 = Vec2::new(2.0, 0.9);
/// A shoulder, a slanted line and one more bend.
const MOST_SEGMENTS: usize = 3;

pub struct Leaders<'a> {
    linework: &'a Linework<'a>,
    lines: Index2,
    arrows: Index2,
}

impl<'a> Leaders<'a> {
    pub fn of(linework: &'a Linework<'a>) -> Self {
        let is_native = |mark: &Mark| mark.entities.first().is_some_and(|&i| linework.document.entities[i].annotation);
        let may_lead = |mark: &Mark| {
            plane::is_line(&mark.curve) && matches!(mark.role, Role::Annotation | Role::Visible) && !is_native(mark)
        };
        let arrows = Index2::new(linework.arrows.iter().map(|arrow| plane::around(arrow.tip, arrow.length)));
        Self { linework, lines: linework.index(may_lead), arrows }
    }

    pub fn anchors(&self, note: &Note) -> Vec<Anchor> {
        let Some((baseline, extent)) = note.extent() else { return Vec::new() };
        let room = Box2 { min: extent.min - GAP, max: extent.max + GAP };
        let is_near = |p: Point2| room.contains(baseline.local(p));
        let native = self.linework.document.leaders.iter().filter(|leader| match leader.paragraph {
            Some(paragraph) => note.pieces.iter().any(|piece| piece.paragraph == paragraph),
            None => leader.path[1..].iter().rev().take(2).any(|&p| is_near(p)),
        });
        let tips = Vec::from_iter(native.map(|leader| Anchor::Tip(leader.path[0])));
        if !tips.is_empty() {
            return tips;
        }
        let mut starts: Vec<(f64, usize)> = Vec::new();
        for i in self.lines.overlapping(baseline.bounds(room)) {
            let [a, b] = self.linework.marks[i].curve.ends().map(|end| baseline.local(end));
            let is_level = (a.y - b.y).abs() < 0.05 * a.distance(b) && (room.min.y..extent.max.y).contains(&a.y);
            let underlines = is_level && (a.x.min(b.x)..a.x.max(b.x)).contains(&extent.center().x);
            let gap = plane::distance_to_box(extent, a).min(plane::distance_to_box(extent, b));
            if underlines {
                starts.push(((extent.min.y - a.y).max(0.0) - GAP.x, i));
            } else if room.contains(a) != room.contains(b) || is_level && room.contains(a) {
                starts.push((gap, i));
            }
        }
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut found = starts.iter().map(|&(_, start)| self.follow(start, &is_near));
        found.find(|anchors| !anchors.is_empty()).unwrap_or_default()
    }

    /// Where the lines that start with this one end.
    fn follow(&self, start: usize, is_near: &dyn Fn(Point2) -> bool) -> Vec<Anchor> {
        if let Some(anchor) = self.arrowed(start) {
            return vec![anchor];
        }
        let line = &self.linework.marks[start];
        let [a, b] = line.curve.ends();
        let is_free = |end: Point2| self.linework.near(&self.lines, end, self.linework.touch()).all(|i| i == start);
        // An outline that happens to pass the note has no free end.
        let ends = [(a, b), (b, a)].into_iter().filter(|(_, other)| line.role == Role::Annotation || is_free(*other));
        let bends = ends.flat_map(|(end, _)| self.next_lines(start, end));
        let anchors = bends.filter_map(|(next, end)| self.end_of(next, end, 2));
        anchors.filter(|anchor| !is_near(anchor.point())).collect()
    }

    fn end_of(&self, line: usize, end: Point2, segments: usize) -> Option<Anchor> {
        let mut further = self.next_lines(line, end).filter(|_| segments < MOST_SEGMENTS);
        let arrowed = self.arrowed(line).or_else(|| further.find_map(|(next, _)| self.arrowed(next)));
        // A leader with no arrowhead is slanted (ISO 128-22), which tells it from a rule or an extension line.
        let curve = &self.linework.marks[line].curve;
        let is_slanted = plane::axis_of(curve, 0.1 * curve.length()).is_none();
        arrowed.or(is_slanted.then_some(Anchor::Tip(end)))
    }

    /// The lines that start where this one ends, each with its other end.
    fn next_lines(&self, line: usize, end: Point2) -> impl Iterator<Item = (usize, Point2)> {
        let touch = self.linework.touch();
        self.linework.near(&self.lines, end, touch).filter(move |&i| i != line).filter_map(move |i| {
            let [a, b] = self.linework.marks[i].curve.ends();
            [(a, b), (b, a)].into_iter().find(|(near, _)| near.distance(end) <= touch).map(|(_, far)| (i, far))
        })
    }

    /// What the arrowheads on a line mark: one a point, and two opposed ones a length.
    fn arrowed(&self, line: usize) -> Option<Anchor> {
        let curve: &Curve2 = &self.linework.marks[line].curve;
        let near = self.arrows.overlapping(curve.bounds()).map(|i| &self.linework.arrows[i]);
        let carried = Vec::from_iter(near.filter(|arrow| {
            curve.direction(0.0).perp(&arrow.way).abs() < 0.05
                && plane::off_carrier(curve, arrow.tip) < 0.1 * arrow.length
                && curve.distance(arrow.tip) < 1.1 * arrow.length
        }));
        let first = carried.first()?;
        let opposed =
            carried.iter().find(|other| other.way.dot(&first.way) < 0.0 && other.tip.distance(first.tip) > 0.0);
        Some(
            opposed.map_or(Anchor::Tip(first.tip), |other| Anchor::Across {
                ends: [first.tip, other.tip],
                along: first.way,
            }),
        )
    }
}
