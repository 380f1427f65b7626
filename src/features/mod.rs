//! Evidence to proposals: the cuts that may make the part from a block. One file a kind.
//!
//! A proposal only has to be plausible. `reconstruct` keeps those that explain more than they cost.

mod axes;
mod bands;
mod bevels;
mod bites;
mod bosses;
mod branches;
mod cones;
mod fillets;
mod flanges;
mod floor_fillets;
mod free_curves;
mod gaps;
mod holes;
mod levels;
mod notches;
mod outlines;
mod pictured;
mod pockets;
mod proposal;
mod radial_holes;
mod slanted_holes;
mod slopes;
mod survey;
mod true_shape;
mod turned;

pub use cones::profiles as unseen_cones;
pub use free_curves::FreeCurve;
pub use holes::{called_diameters, is_called, propose as of_callouts};
pub use pockets::FREE_FORM;
pub use proposal::{Depth, Feature, GUESS, PLAIN_CUT, Proposal, Stage};
pub use survey::{Survey, Surveyed};

use crate::geom::intervals::Interval;
use crate::geom::{Frame, Point2};

/// The heights between which there is material so far under a point of a view, the lowest first.
pub type Sounding<'a> = &'a dyn Fn(&Frame, Point2) -> Vec<Interval>;

/// The cuts that follow from the lines alone.
pub fn of_body(survey: &Survey) -> Vec<Proposal> {
    let axes = axes::find(survey);
    let radial = radial_holes::find(survey, &axes);
    [
        outlines::propose(survey),
        turned::propose(survey, &axes),
        pockets::propose(survey, &radial),
        floor_fillets::propose(survey),
        radial_holes::propose(&radial, survey),
        slopes::propose(survey),
        flanges::propose(survey),
    ]
    .concat()
}

/// The cuts that start from a face of the body as it is so far.
pub fn of_details(survey: &Survey, sounding: Sounding) -> Vec<Proposal> {
    [bevels::propose(survey, sounding), slanted_holes::propose(survey, sounding)].concat()
}
