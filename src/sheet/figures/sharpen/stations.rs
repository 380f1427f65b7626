//! What the views show at one coordinate: level lines, the rims and centres of arcs, and the ends of other lines.

use super::NEAR;
use super::estimate::Estimate;
use super::model::{Model, Shape, ViewModel};
use crate::sheet::figures::fit::{Quantity, Unknown};

/// The surer kinds come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Level,
    Rim,
    End,
    Centre,
}

/// Something that a view shows at a coordinate of a ruler.
pub struct Feature {
    pub kind: Kind,
    pub place: Quantity,
    /// False for optional lines and centre lines.
    pub is_firm: bool,
}

pub fn features(model: &Model, view: &ViewModel, axis: usize) -> Vec<Feature> {
    let mut found = Vec::new();
    for member in &view.members {
        let mut add = |kind, place| found.push(Feature { kind, place, is_firm: !member.is_optional });
        match member.shape {
            Shape::Line([a, b]) if a.unknowns[axis] == b.unknowns[axis] => {
                add(Kind::Level, Quantity::of(a.unknowns[axis]))
            }
            Shape::Axis { across, station } if across == axis => add(Kind::Level, Quantity::of(station)),
            Shape::Arc { centre, .. } => {
                member.rims(axis, model.grain).into_iter().for_each(|rim| add(Kind::Rim, rim));
                add(Kind::Centre, Quantity::of(centre.unknowns[axis]));
            }
            _ => {}
        }
    }
    for joint in view.joints.iter().filter(|joint| !model.is_station(joint.node.unknowns[axis])) {
        let place = Quantity::of(joint.node.unknowns[axis]);
        // Near its rim an arc runs along the station, and an end could only be put on that by sliding far.
        let mut rims = joint.members.iter().flat_map(|&i| view.members[i].rims(axis, model.grain));
        if !rims.any(|rim| (rim.value(&model.drawn) - place.value(&model.drawn)).abs() <= model.grain) {
            found.push(Feature { kind: Kind::End, place, is_firm: joint.is_firm });
        }
    }
    found
}

/// How far `high` lies beyond `low`. Both are sums.
pub fn difference(low: &Quantity, high: &Quantity) -> Quantity {
    let (Quantity::Sum(low), Quantity::Sum(high)) = (low, high) else { unreachable!("places are sums") };
    Quantity::Sum(high.iter().copied().chain(low.iter().map(|&(unknown, factor)| (unknown, -factor))).collect())
}

/// A coordinate of a ruler at which something lies.
struct Known {
    place: Quantity,
    /// The views that show something there.
    views: Vec<usize>,
}

/// Views that are as long as each other but for their rounding, and that of their places, end together.
pub fn match_ends(model: &Model, estimate: &mut Estimate) {
    /// In grains.
    const MOST_APART: f64 = 2.2;
    let mut known: Vec<Option<[Quantity; 2]>> = vec![None; model.rulers.len()];
    for (view, axis) in model.views.iter().flat_map(|view| [(view, 0), (view, 1)]) {
        let Some(own) = ends(&features(model, view, axis), estimate) else { continue };
        let first = known[view.rulers[axis]].get_or_insert_with(|| own.clone());
        let gaps = [0, 1].map(|end| difference(&first[end], &own[end]));
        if gaps.iter().all(|gap| estimate.of(gap).abs() <= MOST_APART * model.grain) {
            estimate.take_all(gaps.map(|gap| gap.equals(0.0)));
        }
    }
}

/// The lowest and the highest place that an edge reaches.
pub fn ends(features: &[Feature], estimate: &Estimate) -> Option<[Quantity; 2]> {
    let reached = features.iter().filter(|one| one.is_firm && one.kind != Kind::Centre).map(|one| &one.place);
    let in_order = |a: &&Quantity, b: &&Quantity| estimate.of(a).total_cmp(&estimate.of(b));
    Some([reached.clone().min_by(in_order)?.clone(), reached.max_by(in_order)?.clone()])
}

/// Puts each feature on the station that it is near, or else with the nearest of those that have none.
pub fn line_up(model: &Model, estimate: &mut Estimate) {
    let station = |station: &Unknown| Known { place: Quantity::of(*station), views: Vec::new() };
    let mut known = Vec::from_iter(model.rulers.iter().map(|ruler| Vec::from_iter(ruler.iter().map(station))));
    let mut loose = Vec::new();
    for (i, view) in model.views.iter().enumerate() {
        for (ruler, feature) in [0, 1]
            .into_iter()
            .flat_map(|axis| features(model, view, axis).into_iter().map(move |one| (view.rulers[axis], one)))
        {
            match model.rulers[ruler].binary_search(&feature.place.unknowns()[0]) {
                Ok(station) if feature.kind == Kind::Level => known[ruler][station].views.push(i),
                _ => loose.push((i, ruler, feature)),
            }
        }
    }
    loose.sort_by_key(|(.., feature)| (!feature.is_firm, feature.kind));
    for (view, ruler, Feature { place, kind, .. }) in loose {
        let at = estimate.of(&place);
        // Within one view, an end is level with something else by chance.
        let is_meant = |other: &Known| kind != Kind::End || other.views.iter().any(|&i| i != view);
        let gaps = known[ruler].iter().enumerate().filter(|(_, other)| is_meant(other));
        let gaps = gaps.map(|(i, other)| ((estimate.of(&other.place) - at).abs(), i));
        let mut near = Vec::from_iter(gaps.filter(|(gap, _)| *gap <= NEAR * model.grain));
        // A line is more often level with another than with a point where two curves join.
        let is_station = |i: usize| i < model.rulers[ruler].len();
        near.sort_by(|a, b| is_station(b.1).cmp(&is_station(a.1)).then(a.0.total_cmp(&b.0)));
        match near.into_iter().find(|&(_, i)| estimate.take(difference(&known[ruler][i].place, &place).equals(0.0))) {
            Some((_, i)) => known[ruler][i].views.push(view),
            None => known[ruler].push(Known { place, views: vec![view] }),
        }
    }
}
