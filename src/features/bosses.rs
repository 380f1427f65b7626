//! Bosses that stand beside a hub, or beside bosses of another size. To turn the face away round one would take the
//! others with it.

use super::axes::Axis;
use super::proposal::{CUT, Feature, Proposal, Stage};
use super::survey::Survey;
use super::turned::{about, under};
use crate::geom::intervals::Interval;
use crate::geom::{Box2, Curve2, Point2, Volume, parallel, prelude::*};

/// With more flanks than this, lines mirror each other by chance, as those of an extrusion do about its cross holes.
const MAX_FLANKS: usize = 64;
/// A round that takes more of the part's length leaves no room for a plate to stand on.
const TALLEST: f64 = 0.9;

/// The outside of a round, with `x` outward from its axes and `y` along them.
pub struct Flank<'a> {
    pub curve: Curve2,
    /// One, or all of a pattern.
    pub axes: Vec<&'a Axis>,
}

/// For each boss that has neighbours, all that lies round them over its height.
pub fn propose(flanks: &[Flank], survey: &Survey) -> Vec<Proposal> {
    let reach = 4.0 * survey.same;
    let stands_on_a_face = |boss: &&Flank| {
        let [low, high] = survey.stock.range_along(boss.axes[0].direction);
        boss.curve.bounds().size().y < (high - low) * TALLEST
    };
    let cut = |boss: &Flank| {
        let Box2 { min, max } = boss.curve.bounds();
        let neighbours = boss.neighbours(flanks, reach);
        let spared = neighbours.iter().chain([boss]).map(|flank| flank.inside().outside());
        let slab = Volume::Slab { direction: boss.axes[0].direction, range: [min.y, max.y] };
        let volume = Volume::All([slab].into_iter().chain(spared).collect());
        (!neighbours.is_empty())
            .then(|| Proposal { stage: Stage::Round, ..Proposal::whole(Feature::Turning, volume, CUT) })
    };
    flanks.iter().filter(|_| flanks.len() <= MAX_FLANKS).filter(stands_on_a_face).filter_map(cut).collect()
}

impl<'a> Flank<'a> {
    fn inside(&self) -> Volume {
        Volume::Any(self.axes.iter().map(|axis| about(axis, under(&self.curve))).collect())
    }

    /// Of each other pattern, the flanks at this one's heights. If it has none, this one hides its foot.
    fn neighbours(&self, flanks: &[Self], reach: f64) -> Vec<Self> {
        let Box2 { min, max } = self.curve.bounds();
        let shared = |other: &Self| other.curve.bounds().max.y.min(max.y) - other.curve.bounds().min.y.max(min.y);
        let of_pattern = |own: &[Self]| {
            let beside = || own.iter().filter(|other| self.stands_clear_of(other));
            let level = Vec::from_iter(
                beside().filter(|other| shared(other) > reach).map(|other| other.with(other.curve.clone())),
            );
            let hidden = beside()
                .filter(|other| shared(other).abs() <= reach)
                .filter_map(|other| other.carried_over([min.y, max.y]));
            if level.is_empty() { hidden.collect() } else { level }
        };
        flanks.chunk_by(|a, b| std::ptr::eq(a.axes[0], b.axes[0])).flat_map(of_pattern).collect()
    }

    fn stands_clear_of(&self, other: &Self) -> bool {
        let room = self.curve.bounds().max.x + other.curve.bounds().max.x;
        let is_clear = |axis: &&Axis| other.axes.iter().all(|own| own.origin.distance(axis.origin) > room);
        parallel(self.axes[0].direction, other.axes[0].direction) && self.axes.iter().all(is_clear)
    }

    /// `None` unless it is straight, and stays off its axis.
    fn carried_over(&self, heights: Interval) -> Option<Self> {
        let Curve2::Line(a, b) = self.curve else { return None };
        let [from, to] = heights.map(|y| Point2::new(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), y));
        (from.x.min(to.x) > 0.0).then(|| self.with(Curve2::Line(from, to)))
    }

    fn with(&self, curve: Curve2) -> Self {
        Self { curve, axes: self.axes.clone() }
    }
}
