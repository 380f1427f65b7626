//! Diameters and thicknesses that belong to no dimension that was found, and are drawn nowhere.

use super::Stated;
use super::sizing::{EXPLODED_MARGIN, PLOTTED_PLAY};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, sorted};
use crate::read::Text;
use crate::sheet::linework::Linework;
use crate::sheet::words::{Pattern, figure, pattern};
use crate::sheet::{Drawing, Form, Size, View, plane, title};

pub fn unmet(drawing: &Drawing, linework: &Linework, size: &Size) -> Vec<Finding> {
    static BARE: Pattern = pattern!(r"^Ø *[0-9.,]+ *(?:[A-Za-z]{1,2}[0-9]{1,2})?$");
    let is_loose = |text: &&Text| {
        let is_beside = |view: &View| {
            let bounds = view.sheet_bounds();
            plane::distance_to_box(bounds, text.at) <= EXPLODED_MARGIN * plane::diagonal(bounds)
        };
        text.text.starts_with('Ø')
            && BARE.is_match(&text.text)
            && linework.dimensions.iter().all(|dimension| dimension.shown.as_ref() != Some(&text.text))
            && drawing.views.iter().flat_map(|view| &view.holes).all(|hole| !hole.text.contains(&text.text))
            && drawing.views.iter().any(is_beside)
    };
    let finding = |text: &Text| {
        let stated = Stated::of(&text.text, size)?;
        let message = format!("a figure reads \"{}\", but no view shows anything of that size", text.text);
        let finding =
            Finding::new(Kind::UnreadCallout, Severity::Warning, message).at([text.at]).of_entities([text.handle]);
        (!is_shown(stated, drawing)).then_some(finding)
    };
    linework.notes().filter(is_loose).filter_map(finding).chain(thickness(drawing, linework, size)).collect()
}

/// Where the views give the depth, a noted thickness is not used, and must not be another.
fn thickness(drawing: &Drawing, linework: &Linework, size: &Size) -> Option<Finding> {
    let (value, unit) = title::thickness(linework.document).filter(|_| drawing.form == Form::General)?;
    let stated = Stated::exactly(value * size.mm_per_figure(unit), size);
    let message =
        format!("a note gives a thickness of {} mm, but no view shows anything of that size", figure(stated.value));
    (!is_shown(stated, drawing)).then(|| Finding::new(Kind::UnreadCallout, Severity::Warning, message))
}

fn is_shown(stated: Stated, drawing: &Drawing) -> bool {
    let gives = |length: f64| stated.admits(length) || (length - stated.value).abs() <= PLOTTED_PLAY * drawing.grain;
    drawing.views.iter().any(|view| shows(view, stated.value, gives))
}

/// As a circle, between two lines or centres, or from an axis to one side.
fn shows(view: &View, diameter: f64, gives: impl Fn(f64) -> bool) -> bool {
    let curves = || view.strokes.iter().map(|stroke| &stroke.curve).chain(&view.centre_lines);
    let is_between = |axis: usize| {
        let places = curves().map(Curve2::bounds).flat_map(|bounds| [bounds.min, bounds.center(), bounds.max]);
        let stations = sorted(places.map(|place| place[axis]), 0.0);
        let spans = |from: f64, share: f64| {
            let to = plane::nearest_in(&stations, from + share * diameter, diameter);
            to.is_some_and(|to| gives((to - from) / share))
        };
        let mut axes = view.centre_lines.iter().map(|line| line.point(0.5)[axis]);
        stations.iter().any(|&from| spans(from, 1.0)) || axes.any(|from| spans(from, 0.5) || spans(from, -0.5))
    };
    curves().any(|curve| matches!(curve, Curve2::Arc { radius, .. } if gives(2.0 * radius))) || (0..2).any(is_between)
}
