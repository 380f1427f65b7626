//! Cutting lines (ISO 128-3, ASME Y14.3): where a section is taken, and which way it looks.
//!
//! The line may be drawn whole, or only as a stroke at each end and an angle at each step.

use super::signs::{Arrow, CuttingLine};
use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*, sorted};
use crate::read::Text;
use crate::sheet::{captions, plane};
use std::cell::Cell;

/// In letter heights: an arrow of up to five lies between a cutting line and its letter.
const LETTER_REACH: f64 = 7.0;
/// In letter heights: GOST 2.303 gives an end stroke 8 to 20 mm, beside letters of 3.5 mm or more.
const LONGEST_STROKE: f64 = 6.0;
/// In letter heights: a letter this near to a rule names a zone of the frame, or fills a cell.
const CELL_REACH: f64 = 1.2;
/// What speaks for a line end, beside a letter's nearness, which counts up to one.
const STANDING_ARROW: f64 = 2.0;
const END_STROKE: f64 = 0.5;
const STEM: f64 = 0.2;
const SAME_PEN: f64 = 0.2;
/// In lengths of its head: how far the tip of an arrow is from the line that it stands on.
const ARROW_LENGTHS: std::ops::Range<f64> = 0.9..6.0;
/// The share of its head's length by which an arrow may miss: it may stop at the edge of a heavy stroke.
const ARROW_PLAY: f64 = 0.08;
/// Bounds on the search.
const MOST_LETTERS: usize = 200;
const MOST_ENDS: usize = 24;
const MOST_STEPS: usize = 6;
const MOST_CORNERS: usize = 2000;

/// What may be one end of a cutting line.
#[derive(Clone, Copy)]
struct End {
    mark: usize,
    at: Point2,
    /// Along the line, into the view.
    inward: Vec2,
    /// Where its letter stands.
    letter: Option<Point2>,
    sight: Option<Vec2>,
    weight: f64,
    /// How far its arrow and letter may reach.
    reach: f64,
}

/// A right angle between two lines, each with the direction in which it leaves the corner.
struct Corner {
    at: Point2,
    arms: [(usize, Vec2); 2],
}

struct Finder<'a> {
    linework: &'a Linework<'a>,
    /// The level and upright lines that may be part of a cutting line.
    lines: Index2,
    edges: Index2,
    corners_left: Cell<usize>,
}

/// Finds the cutting lines, and sets aside the strokes that draw them.
pub fn find(linework: &mut Linework) -> Vec<CuttingLine> {
    let captioned: Vec<char> = linework.notes().filter_map(|text| captions::section_letter(&text.text)).collect();
    if captioned.is_empty() && linework.document.hatches.is_empty() && linework.arrows.is_empty() {
        return Vec::new();
    }
    let finder = Finder::new(linework);
    let letters = letters(linework);
    let (mut found, mut unjoined) = (Vec::new(), Vec::new());
    for same in letters.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
        let mut ends: Vec<End> = same.iter().flat_map(|(_, text)| finder.ends_by(text)).collect();
        // Without a caption, two like letters may name a corner in two views.
        let letter = same[0].0;
        ends.retain(|end| {
            captioned.contains(&letter) || !linework.marks[end.mark].is_edge() || end.weight > END_STROKE
        });
        match (finder.best_line(Some(letter), ends), same) {
            (None, &[(_, first), (_, second)]) if captioned.contains(&letter) => {
                unjoined.push((letter, [first, second]))
            }
            (line, _) => found.extend(line),
        }
    }
    if found.is_empty() {
        found.extend(finder.best_line(None, finder.arrowed_ends()));
    }
    linework.bent_lines = super::bent_lines::find(linework, &unjoined);
    let (lines, drawn): (Vec<CuttingLine>, Vec<Vec<usize>>) = found.into_iter().unzip();
    lines.iter().for_each(|line| log::debug!("{line:.2?}"));
    for mark in drawn.concat() {
        if linework.marks[mark].role != Role::Centre {
            linework.set_aside([mark]);
        }
    }
    lines
}

/// The letters that stand alone, in alphabetical order.
fn letters<'a>(linework: &Linework<'a>) -> Vec<(char, &'a Text)> {
    let rules = linework.index(|mark| mark.role == Role::Frame);
    let free = |text: &Text| linework.near(&rules, text.at, CELL_REACH * text.height).next().is_none();
    let lone = linework.notes().filter_map(|text| Some((captions::letter(&text.text)?, text)));
    let mut letters: Vec<_> = lone.filter(|(_, text)| free(text)).take(MOST_LETTERS).collect();
    letters.sort_by_key(|(letter, _)| *letter);
    letters
}

impl<'a> Finder<'a> {
    fn new(linework: &'a Linework<'a>) -> Self {
        let head = |arrow: &Arrow| {
            let (base, side) = (arrow.tip - arrow.way * arrow.length, arrow.way.quarter_turn() * arrow.length / 2.0);
            Box2::around([arrow.tip, base + side, base - side]).grown(linework.touch())
        };
        let heads = Index2::new(linework.arrows.iter().map(head));
        // A head may be closed with a line, or filled with many.
        let is_of_an_arrowhead = |line: &Curve2| {
            heads.overlapping(line.bounds()).any(|i| plane::holds(head(&linework.arrows[i]), line.bounds()))
        };
        let is_line = |mark: &Mark| {
            !matches!(mark.role, Role::Frame | Role::Ignored | Role::Hatch)
                && !linework.document.entities[mark.entities[0]].annotation
                && plane::axis_of(&mark.curve, linework.touch()).is_some()
                && !is_of_an_arrowhead(&mark.curve)
        };
        Self {
            linework,
            lines: linework.index(is_line),
            edges: linework.index(Mark::is_edge),
            corners_left: Cell::new(MOST_CORNERS),
        }
    }

    fn curve(&self, mark: usize) -> &Curve2 {
        &self.linework.marks[mark].curve
    }

    /// How many of a line's ends meet no edge that runs another way.
    fn open_ends(&self, mark: usize) -> usize {
        let touch = self.linework.touch();
        let in_line = |other: usize| plane::same_carrier(self.curve(mark), self.curve(other), touch);
        let is_open = |end: &Point2| self.linework.near(&self.edges, *end, touch).all(in_line);
        self.curve(mark).ends().into_iter().filter(is_open).count()
    }

    /// An edge of the part has no open end.
    fn is_loose(&self, mark: usize) -> bool {
        !self.linework.marks[mark].is_edge() || self.open_ends(mark) > 0
    }

    /// The lines that end at a point, each with the direction in which it leaves.
    fn arms(&self, at: Point2) -> impl Iterator<Item = (usize, Vec2)> {
        self.linework.lines_from(&self.lines, at).map(move |(mark, far)| (mark, plane::nearest_axis(far - at)))
    }

    fn ends_by(&self, letter: &Text) -> Vec<End> {
        let reach = LETTER_REACH * letter.height;
        let mut ends = Vec::new();
        for mark in self.lines.overlapping(plane::around(letter.at, reach)).filter(|&mark| self.is_loose(mark)) {
            let is_stroke = self.linework.marks[mark].role != Role::Centre
                && self.curve(mark).length() <= LONGEST_STROKE * letter.height
                && self.open_ends(mark) == 2;
            for mut end in self.ends_of(mark, reach).into_iter().filter(|end| end.at.distance(letter.at) < reach) {
                end.letter = Some(letter.at);
                end.weight += 1.0 / (1.0 + end.at.distance(letter.at) / letter.height);
                end.weight += if is_stroke { END_STROKE } else { 0.0 };
                ends.push(end);
            }
        }
        ends
    }

    /// Where no letters are needed, a chain line with an arrow standing on each end is enough.
    fn arrowed_ends(&self) -> Vec<End> {
        let near_arrows = self
            .linework
            .arrows
            .iter()
            .flat_map(|arrow| self.lines.overlapping(plane::around(arrow.tip, ARROW_LENGTHS.end * arrow.length)));
        let mut chains: Vec<usize> = near_arrows.filter(|&i| self.linework.marks[i].role == Role::Centre).collect();
        chains.sort_unstable();
        chains.dedup();
        chains.into_iter().flat_map(|mark| self.ends_of(mark, 0.0)).filter(|end| end.weight >= STANDING_ARROW).collect()
    }

    fn ends_of(&self, mark: usize, reach: f64) -> [End; 2] {
        let [a, b] = self.curve(mark).ends();
        [(a, b), (b, a)].map(|(at, far)| {
            let inward = plane::nearest_axis(far - at);
            let (sight, weight) = self.sight(at, inward, reach).map_or((None, 0.0), |(way, sure)| (Some(way), sure));
            End { mark, at, inward, letter: None, sight, weight, reach }
        })
    }

    /// The direction of the arrow at a line's end, and how much it speaks for that end. The arrow stands
    /// on the end and points away, or, in the ISO style, points at the line.
    fn sight(&self, at: Point2, inward: Vec2, reach: f64) -> Option<(Vec2, f64)> {
        let stems: Vec<(usize, Vec2)> = self.arms(at).filter(|(_, way)| way.dot(&inward) == 0.0).collect();
        let square = self.linework.arrows.iter().filter(|arrow| plane::in_line(arrow.way, inward.quarter_turn()));
        let arrows = square.filter_map(|arrow| {
            let (offset, way) = ((arrow.tip - at) / arrow.length, plane::nearest_axis(arrow.way));
            let (along, ahead) = (offset.dot(&inward), offset.dot(&way));
            let stemmed = (ahead - 1.0).abs() < ARROW_PLAY || stems.iter().any(|stem| stem.1 == way);
            let stands = along.abs() < ARROW_PLAY && ARROW_LENGTHS.contains(&ahead);
            let points = ahead.abs() < ARROW_PLAY && (-ARROW_PLAY..2.0).contains(&along);
            (stands || points).then_some((way, if stands && stemmed { STANDING_ARROW } else { STEM }))
        });
        let stem = stems.iter().find(|(mark, _)| self.curve(*mark).length() < reach && self.is_loose(*mark));
        arrows.max_by(|a, b| a.1.total_cmp(&b.1)).or(stem.map(|(_, way)| (*way, STEM)))
    }

    /// The line between the two ends that most speaks for, and the marks that draw it.
    fn best_line(&self, letter: Option<char>, mut ends: Vec<End>) -> Option<(CuttingLine, Vec<usize>)> {
        ends.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        ends.truncate(MOST_ENDS);
        let mut pairs: Vec<[End; 2]> =
            (0..ends.len()).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| [ends[i], ends[j]]).collect();
        pairs.retain(|[a, b]| {
            let face = (b.at - a.at).dot(&a.inward) > 0.0 && (a.at - b.at).dot(&b.inward) > 0.0;
            face && a.inward != b.inward && (letter.is_none() || a.letter != b.letter)
        });
        let pen = |end: &End| self.linework.marks[end.mark].pen;
        let weight = |[a, b]: &[End; 2]| a.weight + b.weight + if pen(a) == pen(b) { SAME_PEN } else { 0.0 };
        pairs.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        pairs.into_iter().find_map(|[a, b]| {
            let [from, to] = if a.inward.sum() > 0.0 { [a, b] } else { [b, a] };
            let corners = self.corners_between(from, to)?;
            let path: Vec<Point2> = [from.at].into_iter().chain(corners.iter().map(|c| c.at)).chain([to.at]).collect();
            let arms = corners.iter().flat_map(|corner| corner.arms.map(|(mark, _)| mark));
            let strokes = [from.mark, to.mark].into_iter().chain(arms).flat_map(|mark| self.copies(mark));
            let drawn = strokes.chain(self.arrow_lines(from)).chain(self.arrow_lines(to)).collect();
            let sights = [from.sight, to.sight].into_iter().flatten().collect();
            self.crosses_a_view(&path).then_some((CuttingLine { letter, path, sights }, drawn))
        })
    }

    /// The corners of the steps from one end to the other. `None` if the two are not joined.
    fn corners_between(&self, from: End, to: End) -> Option<Vec<Corner>> {
        let pen = self.linework.marks[from.mark].pen;
        [Some(pen), None].into_iter().find_map(|pen| self.follow(from.at, from.inward, to, pen, 2 * MOST_STEPS))
    }

    fn follow(&self, at: Point2, way: Vec2, to: End, pen: Option<usize>, turns: usize) -> Option<Vec<Corner>> {
        let arrives = way == -to.inward && (to.at - at).perp(&way).abs() <= self.linework.touch();
        // Only the line's own pen can lead it out of a straight way and back.
        if turns > 0 && (pen.is_some() || !arrives) {
            for corner in self.corners_ahead(at, way, to, pen) {
                self.corners_left.set(self.corners_left.get().checked_sub(1)?);
                if let Some(rest) = self.follow(corner.at, corner.arms[1].1, to, pen, turns - 1) {
                    return Some([corner].into_iter().chain(rest).collect());
                }
            }
        }
        arrives.then(Vec::new)
    }

    /// The corners at which a line that comes this way may turn, nearest first.
    fn corners_ahead(&self, from: Point2, way: Vec2, to: End, pen: Option<usize>) -> Vec<Corner> {
        let touch = self.linework.touch();
        let ray = Box2::around([from, from + way * (to.at - from).norm()]).grown(touch);
        let has_pen = |mark: usize| pen.is_none_or(|pen| self.linework.marks[mark].pen == pen);
        let mut corners = Vec::new();
        for at in self.lines.overlapping(ray).filter(|&mark| has_pen(mark)).flat_map(|mark| self.curve(mark).ends()) {
            let ahead = ray.contains(at) && (at - from).dot(&way) > touch && (at - to.at).dot(&to.inward) > touch;
            let arms: Vec<_> = if ahead { self.arms(at).filter(|arm| has_pen(arm.0)).collect() } else { Vec::new() };
            let Some(&back) = arms.iter().find(|arm| arm.1 == -way) else { continue };
            // Where lines leave both ways, they cross, as the strokes of a centre mark do.
            let one_way = |arm: &(usize, Vec2)| {
                !arms.iter().any(|other| {
                    other.1 == -arm.1 && self.linework.marks[other.0].pen == self.linework.marks[arm.0].pen
                })
            };
            let turns = arms.iter().filter(|arm| arm.1.dot(&way) == 0.0 && one_way(arm));
            let turn = turns.into_iter().find(|arm| self.is_loose(arm.0) || self.is_loose(back.0));
            corners.extend(turn.map(|&turn| Corner { at, arms: [back, turn] }));
        }
        corners.sort_by(|a, b| a.at.distance(from).total_cmp(&b.at.distance(from)));
        corners
    }

    /// A line, and those drawn over it.
    fn copies(&self, mark: usize) -> Vec<usize> {
        let room = self.curve(mark).bounds().grown(self.linework.touch());
        let covered = |&other: &usize| plane::holds(room, self.curve(other).bounds());
        let is_copy = |&other: &usize| self.curve(other).length() >= self.curve(mark).length() - self.linework.touch();
        self.lines.overlapping(room).filter(covered).filter(is_copy).collect()
    }

    /// The lines that hang on an end and stay near it, which are its arrow.
    fn arrow_lines(&self, end: End) -> Vec<usize> {
        let (room, touch) = (plane::around(end.at, end.reach), self.linework.touch());
        let (mut found, mut tips) = (vec![end.mark], vec![end.at]);
        while let Some(tip) = tips.pop() {
            for mark in self.linework.near(&self.edges, tip, touch) {
                if found.contains(&mark) {
                    continue;
                } else if !plane::holds(room, self.curve(mark).bounds()) {
                    return Vec::new();
                }
                found.push(mark);
                tips.extend(self.curve(mark).ends());
            }
        }
        found
    }

    /// Each end leads into the view. That tells a line that turns a corner from the stem of an arrow.
    fn crosses_a_view(&self, path: &[Point2]) -> bool {
        let touch = self.linework.touch();
        let crossings = path.windows(2).map(|leg| {
            let leg = Curve2::Line(leg[0], leg[1]);
            let others = self.edges.overlapping(leg.bounds().grown(touch)).map(|mark| self.curve(mark));
            let across = others.filter(|other| !plane::same_carrier(&leg, other, touch));
            sorted(across.flat_map(|other| leg.crossings(other, touch)), touch / leg.length()).len()
        });
        let crossings: Vec<usize> = crossings.collect();
        crossings.iter().sum::<usize>() >= 2 && crossings[0] > 0 && crossings[crossings.len() - 1] > 0
    }
}
