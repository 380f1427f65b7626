//! The radii and angles that the figures give, and round values for the rest.

use super::estimate::Estimate;
use super::model::{Model, Shape};
use super::stations::{Feature, Kind, difference, ends, features};
use crate::geom::{Vec2, prelude::*, sorted};
use crate::settings::Units;
use crate::sheet::figures::fit::{Quantity, Unknown};
use crate::sheet::linework::Linework;
use crate::sheet::{Size, plane, words};
use std::f64::consts::FRAC_PI_2;

/// Round sizes, the roundest first: in millimetres, and in inches.
const METRIC_STEPS: [f64; 5] = [1.0, 0.5, 0.1, 0.05, 0.01];
const INCH_STEPS: [f64; 5] = [1.0 / 16.0, 0.05, 0.01, 0.005, 0.001];
/// In grains: a size goes to a round value within this, and only if those are at least so far apart.
pub const ROUNDING: f64 = 0.9;
const FINEST_STEP: f64 = 1.4;
/// In grains: a program may round the box of a circle inwards on both sides.
const RADIUS_PLAY: f64 = 1.3;

/// These are not bound to their lines, and so are less sure than lengths.
pub fn follow_radii_and_angles(model: &Model, estimate: &mut Estimate, linework: &Linework, size: &Size) {
    let Figures { radii, angles } = Figures::on(linework, size);
    for radius in all_radii(model) {
        let figure = plane::nearest_in(&radii, estimate.values[radius], RADIUS_PLAY * model.grain);
        estimate.take_all(figure.map(|figure| Quantity::of(radius).equals(figure)));
    }
    follow_angles(model, estimate, &angles);
}

/// A short arc shows its radius so poorly that any chance relation would fix it. So it takes that of a figure first.
pub fn size_short_arcs(model: &Model, estimate: &mut Estimate, linework: &Linework, size: &Size) {
    /// In standard deviations.
    const PLAUSIBLE: f64 = 2.0;
    let Figures { radii, .. } = Figures::on(linework, size);
    for radius in all_radii(model).map(Quantity::of) {
        let doubt = estimate.doubt(&radius);
        let mut near = radii.iter().filter(|figure| (*figure - estimate.of(&radius)).abs() <= PLAUSIBLE * doubt);
        if let (Some(&figure), None, true) = (near.next(), near.next(), doubt > model.grain) {
            estimate.take(radius.equals(figure));
        }
    }
}

/// What the figures give wherever they stand. Few of them are as near to a line as the grain by chance.
struct Figures {
    /// Rising.
    radii: Vec<f64>,
    angles: Vec<f64>,
}

impl Figures {
    fn on(linework: &Linework, size: &Size) -> Self {
        let (mut radii, mut angles) = (Vec::new(), Vec::new());
        let shown = linework.dimensions.iter().filter_map(|dimension| dimension.shown.as_ref());
        for text in shown.chain(linework.notes().map(|text| &text.text)) {
            for number in words::numbers(text) {
                let length = number.value * size.mm_per_figure(None);
                match number.before.chars().next_back() {
                    _ if number.after.starts_with('°') => {
                        angles.extend([1.0, 0.5].map(|share| share * number.value.to_radians()))
                    }
                    Some('R') => radii.push(length),
                    Some('M') => radii.push(number.value / 2.0),
                    Some('Ø') | None => radii.push(length / 2.0),
                    _ => {}
                }
            }
        }
        Self { radii: sorted(radii, 0.0), angles }
    }
}

/// `angles` are in radians, from either axis.
fn follow_angles(model: &Model, estimate: &mut Estimate, angles: &[f64]) {
    /// That of a twist drill, which drawings seldom state.
    const DRILL_POINT: f64 = 118.0;
    let angles = Vec::from_iter(angles.iter().copied().chain([DRILL_POINT.to_radians() / 2.0]));
    for line in model.views.iter().flat_map(|view| &view.members).filter_map(|member| member.slanted()) {
        let run = line[1].at(&estimate.values) - line[0].at(&estimate.values);
        let slopes = angles
            .iter()
            .flat_map(|angle| [*angle, -angle, FRAC_PI_2 + angle, FRAC_PI_2 - angle])
            .map(Vec2::from_angle);
        if let Some(way) = slopes.min_by(|a, b| a.perp(&run).abs().total_cmp(&b.perp(&run).abs())) {
            take_if_near(estimate, Quantity::along(line, way.quarter_turn()), 0.0, model.grain);
        }
    }
}

pub fn take_if_near(estimate: &mut Estimate, quantity: Quantity, target: f64, reach: f64) -> bool {
    (estimate.of(&quantity) - target).abs() <= reach && estimate.take(quantity.equals(target))
}

fn all_radii(model: &Model) -> impl Iterator<Item = Unknown> {
    let members = model.views.iter().flat_map(|view| &view.members);
    members.filter_map(|member| if let Shape::Arc { radius, .. } = member.shape { Some(radius) } else { None })
}

/// Rounds what is still free. Returns the low end of the part along X, Y and Z.
pub fn round(model: &Model, estimate: &mut Estimate, size: &Size) -> [Option<Quantity>; 3] {
    let steps = match size.figure_units.unwrap_or(size.units) {
        Units::Inch => INCH_STEPS.map(|step| step * Units::Inch.millimetres()),
        _ => METRIC_STEPS,
    };
    let mut places: [Vec<Feature>; 3] = Default::default();
    for (view, axis) in
        model.views.iter().flat_map(|view| [(view, 0), (view, 1)]).filter(|(view, axis)| view.rulers[*axis] < 3)
    {
        places[view.rulers[axis]].extend(features(model, view, axis).into_iter().filter(|feature| feature.is_firm));
    }
    let ends = places.each_ref().map(|places| ends(places, estimate));
    let mut sizes = Vec::from_iter(ends.iter().flatten().map(|[low, high]| difference(low, high)));
    sizes.extend(all_radii(model).map(|radius| Quantity::Sum(vec![(radius, 2.0)])));
    for (places, [low, high]) in places.iter().zip(&ends).filter_map(|(places, ends)| Some((places, ends.as_ref()?))) {
        let mut placed = Vec::from_iter(
            places
                .iter()
                .filter(|feature| feature.kind != Kind::Rim)
                .map(|feature| (feature.kind == Kind::End, &feature.place)),
        );
        placed.sort_by_key(|(is_end, _)| *is_end);
        // From the nearer end first, as a wall or a chamfer is reckoned.
        for (_, place) in placed {
            let mut both = [difference(low, place), difference(place, high)];
            both.sort_by(|a, b| estimate.of(a).total_cmp(&estimate.of(b)));
            sizes.extend(both);
        }
    }
    for step in steps.into_iter().filter(|step| *step >= FINEST_STEP * model.grain) {
        sizes.retain(|length| {
            let round = (estimate.of(length) / step).round() * step;
            !(estimate.is_fixed(length)
                || round > 0.0 && take_if_near(estimate, length.clone(), round, ROUNDING * model.grain))
        });
    }
    ends.map(|ends| ends.map(|[low, _]| low))
}
