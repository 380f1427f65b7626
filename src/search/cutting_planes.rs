//! Where a section is cut, when the sheet does not say, or says it only roughly.

use crate::geom::{Curve2, clusters, perpendicular};
use crate::sheet::Drawing;

/// More placings than this are not tried.
const MAX_PLACINGS: usize = 8;
/// A plane that misses the middle of a hole by more than this share of its radius does so on purpose.
const OFF_CENTRE: f64 = 0.5;
/// In tolerances: beyond the four within which a face counts as lying in the plane.
const PASSING: f64 = 5.0;

/// The drawing with every cut given a height, in each plausible way, the likeliest first.
pub fn placings(drawing: &Drawing) -> Vec<Drawing> {
    let mut placings = vec![(0, drawing.clone())];
    for (i, view) in drawing.views.iter().enumerate() {
        let cuts = view.section.iter().flat_map(|section| section.cuts.iter().enumerate());
        for (j, cut) in cuts {
            let heights = match cut.height {
                None => likely_heights(drawing, i),
                Some(stated) => [stated].into_iter().chain(as_meant(drawing, i, stated)).collect(),
            };
            let placed = |(oddness, drawing): &(usize, Drawing), rank: usize| {
                let mut drawing = drawing.clone();
                drawing.views[i].section.iter_mut().for_each(|section| section.cuts[j].height = Some(heights[rank]));
                (oddness + rank, drawing)
            };
            placings =
                placings.iter().flat_map(|placing| (0..heights.len()).map(|rank| placed(placing, rank))).collect();
            placings.sort_by_key(|(oddness, _)| *oddness);
            placings.truncate(MAX_PLACINGS);
        }
    }
    placings.into_iter().map(|(_, drawing)| drawing).collect()
}

/// Drafters cut through the middle of the part, or through the axes of its holes.
fn likely_heights(drawing: &Drawing, section: usize) -> Vec<f64> {
    let (frame, same) = (drawing.views[section].frame, drawing.tolerance.same);
    if let crate::sheet::Form::Turned { origin, .. } = drawing.form {
        return vec![frame.height(origin)];
    }
    let mut votes = vec![frame.height(drawing.extent().center()); 2];
    for view in drawing.views.iter().filter(|view| perpendicular(view.frame.toward, frame.toward)) {
        let height = |p| frame.height(view.frame.lift(p, 0.0));
        for stroke in &view.strokes {
            if let Curve2::Arc { center, sweep, .. } = stroke.curve
                && sweep > 2.0
            {
                votes.push(height(center));
            }
        }
        let levels = view
            .centre_lines
            .iter()
            .filter(|line| matches!(line, Curve2::Line(..)))
            .map(|line| line.ends().map(height));
        votes.extend(levels.filter(|[a, b]| (a - b).abs() <= same).map(|[a, _]| a));
    }
    let mut groups = clusters(&votes, |&height| height, 4.0 * same, |a, b| (a - b).abs() <= 4.0 * same);
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    groups.iter().take(MAX_PLACINGS).map(|group| votes[group[0]]).collect()
}

/// The height that the drafter may have had in mind, if it is another.
fn as_meant(drawing: &Drawing, section: usize, stated: f64) -> Option<f64> {
    let height = clear_of_arcs(drawing, section, axis_beside(drawing, section, stated).unwrap_or(stated));
    ((height - stated).abs() > drawing.tolerance.same && !drawing.views[section].partial).then_some(height)
}

/// A plane that takes no more than a line's width off a round face is drawn as if it passed by.
fn clear_of_arcs(drawing: &Drawing, section: usize, height: f64) -> f64 {
    let (frame, tolerance) = (drawing.views[section].frame, drawing.tolerance);
    let across = drawing.views.iter().filter(|view| perpendicular(view.frame.toward, frame.toward));
    let mut passing = across.flat_map(|view| {
        let way = view.frame.project_vector(frame.toward);
        view.strokes.iter().filter_map(move |stroke| {
            let Curve2::Arc { center, radius, .. } = stroke.curve else { return None };
            let offset = height - center.coords.dot(&way);
            let crest = center + way * radius.copysign(offset);
            let grazes = (tolerance.same..tolerance.loose).contains(&(radius - offset.abs()));
            (grazes && stroke.curve.distance(crest) <= tolerance.same)
                .then(|| crest.coords.dot(&way) + (PASSING * tolerance.same).copysign(offset))
        })
    });
    passing.next().unwrap_or(height)
}

/// A cutting line is often drawn beside the centre line, to keep the two apart. This is the height of the
/// nearest axis of a hole that the plane passes through.
fn axis_beside(drawing: &Drawing, section: usize, stated: f64) -> Option<f64> {
    let frame = drawing.views[section].frame;
    let across = drawing.views.iter().filter(|view| perpendicular(view.frame.toward, frame.toward));
    let circles = across.flat_map(|view| {
        let circles = view.strokes.iter().filter_map(|stroke| stroke.curve.as_circle());
        circles.map(move |(center, radius)| (frame.height(view.frame.lift(center, 0.0)), radius))
    });
    let cut =
        circles.filter(|(height, radius)| (height - stated).abs() < OFF_CENTRE * radius).map(|(height, _)| height);
    cut.min_by(|a, b| (a - stated).abs().total_cmp(&(b - stated).abs()))
}
