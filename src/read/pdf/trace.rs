//! The paths of a page, in millimetres on paper.

use crate::geom::{Point2, prelude::*};
use hayro_interpret::kurbo::{self, Affine, BezPath, PathEl};

/// Ends this close are one point: what single precision loses on an A0 sheet.
pub const JOINED: f64 = 1e-3;
/// Chords for a cubic. For a quarter circle they stay within 0.2 % of the radius.
pub const CHORDS_A_CUBIC: usize = 12;

#[derive(Clone, Copy, Debug)]
pub enum Segment {
    Line(Point2),
    /// Two control points and the end.
    Cubic([Point2; 3]),
}

/// What is drawn without lifting the pen. It has at least one segment.
#[derive(Clone, Debug)]
pub struct Trace {
    pub start: Point2,
    pub segments: Vec<Segment>,
}

impl Segment {
    pub fn end(self) -> Point2 {
        match self {
            Self::Line(end) | Self::Cubic([.., end]) => end,
        }
    }

    /// The points after its start.
    pub fn points(self, start: Point2) -> Vec<Point2> {
        let Self::Cubic([a, b, end]) = self else { return vec![self.end()] };
        let at = |i: usize| {
            let t = i as f64 / CHORDS_A_CUBIC as f64;
            let [p, q, r] = [start.lerp(&a, t), a.lerp(&b, t), b.lerp(&end, t)];
            p.lerp(&q, t).lerp(&q.lerp(&r, t), t)
        };
        (1..=CHORDS_A_CUBIC).map(at).collect()
    }
}

impl Trace {
    /// The subpaths of a path, without their segments of no length.
    pub fn all_of(path: &BezPath, placement: Affine) -> Vec<Self> {
        let mut traces: Vec<Self> = Vec::new();
        let place = |p: kurbo::Point| point(placement * p);
        for element in path.elements() {
            if let PathEl::MoveTo(start) = element {
                traces.push(Self { start: place(*start), segments: Vec::new() });
            }
            let Some(trace) = traces.last_mut() else { continue };
            let from = trace.end();
            let segment = match *element {
                PathEl::MoveTo(_) => continue,
                PathEl::LineTo(end) => Segment::Line(place(end)),
                PathEl::ClosePath => Segment::Line(trace.start),
                PathEl::CurveTo(a, b, end) => Segment::Cubic([a, b, end].map(place)),
                PathEl::QuadTo(control, end) => {
                    let [control, end] = [control, end].map(place);
                    Segment::Cubic([from.lerp(&control, 2.0 / 3.0), end.lerp(&control, 2.0 / 3.0), end])
                }
            };
            let farthest =
                if let Segment::Cubic([a, b, _]) = segment { a.distance(from).max(b.distance(from)) } else { 0.0 };
            if farthest.max(segment.end().distance(from)) > JOINED {
                trace.segments.push(segment);
            }
        }
        traces.retain(|trace| !trace.segments.is_empty() && trace.corners().all(is_on_some_paper));
        traces
    }

    pub fn end(&self) -> Point2 {
        self.segments.last().map_or(self.start, |segment| segment.end())
    }

    pub fn is_closed(&self) -> bool {
        self.start.distance(self.end()) <= JOINED
    }

    pub fn is_straight_sided(&self) -> bool {
        self.segments.iter().all(|segment| matches!(segment, Segment::Line(_)))
    }

    /// Its start, and the end of each segment.
    pub fn corners(&self) -> impl Iterator<Item = Point2> + '_ {
        [self.start].into_iter().chain(self.segments.iter().map(|segment| segment.end()))
    }

    pub fn points(&self) -> Vec<Point2> {
        let further = self.corners().zip(&self.segments).flat_map(|(start, segment)| segment.points(start));
        [self.start].into_iter().chain(further).collect()
    }
}

pub fn point(p: kurbo::Point) -> Point2 {
    Point2::new(p.x, p.y)
}

/// No roll of paper is a kilometre long.
fn is_on_some_paper(p: Point2) -> bool {
    p.iter().all(|value| value.abs() < 1e6)
}
