//! Dimensions drawn with plain lines and text, where nothing but its place ties a figure to its arrows.

use super::Stated;
use crate::geom::{Curve2, Point2, prelude::*};
use crate::read::{Dimension, DimensionKind, Measure, Text};
use crate::sheet::linework::{Linework, Mark};
use crate::sheet::{Size, plane};

/// A figure stands within this many of its heights of its dimension line.
const BESIDE: f64 = 2.0;
/// The figure of a radius stands within this many of its heights of the arrow.
const LEADER: f64 = 12.0;
/// An arrow touches an arc within this share of its own length.
const TOUCH: f64 = 0.03;

/// Whether the figure that an exploded dimension was given can be no other's, and no other figure can be its own.
pub fn owns_its_figure(dimension: &Dimension, linework: &Linework, size: &Size) -> bool {
    let [a, b] = dimension.measure.points();
    let Some(way) = (b - a).try_unit() else { return false };
    let is_beside = |text: &&Text| {
        let (run, room) = ((text.at - a).dot(&way), BESIDE * text.height + text.width());
        let reach = if dimension.kind == DimensionKind::Radius { LEADER * text.height } else { room };
        (text.at - a).perp(&way).abs() <= BESIDE * text.height + text.width() / 2.0 * way.y.abs()
            && (-reach..=a.distance(b) + reach).contains(&run)
    };
    let gives = |text: &str, dimension: &Dimension| {
        Stated::all(text, size).iter().any(|stated| stated.admits(dimension.measure.length() * size.mm_per_unit))
    };
    let beside: Vec<&Text> = linework.notes().filter(is_beside).collect();
    let is_taken =
        |text: &str| linework.dimensions.iter().any(|other| other.shown.as_deref() == Some(text) && gives(text, other));
    beside.iter().all(|text| !gives(&text.text, dimension))
        && beside.iter().any(|text| dimension.shown.as_ref() == Some(&text.text) && !is_taken(&text.text))
}

/// Each arrow that points along a radius at an arc, with an `R` figure in line with it.
pub fn radii(linework: &Linework, size: &Size) -> Vec<Dimension> {
    let is_radius = |text: &&Text| text.text.starts_with('R') && Stated::of(&text.text, size).is_some();
    let figures: Vec<&Text> = linework.notes().filter(is_radius).collect();
    if figures.is_empty() {
        return Vec::new();
    }
    let arcs = linework.index(|mark: &Mark| mark.is_edge() && matches!(mark.curve, Curve2::Arc { .. }));
    let mut found = Vec::new();
    for arrow in &linework.arrows {
        let radial = |i: usize| match linework.marks[i].curve {
            Curve2::Arc { center, .. } if plane::in_line((arrow.tip - center).try_unit()?, arrow.way) => Some(center),
            _ => None,
        };
        let Some(center) = linework.near(&arcs, arrow.tip, TOUCH * arrow.length).find_map(radial) else { continue };
        let away = |at: Point2| at.distance(arrow.tip);
        let near = figures.iter().filter(|text| away(text.at) <= LEADER * text.height);
        found.extend(near.min_by(|a, b| away(a.at).total_cmp(&away(b.at))).map(|text| Dimension {
            kind: DimensionKind::Radius,
            measure: Measure::Radius { center, rim: arrow.tip },
            factor: 1.0,
            typed: None,
            diametral: false,
            shown: Some(text.text.clone()),
            handle: text.handle,
        }));
    }
    found
}
