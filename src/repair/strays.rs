//! Stray lines that belong together are more likely a feature of which some view lacks a line.

use crate::geom::prelude::*;
use crate::reconstruct::Unexplained;
use crate::sheet::Drawing;

pub fn are_unrelated(strays: &[Unexplained], drawing: &Drawing) -> bool {
    strays.iter().enumerate().all(|(i, a)| strays[..i].iter().all(|b| !are_related(a, b, drawing)))
}

/// Lines of one view that touch or are equally long, or lines of two views that end in line.
fn are_related(a: &Unexplained, b: &Unexplained, drawing: &Drawing) -> bool {
    let reach = drawing.tolerance.loose;
    let Some(shared) = drawing.views[a.view].frame.toward.cross(&drawing.views[b.view].frame.toward).try_unit() else {
        return a.piece.bounds().grown(reach).overlaps(&b.piece.bounds())
            || (a.piece.length() - b.piece.length()).abs() <= reach;
    };
    let [own, other] =
        [a, b].map(|stray| stray.piece.range_along(drawing.views[stray.view].frame.project_vector(shared)));
    own.iter().any(|x| other.iter().any(|y| (x - y).abs() <= reach))
}
