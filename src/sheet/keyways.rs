//! The simplified intersection of a keyway with its bore (ISO 128-3, GB/T 16675.1).
//!
//! A section along a keyway shows the edge at which its flank meets the bore. Drafters often draw the bore's own
//! outline there, as if the keyway had no width.

use super::words::figure;
use super::{Drawing, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Vec2, Vec3, perpendicular, prelude::*};
use std::f64::consts::TAU;

/// The arc that a keyway leaves of its bore, in radians. The keys of ISO 773 are at most 0.4 diameters wide.
const BORE_SWEEP: std::ops::Range<f64> = TAU - 1.2..TAU - 0.05;

/// An arc that a keyway interrupts: the bore's, or that of a chamfer at its mouth.
pub struct Rim {
    /// From the axis to the keyway.
    pub way: Vec3,
    /// Heights along `way`: of the whole circle's crest, and of the arc's ends.
    pub crest: f64,
    ends: f64,
    pub diameter: f64,
    /// Of the keyway.
    pub width: f64,
}

/// Moves such lines to where the edges are.
pub fn follow_flanks(drawing: &mut Drawing) {
    let (same, projection) = (drawing.tolerance.same, drawing.projection);
    let faces = Vec::from_iter(drawing.views.iter().map(|view| (view.frame.toward, rims(view, 4.0 * same))));
    for view in drawing.views.iter_mut().filter(|view| view.section.is_some()) {
        let toward = view.frame.toward;
        for (axis, rims) in faces.iter().filter(|(axis, _)| perpendicular(*axis, toward)) {
            let rims = Vec::from_iter(rims.iter().filter(|rim| perpendicular(rim.way, toward)));
            let Some((line, bore)) = rims.iter().find_map(|rim| Some((simplified(view, *axis, rim, same)?, rim)))
            else {
                continue;
            };
            let (up, name) = (view.frame.project_vector(bore.way), view.name(projection));
            let message = format!(
                "the edge of a keyway in the {name} view is drawn at the bore's outline, {} mm from where it lies",
                figure(bore.crest - bore.ends)
            );
            let finding = Finding::new(Kind::Assumption, Severity::Note, message).in_view(name);
            drawing.findings.push(finding.at(line.ends().map(|end| view.to_sheet.transform_point(&end))));
            let own = Vec::from_iter(
                rims.iter().filter(|rim| rim.way == bore.way && (rim.ends - bore.ends).abs() < line.length()),
            );
            let lowered = |p: Point2| {
                let rim = own.iter().find(|rim| (p.coords.dot(&up) - rim.crest).abs() <= 4.0 * same);
                rim.map_or(p, |rim| p + up * (rim.ends - rim.crest))
            };
            for stroke in &mut view.strokes {
                if let Curve2::Line(from, to) = stroke.curve {
                    stroke.curve = Curve2::Line(lowered(from), lowered(to));
                }
            }
        }
    }
}

pub fn rims(face: &View, reach: f64) -> Vec<Rim> {
    let visible = || face.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve);
    let rim = |arc: &Curve2| {
        let Curve2::Arc { center, radius, sweep, .. } = *arc else { return None };
        let [a, b] = Some(arc.ends()).filter(|_| BORE_SWEEP.contains(&sweep))?;
        let way: Vec2 = plane::nearest_axis(a.midpoint(b) - center);
        let is_flank = |line: &Curve2, end: Point2| {
            plane::axis_of(line, reach) == Some(way.iamax())
                && line.distance(end) <= reach
                && line.range_along(way)[1] > center.coords.dot(&way) + radius
        };
        let is_keyway =
            (a - b).dot(&way).abs() <= reach && [a, b].iter().all(|&end| visible().any(|line| is_flank(line, end)));
        let (crest, ends) = (center.coords.dot(&way) + radius, a.coords.dot(&way));
        is_keyway.then(|| Rim {
            way: face.frame.lift_vector(way),
            crest,
            ends,
            diameter: 2.0 * radius,
            width: a.distance(b),
        })
    };
    visible().filter_map(rim).collect()
}

/// The line at the crest of the rim, if it lies in the open and none is drawn at the rim's ends.
fn simplified(view: &View, axis: Vec3, rim: &Rim, same: f64) -> Option<Curve2> {
    let (along, up) = (view.frame.project_vector(axis).iamax(), view.frame.project_vector(rim.way));
    let at = |height: f64| {
        let lines = view.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve);
        let mut level = lines.filter(|line| plane::axis_of(line, same) == Some(along));
        level.find(|line| (line.point(0.5).coords.dot(&up) - height).abs() <= 4.0 * same)
    };
    let (line, section) = (at(rim.crest).filter(|_| at(rim.ends).is_none())?, view.section.as_ref()?);
    let beside = [1.0, -1.0].map(|side| line.point(0.5) + up * side * (rim.crest - rim.ends) / 2.0);
    beside.iter().all(|&p| section.cut_at(p).is_some() && !section.is_hatched(p)).then(|| line.clone())
}
