//! Bands: where a side of a region has another running close beside it, as both edges of a chamfer do.

use crate::geom::{Area, Curve2, Side, Vec2, prelude::*};

/// No chamfer or fillet is wider than this share of the part. A wider slope is left to `slopes`.
pub const WIDEST: f64 = 0.12;
/// The sides of a band are parallel to within this sine.
const PARALLEL: f64 = 0.01;
/// A corner of a band, where its upper edge shrinks to a point, is at most this many widths long.
const LONGEST_CORNER: f64 = 4.0;

/// A side of a region, as the lower edge of a bevel that would rise across the region.
#[derive(Clone, Debug)]
pub struct Band {
    pub side: Side,
    /// How far to the left the other edge runs. `None` if no side runs beside it.
    pub width: Option<f64>,
    /// For the side of a triangle, how far off its apex is.
    apex: Option<f64>,
    /// The way across the band at each end, along the line that closes it there.
    pub ends: [Vec2; 2],
}

pub fn find(areas: &[Area], size: f64, same: f64) -> Vec<Band> {
    let mut bands = Vec::new();
    for area in areas {
        let all: Vec<&Side> = area.sides().collect();
        for sides in area.loops() {
            for (i, side) in sides.iter().enumerate() {
                let (before, after) = (&sides[(i + sides.len() - 1) % sides.len()], &sides[(i + 1) % sides.len()]);
                let widths = [0.47, 0.2, 0.8].into_iter().filter_map(|t| width_at(side, t, area, &all, same));
                let width = widths.reduce(f64::min).filter(|&width| width <= WIDEST * size);
                let apex = (all.len() == 3).then(|| side.offset_of(after.end()));
                let ends = [way_across(side, 0.0, &before.reversed()), way_across(side, 1.0, after)];
                bands.push(Band { side: side.clone(), width, apex, ends });
            }
        }
    }
    bands
}

impl Band {
    pub fn along_outline(side: Side, width: f64) -> Self {
        let ends = [0.0, 1.0].map(|t| side.direction(t).quarter_turn());
        Self { side, width: Some(width), apex: None, ends }
    }

    /// Its width as the corner between two bands of this width, if it is short enough for one.
    pub fn as_corner(&self, width: f64) -> Option<f64> {
        let is_line = matches!(self.side.curve, Curve2::Line(..));
        let own = self.apex.filter(|_| is_line).unwrap_or(width);
        (self.side.curve.length() <= LONGEST_CORNER * width && own > 0.0).then_some(own)
    }
}

fn width_at(side: &Side, t: f64, area: &Area, sides: &[&Side], same: f64) -> Option<f64> {
    let (from, way) = (side.point(t), side.direction(t));
    let mut nearest = (f64::INFINITY, 0);
    area.crossings(from, way.quarter_turn(), &mut |gap, i| {
        if gap > 4.0 * same && gap < nearest.0 {
            nearest = (gap, i);
        }
    });
    let (gap, other) = (nearest.0, &sides[nearest.1].curve);
    let runs_beside = match (&side.curve, other) {
        (Curve2::Line(..), Curve2::Line(..)) => other.direction(0.0).perp(&way).abs() < PARALLEL,
        (Curve2::Arc { center, radius, .. }, Curve2::Arc { center: own, radius: other, .. }) => {
            center.distance(*own) <= (4.0 * same).max(0.02 * gap) && (radius - other).abs() > gap / 2.0
        }
        _ => false,
    };
    runs_beside.then_some(gap)
}

/// Along the line that leaves this end of the side into the band, or else square across.
fn way_across(side: &Side, end: f64, leaving: &Side) -> Vec2 {
    let (square, way) = (side.direction(end).quarter_turn(), leaving.direction(0.0));
    if matches!(leaving.curve, Curve2::Line(..)) && way.dot(&square) > 0.35 { way } else { square }
}
