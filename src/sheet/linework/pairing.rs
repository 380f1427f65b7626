//! Which figure belongs to which arrows on a plot. Nothing ties them but their places, and that most figures stand
//! in one ratio to what they measure.

use super::signs::Arrow;
use super::{Linework, Role, stroked_signs};
use crate::geom::{Box2, Curve2, Index2, Point2, Set, Vec2, prelude::*, sorted};
use crate::read::{Dimension, DimensionKind, Measure, Text};
use crate::sheet::{plane, words};

/// In letter heights: how far the middle line of a figure stands from its dimension line or leader.
const BESIDE: f64 = 2.0;
/// A figure may be its length rounded, but not by more than this share.
const MOST_ROUNDING: f64 = 0.03;
/// In millimetres on paper: the gap between an extension line and the part is about 1 (ISO 129-1).
const WIDEST_GAP: f64 = 3.0;
/// The sine of the angle by which the arrows of a slanted dimension may miss each other.
const ASKEW: f64 = 0.015;
/// The factor of a dimension whose figure does not give its length.
const UNKNOWN_FACTOR: f64 = 0.0;
/// Beside a detail that is at least so many times as large, the views have so many figures and this share of the votes.
const DETAIL_SCALE: f64 = 1.4;
const FEWEST_OF_VIEWS: usize = 3;
const LEAST_OF_VIEWS: f64 = 0.2;
/// More candidates than this have no part in finding the ratio.
const MOST_VOTERS: usize = 1500;

/// A text that gives a length, with the signs that are drawn before it.
struct Figure<'a> {
    text: &'a Text,
    spelt: String,
    value: f64,
    step: f64,
}

/// What a figure may measure.
struct Candidate {
    figure: usize,
    kind: DimensionKind,
    measure: Measure,
    /// From the figure to the dimension's lines, in letter heights.
    away: f64,
}

/// What speaks for one ratio.
struct Poll {
    ratio: f64,
    votes: f64,
    /// The different figures that agree with it, rising.
    sizes: Vec<f64>,
}

struct Pairer<'a> {
    linework: &'a Linework<'a>,
    figures: Vec<Figure<'a>>,
    places: Index2,
    /// The lines that annotation is made of.
    lines: Index2,
    edges: Index2,
}

/// Puts the dimensions whose figures agree on a ratio in the place of those that were paired by nearness alone.
/// They end on the part, as native ones do, and their factor is that ratio.
pub fn by_ratio(linework: &mut Linework, shafts: &[Vec<usize>]) {
    let pairer = Pairer::new(linework);
    let mut candidates =
        [pairer.lengths(shafts), pairer.radial(shafts), pairer.ordinates()].into_iter().flatten().collect::<Vec<_>>();
    candidates.retain(|candidate| candidate.measure.length() > 2.0 * linework.slack);
    candidates.sort_by(|a, b| a.away.total_cmp(&b.away));
    let Some(factor) = pairer.commonest_ratio(&candidates) else { return };
    let (mut taken, mut tips, mut found) = (Set::default(), Vec::new(), Vec::new());
    for candidate in candidates.iter().filter(|candidate| pairer.agrees(candidate, factor)) {
        if taken.insert(candidate.figure) {
            tips.extend(candidate.measure.points());
            found.push(pairer.dimension(candidate, factor));
        }
    }
    // These may run across a break, which is not known yet.
    let ordinates = candidates.iter().filter(|candidate| candidate.kind == DimensionKind::Ordinate);
    let too_long = ordinates.filter(|candidate| !taken.contains(&candidate.figure));
    found.extend(too_long.map(|candidate| pairer.dimension(candidate, UNKNOWN_FACTOR)));
    let spanned = found.iter().filter(|dimension| dimension.kind == DimensionKind::Diameter || dimension.diametral);
    let across_holes = Vec::from_iter(spanned.flat_map(|dimension| pairer.lines_along(dimension.measure.points())));
    // Arrows that serve another dimension were paired wrongly, and so may be those with extension lines between them.
    let new =
        linework.dimensions.iter().filter(|dimension| dimension.measure.points().iter().all(|tip| !tips.contains(tip)));
    let doubted = new.map(|dimension| match pairer.crossings(dimension.measure.points())[..] {
        [] => dimension.clone(),
        _ => Dimension { factor: UNKNOWN_FACTOR, ..dimension.clone() },
    });
    linework.dimensions = doubted.collect();
    linework.set_aside(across_holes);
    found.iter().for_each(|one| log::trace!("the figure {:?} measures {:.2?}", one.shown, one.measure));
    linework.dimensions.extend(found);
}

/// An ordinate or a crossed dimension that disagrees with the others is kept only if a break accounts for that.
pub fn drop_unaccounted(Linework { dimensions, breaks, document, .. }: &mut Linework) {
    let is_stray = |dimension: &Dimension| {
        dimension.factor == UNKNOWN_FACTOR && !breaks.iter().any(|gap| gap.is_spanned_by(dimension))
    };
    dimensions.retain(|dimension| document.paper.is_none() || !is_stray(dimension));
}

impl<'a> Pairer<'a> {
    fn new(linework: &'a Linework<'a>) -> Self {
        let marks = linework.index(|mark| mark.role != Role::Ignored);
        let figure = |text: &'a Text| {
            let is_bare = text.text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
            let signs =
                if is_bare { stroked_signs::before(text, f64::INFINITY, linework, &marks).0 } else { String::new() };
            let spelt = format!("{signs}{}", text.text);
            // A thread is dimensioned across its major diameter.
            let (value, step) = words::length_in(spelt.strip_prefix('M').unwrap_or(&spelt))
                .map(|number| (number.value, number.step))?;
            Some(Figure { text, spelt, value, step })
        };
        let figures = Vec::from_iter(linework.notes().filter_map(figure));
        let reach = |Figure { text, .. }: &Figure| plane::around(text.at, BESIDE * text.height + text.width() / 2.0);
        let lines =
            linework.index(|mark| plane::is_line(&mark.curve) && matches!(mark.role, Role::Annotation | Role::Centre));
        Self {
            linework,
            places: Index2::new(figures.iter().map(reach)),
            figures,
            lines,
            edges: linework.index(|mark| mark.is_edge()),
        }
    }

    /// The fine lines from one point to another, as a diameter's line runs between the arrows outside its circle.
    fn lines_along(&self, [from, to]: [Point2; 2]) -> Vec<usize> {
        let (linework, slack) = (self.linework, self.linework.slack);
        let joins = |&i: &usize| linework.marks[i].doubtful && linework.marks[i].curve.distance(to) <= slack;
        linework.near(&self.lines, from, slack).filter(joins).collect()
    }

    /// Where extension lines cross a dimension line between its ends, in order.
    fn crossings(&self, [from, to]: [Point2; 2]) -> Vec<Point2> {
        let (line, slack) = (Curve2::Line(from, to), self.linework.slack);
        let near = self.lines.overlapping(line.bounds().grown(slack)).map(|i| &self.linework.marks[i].curve);
        let square = near.filter(|other| other.direction(0.0).dot(&line.direction(0.0)).abs() < 3.0 * ASKEW);
        let (shares, end) = (square.flat_map(|other| line.crossings(other, slack)), 2.0 * slack / line.length());
        sorted(shares.filter(|share| (end..1.0 - end).contains(share)), end)
            .into_iter()
            .map(|share| line.point(share))
            .collect()
    }

    fn agrees(&self, candidate: &Candidate, ratio: f64) -> bool {
        self.misfit(candidate, ratio)
            <= (self.figures[candidate.figure].step / 2.0).min(MOST_ROUNDING * self.figures[candidate.figure].value)
    }

    /// In the figure's unit, beyond what the grain accounts for.
    fn misfit(&self, candidate: &Candidate, ratio: f64) -> f64 {
        (self.figures[candidate.figure].value - ratio * candidate.measure.length()).abs() - self.linework.slack * ratio
    }

    /// Of a figure to its length on paper. A long dimension gives it best, and one that is met exactly counts double.
    fn commonest_ratio(&self, candidates: &[Candidate]) -> Option<f64> {
        let voters = &candidates[..candidates.len().min(MOST_VOTERS)];
        let poll = |proposer: &Candidate| {
            let (length, mut seen) = (proposer.measure.length(), Set::default());
            let ratio = self.figures[proposer.figure].value / length;
            let agreeing =
                Vec::from_iter(voters.iter().filter(|voter| self.agrees(voter, ratio) && seen.insert(voter.figure)));
            let vote =
                |voter: &&Candidate| if self.misfit(voter, ratio) <= 0.0 { 2.0 } else { 1.0 } / (BESIDE + voter.away);
            let votes = agreeing.iter().map(vote).sum::<f64>() * (1.0 - self.linework.slack / length);
            Poll { ratio, votes, sizes: sorted(agreeing.iter().map(|voter| self.figures[voter.figure].value), 0.0) }
        };
        let polls = Vec::from_iter(voters.iter().map(poll));
        let best = polls.iter().max_by(|a, b| a.votes.total_cmp(&b.votes))?;
        // A detail may have more figures than the views, but theirs are the larger.
        let rivals = polls.iter().filter(|poll| {
            poll.sizes.len() >= FEWEST_OF_VIEWS
                && poll.votes >= LEAST_OF_VIEWS * best.votes
                && poll.ratio >= DETAIL_SCALE * best.ratio
                && poll.sizes.iter().rev().nth(1) > best.sizes.last()
        });
        Some(rivals.max_by(|a, b| a.votes.total_cmp(&b.votes)).unwrap_or(best).ratio)
    }

    /// The figures beside any of these lines, each with how far it is.
    fn figures_by(&self, lines: &[Curve2]) -> Vec<(usize, f64)> {
        let near = self.places.overlapping(lines.iter().fold(Box2::EMPTY, |all, line| all.union(line.bounds())));
        let away = |text: &Text| {
            let half = Vec2::from_angle(text.angle) * text.width() / 2.0;
            let gaps = lines.iter().flat_map(|line| [-1.0, 0.0, 1.0].map(|side| line.distance(text.at + half * side)));
            gaps.fold(f64::INFINITY, f64::min) / text.height
        };
        near.map(|i| (i, away(self.figures[i].text))).filter(|(_, away)| *away <= BESIDE).collect()
    }

    /// An arrow's shafts, and the shoulders that they lead to.
    fn leaders(&self, shafts: &[usize]) -> Vec<Curve2> {
        let curve = |i: usize| self.linework.marks[i].curve.clone();
        let ends = shafts.iter().flat_map(|&i| curve(i).ends());
        let shoulders = ends.flat_map(|end| self.linework.lines_from(&self.lines, end).map(|(i, _)| i));
        shafts.iter().copied().chain(shoulders).map(curve).collect()
    }

    /// Between each arrow and the nearest that is opposed to it, ahead and behind.
    fn lengths(&self, shafts: &[Vec<usize>]) -> Vec<Candidate> {
        let (arrows, slack) = (&self.linework.arrows, self.linework.slack);
        let mut pairs = Vec::new();
        for (i, own) in arrows.iter().enumerate().take(MOST_VOTERS) {
            let askew = if own.way.abs().min() == 0.0 { 0.0 } else { ASKEW };
            let is_opposed = |other: &Arrow| {
                other.way.dot(&own.way) < -0.99
                    && (other.tip - own.tip).perp(&own.way).abs() <= slack + askew * other.tip.distance(own.tip)
            };
            for side in [1.0, -1.0] {
                let ahead = |j: &usize| side * (arrows[*j].tip - own.tip).dot(&own.way);
                let opposed =
                    (0..arrows.len().min(MOST_VOTERS)).filter(|j| ahead(j) > slack && is_opposed(&arrows[*j]));
                pairs.extend(opposed.min_by(|a, b| ahead(a).total_cmp(&ahead(b))).map(|j| (i.min(j), i.max(j))));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut found = Vec::new();
        for (i, j) in pairs {
            let ends = [arrows[i].tip, arrows[j].tip];
            let along = if arrows[i].way.abs().min() == 0.0 { arrows[i].way } else { (ends[1] - ends[0]).normalize() };
            let lines =
                [vec![Curve2::Line(ends[0], ends[1])], self.leaders(&shafts[i]), self.leaders(&shafts[j])].concat();
            let mut add = |ends: [Point2; 2], lines: &[Curve2]| {
                let (kind, measure) = (DimensionKind::Aligned, Measure::Length { ends, along });
                found.extend(self.figures_by(lines).into_iter().map(|(figure, away)| Candidate {
                    figure,
                    kind,
                    measure,
                    away,
                }));
            };
            add(ends, &lines);
            // Within a chain, dots or nothing at all may stand for the arrows.
            let stops = [vec![ends[0]], self.crossings(ends), vec![ends[1]]].concat();
            stops
                .windows(2)
                .filter(|_| stops.len() > 2)
                .for_each(|link| add([link[0], link[1]], &[Curve2::Line(link[0], link[1])]));
        }
        found
    }

    /// From each arrow that points along a radius at an arc.
    fn radial(&self, shafts: &[Vec<usize>]) -> Vec<Candidate> {
        let mut found = Vec::new();
        for (arrow, shafts) in self.linework.arrows.iter().zip(shafts) {
            for i in self.linework.near(&self.edges, arrow.tip, self.linework.slack) {
                let Curve2::Arc { center, radius, .. } = self.linework.marks[i].curve else { continue };
                let spoke = (arrow.tip - center).normalize_or_zero() * radius;
                if spoke.perp(&arrow.way).abs() > self.linework.slack + ASKEW * radius {
                    continue;
                }
                let lines = [vec![Curve2::Line(arrow.tip, arrow.tip - arrow.way * arrow.length)], self.leaders(shafts)]
                    .concat();
                for (figure, away) in self.figures_by(&lines) {
                    let (kind, measure) = match &self.figures[figure].spelt {
                        spelt if words::has_diameter_sign(spelt) => {
                            (DimensionKind::Diameter, Measure::Diameter { ends: [center + spoke, center - spoke] })
                        }
                        spelt if spelt.contains('R') => {
                            (DimensionKind::Radius, Measure::Radius { center, rim: center + spoke })
                        }
                        _ => continue,
                    };
                    found.push(Candidate { figure, kind, measure, away });
                }
            }
        }
        found
    }

    /// From each zero to the figures that stand in a row with it, each at the end of its own line (ISO 129-1).
    fn ordinates(&self) -> Vec<Candidate> {
        let zeros = self.linework.notes().filter(|text| text.text.replace(',', ".").parse() == Ok(0.0));
        let mut found = Vec::new();
        for (zero, (origin, way)) in
            zeros.filter_map(|zero| Some((zero, self.ordinate_foot(zero)?))).take(MOST_VOTERS / 50)
        {
            for (figure, Figure { text, .. }) in self.figures.iter().enumerate() {
                let is_abreast = (text.at - zero.at).dot(&way).abs() <= text.width() + BESIDE * text.height;
                let Some((end, _)) =
                    is_abreast.then(|| self.ordinate_foot(text)).flatten().filter(|(_, own)| *own == way)
                else {
                    continue;
                };
                let measure = Measure::Length { ends: [origin, end], along: way.quarter_turn() };
                found.push(Candidate { figure, kind: DimensionKind::Ordinate, measure, away: BESIDE / 2.0 });
            }
        }
        found
    }

    /// Where the level line ends that runs away from a figure, past a jog if it has one, and the way that it runs.
    fn ordinate_foot(&self, text: &Text) -> Option<(Point2, Vec2)> {
        let reach = text.width() / 2.0 + BESIDE * text.height;
        let leads = self.lines.overlapping(plane::around(text.at, reach)).flat_map(|i| {
            let [a, b] = self.linework.marks[i].curve.ends();
            [(a, b), (b, a)]
        });
        let leads = leads.filter(|(near, far)| {
            let way = plane::nearest_axis(far - near);
            plane::in_line((far - near).normalize_or_zero(), way)
                && (0.0..reach).contains(&(near - text.at).dot(&way))
                && (near - text.at).perp(&way).abs() <= text.height
        });
        let (near, mut far) = leads.min_by(|a, b| a.0.distance(text.at).total_cmp(&b.0.distance(text.at)))?;
        let way = plane::nearest_axis(far - near);
        for _ in 0..3 {
            let further = self
                .linework
                .lines_from(&self.lines, far)
                .map(|(_, end)| end)
                .find(|end| (end - far).dot(&way) > self.linework.touch());
            far = further.unwrap_or(far);
        }
        Some((far, way))
    }

    fn dimension(&self, candidate: &Candidate, factor: f64) -> Dimension {
        let Figure { text, spelt, .. } = &self.figures[candidate.figure];
        let measure = match candidate.measure {
            Measure::Length { ends, along } => {
                Measure::Length { ends: ends.map(|tip| self.foot(tip, along.quarter_turn())), along }
            }
            round => round,
        };
        let (kind, diametral, shown) = (candidate.kind, words::has_diameter_sign(spelt), Some(spelt.clone()));
        Dimension { kind, measure, factor, typed: None, diametral, shown, handle: text.handle }
    }

    /// The point of the part that the extension line through an arrow's tip leads to. It runs along `way` or against it.
    fn foot(&self, tip: Point2, way: Vec2) -> Point2 {
        let (linework, slack) = (self.linework, self.linework.slack);
        if linework.near(&self.edges, tip, slack).next().is_some() {
            return tip;
        }
        let lines = linework.near(&self.lines, tip, slack).map(|i| &linework.marks[i].curve);
        let ends = lines.filter(|line| line.direction(0.0).perp(&way).abs() < 3.0 * ASKEW).flat_map(Curve2::ends);
        let reaches = Vec::from_iter(ends.map(|end| (end - tip).dot(&way)));
        // Dimensions may share an extension line, so its longer side is not always the part's.
        let on_part = |&reach: &f64| {
            let (end, outward) = (tip + way * reach, way * reach.signum());
            let gap = Curve2::Line(end, end + outward * WIDEST_GAP);
            let near = self.edges.overlapping(gap.bounds().grown(slack));
            let meetings = near.flat_map(|i| gap.crossings(&linework.marks[i].curve, slack));
            meetings.reduce(f64::min).map(|share| gap.point(share))
        };
        let farthest = reaches.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
        reaches.iter().find_map(on_part).unwrap_or(tip + way * farthest.unwrap_or(0.0))
    }
}
