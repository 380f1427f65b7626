//! Dimensions drawn with plain lines and text, where nothing but its place ties a figure to its arrows.

use super::Stated;
use crate::geom::{Curve2, Point2, prelude::*};
use crate::read::{Angle, Dimension, DimensionKind, Measure, Text};
use crate::sheet::linework::{Linework, Mark, Role};
use crate::sheet::words::{Pattern, pattern};
use crate::sheet::{Size, plane};

/// A figure stands within this many of its heights of its dimension line.
const BESIDE: f64 = 2.0;
/// The figure of a radius stands within this many of its heights of the arrow.
const LEADER: f64 = 12.0;
/// An arrow touches an arc within this share of its own length.
const TOUCH: f64 = 0.03;

/// An arrowhead is a chord of its arc, so it is off the tangent by up to this sine.
const OFF_TANGENT: f64 = 0.3;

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
    // Where dimensions lie on top of each other, arrows of different ones may have been paired.
    let is_between = |tip: Point2, reach: f64| {
        (tip - a).perp(&way).abs() <= reach && (reach..a.distance(b) - reach).contains(&(tip - a).dot(&way))
    };
    if linework.arrows.iter().any(|arrow| plane::in_line(arrow.way, way) && is_between(arrow.tip, TOUCH * arrow.length))
    {
        return false;
    }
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

/// Each arc of annotation with an arrow at both ends, and one figure in degrees beside it.
pub fn angles(linework: &Linework) -> Vec<Angle> {
    static DEGREES: Pattern = pattern!(r"^[0-9]+(?:[.,][0-9]+)?\s*°");
    let figures: Vec<&Text> = linework.notes().filter(|text| DEGREES.is_match(&text.text)).collect();
    if figures.is_empty() {
        return Vec::new();
    }
    let angle = |mark: &Mark| {
        let Curve2::Arc { center, .. } = mark.curve else { return None };
        let tip_at = |end: Point2| {
            let arrow = linework.arrows.iter().find(|arrow| {
                arrow.tip.distance(end) <= (1.0 + TOUCH) * arrow.length
                    && plane::off_carrier(&mark.curve, arrow.tip) <= TOUCH * arrow.length
                    && (arrow.tip - center).normalize_or_zero().dot(&arrow.way).abs() <= OFF_TANGENT
            });
            arrow.map(|arrow| arrow.tip)
        };
        let [first, second] = mark.curve.ends().map(tip_at);
        let (first, second, on_arc) = (first?, second?, mark.curve.point(0.5));
        let mut beside = figures.iter().filter(|text| text.at.distance(on_arc) <= BESIDE * text.height + text.width());
        let (Some(text), None) = (beside.next(), beside.next()) else { return None };
        let measured = (first - center).angle_to(second - center);
        let (sides, typed) = ([[center, first], [center, second]], Some(text.text.clone()));
        (measured > 0.0).then_some(Angle { sides, on_arc, measured, typed, shown: None, handle: text.handle })
    };
    linework.marks.iter().filter(|mark| mark.role == Role::Annotation).filter_map(angle).collect()
}
