//! Where a section is cut, when the sheet does not say.

use crate::geom::{Curve2, clusters, perpendicular};
use crate::sheet::Drawing;

/// More placings than this are not tried.
const MAX_PLACINGS: usize = 8;

/// The drawing with every cut given a height, in each plausible way, the likeliest first.
pub fn placings(drawing: &Drawing) -> Vec<Drawing> {
    let mut placings = vec![(0, drawing.clone())];
    for (i, view) in drawing.views.iter().enumerate() {
        let cuts = view.section.iter().flat_map(|section| section.cuts.iter().enumerate());
        for (j, _) in cuts.filter(|(_, cut)| cut.height.is_none()) {
            let heights = likely_heights(drawing, i);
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
