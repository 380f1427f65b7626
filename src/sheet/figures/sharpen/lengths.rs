//! The lengths that level dimensions give. A slanted one mostly follows from others, and its figure is rounded.

use super::NEAR;
use super::estimate::Estimate;
use super::model::Model;
use super::sizes::{ROUNDING, take_if_near};
use super::stations::{Feature, Kind, difference, features};
use crate::geom::{Vec2, prelude::*};
use crate::read::{Dimension, Measure};
use crate::sheet::figures::Stated;
use crate::sheet::figures::fit::Quantity;
use crate::sheet::figures::sizing::EXPLODED_MARGIN;
use crate::sheet::linework::Linework;
use crate::sheet::{Size, View, plane};

pub fn follow(model: &Model, estimate: &mut Estimate, views: &[View], linework: &Linework, size: &Size) {
    let features = Vec::from_iter(model.views.iter().map(|view| [0, 1].map(|axis| features(model, view, axis))));
    let mut lengths = Vec::from_iter(linework.dimensions.iter().filter_map(|dimension| {
        let Measure::Length { ends, along } = dimension.measure else { return None };
        let (stated, at) = (Stated::of(dimension.shown.as_ref()?, size)?, nearest_view(views, dimension)?);
        let to_view = views[at].to_sheet.inverse();
        let along = to_view.transform_vector(&along).try_unit()?;
        let axis = Some(along.iamax()).filter(|&axis| plane::in_line(along, Vec2::AXES[axis]))?;
        let places = ends.map(|end| to_view.transform_point(&end)[axis] * model.views[at].signs[axis]);
        Some((stated, between(places, &features[at][axis], model)?))
    }));
    // A long dimension shows least of its rounding.
    lengths.sort_by(|a, b| b.0.value.total_cmp(&a.0.value));
    for (stated, length) in lengths {
        let off = |size: f64| (estimate.of(&length) - size).abs();
        let is_likelier = |fraction: &f64| off(*fraction) <= off(stated.value).max(ROUNDING * model.grain);
        let figure = stated.as_fraction().filter(is_likelier).unwrap_or(stated.value);
        take_if_near(estimate, length, figure, NEAR * model.grain);
    }
}

fn nearest_view(views: &[View], dimension: &Dimension) -> Option<usize> {
    let gaps = views.iter().map(View::sheet_bounds).enumerate().filter_map(|(i, bounds)| {
        let gap = dimension.measure.points().into_iter().map(|p| plane::distance_to_box(bounds, p)).fold(0.0, f64::max);
        (gap <= EXPLODED_MARGIN * plane::diagonal(bounds)).then_some((gap, i))
    });
    gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, i)| i)
}

/// The length between the features at two places of a ruler.
fn between(mut places: [f64; 2], features: &[Feature], model: &Model) -> Option<Quantity> {
    places.sort_by(f64::total_cmp);
    let [low, high] = places.map(|at| {
        let gaps = features.iter().map(|feature| ((feature.place.value(&model.drawn) - at).abs(), feature));
        let near = gaps.filter(|(gap, _)| *gap <= NEAR * model.grain);
        near.min_by(|a, b| (a.1.kind == Kind::End).cmp(&(b.1.kind == Kind::End)).then(a.0.total_cmp(&b.0)))
            .map(|(_, feature)| &feature.place)
    });
    Some(difference(low?, high?))
}
