//! Reconstruction by cells. The proposed cuts divide the stock into cells, and any choice of cuts leaves
//! a solid, so there is always a best one however little of the sheet it explains.
//!
//! The cells are never built. Choices are weighed on lines of sight through them, and only the
//! boundary of the last choice is worked out exactly.

mod agreement;
mod block;
mod boundary;
mod carving;
mod probes;
mod surface_table;

use super::fits::{Failure, Fit, Fits, Rivals};
use crate::effort::Effort;
use crate::features::{Feature, Survey, Surveyed};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Index2};
use crate::sheet::{Drawing, Projection, View};
use crate::solid::Solid;
use carving::Cut;

/// One part in this many of the allowance is kept back for building the boundary.
const FOR_BOUNDARY: u64 = 3;
/// A cut of more than this share of the stock is too much of the part for its depth to be guessed.
const LARGE_GUESS: f64 = 0.1;
/// Where more lines than this meet, their regions are too many to weigh. A plate with a thousand holes has a tenth.
const MAX_MEETINGS: usize = 25_000;

/// The solid that agrees best with the drawing.
pub fn carve(drawing: &Drawing, projection: Projection, effort: &Effort) -> Result<Fits, Failure> {
    let meetings: usize = drawing.views.iter().map(meetings).sum();
    if meetings > MAX_MEETINGS {
        return Err(Failure::TooComplex);
    }
    effort.spend(5 * meetings);
    let survey = Survey::new(drawing, projection);
    if survey.stock.size().min() <= 8.0 * survey.same {
        return Err(Failure::NoBody);
    }
    let mut cuts = carving::choose(&survey, &effort.share(effort.left() - effort.left() / FOR_BOUNDARY));
    let (solid, left_out) = boundary::with_what_fits(&mut cuts, &survey, effort).ok_or(Failure::NoBody)?;
    let unshown = cuts.iter().filter(|cut| !cut.depth_is_shown).map(|cut| {
        let is_large = cut.is_guess && cut.bounds.size().product() > LARGE_GUESS * survey.stock.size().product();
        let (kind, so) = if is_large { (Kind::Trouble, "") } else { (Kind::Assumption, ", so it was guessed") };
        let message = format!("no view gives the depth of a {}{so}", cut.feature.name());
        placed(Finding::new(kind, Severity::Warning, message), cut, drawing, projection)
    });
    let unbuilt = left_out.iter().filter(|cut| cut.feature != Feature::Outline).map(|cut| {
        let message = format!("a {} was left out, because it would not join the rest of the solid", cut.feature.name());
        // Many a turning is made only to save faces, and no line depends on it.
        let kind = if cut.feature == Feature::Turning { Kind::Assumption } else { Kind::Trouble };
        placed(Finding::new(kind, Severity::Warning, message), cut, drawing, projection)
    });
    let findings = unshown.chain(unbuilt).chain(followed_by_arcs(&solid, &survey)).collect();
    Ok(Fits { findings, ..Fits::of(Fit { solid, projection }, Rivals::NotSought) })
}

/// How many pairs of the view's lines may meet, counted no further than the limit.
fn meetings(view: &View) -> usize {
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let pairs = view
        .strokes
        .iter()
        .enumerate()
        .flat_map(|(i, stroke)| index.overlapping(stroke.curve.bounds()).filter(move |&j| j < i));
    pairs.take(MAX_MEETINGS + 1).count()
}

/// Says so if faces of the solid only follow a free curve.
fn followed_by_arcs(solid: &Solid, survey: &Survey) -> Option<Finding> {
    let has_face = |one: &Surveyed, arc: &Curve2| {
        let on_arc = [0.1, 0.5, 0.9].map(|t| one.frame.lift(arc.point(t), 0.0));
        let mut walls = solid
            .faces
            .iter()
            .map(|face| face.surface)
            .filter(|wall| !wall.is_plane() && wall.is_extruded_along(one.frame.toward));
        matches!(arc, Curve2::Arc { .. })
            && walls.any(|wall| on_arc.iter().all(|&p| wall.distance(p).abs() <= survey.same / 10.0))
    };
    let (one, arc) =
        survey.views.iter().find_map(|one| Some((one, one.fitted.iter().find(|arc| has_face(one, arc))?)))?;
    let message =
        format!("a free curve was made of arcs that follow it to within {:.3} mm", survey.drawing.tolerance.loose);
    Some(
        Finding::new(Kind::Assumption, Severity::Warning, message)
            .at(arc.ends().map(|end| one.view.to_sheet.transform_point(&end))),
    )
}

/// The finding, at the cut's place in the view that looks into it.
fn placed(finding: Finding, cut: &Cut, drawing: &Drawing, projection: Projection) -> Finding {
    let facing = |view: &&View| crate::geom::parallel(view.frame.toward, cut.direction);
    let view = drawing.views.iter().find(facing).unwrap_or(&drawing.views[0]);
    let corners = cut.bounds.seen_in(&view.frame).outline();
    finding.in_view(view.name(projection)).at(corners.map(|corner| view.to_sheet.transform_point(&corner)))
}
