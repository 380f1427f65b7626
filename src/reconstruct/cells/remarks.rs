//! What was guessed or left out in carving a solid.

use super::boundary::LeftOut;
use super::carver::{Carver, Choice};
use super::carving::ALIKE;
use crate::features::{self, Depth, Feature, FreeCurve, Stage, Survey};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box3, Vec3, Volume, parallel};
use crate::sheet::{Projection, View};
use crate::solid::{Smooth, Solid};

/// A cut of more than this share of the stock is too much of the part for its depth to be guessed.
const LARGE_GUESS: f64 = 0.08;
/// A depth is shown if the lines would be worse were it greater by this share of the part: four slips of the pen.
const DEEPER: f64 = 0.02;

pub fn on(solid: &Solid, carver: &mut Carver, left_out: &[LeftOut], projection: Projection) -> Vec<Finding> {
    let mut remarks: Vec<(Choice, Finding)> = Vec::new();
    for choice in carver.choices() {
        log::debug!(
            "cut {:?} in {:.3?}",
            carver.proposal(choice).feature,
            carver.volume(choice).bounds(carver.survey.stock)
        );
        if !is_depth_shown(carver, choice) {
            remarks.push((choice, guessed(carver, choice)));
        }
    }
    remarks.extend(left_out.iter().filter_map(|one| Some((one.choice, unbuilt(carver, one)?))));
    let placed = remarks.into_iter().map(|(choice, finding)| placed(finding, carver, choice, projection));
    placed.chain(followed(solid, carver.survey)).collect()
}

/// False if another depth would give the same lines.
fn is_depth_shown(carver: &mut Carver, choice: Choice) -> bool {
    let depth = carver.depth(choice);
    match carver.proposal(choice).stage {
        Stage::Outline => true,
        Stage::Called => depth.cost <= features::PLAIN_CUT,
        _ if depth.is_through() => true,
        _ => {
            let ((cut, stops), step) = (carver.passages(choice.offer, depth), DEEPER * carver.survey.size);
            let deeper = Depth { range: [depth.range[0] - step, depth.range[1] + step], ..depth };
            !carver.block.has_floor(&cut, stops) || carver.weigh_lines(choice.offer, deeper) > ALIKE
        }
    }
}

fn guessed(carver: &Carver, choice: Choice) -> Finding {
    let (stock, is_guess) = (carver.survey.stock, carver.depth(choice).cost > features::GUESS);
    let is_large = size_within(&carver.volume(choice), stock) > LARGE_GUESS * stock.size().product();
    let (kind, so) = if is_guess && is_large { (Kind::Trouble, "") } else { (Kind::Assumption, ", so it was guessed") };
    let message = format!("no view gives the depth of a {}{so}", carver.proposal(choice).feature.name());
    Finding::new(kind, Severity::Warning, message)
}

/// Roughly, by a grid of points. The box round a pattern of holes would be many times as large.
fn size_within(volume: &Volume, stock: Box3) -> f64 {
    const STEPS: usize = 16;
    let (room, count) = (volume.bounds(stock), STEPS.pow(3));
    let shares =
        |i: usize| Vec3::from([1, STEPS, STEPS * STEPS].map(|unit| ((i / unit % STEPS) as f64 + 0.5) / STEPS as f64));
    let inside = (0..count).filter(|&i| volume.contains(room.min + room.size().component_mul(&shares(i))));
    room.size().product() * inside.count() as f64 / count as f64
}

/// `None` if other cuts have done its work.
fn unbuilt(carver: &Carver, LeftOut { choice, is_missed }: &LeftOut) -> Option<Finding> {
    let proposal = carver.proposal(*choice);
    let kind = match proposal.feature {
        _ if *is_missed || proposal.stage == Stage::Called => Kind::Trouble,
        // No line depends on it, but round is the default.
        Feature::Turning => Kind::Assumption,
        _ => return None,
    };
    let message =
        format!("a {} was left out, because it would not join the rest of the solid", proposal.feature.name());
    Some(Finding::new(kind, Severity::Warning, message))
}

/// Says so if faces of the solid only follow a free curve.
fn followed(solid: &Solid, survey: &Survey) -> Option<Finding> {
    let has_face = |curve: &FreeCurve| {
        let mut curved = solid.faces.iter().map(|face| face.surface).filter(|surface| !surface.is_plane());
        curved.any(|surface| curve.sweep_of(&surface, survey.same / 10.0).is_some())
    };
    let (one, curve) =
        survey.views.iter().find_map(|one| Some((one, one.free_curves.iter().find(|curve| has_face(curve))?)))?;
    let is_smooth = !solid.free_forms.is_empty() && Smooth::of(solid.clone()).has_spline_faces();
    let made_of = if is_smooth { "a spline face that follows it" } else { "arcs that follow it" };
    let message = format!("a free curve was made of {made_of} to within {:.3} mm", survey.drawing.tolerance.loose);
    let points = curve.points.iter().map(|p| one.view.to_sheet.transform_point(p));
    Some(Finding::new(Kind::Assumption, Severity::Warning, message).at(points))
}

/// The finding, at the cut's place in the view that looks into it.
fn placed(finding: Finding, carver: &Carver, choice: Choice, projection: Projection) -> Finding {
    let (views, direction) = (&carver.survey.drawing.views, carver.proposal(choice).direction);
    let view: &View = views.iter().find(|view| parallel(view.frame.toward, direction)).unwrap_or(&views[0]);
    let corners = carver.volume(choice).bounds(carver.survey.stock).seen_in(&view.frame).outline();
    finding.in_view(view.name(projection)).at(corners.map(|corner| view.to_sheet.transform_point(&corner)))
}
