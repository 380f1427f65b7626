//! Makes the views of a plot or a tracing exact, though their coordinates are off by up to half a grain.
//!
//! What the lines nearly do, they are made to do: meet, touch, line up between views, and have the sizes that the
//! figures give. Each such relation is taken, the surest first, if it moves no line farther than rounding can have.

mod bands;
mod contacts;
mod cuts;
mod estimate;
mod fillets;
mod lengths;
mod likenesses;
mod model;
mod preparation;
mod sizes;
mod stations;

pub use cuts::sharpen_cuts;

use crate::geom::{Affine2, Curve2, prelude::*};
use crate::sheet::linework::Linework;
use crate::sheet::{Size, View};
use model::Model;

/// In grains: two points this close may be one point, each rounded its own way.
const NEAR: f64 = 1.6;

/// Leaves the part's low corner at the origin, or a lone view's axis at no depth. False if the views have too many
/// lines, and are as they were.
pub fn sharpen(views: &mut [View], grain: f64, linework: &Linework, size: &Size) -> bool {
    let mut prepared = views.to_vec();
    preparation::prepare(&mut prepared, grain);
    let Some((model, mut estimate)) = Model::of(&prepared, grain) else { return false };
    likenesses::of_circles(&model, &mut estimate);
    contacts::join(&model, &mut estimate);
    sizes::size_short_arcs(&model, &mut estimate, linework, size);
    stations::match_ends(&model, &mut estimate);
    // A figure is surer than lines that may line up by chance, and those would leave it no freedom.
    lengths::follow(&model, &mut estimate, &prepared, linework, size);
    stations::line_up(&model, &mut estimate);
    estimate.settle();
    // The widths fix the slopes of mitres, and slanted bands have a width once their edges are parallel.
    bands::keep_widths(&model, &mut estimate);
    likenesses::of_lines(&model, &mut estimate);
    bands::keep_widths(&model, &mut estimate);
    sizes::follow_radii_and_angles(&model, &mut estimate, linework, size);
    estimate.settle();
    let corner = sizes::round(&model, &mut estimate, size);
    let values = estimate.finish();
    for ((view, prepared), own) in views.iter_mut().zip(prepared).zip(&model.views) {
        *view = prepared;
        own.redraw(view, &values);
    }
    let low = |k: usize| corner[k].as_ref().map_or(0.0, |low| low.value(&values));
    let origin = [0, 1, 2].map(|k| axis_depth(views, k).unwrap_or_else(|| low(k)));
    for (view, own) in views.iter_mut().zip(&model.views) {
        preparation::shift(view, -view.frame.project(origin.into()).coords);
        view.to_sheet *= Affine2::from_translation(own.drift(&model.drawn, &values));
    }
    true
}

/// Where only the removed sections of a shaft show a direction, the place of its axis along it.
fn axis_depth(views: &[View], k: usize) -> Option<f64> {
    let showing = || views.iter().filter(|view| view.frame.toward[k] == 0.0);
    let arcs = showing().flat_map(|view| {
        view.strokes.iter().filter_map(move |stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } => Some((radius * sweep, view.frame.lift(center, 0.0)[k])),
            _ => None,
        })
    });
    let longest = arcs.max_by(|a, b| a.0.total_cmp(&b.0));
    longest.filter(|_| showing().all(|view| view.partial && view.section.is_some())).map(|(_, depth)| depth)
}
