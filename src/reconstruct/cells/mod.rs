//! Reconstruction by cells. The proposed cuts divide the stock into cells, and any choice of cuts leaves
//! a solid, so there is always a best one however little of the sheet it explains.
//!
//! The cells are never built. Choices are weighed on lines of sight through them, and only the
//! boundary of the last choice is worked out exactly.

mod agreement;
mod appraisal;
mod block;
mod boundary;
mod carver;
mod carving;
mod free_forms;
mod leaks;
mod memo;
mod passages;
mod probes;
mod remarks;
mod surface_table;
mod tool;

pub use carving::Manner;

use super::fits::{Failure, Fit, Fits, Rivals};
use crate::effort::Effort;
use crate::features::Survey;
use crate::geom::Index2;
use crate::sheet::{Drawing, Projection, View};
use carver::Carver;
use carving::Carving;
use std::rc::Rc;

/// One part in this many of the allowance is kept back for building the boundary.
const FOR_BOUNDARY: u64 = 3;
/// Where more lines than this meet, their regions are too many to weigh. A plate with a thousand holes has a tenth.
const MAX_MEETINGS: usize = 25_000;

/// How a drawing is carved.
#[derive(Clone, Debug)]
pub struct Plan {
    pub projection: Projection,
    pub manner: Manner,
    /// A pictorial view that has been placed. It weighs cuts and gives depths, but proposes none.
    pub pictorial: Option<Rc<View>>,
}

/// The solid that agrees best with the drawing.
pub fn carve(drawing: &Drawing, plan: &Plan, effort: &Effort) -> Result<Fits, Failure> {
    let meetings: usize = drawing.views.iter().map(meetings).sum();
    if meetings > MAX_MEETINGS {
        return Err(Failure::TooComplex);
    }
    effort.spend(5 * meetings);
    let survey = Survey::new(drawing, plan.projection, plan.pictorial.as_deref());
    if survey.stock.size().min() <= 8.0 * survey.same {
        return Err(Failure::NoBody);
    }
    let carver = Carver::new(&survey, effort.share(effort.left() - effort.left() / FOR_BOUNDARY));
    let mut carving = Carving::of(carver, plan.manner);
    let is_hurried = carving.carver.effort.is_exhausted();
    let (mut solid, left_out) = boundary::with_what_fits(&mut carving, effort).ok_or(Failure::NoBody)?;
    solid.free_forms = free_forms::of(&solid, &survey);
    let findings = remarks::on(&solid, &mut carving.carver, &left_out, plan.projection);
    Ok(Fits { findings, is_hurried, ..Fits::of(Fit { solid, projection: plan.projection }, Rivals::NotSought) })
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
