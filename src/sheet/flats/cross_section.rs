//! A round bar with flats, cut across.

use crate::geom::{Affine2, Curve2, Frame, Point2, Vec2, prelude::*};
use crate::sheet::{Cut, Section, Stroke, Style, View};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, PI, TAU};

/// Flats that end within this angle of each other, in radians, meet at a corner.
const MEETING: f64 = 1e-6;

pub struct CrossSection {
    /// Of the circle on which all corners lie.
    pub radius: f64,
    /// The angles at which each flat starts and ends, from the direction across the main view.
    pub flats: Vec<[f64; 2]>,
    pub bores: Vec<f64>,
}

impl CrossSection {
    /// Its flats are `apothem` from the axis and twice `half_flat` wide. What they leave is round.
    pub fn square(apothem: f64, half_flat: f64) -> Self {
        let half = half_flat.atan2(apothem);
        let flats = (0..4).map(|i| [-half, half].map(|end| f64::from(i) * FRAC_PI_2 + end));
        Self { radius: apothem.hypot(half_flat), flats: flats.collect(), bores: Vec::new() }
    }

    /// The outline of the main view is either its corners or its flats.
    pub fn hexagon(outline: f64, is_over_corners: bool) -> Self {
        let first = if is_over_corners { 0.0 } else { FRAC_PI_3 / 2.0 };
        let flats = (0..6).map(|i| [i, i + 1].map(|corner| first + f64::from(corner) * FRAC_PI_3));
        Self { radius: outline / first.cos(), flats: flats.collect(), bores: Vec::new() }
    }

    /// The flats that the main view shows between these offsets from the axis, and one opposite each.
    pub fn paired(radius: f64, seen: impl Iterator<Item = [f64; 2]>) -> Self {
        let near = seen.map(|[low, high]| [high, low].map(|offset| (offset / radius).clamp(-1.0, 1.0).acos()));
        let flats = near.filter(|[from, to]| from < to).flat_map(|flat| [flat, flat.map(|angle| angle + PI)]);
        Self { radius, flats: flats.collect(), bores: Vec::new() }
    }

    /// As a section at the point `on_axis` of the main view, whose axis `along` is the part's.
    pub fn view(mut self, main: &View, on_axis: Point2, along: usize, accuracy: f64) -> View {
        let mut across = Vec2::zeros();
        across[1 - along] = 1.0;
        let ways = [main.frame.lift_vector(across), main.frame.toward];
        // Turned in place: what lies across the main view keeps its direction on the sheet.
        let frame = if along == 0 { Frame::new(ways[1], ways[0]) } else { Frame::new(ways[0], ways[1]) };
        let centre = main.frame.lift(on_axis, 0.0);
        let at = |angle: f64| frame.project(centre + (ways[0] * angle.cos() + ways[1] * angle.sin()) * self.radius);
        self.flats.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut curves, mut outline) = (Vec::new(), Vec::new());
        for (i, &[from, to]) in self.flats.iter().enumerate() {
            curves.push(Curve2::Line(at(from), at(to)));
            outline.push(at(from));
            let next = self.flats.get(i + 1).map_or(self.flats[0][0] + TAU, |flat| flat[0]);
            if let Some(arc) =
                Curve2::arc_through(at(to), at((to + next) / 2.0), at(next)).filter(|_| next - to > MEETING)
            {
                let mut points = arc.polyline(accuracy / 4.0);
                if points[0].distance(at(to)) > points[0].distance(at(next)) {
                    points.reverse();
                }
                outline.extend(points);
                curves.push(arc);
            }
        }
        let bores = Vec::from_iter(self.bores.iter().map(|&radius| Curve2::circle(frame.project(centre), radius)));
        let rings = [outline].into_iter().chain(bores.iter().map(|bore| bore.polyline(accuracy / 4.0))).collect();
        let stroke = |curve| Stroke { curve, style: Style::Visible, optional: false, handles: Vec::new() };
        View {
            names: ["implied section"; 2].map(str::to_owned),
            frame,
            to_sheet: main.to_sheet * Affine2::from_translation(on_axis - frame.project(centre)),
            strokes: curves.into_iter().chain(bores).map(stroke).collect(),
            centre_lines: Vec::new(),
            shows_hidden: false,
            partial: true,
            section: Some(Section {
                cuts: vec![Cut { region: None, height: Some(frame.height(centre)) }],
                hatched: vec![rings],
            }),
            labels: Vec::new(),
            holes: Vec::new(),
        }
    }
}
