//! A pictorial view as a witness: the solid is projected as that view is, and the two are compared.

mod axonometry;
mod overlay;

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Affine2, Curve, Curve2, Frame, Point3, Span, Surface, prelude::*};
use crate::project::{Camera, Projector};
use crate::reconstruct::Fit;
use crate::sheet::{Drawing, Stroke, Style, View, plane};
use crate::solid::{Face, Solid};
use overlay::{Chords, Placement};
use std::f64::consts::TAU;

/// Of the cameras whose wire frames fit, this many are tried with hidden lines removed. A part with two planes of
/// symmetry and a feature that breaks them has as many that fit nearly alike.
const FINALISTS: usize = 8;
/// The two pictures' proportions may differ by this factor, where the solid is only a first guess.
const PROPORTIONS: f64 = 1.2;
/// The picture is sampled in this many places to find the camera, and to place it.
const SAMPLES: [usize; 2] = [80, 400];
/// Below this agreement, the picture may be of something else.
const LEAST_AGREEMENT: f64 = 0.4;

/// A solid that agrees with a pictorial view this well has nothing to learn from it. Of 90 corpus solids that are right
/// and fit one way only, all but two slender beams reach 99.5 %.
pub const AGREED: f64 = 0.99;
/// Below this agreement a carving may be a mirror image. Above it, guessed depths account for the rest.
const SAME_HAND: f64 = 0.95;

/// Cameras whose agreement is within this of the best fit alike, as they do for a symmetrical solid.
const TIED: f64 = 0.01;
/// Of those, no more than this many are kept.
const MOST_PLACINGS: usize = 3;

/// The pictorial view that is most like a solid.
pub struct Witness {
    /// The ways in which it may lie, the likeliest first: at true size, in the coordinates of the drawing.
    pub placings: Vec<View>,
    /// The share of its lines and of the solid's that coincide.
    pub agreement: f64,
}

struct Trial {
    frame: Frame,
    placement: Placement,
    agreement: f64,
}

/// `None` if no pictorial view shows anything like the solid.
pub fn witness(fit: &Fit, drawing: &Drawing) -> Option<Witness> {
    let witnesses = drawing.pictorials.iter().filter_map(|curves| compared(curves, fit, drawing));
    witnesses.max_by(|a, b| a.agreement.total_cmp(&b.agreement))
}

/// A warning unless the pictorial views, if there are any, bear the solid out.
pub fn dissent(fit: &Fit, drawing: &Drawing) -> Option<Finding> {
    match witness(fit, drawing) {
        Some(witness) => shortfall(&witness, AGREED, ""),
        None => (!drawing.pictorials.is_empty()).then(|| {
            let message = "the solid is quite unlike the pictorial view, which may show the part bent or assembled";
            Finding::new(Kind::Assumption, Severity::Warning, message)
        }),
    }
}

/// The same for a carving where no projection is stated.
pub fn doubt_of_hand(fit: &Fit, drawing: &Drawing) -> Option<Finding> {
    shortfall(&witness(fit, drawing)?, SAME_HAND, ", or its mirror image; --projection settles that")
}

fn shortfall(Witness { agreement, .. }: &Witness, least: f64, or_else: &str) -> Option<Finding> {
    let message = format!(
        "the solid gives only {} % of the pictorial view, which may show what the other views do not{or_else}",
        (100.0 * agreement).floor()
    );
    (*agreement < least).then(|| Finding::new(Kind::Assumption, Severity::Warning, message))
}

fn compared(curves: &[Curve2], fit: &Fit, drawing: &Drawing) -> Option<Witness> {
    let (picture, wires, rounds) = (Chords::of_curves(curves.iter()), wires(fit), rounds(&fit.solid));
    let [few, many] = SAMPLES.map(|count| picture.samples(count));
    let roughly = |frame: Frame| {
        let lines = wires.iter().copied().chain(rounds.iter().flat_map(|rims| silhouettes(rims, &frame)));
        let seen = Chords::new(lines.map(|ends| ends.map(|end| frame.project(end))).collect());
        let start = Placement::between(picture.bounds, seen.bounds, PROPORTIONS)?;
        let placement = seen.attract(&few, start, &overlay::ROUGH);
        Some(Trial { frame, placement, agreement: seen.share_of(&few, placement, overlay::ROUGH[2]) })
    };
    let mut trials: Vec<Trial> = axonometry::cameras(curves).into_iter().filter_map(roughly).collect();
    trials.sort_by(|a, b| b.agreement.total_cmp(&a.agreement));
    let projector = Projector::new(&fit.solid, drawing.tolerance);
    let finely = |Trial { frame, placement, .. }: &Trial| {
        let lines = projector.view(&Camera::uncut(view(*frame, Vec::new()).eye(fit.projection)));
        let visible = || lines.iter().filter(|line| line.style == Style::Visible);
        let all = Chords::of_curves(visible().map(|line| &line.curve));
        let placement = all.attract(&many, *placement, &overlay::FINE);
        let sharp = Chords::of_curves(visible().filter(|line| !line.optional).map(|line| &line.curve));
        let explained = all.share_of(&many, placement, overlay::FINE[2]);
        let drawn = picture.share_of(&sharp.samples(SAMPLES[1]), placement.inverse(), overlay::FINE[2]);
        Trial { frame: *frame, placement, agreement: explained.midpoint(drawn) }
    };
    let finalists = trials.iter().take(FINALISTS).filter(|trial| trial.agreement >= LEAST_AGREEMENT);
    let mut finalists: Vec<Trial> = finalists.map(finely).collect();
    let agreement = finalists.iter().map(|trial| trial.agreement).fold(0.0, f64::max);
    log::debug!("a pictorial view agrees to {agreement:.3}");
    finalists.retain(|trial| trial.agreement >= agreement - TIED);
    // A pictorial view mostly shows the faces that the other views do.
    let facing = |trial: &Trial| drawing.views.iter().map(|one| one.frame.toward.dot(&trial.frame.toward)).sum::<f64>();
    let rank = |trial: &Trial| trial.agreement + TIED * facing(trial) / 4.0;
    finalists.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let placed = |Trial { frame, placement: Placement { scale, shift }, .. }: &Trial| {
        view(*frame, curves.iter().map(|curve| plane::moved(curve, shift / *scale, *scale)).collect())
    };
    let placings = finalists.iter().take(MOST_PLACINGS).map(placed).collect();
    (agreement >= LEAST_AGREEMENT).then_some(Witness { placings, agreement })
}

/// The solid's edges as chords.
fn wires(fit: &Fit) -> Vec<[Point3; 2]> {
    /// A chord of a sixteenth of a circle stays within 2 % of its radius.
    const STEPS: usize = 16;
    let mut chords = Vec::new();
    for edge in &fit.solid.edges {
        let span = Span { curve: edge.curve.clone(), range: edge.range };
        let steps = match edge.curve {
            Curve::Line { .. } => 1,
            _ if edge.vertices[0] == edge.vertices[1] => STEPS,
            _ => STEPS / 2,
        };
        chords.extend((0..steps).map(|i| [i, i + 1].map(|k| span.point(k as f64 / steps as f64))));
    }
    chords
}

/// The centre and the radius of the outermost circles of each cylinder and cone that goes half way round or more.
fn rounds(solid: &Solid) -> Vec<[(Point3, f64); 2]> {
    let rims = |face: &Face| {
        let axis = face.surface.axis().1;
        let arcs = face.coedges().map(|coedge| &solid.edges[coedge.edge]).filter_map(|edge| match edge.curve {
            Curve::Ellipse { center, .. } => Some(((center, edge.curve.radius()?), edge.range[1] - edge.range[0])),
            _ => None,
        });
        let (mut rims, sweeps): (Vec<(Point3, f64)>, Vec<f64>) = arcs.unzip();
        rims.sort_by(|a, b| a.0.coords.dot(&axis).total_cmp(&b.0.coords.dot(&axis)));
        (sweeps.iter().sum::<f64>() >= TAU).then(|| [rims[0], rims[rims.len() - 1]])
    };
    let ruled =
        solid.faces.iter().filter(|face| matches!(face.surface, Surface::Cylinder { .. } | Surface::Cone { .. }));
    ruled.filter_map(rims).collect()
}

/// They are most of the picture of a shaft.
fn silhouettes(rims: &[(Point3, f64); 2], frame: &Frame) -> impl Iterator<Item = [Point3; 2]> {
    let aside = (rims[1].0 - rims[0].0).cross(&frame.toward).try_unit();
    aside.into_iter().flat_map(|aside| [aside, -aside].map(|way| rims.map(|(center, radius)| center + way * radius)))
}

fn view(frame: Frame, curves: Vec<Curve2>) -> View {
    let stroke = |curve| Stroke { curve, style: Style::Visible, optional: false, handles: Vec::new() };
    View {
        names: ["pictorial".to_owned(), "pictorial".to_owned()],
        frame,
        to_sheet: Affine2::identity(),
        strokes: curves.into_iter().map(stroke).collect(),
        centre_lines: Vec::new(),
        shows_hidden: false,
        partial: false,
        section: None,
        labels: Vec::new(),
        holes: Vec::new(),
    }
}
