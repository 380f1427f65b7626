//! The layout that the user's view regions give.

use super::figure::{Figure, read_captions};
use super::placed::{Layout, Placed, frame_of};
use crate::geom::{Box2, Point2};
use crate::settings::{ViewName, ViewRegion};
use crate::sheet::SheetError;
use crate::sheet::linework::{Linework, Mark};
use crate::sheet::plane;

/// The regions name each view's side, so the frames are the true ones wherever the views stand.
pub fn given(linework: &Linework, regions: &[ViewRegion]) -> Result<(Vec<Figure>, Layout), SheetError> {
    let mut regions = regions.to_vec();
    regions.sort_by_key(|region| region.name != ViewName::Front);
    let index = linework.index(Mark::is_edge);
    let mut figures = Vec::new();
    for ViewRegion { name, region: [x0, y0, x1, y1] } in regions.iter().copied() {
        let bounds = Box2::around([Point2::new(x0, y0), Point2::new(x1, y1)]).grown(linework.touch());
        let marks = linework.select(|mark| mark.is_edge() && plane::holds(bounds, mark.curve.bounds()));
        if plane::area(linework.bounds(&marks)) <= 0.0 {
            return Err(SheetError::EmptyRegion(name.as_str()));
        }
        figures.push(Figure::new(linework, &index, marks));
    }
    read_captions(linework, &mut figures);
    let mut layout = Layout::of(Vec::new());
    for (i, (region, figure)) in regions.iter().zip(&figures).enumerate() {
        let frame = frame_of(region.name);
        let shift = [0, 1].map(|axis| match layout.ruler_along(&figures, [frame.right, frame.up][axis]) {
            Some((_, ruler)) => ruler.fit(&figure.rulers[axis], false, 2.0 * linework.slack).offset,
            None => -figure.core.min[axis],
        });
        layout.views.push(Placed::new(i, frame, shift.into()));
    }
    Ok((figures, layout))
}
