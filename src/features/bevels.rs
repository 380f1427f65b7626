//! Chamfers and fillets along edges. One view shows where they run, as a band or just as an outline.
//! The body gives the height that they start from, and a view from the side may give their shape.

use super::Sounding;
use super::bands::{Band, WIDEST};
use super::fillets;
use super::levels::Levels;
use super::proposal::{CUT, Feature, GUESS, LESS_PLAIN, Proposal, Stage};
use super::survey::{Survey, Surveyed};
use crate::geom::intervals::Interval;
use crate::geom::{
    Area, Bevel, BevelShape, BevelSide, Box2, Curve2, Frame, Index2, Side, Volume, clusters, prelude::*,
};
use crate::sheet::{EdgePlace, EdgeShape};
use std::f64::consts::FRAC_PI_2;
use std::rc::Rc;

/// A band narrower than this share of the part is a chamfer even if no view shows it from the side.
const SURELY_A_CHAMFER: f64 = 0.02;
/// Widths and heights within this share of the width are those of one bevel.
const ALIKE: f64 = 0.05;
/// Sections fit a band equally well within this many tolerances: one for each end of its width and its height.
const AS_GOOD: f64 = 4.0;
/// How far beside a band the body is sounded, as a share of its width.
const BESIDE: f64 = 0.15;
/// A rim of this share of the part, less than any chamfer is wide, makes a groove of the bevel behind it.
const THINNEST_RIM: f64 = 0.001;
/// Off the middle, where other faces may end.
const SAMPLE: f64 = 0.47;
const SAMPLES: [f64; 3] = [SAMPLE, 0.23, 0.79];

/// A bevel as a view from the side shows it.
#[derive(Clone, Copy)]
struct Section {
    width: f64,
    heights: Interval,
    is_round: bool,
}

/// The edge of a band whose height the body gives.
#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Upper,
    Lower,
}

/// A run of bands of one width, at one height.
struct Chain {
    path: Vec<BevelSide>,
    ends: Option<[crate::geom::Vec2; 2]>,
    height: f64,
    /// False if only an outline gives it.
    has_band: bool,
}

/// One side of the part, near or far, as a view shows it.
struct Face<'a> {
    /// `toward` points away from the material.
    frame: Frame,
    is_near: bool,
    sections: Vec<Section>,
    levels: Levels,
    survey: &'a Survey<'a>,
    sounding: Sounding<'a>,
}

pub fn propose(survey: &Survey, sounding: Sounding) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (one, is_near) in survey.views.iter().flat_map(|one| [(one, true), (one, false)]) {
        let frame = Frame { toward: one.frame.toward * if is_near { 1.0 } else { -1.0 }, ..one.frame };
        let face = Face {
            frame,
            is_near,
            sections: sections(frame, survey),
            levels: Levels::along(frame, survey),
            survey,
            sounding,
        };
        for edge in [Edge::Upper, Edge::Lower] {
            let heights = Vec::from_iter(one.bands.iter().map(|band| face.heights(band, edge, SAMPLES).next()));
            proposals.extend(face.chains(&one.bands, &heights).iter().flat_map(|chain| face.along_band(chain, edge)));
        }
        proposals.extend(face.along_outline(one));
        proposals.extend(is_near.then(|| face.along_steps(one)).into_iter().flatten());
    }
    proposals
}

/// The short slanted lines and quarter circles of the views beside this one.
fn sections(frame: Frame, survey: &Survey) -> Vec<Section> {
    let (mut found, reach) = (Vec::new(), 4.0 * survey.same);
    for other in survey.beside(frame) {
        let up = other.frame.project_vector(frame.toward);
        for (curve, _) in &other.lines {
            let ([left, right], heights) = (curve.range_along(up.quarter_turn()), curve.range_along(up));
            let is_round = matches!(curve, Curve2::Arc { .. });
            let is_quarter = matches!(curve, Curve2::Arc { sweep, .. } if (sweep - FRAC_PI_2).abs() < 0.02);
            if is_round == is_quarter
                && heights[1] - heights[0] > reach
                && (reach..WIDEST * survey.size).contains(&(right - left))
            {
                found.push(Section { width: right - left, heights, is_round });
            }
        }
    }
    let groups = clusters(
        &found,
        |one| one.width + one.heights[0],
        2.0 * reach,
        |a, b| {
            let gaps = [a.width - b.width, a.heights[0] - b.heights[0], a.heights[1] - b.heights[1]];
            a.is_round == b.is_round && gaps.iter().all(|gap| gap.abs() <= reach)
        },
    );
    groups.iter().map(|group| found[group[0]]).collect()
}

/// Whether a note makes a band of this width round, and how far it then rises. A radius that a view draws as an arc is
/// that arc's.
fn noted(survey: &Survey, width: f64) -> Option<(bool, f64)> {
    let is_width = |size: f64| (size - width).abs() <= ALIKE * width;
    let is_on_arc = |EdgePlace { view, point }: EdgePlace| {
        survey.views[view].lines.iter().any(|(curve, _)| {
            matches!(*curve, Curve2::Arc { center, radius, .. } if is_width(radius) && is_width(center.distance(point)))
        })
    };
    let fitting = survey.drawing.edge_notes.iter().filter_map(|note| match note.shape {
        EdgeShape::Chamfer { leg, angle } if is_width(leg) => Some((false, width * angle.tan())),
        EdgeShape::Chamfer { leg, angle } => is_width(leg * angle.tan()).then_some((false, width / angle.tan())),
        EdgeShape::Fillet { radius } => {
            (is_width(radius) && !note.place.is_some_and(is_on_arc)).then_some((true, width))
        }
    });
    fitting.min_by_key(|(is_round, _)| *is_round)
}

impl Face<'_> {
    /// The height of the body just beyond one edge of a band, at those of the places where it steps down as a bevel needs.
    fn heights(&self, band: &Band, edge: Edge, places: impl IntoIterator<Item = f64>) -> impl Iterator<Item = f64> {
        places.into_iter().filter_map(move |t| {
            let width = band.width?;
            let top = |offset: f64| {
                (self.sounding)(&self.frame, band.side.beside(t, offset * width)).last().map(|piece| piece[1])
            };
            let (upper, lower) = (top(1.0 + BESIDE)?, top(-BESIDE));
            let height = if edge == Edge::Upper { upper } else { lower? };
            lower.is_none_or(|lower| lower < upper - 4.0 * self.survey.same).then_some(height)
        })
    }

    fn chains(&self, bands: &[Band], heights: &[Option<f64>]) -> Vec<Chain> {
        let reach = 6.0 * self.survey.same;
        let starts = Index2::new(bands.iter().map(|band| Box2::around([band.side.start()])));
        let after = |i: usize| starts.overlapping(Box2::around([bands[i].side.end()]).grown(reach));
        // The band that goes on from each, and the corner between them if there is one.
        let onward = |i: usize| -> Option<(Option<BevelSide>, usize)> {
            let (width, height) = (bands[i].width?, heights[i]?);
            let near = |other: Option<f64>, own: f64| other.is_some_and(|other| (other - own).abs() <= ALIKE * width);
            let is_like = |&j: &usize| near(bands[j].width, width) && near(heights[j], height);
            let turn = |j: &usize| bands[i].side.direction(1.0).dot(&bands[*j].side.direction(0.0));
            let direct = after(i).filter(is_like).filter(|j| turn(j) > -0.9).max_by(|a, b| turn(a).total_cmp(&turn(b)));
            direct.map(|j| (None, j)).or_else(|| {
                after(i).filter(|j| turn(j) > 0.0).find_map(|corner| {
                    let side = BevelSide { side: bands[corner].side.clone(), width: bands[corner].as_corner(width)? };
                    Some((Some(side), after(corner).find(is_like)?))
                })
            })
        };
        let next: Vec<_> = (0..bands.len()).map(onward).collect();
        let (mut is_follower, mut taken) = (vec![false; bands.len()], vec![false; bands.len()]);
        next.iter().flatten().for_each(|(_, j)| is_follower[*j] = true);
        let mut chains = Vec::new();
        for first in (0..bands.len()).filter(|&i| !is_follower[i]).chain(0..bands.len()) {
            let (Some(height), Some(width), false) = (heights[first], bands[first].width, taken[first]) else {
                continue;
            };
            let (mut path, mut last) = (Vec::new(), first);
            let closed = loop {
                taken[last] = true;
                path.push(BevelSide { side: bands[last].side.clone(), width });
                let Some((corner, j)) = next[last].clone().filter(|&(_, j)| j == first || !taken[j]) else {
                    break false;
                };
                path.extend(corner);
                if j == first {
                    break true;
                }
                last = j;
            };
            chains.push(Chain {
                path,
                ends: (!closed).then_some([bands[first].ends[0], bands[last].ends[1]]),
                height,
                has_band: true,
            });
        }
        chains
    }

    fn cut(&self, chain: &Chain, heights: Interval, shape: BevelShape, cost: f64) -> Proposal {
        let ceiling = self.levels.ends[1] + self.survey.size;
        let bevel = Bevel::new(self.frame, chain.path.clone(), chain.ends, heights, shape, [ceiling, self.survey.same]);
        let cost = match () {
            () if self.is_near => cost,
            () if chain.ends.is_none() && chain.has_band && self.is_alike_on_both_sides(heights) => {
                -LESS_PLAIN * (2 * chain.path.len()) as f64
            }
            () => cost + LESS_PLAIN,
        };
        let BevelSide { side, width } = &chain.path[0];
        let beside = (BESIDE * width).min(THINNEST_RIM * self.survey.size).max(4.0 * self.survey.same);
        let clearance = self.frame.lift(side.beside(SAMPLE, -beside), heights[0] + SAMPLE * (heights[1] - heights[0]));
        let stage = match chain.ends {
            _ if cost >= GUESS => Stage::Narrow,
            None => Stage::Round,
            Some(_) => Stage::Body,
        };
        Proposal {
            stage,
            clearance: vec![clearance],
            ..Proposal::whole(Feature::Bevel, Volume::Bevel(Rc::new(bevel)), cost)
        }
    }

    /// Whether the part's outline has a bevel of this size on both faces. Its holes then have too.
    fn is_alike_on_both_sides(&self, [low, high]: Interval) -> bool {
        let ([bottom, top], reach) = (self.levels.ends, ALIKE * (high - low));
        let has = |heights: Interval| {
            self.sections.iter().any(|section| (0..2).all(|end| (section.heights[end] - heights[end]).abs() <= reach))
        };
        high - low <= SURELY_A_CHAMFER * self.survey.size
            && (high - top).abs() <= reach
            && has([low, high])
            && has([bottom, bottom + high - low])
    }

    /// Each shape that a section gives the band, or else that of a note, or else a chamfer at 45 degrees or a fillet.
    fn along_band(&self, chain: &Chain, edge: Edge) -> Vec<Proposal> {
        let (width, anchor) = (chain.path[0].width, usize::from(edge == Edge::Upper));
        let round = if edge == Edge::Upper { BevelShape::Round } else { BevelShape::Hollow };
        let fits = |section: &&Section| {
            (section.width - width).abs().max((section.heights[anchor] - chain.height).abs()) <= ALIKE * width
        };
        // A chamfer along a slanted edge looks a little narrower from the side than it is.
        let misfit = |section: &Section| (section.width - width).abs() + (section.heights[anchor] - chain.height).abs();
        let least = self.sections.iter().filter(fits).map(misfit).fold(f64::INFINITY, f64::min);
        let mut cuts = Vec::new();
        for section in self.sections.iter().filter(fits).filter(|one| misfit(one) <= least + AS_GOOD * self.survey.same)
        {
            let mut heights = section.heights;
            heights[anchor] = chain.height;
            if section.is_round {
                heights[1 - anchor] = chain.height + if edge == Edge::Upper { -width } else { width };
            }
            cuts.push(self.cut(
                chain,
                heights,
                if section.is_round { round } else { BevelShape::Chamfer },
                CUT - LESS_PLAIN,
            ));
        }
        let rising = |rise: f64| match edge {
            Edge::Upper => [chain.height - rise, chain.height],
            Edge::Lower => [chain.height, chain.height + rise],
        };
        let is_in_stock = |[low, high]: Interval| {
            low >= self.levels.ends[0] - self.survey.same && high <= self.levels.ends[1] + self.survey.same
        };
        if cuts.is_empty() && self.is_near {
            let noted = noted(self.survey, width).filter(|(_, rise)| is_in_stock(rising(*rise)));
            let shape = |is_round: bool| if is_round { round } else { BevelShape::Chamfer };
            cuts.extend(noted.map(|(is_round, rise)| self.cut(chain, rising(rise), shape(is_round), CUT)));
        }
        let heights = rising(width);
        let is_levelled = self.levels.has(heights[1 - anchor]);
        let is_seen = self.is_near && (width <= SURELY_A_CHAMFER * self.survey.size || chain.ends.is_none());
        if cuts.is_empty() && is_in_stock(heights) && (is_levelled || is_seen) {
            let cost = if is_levelled || width <= SURELY_A_CHAMFER * self.survey.size { CUT } else { CUT + GUESS };
            let cost = cost + if edge == Edge::Upper { 0.0 } else { LESS_PLAIN };
            cuts.push(self.cut(chain, heights, BevelShape::Chamfer, cost));
            cuts.extend(
                (is_levelled || edge == Edge::Lower).then(|| self.cut(chain, heights, round, cost + LESS_PLAIN / 2.0)),
            );
        }
        cuts
    }

    /// A bevel has no band on the far side, nor on one that is cut away, and nor has a fillet whose tangent edge is not drawn.
    fn along_outline(&self, one: &Surveyed) -> Vec<Proposal> {
        let is_unseen = !self.is_near || one.view.section.as_ref().is_some_and(|section| !section.is_partial());
        let sections = self.sections.iter().filter(|section| section.is_round || is_unseen);
        sections
            .flat_map(|section| self.along_sides(one.visible.outlines.iter().flat_map(Area::sides), section))
            .collect()
    }

    /// Nor has the fillet round the top of a boss or the mouth of a recess. It runs along the loop that it is seen at.
    fn along_steps(&self, one: &Surveyed) -> Vec<Proposal> {
        let (mut cuts, reach) = (Vec::new(), self.survey.drawing.tolerance.loose);
        for alike in fillets::find(Frame { toward: -self.frame.toward, ..self.frame }, self.survey) {
            let (width, top) = (alike[0].radius, -alike[0].floor);
            let section = Section { width, heights: [top - width, top], is_round: true };
            let is_rounded = |side: &Side| {
                alike.iter().any(|fillet| fillet.is_at(side, &self.frame, reach)) && !one.is_on_outline(side, reach)
            };
            for sides in one.visible.areas.iter().flat_map(Area::loops).filter(|sides| sides.iter().any(is_rounded)) {
                cuts.extend(self.along_sides(sides.iter(), &section));
            }
        }
        cuts
    }

    fn along_sides<'s>(&self, sides: impl Iterator<Item = &'s Side>, section: &Section) -> Vec<Proposal> {
        let bands = Vec::from_iter(sides.map(|side| Band::along_outline(side.clone(), section.width)));
        let shape = if section.is_round { BevelShape::Round } else { BevelShape::Chamfer };
        let heights = Vec::from_iter(bands.iter().map(|band| self.height_along_outline(band, section)));
        let cut = |chain| self.cut(&Chain { has_band: false, ..chain }, section.heights, shape, CUT + LESS_PLAIN);
        self.chains(&bands, &heights).into_iter().map(cut).collect()
    }

    /// The height of the body along a side of the outline, if that is the section's. It may be so only at an end,
    /// where the side runs on from a raised face to a lower one, over which the bevel cuts nothing.
    fn height_along_outline(&self, band: &Band, section: &Section) -> Option<f64> {
        let (top, reach) = (section.heights[1], ALIKE * section.width);
        let height = self.heights(band, Edge::Upper, SAMPLES).next()?;
        if height >= top - reach {
            return (height <= top + reach).then_some(height);
        }
        let inset = (section.width / band.side.curve.length()).min(SAMPLE);
        self.heights(band, Edge::Upper, [inset, 1.0 - inset]).find(|height| (height - top).abs() <= reach)
    }
}
