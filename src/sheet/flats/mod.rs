//! Flats, squares and hexagons on a turned part that has no end view.
//!
//! A drafter marks a flat face with crossed diagonals (ISO 128-3), or puts `□` or `SW` before its figure. Each such
//! step is given the cross-section that the drafter saved, as if it were revolved in place.

mod cross_section;
mod diagonals;

use super::linework::Linework;
use super::words::{self, Pattern, pattern};
use super::{Drawing, Form, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Point2, sorted};
use crate::read::Measure;
use cross_section::CrossSection;
pub use diagonals::set_aside as without_diagonals;

/// The edges of a hexagon are drawn to this share of its width, since drafters take its corners for twice a side.
const BY_EYE: f64 = 0.02;

/// What a figure says of a step.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Square,
    AcrossFlats,
}

/// The main view of a turned part.
struct Shaft<'a> {
    view: &'a View,
    /// The axis of the view that the part is turned about, and its level on the other.
    along: usize,
    level: f64,
    reach: f64,
}

/// A place along the shaft that is not round.
struct Step {
    station: f64,
    /// The flats that diagonals mark, by how far their edges are from the axis.
    marked: Vec<[f64; 2]>,
    sign: Option<Sign>,
    place: Box2,
}

/// Adds a section for each step that is marked and has none.
pub fn add_sections(linework: &Linework, drawing: &mut Drawing) {
    let Form::Turned { origin, axis } = drawing.form else { return };
    let (reach, frame) = (drawing.tolerance.loose, drawing.views[0].frame);
    let crosses = diagonals::take_from(linework, &mut drawing.views[0], reach);
    let along = frame.project_vector(axis).abs().imax();
    let shaft = Shaft { view: &drawing.views[0], along, level: frame.project(origin)[1 - along], reach };
    let mut sections = Vec::new();
    for step in shaft.steps(linework, &crosses).into_iter().filter(|step| !shaft.is_shown(step, &drawing.views[1..])) {
        let (section, severity, message) = match shaft.cross_section(&step) {
            Some((section, None)) => {
                (Some(section), Severity::Note, "a step was given the flats that its figure states")
            }
            Some((section, Some(doubt))) => (Some(section), Severity::Warning, doubt),
            None => (None, Severity::Warning, "a step is marked as having flats, but its lines do not give them"),
        };
        let kind = if section.is_some() { Kind::Assumption } else { Kind::Trouble };
        let place = step.place.outline().map(|p| shaft.view.to_sheet.transform_point(&p));
        drawing.findings.push(Finding::new(kind, severity, message).at(place));
        sections.extend(section.map(|section| section.view(shaft.view, shaft.point(step.station, 0.0), along, reach)));
    }
    drawing.views.extend(sections);
}

impl Shaft<'_> {
    fn point(&self, station: f64, offset: f64) -> Point2 {
        let mut p = Point2::new(station, station);
        p[1 - self.along] = self.level + offset;
        p
    }

    fn steps(&self, linework: &Linework, crosses: &[Box2]) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        let marked = crosses.iter().map(|&cross| (cross, true, None));
        for (place, is_cross, sign) in
            marked.chain(self.signs(linework).map(|(place, sign)| (place, false, Some(sign))))
        {
            let span = place.min[self.along]..=place.max[self.along];
            let index = steps.iter().position(|step| span.contains(&step.station)).unwrap_or_else(|| {
                steps.push(Step { station: place.center()[self.along], marked: Vec::new(), sign: None, place });
                steps.len() - 1
            });
            let edges = [place.min, place.max].map(|p| p[1 - self.along] - self.level);
            steps[index].marked.extend(is_cross.then_some(edges));
            steps[index].sign = steps[index].sign.or(sign);
        }
        steps
    }

    /// The figures across the axis that carry a sign, each with the box of the outline that it measures.
    fn signs(&self, linework: &Linework) -> impl Iterator<Item = (Box2, Sign)> {
        static ACROSS_FLATS: Pattern = pattern!(r"(?i)^(?:SW|S|A/?F|HEX)\s*[0-9]|[0-9]\s*(?:A/?F|HEX|ACROSS FLATS)\b");
        let to_view = self.view.to_sheet.inverse();
        linework.dimensions.iter().filter_map(move |dimension| {
            let Measure::Length { ends, along } = dimension.measure else { return None };
            let text = dimension.typed.as_ref().or(dimension.shown.as_ref())?;
            let is_square = text.contains('□') || words::mentions(&words::spaced(text), &["sq ", "square "]);
            let sign =
                if is_square { Sign::Square } else { ACROSS_FLATS.is_match(text).then_some(Sign::AcrossFlats)? };
            let [a, b] = ends.map(|end| to_view.transform_point(&end));
            let is_centred = ((a[1 - self.along] + b[1 - self.along]) / 2.0 - self.level).abs() <= self.reach;
            let lines = self.view.strokes.iter().map(|stroke| &stroke.curve).filter(|line| {
                plane::axis_of(line, self.reach) == Some(self.along) && plane::off_carrier(line, a) <= self.reach
            });
            let line = lines.min_by(|p, q| p.distance(a).total_cmp(&q.distance(a)))?;
            let opposite = self.point(line.point(0.5)[self.along], b[1 - self.along] - self.level);
            let is_across = along[self.along].abs() < along[1 - self.along].abs();
            (is_centred && is_across).then(|| (line.bounds().union(Box2::around([opposite])), sign))
        })
    }

    /// Whether a removed section shows the step already.
    fn is_shown(&self, step: &Step, others: &[View]) -> bool {
        others.iter().any(|other| {
            let mut heights = other.section.iter().flat_map(|section| &section.cuts).filter_map(|cut| cut.height);
            let [from, to] = [step.place.min, step.place.max].map(|p| other.frame.height(self.view.frame.lift(p, 0.0)));
            from != to && heights.any(|height| (from.min(to)..=from.max(to)).contains(&height))
        })
    }

    /// How far from the axis the lines along it pass a station, rising.
    fn offsets(&self, station: f64, style: Style) -> Vec<f64> {
        let lines = self.view.strokes.iter().filter(|stroke| stroke.style == style && !stroke.optional);
        let passing = lines.map(|stroke| &stroke.curve).filter(|line| {
            let bounds = line.bounds();
            plane::axis_of(line, self.reach) == Some(self.along)
                && (bounds.min[self.along]..bounds.max[self.along]).contains(&station)
        });
        let offsets = passing.map(|line| (line.point(0.5)[1 - self.along] - self.level).abs());
        sorted(offsets, self.reach)
    }

    /// With what had to be assumed.
    fn cross_section(&self, step: &Step) -> Option<(CrossSection, Option<&'static str>)> {
        const PAIRED: &str = "crossed diagonals mark a flat, and another was taken to lie opposite it";
        const SQUARE: &str = "crossed diagonals mark a flat as wide as the outline, so the step was taken as square";
        let is_cut = self.view.section.as_ref().is_some_and(|section| section.cut_at(step.place.center()).is_some());
        let mut offsets = self.offsets(step.station, Style::Visible);
        let outline = offsets.pop().filter(|_| !is_cut)?;
        let is_at = |offset: f64, share: f64| (offset - share * outline).abs() <= (BY_EYE * outline).max(self.reach);
        let (section, doubt) = match (step.sign, &offsets[..], &step.marked[..]) {
            (Some(Sign::Square), [], _) => (CrossSection::square(outline, outline), None),
            (Some(Sign::Square), &[edge], _) if !is_at(edge, 0.0) => (CrossSection::square(outline, edge), None),
            (_, [], [_]) => (CrossSection::square(outline, outline), Some(SQUARE)),
            (Some(Sign::AcrossFlats), &[edge], []) if is_at(edge, 0.5) => (CrossSection::hexagon(outline, true), None),
            (Some(Sign::AcrossFlats), &[edge], _) if is_at(edge, 0.0) => (CrossSection::hexagon(outline, false), None),
            (_, _, []) => return None,
            (_, _, marked) => {
                // A cross is drawn by eye; the edges of its flat are drawn with care.
                let edge = |drawn: f64| {
                    let all = offsets.iter().copied().chain([outline]);
                    all.min_by(|a, b| (a - drawn.abs()).abs().total_cmp(&(b - drawn.abs()).abs()))
                        .unwrap_or(outline)
                        .copysign(drawn)
                };
                (CrossSection::paired(outline, marked.iter().map(|flat| flat.map(edge))), Some(PAIRED))
            }
        };
        Some((CrossSection { bores: self.offsets(step.station, Style::Hidden), ..section }, doubt))
    }
}
