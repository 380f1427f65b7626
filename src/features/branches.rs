//! Two rounds that run into each other, as the branch of a tee or a boss on the side of a hub does. To turn either
//! alone would cut into the other.

use super::proposal::{CUT, Feature, Proposal, Stage};
use super::survey::Survey;
use crate::geom::intervals::Interval;
use crate::geom::{Area, Box2, Frame, Point3, Vec3, Volume, perpendicular};

/// Only this many of the largest rounds are paired.
const MAX_ROUNDS: usize = 24;

/// A cylinder whose silhouettes a view shows.
#[derive(Clone, Copy)]
pub struct Round {
    /// The point of its axis at height zero.
    pub origin: Point3,
    pub direction: Vec3,
    pub radius: f64,
    pub heights: Interval,
}

/// `pieces` may hold a round several times, since a branch parts the silhouettes of its trunk.
pub fn propose(pieces: &[Round], survey: &Survey) -> Vec<Proposal> {
    let (mut rounds, reach) = (Vec::<Round>::new(), survey.drawing.tolerance.loose);
    for piece in pieces {
        let is_same = |round: &&mut Round| {
            (round.origin, round.direction) == (piece.origin, piece.direction)
                && (round.radius - piece.radius).abs() <= reach
        };
        match rounds.iter_mut().find(is_same) {
            Some(Round { heights: [from, to], .. }) => {
                (*from, *to) = (from.min(piece.heights[0]), to.max(piece.heights[1]))
            }
            None => rounds.push(*piece),
        }
    }
    rounds.sort_by(|a, b| b.radius.total_cmp(&a.radius));
    rounds.truncate(MAX_ROUNDS);
    let pairs = rounds
        .iter()
        .flat_map(|trunk| rounds.iter().filter_map(|branch| Some((*trunk, branch.run_into(trunk, reach)?))));
    pairs.flat_map(|(trunk, branch)| cuts(trunk, branch)).collect()
}

impl Round {
    /// This one, lengthened to the axis of the trunk that it stands on.
    fn run_into(&self, trunk: &Self, reach: f64) -> Option<Self> {
        let [foot, place] = [(trunk, self), (self, trunk)].map(|(of, along)| of.origin.coords.dot(&along.direction));
        let aside = (self.origin - trunk.origin).dot(&self.direction.cross(&trunk.direction)).abs();
        let [from, to] = self.heights;
        let stands_on = perpendicular(self.direction, trunk.direction)
            && aside + self.radius <= trunk.radius + reach
            && (trunk.heights[0] - reach..=trunk.heights[1] + reach).contains(&(place - self.radius))
            && place + self.radius <= trunk.heights[1] + reach
            && (from - foot).max(foot - to) <= trunk.radius + reach
            && (foot - from).max(to - foot) > trunk.radius + reach;
        stands_on.then_some(Self { heights: [from.min(foot), to.max(foot)], ..*self })
    }

    fn slab(&self, range: Interval) -> Volume {
        Volume::Slab { direction: self.direction, range }
    }

    /// The cylinder, and the square bar round it.
    fn volumes(&self) -> [Volume; 2] {
        let frame = Frame::along(self.direction);
        let center = frame.project(self.origin);
        let shapes = [Area::disc(center, self.radius), Area::rectangle(Box2::around([center]).grown(self.radius))];
        shapes.map(|shape| Volume::All(vec![self.slab(self.heights), Volume::prism(frame, shape)]))
    }
}

/// All that lies round the two, or just the corners of the bars that they are turned from.
fn cuts(trunk: Round, branch: Round) -> [Proposal; 2] {
    let ([own, own_bar], [other, other_bar]) = (trunk.volumes(), branch.volumes());
    let foot = trunk.origin.coords.dot(&branch.direction);
    let open = |end: usize| {
        if branch.heights[end] == foot { [f64::NEG_INFINITY, f64::INFINITY][end] } else { branch.heights[end] }
    };
    let around = Volume::All(vec![trunk.slab(trunk.heights), branch.slab([open(0), open(1)])]);
    [around, Volume::Any(vec![own_bar, other_bar])].map(|room| {
        let volume = Volume::All(vec![room, own.clone().outside(), other.clone().outside()]);
        Proposal { stage: Stage::Round, ..Proposal::whole(Feature::Turning, volume, CUT) }
    })
}
