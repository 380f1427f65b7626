//! A reading of the sheet with the assumptions under which solids are sought, and what those cost.

use super::mending::Mending;
use super::misprojected;
use super::reading::{Reading, ReadingId};
use crate::effort::Effort;
use crate::geom::Curve2;
use crate::goal::Goal;
use crate::reconstruct::{Failure, Fits, Leniency, Method, Plan, Support, Terms, reconstruct};
use crate::repair::{self, SLIP, as_if_drawn, with_implied_circles};
use crate::sheet::{Drawing, Projection, StrokeId};
use crate::verify::{EVIDENT_OMISSION, MISTAKE, Score};
use std::fmt;

/// The solver looks for no more slips than this.
const MAX_SLIPS: u64 = 24;
/// Added for each slip that a carved solid needs, since it more often comes of a detail that was missed.
const CARVED_SLIP: u64 = 300;
/// Added for a carving that the effort cut short, so that it loses a tie with the one that it was to better.
const HURRIED: u64 = 3;

#[derive(Clone)]
pub struct Hypothesis {
    pub reading: ReadingId,
    /// Of the reading and the assumptions, without the faults that the solid will have.
    pub cost: u64,
    pub approach: Approach,
    /// Whether it waits for all others, and is tried only if they give no result.
    pub is_last_resort: bool,
    /// Whether the views that have hidden lines are taken to draw only some.
    pub omits_some_hidden: bool,
    /// If it is another try at a solid, what that one cost. The better solids get theirs first.
    pub to_better: u64,
    /// If it is a try at a plainer solid, how many faces that may have.
    pub most_faces: Option<usize>,
}

#[derive(Clone)]
pub enum Approach {
    Cells(Plan),
    Faces {
        lines: Lines,
        mistakes: Mistakes,
    },
    /// By faces, from all views but this one, which was wrongly projected from them.
    WithoutView(usize),
}

/// What is assumed of the lines, short of a mistake.
#[derive(Clone, Debug)]
pub struct Lines {
    pub hidden: HiddenLines,
    pub leniency: Leniency,
    /// The lines and arcs that were drawn by eye for the curve in which two faces meet.
    pub stand_ins: Vec<StrokeId>,
    /// The extent of some candidate surfaces that were tried in vain, and need not be again.
    pub tried: Option<f64>,
    /// If the solid is sought in just one.
    pub projection: Option<Projection>,
}

impl Lines {
    /// With nothing else assumed.
    pub fn with(hidden: HiddenLines) -> Self {
        Self { hidden, leniency: Leniency::default(), stand_ins: Vec::new(), tried: None, projection: None }
    }
}

/// What it means that a view has no hidden line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HiddenLines {
    NoneToDraw,
    /// It omits only the bores that a section shows.
    BoresOmitted,
    AnyOmitted,
    /// They are all there, but continuous, as some programs export them.
    DrawnSolid,
}

#[derive(Clone)]
pub enum Mistakes {
    None,
    /// Only faults close to other lines.
    Slips,
    Any(Mending),
}

/// A hypothesis, spelt out for the reconstructor.
pub struct Attempt {
    /// The drawing as the hypothesis understands it.
    drawing: Drawing,
    /// The drawing that solids are scored against, if it claims more than the one that they are sought in.
    as_drawn: Option<Drawing>,
    way: Way,
}

enum Way {
    Cells(Plan),
    Faces(Box<Drawing>, Terms),
    OtherViews(Box<Drawing>),
}

impl Attempt {
    fn new(drawing: Drawing, way: Way) -> Self {
        Self { drawing, as_drawn: None, way }
    }

    /// What its solids are scored against.
    pub fn into_drawing(self) -> Drawing {
        self.as_drawn.unwrap_or(self.drawing)
    }

    pub fn run(&self, goal: &Goal, effort: &Effort) -> Result<Fits, Failure> {
        match &self.way {
            Way::Cells(plan) => reconstruct(&self.drawing, Method::Cells(plan), goal, effort),
            Way::Faces(source, terms) => {
                reconstruct(&self.drawing, Method::Faces { source, terms: *terms }, goal, effort)
            }
            Way::OtherViews(others) => misprojected::solve(others, &self.drawing, goal, effort),
        }
    }
}

impl Hypothesis {
    pub fn new(reading: ReadingId, cost: u64, approach: Approach) -> Self {
        Self {
            reading,
            cost,
            approach,
            is_last_resort: false,
            omits_some_hidden: false,
            to_better: 0,
            most_faces: None,
        }
    }

    pub fn is_repair(&self) -> bool {
        self.has_mistakes() || matches!(self.approach, Approach::Faces { mistakes: Mistakes::Slips, .. })
    }

    /// Whether it supposes more than slips of the pen.
    pub fn has_mistakes(&self) -> bool {
        matches!(self.approach, Approach::Faces { mistakes: Mistakes::Any(_), .. } | Approach::WithoutView(_))
    }

    /// Whether the views may omit edges that they would show if they were complete.
    pub fn is_sparse(&self) -> bool {
        self.omits_some_hidden
            || matches!(&self.approach, Approach::Faces { lines, .. } if lines.leniency.sparse_sections)
    }

    /// Whether it need not be tried once a solid with this score is a result. A repair that lacks a feature whose
    /// hidden lines were omitted has to belie the lines that show it.
    pub fn yields_to(&self, score: &Score) -> bool {
        self.is_last_resort || self.omits_some_hidden && score.excused == 0 && !score.belies_a_visible_line()
    }

    pub fn is_pictured(&self) -> bool {
        matches!(self.approach, Approach::Cells(Plan { pictorial: Some(_), .. }))
    }

    /// Whether it takes the likeliest reading at its word, with the surest surfaces.
    pub fn is_plainest(&self) -> bool {
        let Approach::Faces { lines, mistakes: Mistakes::None } = &self.approach else { return false };
        let is_surest = lines.leniency.support == Support::Confirmed;
        self.reading.0 == 0 && !self.is_sparse() && is_surest && lines.tried.is_none() && lines.stand_ins.is_empty()
    }

    /// No solid that it gives can cost less.
    pub fn least_cost(&self) -> u64 {
        self.cost + MISTAKE * u64::from(self.has_mistakes()) + EVIDENT_OMISSION * u64::from(self.omits_some_hidden)
    }

    /// What a solid costs in all. `None` if it is not what the hypothesis was about.
    pub fn cost_of(&self, fits: &Fits, score: &Score) -> Option<u64> {
        // With mistakes as well, some solid would fit almost any sheet.
        let is_too_free = self.omits_some_hidden && !score.only_omits();
        if is_too_free || self.most_faces.is_some_and(|most| fits.best[0].solid.faces.len() > most) {
            return None;
        }
        let cost = self.cost + score.cost.max(if self.omits_some_hidden { EVIDENT_OMISSION } else { 0 });
        match self.approach {
            Approach::Cells(_) => {
                Some(cost + CARVED_SLIP * score.slip_count() + if fits.is_hurried { HURRIED } else { 0 })
            }
            Approach::Faces { mistakes: Mistakes::None, .. } => Some(cost),
            Approach::WithoutView(_) => Some(cost.max(self.least_cost())),
            Approach::Faces { mistakes: Mistakes::Any(_), .. } => {
                let count = fits.changes.count.saturating_sub(score.excused as u64);
                Some(cost.max(self.cost + MISTAKE * (count.max(1) + score.unmet_count())))
            }
            Approach::Faces { mistakes: Mistakes::Slips, .. } => {
                // The faces that are saved make up for the slips.
                let cost = if self.most_faces.is_some() { self.cost } else { cost };
                (fits.changes.count <= MAX_SLIPS && score.has_only_slips()).then_some(cost)
            }
        }
    }

    /// `None` if there is nothing to try, or nothing that could cost less than `bound`.
    pub fn attempt(&self, reading: &Reading, bound: u64, goal: &Goal) -> Option<Attempt> {
        if !self.omits_some_hidden {
            return self.attempt_at(&reading.drawing, reading, bound, goal);
        }
        let attempt = self.attempt_at(&repair::with_some_omitted(&reading.drawing), reading, bound, goal)?;
        Some(Attempt { as_drawn: Some(reading.drawing.clone()), ..attempt })
    }

    fn attempt_at(&self, given: &Drawing, reading: &Reading, bound: u64, goal: &Goal) -> Option<Attempt> {
        let (lines, mistakes) = match &self.approach {
            Approach::Cells(plan) => {
                return Some(Attempt::new(given.clone(), Way::Cells(plan.clone())));
            }
            Approach::WithoutView(view) => {
                let drawing = as_if_drawn(&reading.drawing).unwrap_or(reading.drawing.clone());
                let mut others = drawing.clone();
                others.views.remove(*view);
                return Some(Attempt::new(drawing, Way::OtherViews(Box::new(others))));
            }
            Approach::Faces { lines, mistakes } => (lines, mistakes),
        };
        let (drawing, source, terms) = match mistakes {
            Mistakes::None => {
                let (drawing, source) = lines.hidden.understood(freed(given, &lines.stand_ins))?;
                (
                    drawing,
                    source,
                    Terms { tried: lines.tried, projection: lines.projection, ..Terms::literal(lines.leniency) },
                )
            }
            Mistakes::Slips if self.most_faces.is_some() => {
                slips(freed(&reading.drawing, &lines.stand_ins), Leniency::default())
            }
            Mistakes::Slips => {
                let (clues, stand_ins) = reading.nearest.as_ref()?;
                let slip = SLIP * reading.drawing.extent().size().norm();
                repair::may_be_slips(&reading.drawing, &clues.unexplained, slip)
                    .then(|| slips(freed(&reading.drawing, stand_ins), clues.leniency))?
            }
            Mistakes::Any(mending) => {
                let (clues, stand_ins) = reading.nearest.as_ref().filter(|_| goal.repair)?;
                mending.attempt(
                    freed(&reading.drawing, stand_ins),
                    lines.hidden,
                    clues,
                    (bound - self.cost) / MISTAKE,
                )?
            }
        };
        Some(Attempt::new(drawing, Way::Faces(Box::new(source), terms)))
    }
}

impl HiddenLines {
    /// The drawing as it is understood, and the one that candidates are taken from. `None` if the
    /// assumption makes no difference.
    fn understood(self, drawing: Drawing) -> Option<(Drawing, Drawing)> {
        match self {
            Self::NoneToDraw => as_if_drawn(&drawing).map(|full| (full.clone(), full)),
            Self::BoresOmitted => {
                let source = as_if_drawn(&with_implied_circles(&drawing))?;
                (source.stroke_count() > drawing.stroke_count()).then_some((drawing, source))
            }
            Self::AnyOmitted => {
                let source = with_implied_circles(&drawing);
                Some((drawing, source))
            }
            Self::DrawnSolid => repair::as_wireframe(&drawing).map(|full| (full.clone(), full)),
        }
    }
}

fn slips(drawing: Drawing, leniency: Leniency) -> (Drawing, Drawing, Terms) {
    let (full, slip) = (as_if_drawn(&drawing).unwrap_or(drawing.clone()), SLIP * drawing.extent().size().norm());
    // With a section, views that rule no edge out leave too many candidates.
    let source = with_implied_circles(if drawing.has_section() { &full } else { &drawing });
    (full, source, Terms { max_faults: MAX_SLIPS, slip: Some(slip), ..Terms::literal(leniency) })
}

/// The drawing with these strokes taken as free curves.
fn freed(drawing: &Drawing, stand_ins: &[StrokeId]) -> Drawing {
    let mut drawing = drawing.clone();
    for &StrokeId { view, stroke } in stand_ins {
        let curve = &mut drawing.views[view].strokes[stroke].curve;
        *curve = Curve2::Free((0..=16).map(|i| curve.point(f64::from(i) / 16.0)).collect());
    }
    drawing
}

impl fmt::Display for Hypothesis {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "reading {} at cost {}, ", self.reading.0, self.cost)?;
        write!(out, "{}", if self.is_sparse() { "with sparse views, " } else { "" })?;
        match &self.approach {
            Approach::Cells(Plan { projection, manner, pictorial }) => {
                let witness = if pictorial.is_some() { ", with the pictorial view" } else { "" };
                write!(out, "by cells in {projection:?} angle, {manner:?}{witness}")
            }
            Approach::WithoutView(view) => write!(out, "by faces without view {view}"),
            Approach::Faces { lines, mistakes } => {
                write!(
                    out,
                    "by faces with {:?}, {:?}, {} stand-ins",
                    lines.hidden,
                    lines.leniency.support,
                    lines.stand_ins.len()
                )?;
                match mistakes {
                    Mistakes::None => Ok(()),
                    Mistakes::Slips => write!(out, " and slips"),
                    Mistakes::Any(mending) => write!(out, " and mistakes, proposing {:?}", mending.proposed),
                }
            }
        }
    }
}
