//! A square step or bore and a round one look alike from both sides. Only the view along them tells them apart, and
//! not if it omits hidden lines.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve, Index2, Point2, parallel, prelude::*};
use crate::reconstruct::Fit;
use crate::sheet::words::figure;
use crate::sheet::{Drawing, View};
use crate::solid::{Edge, Solid};

/// No more corners than this are paired, since the work grows with the square of their number.
const MOST_CORNERS: usize = 500;

/// A view that looks along a square of the solid, and where it would have it. Where the views do not show the
/// inside, another warning covers all that is hidden.
pub fn unseen_square<'a>(solid: &Solid, drawing: &'a Drawing) -> Option<(&'a View, Box2)> {
    let reach = drawing.tolerance.loose;
    let in_view = |view: &'a View| {
        let (corners, frame) = (unseen_corners(solid, view, drawing), view.frame);
        let heights = |edge: &Edge| edge.span().bounds().range_along(frame.toward);
        let mut pairs = corners.iter().enumerate().flat_map(|(i, &a)| corners[..i].iter().map(move |&b| [a, b]));
        pairs.find_map(|pair| {
            let square = Box2::around(pair.map(|edge| frame.project(edge.point(0.5))));
            let is_square = square.size().min() > reach && square.size().max() - square.size().min() <= reach;
            let are_abreast = || (0..2).all(|end| (heights(pair[0])[end] - heights(pair[1])[end]).abs() <= reach);
            (is_square && are_abreast()).then_some((view, square))
        })
    };
    drawing.views.iter().filter(|view| !view.is_complete() && !view.partial && drawing.shows_inside()).find_map(in_view)
}

pub(super) fn doubt(Fit { solid, projection }: &Fit, drawing: &Drawing) -> Option<Finding> {
    let (view, square) = unseen_square(solid, drawing)?;
    let (name, place) = (view.name(*projection), view.to_sheet.transform_point(&square.center()));
    let [x, y, width] = [place.x, place.y, square.size().x].map(figure);
    let message = format!(
        "the {name} view does not show the shape about ({x}, {y}) that was made {width} mm square; it may be round"
    );
    Some(Finding::new(Kind::Assumption, Severity::Warning, message).in_view(name))
}

/// The edges between flats that the view looks along, where neither it nor one parallel to it has a line.
fn unseen_corners<'a>(solid: &'a Solid, view: &View, drawing: &Drawing) -> Vec<&'a Edge> {
    let (toward, reach) = (view.frame.toward, drawing.tolerance.loose);
    let is_corner = |(edge, faces): &(&Edge, Vec<usize>)| {
        matches!(edge.curve, Curve::Line { .. })
            && parallel((edge.point(1.0) - edge.point(0.0)).normalize_or_zero(), toward)
            && faces.iter().all(|&face| solid.faces[face].surface.is_plane())
    };
    let mut corners =
        Vec::from_iter(solid.edges.iter().zip(solid.faces_by_edge()).filter(is_corner).map(|(edge, _)| edge));
    for View { frame, strokes, .. } in drawing.views.iter().filter(|own| parallel(own.frame.toward, toward)) {
        if corners.is_empty() {
            break;
        }
        let lines = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
        let is_blank = |place: Point2| {
            lines.overlapping(Box2::around([place]).grown(reach)).all(|i| strokes[i].curve.distance(place) > reach)
        };
        corners.retain(|edge| is_blank(frame.project(edge.point(0.5))));
    }
    corners.truncate(MOST_CORNERS);
    corners
}
