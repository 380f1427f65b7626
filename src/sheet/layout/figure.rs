//! Figures: the groups of lines that may each be a view.

use super::look::Look;
use super::ruler::Ruler;
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*, sorted};
use crate::read::Text;
use crate::settings::ViewName;
use crate::sheet::captions;
use crate::sheet::linework::{CuttingLine, Linework, Mark, Role};
use crate::sheet::plane::{self, diagonal};
use crate::sheet::title;
use std::f64::consts::PI;

/// Views are sought among this many of the largest figures.
pub const MOST_FIGURES: usize = 16;
/// A figure of less than this share of a view's size is a symbol, unless something ties it to the view.
const SLIGHT: f64 = 0.2;
/// How far a caption stands from its figure, past the dimensions: a share of its size, and letter heights.
const CAPTION_REACH: (f64, f64) = (0.6, 4.0);
/// The share of a cross-section's lines that bound its hatching. The rest closes holes and keyways.
const CUT_FACE: f64 = 0.7;
/// The share of its size by which the polygon of a hatching strays from the arcs that bound it.
const HATCH_PLAY: f64 = 0.01;

/// A face view has this many circles about one centre, the largest of this share of its size. A ball with a
/// hole through it has two, from any side.
const FEWEST_RINGS: usize = 3;
const FILLING: f64 = 0.9;

/// What is written over or under a figure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Caption {
    /// The letter of `A-A`.
    pub section: Option<char>,
    /// The letter of `VIEW A`.
    pub letter: Option<char>,
    pub name: Option<ViewName>,
    /// The scale of a section.
    pub ratio: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub marks: Vec<usize>,
    pub bounds: Box2,
    /// The box without the lines that stick out and end in the open.
    pub core: Box2,
    /// What it shows along the sheet's x and y.
    pub rulers: [Ruler; 2],
    /// The share of its line ends that meet another line.
    pub closure: f64,
    pub hatched: bool,
    pub look: Look,
    /// Whether it is a removed or revolved section, and so no principal view.
    pub removed: bool,
    pub caption: Caption,
}

impl Figure {
    pub fn new(linework: &Linework, index: &Index2, marks: Vec<usize>) -> Self {
        let bounds = linework.bounds(&marks);
        let core = core(linework, index, &marks, bounds);
        let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
        let rulers = [0, 1].map(|axis| Ruler::new(curves(), axis, [bounds, core], linework.slack));
        let hatched = linework.is_hatched(bounds);
        let ends = marks.iter().flat_map(|&i| plane::loose_ends(&linework.marks[i].curve).map(move |end| (i, end)));
        let open = ends.filter(|&(i, end)| linework.near(index, end, 2.0 * linework.touch()).all(|j| j == i)).count();
        let closure = 1.0 - open as f64 / (2 * marks.len() + 1) as f64;
        let look = Look::of(linework, &marks);
        Self { bounds, core, rulers, closure, hatched, look, removed: false, caption: Caption::default(), marks }
    }

    pub fn size(&self) -> f64 {
        diagonal(self.core)
    }

    pub fn is_pictorial(&self) -> bool {
        self.look != Look::SquareOn
    }

    /// Whether it is large enough to be a view of the same part as `main`.
    pub fn is_sizable(&self, main: &Self) -> bool {
        self.size() >= SLIGHT * main.size()
    }

    pub fn curves<'a>(&'a self, linework: &'a Linework) -> impl Iterator<Item = &'a Curve2> {
        self.marks.iter().map(|&i| &linework.marks[i].curve)
    }

    /// How many dimensions start or end on it.
    pub fn dimensions(&self, linework: &Linework) -> usize {
        let room = self.bounds.grown(linework.touch());
        linework
            .dimensions
            .iter()
            .filter(|dimension| dimension.measure.points().iter().any(|&p| room.contains(p)))
            .count()
    }

    /// Where its visible lines cross the line that runs along `axis` at `station`, in order.
    pub fn crossings(&self, linework: &Linework, axis: usize, station: f64) -> Vec<f64> {
        let (origin, mut found) = (Point2::from(Vec2::AXES[1 - axis] * station), Vec::new());
        for mark in self.marks.iter().map(|&i| &linework.marks[i]).filter(|mark| mark.role == Role::Visible) {
            mark.curve.line_crossings(origin, Vec2::AXES[axis], &mut |at| found.push(at));
        }
        sorted(found, linework.touch())
    }

    /// Whether it has visible lines on all four sides of a point.
    pub fn surrounds(&self, linework: &Linework, p: Point2) -> bool {
        (0..2).all(|axis| {
            let crossings = self.crossings(linework, axis, p[1 - axis]);
            crossings.first().is_some_and(|&first| first < p[axis])
                && crossings.last().is_some_and(|&last| last > p[axis])
        })
    }

    /// The centre and radius of the circle that holds the figure, if half of that circle or more is drawn.
    pub fn rim(&self, linework: &Linework) -> Option<(Point2, f64)> {
        let arcs = self.curves(linework).filter(|curve| matches!(curve, Curve2::Arc { .. }));
        let mut arcs: Vec<&Curve2> = arcs.collect();
        arcs.retain(|arc| {
            matches!(arc, Curve2::Arc { center, radius, .. }
            if plane::holds(plane::around(*center, radius + linework.touch()), self.core))
        });
        let &&Curve2::Arc { center, radius, .. } = arcs.first()? else { return None };
        let drawn =
            arcs.iter().filter(|arc| plane::same_carrier(arcs[0], arc, linework.touch())).map(|arc| arc.length());
        (drawn.sum::<f64>() >= PI * radius).then_some((center, radius))
    }

    /// Whether it shows a round part along its axis: rings within rings, the outermost as large as the figure.
    pub fn is_face_view(&self, linework: &Linework) -> bool {
        let rings: Vec<(Point2, f64)> = self
            .curves(linework)
            .filter_map(|curve| match *curve {
                Curve2::Arc { center, radius, sweep, .. } if sweep > PI => Some((center, radius)),
                _ => None,
            })
            .collect();
        let Some(&(centre, radius)) = rings.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
        let radii = rings.iter().filter(|ring| ring.0.distance(centre) <= linework.touch()).map(|ring| ring.1);
        2.0 * radius >= FILLING * self.core.size().min() && sorted(radii, linework.touch()).len() >= FEWEST_RINGS
    }

    /// Its box, with what a keyway or a flat takes from a round outline put back.
    pub fn whole_outline(&self, linework: &Linework) -> Box2 {
        self.rim(linework).map_or(self.core, |(centre, radius)| plane::around(centre, radius))
    }

    /// Whether it shows a cut face, and nothing beyond it.
    pub fn is_cut_face_only(&self, linework: &Linework) -> bool {
        let (play, rings) = (HATCH_PLAY * self.size(), linework.hatched.iter().flatten());
        let own = rings.filter(|ring| ring.len() > 2 && self.bounds.grown(play).contains(ring[0]));
        let borders: Vec<Curve2> = own.map(|ring| Curve2::Free([&ring[..], &ring[..1]].concat())).collect();
        let bounds_hatching = |curve: &&Curve2| borders.iter().any(|border| border.distance(curve.point(0.5)) <= play);
        let bounding: f64 = self.curves(linework).filter(bounds_hatching).map(Curve2::length).sum();
        bounding >= CUT_FACE * linework.length(self.marks.iter().copied())
    }
}

/// The cutting line whose letter a section's caption has, and the figure that the line crosses.
pub fn cutting_line<'a>(
    linework: &'a Linework,
    figures: &[Figure],
    section: usize,
) -> Option<(&'a CuttingLine, usize)> {
    let letter = figures[section].caption.section?;
    let line = linework.cutting_lines.iter().find(|line| line.letter == Some(letter))?;
    let length_in = |&i: &usize| line.length_in(figures[i].core);
    let crossed = (0..figures.len()).filter(|i| *i != section && length_in(i) > 0.0);
    Some((line, crossed.max_by(|a, b| length_in(a).total_cmp(&length_in(b)))?))
}

/// Gives each caption to the nearest figure that it can belong to. Of several, a figure keeps the nearest.
pub fn read_captions(linework: &Linework, figures: &mut [Figure]) {
    let nearest = |text: &Text, wanted: &dyn Fn(&Figure) -> bool| {
        let gaps = figures.iter().enumerate().take(MOST_FIGURES).filter(|(_, figure)| wanted(figure));
        let gaps = gaps.map(|(i, figure)| (plane::distance_to_box(figure.core, text.at), i));
        let near = gaps.filter(|&(gap, i)| gap < CAPTION_REACH.0 * figures[i].size() + CAPTION_REACH.1 * text.height);
        near.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut found: Vec<((f64, usize), Caption)> = Vec::new();
    for text in linework.notes() {
        let (section, name) = (captions::section_letter(&text.text), captions::view_name(&text.text));
        let caption = Caption { section, name, letter: captions::view_letter(&text.text), ratio: None };
        let over_or_under = |figure: &Figure| (figure.core.min.x..figure.core.max.x).contains(&text.at.x);
        if section.is_some() {
            let beside = linework.notes().filter(|other| other.at.distance(text.at) < text.width() + 3.0 * text.height);
            let ratio = beside.into_iter().find_map(|other| title::ratio_in(&other.text));
            found.extend(nearest(text, &|figure| figure.hatched).map(|at| (at, Caption { ratio, ..caption })));
        } else if name.is_some() || caption.letter.is_some() {
            found.extend(nearest(text, &over_or_under).map(|at| (at, caption)));
        }
    }
    found.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    for ((_, figure), new) in found {
        let Caption { section, letter, name, ratio } = figures[figure].caption;
        figures[figure].caption = Caption {
            section: section.or(new.section),
            letter: letter.or(new.letter),
            name: name.or(new.name),
            ratio: ratio.or(new.ratio),
        };
    }
}

/// The figures that enclose an area, largest first.
pub fn find(linework: &Linework) -> Vec<Figure> {
    let mut groups = linework.groups();
    let index = linework.index(Mark::is_edge);
    groups.retain(|(bounds, marks)| {
        let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
        let closes = marks.len() >= 3 || curves().any(|curve| !plane::is_line(curve));
        closes && bounds.size().min() > 2.0 * linework.slack
    });
    let mut figures: Vec<Figure> = groups.into_iter().map(|(_, marks)| Figure::new(linework, &index, marks)).collect();
    read_captions(linework, &mut figures);
    figures
}

/// Trims the lines that reach the figure's box back to where they last meet another.
fn core(linework: &Linework, index: &Index2, marks: &[usize], bounds: Box2) -> Box2 {
    let touch = linework.touch();
    let mut trimmed: crate::geom::Map<usize, Box2> = Default::default();
    let mut core = bounds;
    for _ in 0..3 {
        let inner = core.grown(-touch);
        let mut changes = Vec::new();
        for &i in marks.iter().filter(|i| !trimmed.contains_key(i)) {
            let curve = &linework.marks[i].curve;
            let stands = |j: &usize| *j != i && trimmed.get(j).is_none_or(|left| diagonal(*left) > touch);
            let free = |end: Point2| !inner.contains(end) && !linework.near(index, end, touch).any(|j| stands(&j));
            if plane::is_line(curve) && curve.ends().into_iter().any(free) {
                let others = index.overlapping(curve.bounds().grown(touch)).filter(stands);
                let meetings = others.flat_map(|j| curve.crossings(&linework.marks[j].curve, touch));
                changes.push((i, Box2::around(meetings.map(|t| curve.point(t)))));
            }
        }
        if changes.is_empty() {
            break;
        }
        trimmed.extend(changes);
        let left = marks.iter().map(|i| trimmed.get(i).copied().unwrap_or_else(|| linework.marks[*i].curve.bounds()));
        core = left.fold(Box2::EMPTY, Box2::union);
    }
    if core.size().min() > touch { core } else { bounds }
}
