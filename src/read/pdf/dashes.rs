//! Dashed lines that are plotted dash by dash. Those follow each other in the file, which also joins the dashes
//! of an arc, each too short to show its circle.

use super::chords::{self, Chords};
use super::pieces::{Form, Run};
use super::recorder::Stroke;
use crate::geom::{Box2, Curve2, Index2, Map, Point2, Vec2, prelude::*};
use crate::read::document::Pen;
use std::ops::Range;

/// In millimetres. ISO 128-20 gives a gap three widths of the line, and some programs a few times that.
const GAPS: Range<f64> = 0.2..4.0;
/// In radians: how far the way turns between a dash and a gap on a small circle.
const SHARPEST_TURN: f64 = 0.6;
/// Programs stretch the pattern to fit each edge, so a gap or a dash may be this many times the usual one.
const STRETCH: f64 = 1.6;
/// The long dashes of a chain line are at least this many times its short ones.
const CHAIN: f64 = 2.2;
/// In gaps. ISO 128-2 has 4; longer strokes are edges that are broken where they run into others.
const LONGEST_DASH: f64 = 16.0;
/// A pen whose dashed lines make up this share of what it draws is kept for them.
const MOSTLY: f64 = 0.6;

/// Strokes that draw one dashed line.
pub struct Dashed {
    pub strokes: Range<usize>,
    pub is_chain: bool,
    gap: f64,
}

/// The usual lengths in the hidden lines of a pen.
#[derive(Clone, Copy)]
struct Habit {
    dash: f64,
    gap: f64,
}

struct Finder<'a> {
    strokes: &'a [Stroke],
    outlines: Vec<Curve2>,
    index: Index2,
    grain: f64,
}

/// In the order of the strokes.
pub fn find(strokes: &[Stroke], pens: &[Pen], grain: f64) -> Vec<Dashed> {
    let outlines = Vec::from_iter(strokes.iter().map(|stroke| Curve2::Free(stroke.trace.points())));
    let finder = Finder { strokes, index: Index2::new(outlines.iter().map(Curve2::bounds)), outlines, grain };
    let is_plain = |i: usize| pens[strokes[i].pen].pattern.is_empty();
    let gaps = Vec::from_iter((1..strokes.len()).map(|i| finder.gap_before(i).filter(|_| is_plain(i))));
    let is_alike =
        |a: &Option<f64>, b: &Option<f64>| a.zip(*b).is_some_and(|(a, b)| (a - b).abs() <= 0.1 * a + 3.0 * grain);
    let (mut rows, mut next, mut free) = (Vec::new(), 0, 0);
    for alike in gaps.chunk_by(is_alike) {
        let row = next.max(free)..next + alike.len() + 1;
        next += alike.len();
        if let Some(dashed) = alike[0].filter(|_| row.len() > 1).and_then(|gap| finder.dashed(row, gap)) {
            free = dashed.strokes.end;
            rows.push(dashed);
        }
    }
    let habits = finder.habits(&rows);
    // Where the pattern starts again at a corner, a hidden line has a short dash too.
    let mut hidden_lead: Map<usize, isize> = Map::default();
    for row in rows.iter().filter(|row| row.strokes.len() > 2) {
        *hidden_lead.entry(strokes[row.strokes.start].pen).or_default() += if row.is_chain { -1 } else { 1 };
    }
    for row in &mut rows {
        let pen = strokes[row.strokes.start].pen;
        let habit = habits.get(&pen).filter(|_| hidden_lead[&pen] > 0);
        row.is_chain &= habit.is_none_or(|habit| row.strokes.clone().any(|i| finder.length(i) > STRETCH * habit.dash));
    }
    // Two pieces in line may be a dimension line, or two edges.
    rows.retain(|row| {
        row.strokes.len() > 2
            || habits.get(&strokes[row.strokes.start].pen).is_some_and(|habit| finder.follows(row, *habit))
    });
    rows.extend(finder.lone_dashes(&rows, &habits));
    rows.sort_by_key(|row| row.strokes.start);
    rows.dedup_by(|next, row| finder.takes_on(row, next));
    rows
}

impl Finder<'_> {
    fn length(&self, stroke: usize) -> f64 {
        self.outlines[stroke].length()
    }

    /// The gap, if a stroke carries on the one before it.
    fn gap_before(&self, next: usize) -> Option<f64> {
        let (before, after) = (&self.outlines[next - 1], &self.outlines[next]);
        let gap = after.point(0.0) - before.point(1.0);
        let turn =
            |way: Vec2, length: f64| way.angle_to(gap).abs() - self.grain * (length.recip() + gap.norm().recip());
        let goes_on = || {
            turn(before.direction(1.0), before.length()).max(turn(after.direction(0.0), after.length()))
                <= SHARPEST_TURN
        };
        (self.strokes[next - 1].pen == self.strokes[next].pen && GAPS.contains(&gap.norm()) && goes_on())
            .then(|| gap.norm())
    }

    /// Whether no line meets this end of a stroke, but one that runs along it.
    fn is_open(&self, stroke: usize, side: f64) -> bool {
        let (end, way, reach) =
            (self.outlines[stroke].point(side), self.outlines[stroke].direction(side), 1.5 * self.grain);
        self.index.overlapping(Box2::around([end]).grown(reach)).filter(|&other| other != stroke).all(|other| {
            let (at, distance) = self.outlines[other].nearest(end);
            distance > reach || self.outlines[other].direction(at).perp(&way).abs() < 0.1
        })
    }

    /// Hatch lines and the tips of teeth stand in rows too, but they end on other lines.
    fn dashed(&self, strokes: Range<usize>, gap: f64) -> Option<Dashed> {
        let open =
            strokes.clone().skip(1).map(|i| usize::from(self.is_open(i - 1, 1.0)) + usize::from(self.is_open(i, 0.0)));
        let longest = strokes.clone().map(|i| self.length(i)).fold(0.0, f64::max);
        let shortest = (strokes.start + 1..strokes.end - 1).map(|i| self.length(i)).fold(f64::INFINITY, f64::min);
        let is_chain = longest > CHAIN * shortest;
        let fits_gap = gap < 1.2 * longest && (is_chain || longest <= LONGEST_DASH * gap);
        (open.sum::<usize>() >= strokes.len() && fits_gap).then_some(Dashed { strokes, is_chain, gap })
    }

    fn habits(&self, rows: &[Dashed]) -> Map<usize, Habit> {
        let mut all: Map<usize, Vec<Habit>> = Map::default();
        for row in rows.iter().filter(|row| row.strokes.len() > 2 && !row.is_chain) {
            let habit = Habit { dash: self.length(row.strokes.start + 1), gap: row.gap };
            all.entry(self.strokes[row.strokes.start].pen).or_default().push(habit);
        }
        let median = |(pen, mut habits): (usize, Vec<Habit>)| {
            habits.sort_by(|a, b| a.dash.total_cmp(&b.dash));
            (pen, habits[habits.len() / 2])
        };
        all.into_iter().map(median).collect()
    }

    fn follows(&self, row: &Dashed, habit: Habit) -> bool {
        (habit.gap / STRETCH / STRETCH..habit.gap * STRETCH).contains(&row.gap)
            && row.strokes.clone().all(|i| self.length(i) < STRETCH * habit.dash)
    }

    /// Adds the next row to one that it carries on. The gap changes where the pattern is stretched to fit a fillet.
    fn takes_on(&self, row: &mut Dashed, next: &Dashed) -> bool {
        let first = next.strokes.start;
        let is_sequel = row.strokes.end == first
            && !(row.is_chain || next.is_chain)
            && self.gap_before(first).is_some_and(|gap| gap <= STRETCH * row.gap.max(next.gap))
            && self.is_open(first - 1, 1.0)
            && self.is_open(first, 0.0);
        if is_sequel {
            (row.strokes.end, row.gap) = (next.strokes.end, row.gap.max(next.gap));
        }
        is_sequel
    }

    /// A hidden line too short for two dashes is known only by its pen.
    fn lone_dashes(&self, rows: &[Dashed], habits: &Map<usize, Habit>) -> Vec<Dashed> {
        let mut in_row = vec![false; self.strokes.len()];
        rows.iter().for_each(|row| in_row[row.strokes.clone()].fill(true));
        let mut lone = Vec::new();
        for (&pen, habit) in habits {
            let own = (0..self.strokes.len()).filter(|&i| self.strokes[i].pen == pen);
            let (dashes, others): (Vec<usize>, Vec<usize>) = own.partition(|&i| in_row[i]);
            let (short, long): (Vec<usize>, Vec<usize>) =
                others.into_iter().partition(|&i| self.length(i) < STRETCH * habit.dash);
            let [dashes, long] = [dashes, long].map(|strokes| strokes.into_iter().map(|i| self.length(i)).sum::<f64>());
            if dashes >= MOSTLY * (dashes + long) {
                lone.extend(short.into_iter().map(|i| Dashed { strokes: i..i + 1, is_chain: false, gap: habit.gap }));
            }
        }
        lone
    }
}

impl Dashed {
    /// The pen that would draw it whole. Its pattern only tells the kind of line.
    pub fn pen(&self, plain: &Pen) -> Pen {
        let pattern = if self.is_chain { vec![12.0, -1.5, 1.5, -1.5] } else { vec![3.0, -1.0] };
        Pen { pattern, ..plain.clone() }
    }

    /// How far it may stop short of its true end, where that fell in a gap.
    pub fn shortfall(&self) -> f64 {
        if self.is_chain { 0.0 } else { 1.1 * self.gap }
    }

    pub fn curves(&self, strokes: &[Stroke], grain: f64) -> Vec<Curve2> {
        let (mut points, mut gaps) = (Vec::new(), Vec::new());
        for stroke in &strokes[self.strokes.clone()] {
            points.extend(stroke.trace.points());
            gaps.push(points.len() - 1);
        }
        let run = Run { points: &points, grain };
        // A gap that is a piece by itself cuts a corner.
        let pieces = chords::pieces(&run, Chords::Dashes).into_iter();
        let drawn = pieces.filter(|piece| piece.chords.len() > 1 || gaps.binary_search(&piece.chords.start).is_err());
        let curve = |piece: super::pieces::Piece| match piece.form {
            Form::Arc(circle) => circle.arc_along(run.along(&piece.chords), STRETCH * self.gap),
            _ => run.curve(&piece),
        };
        drawn.map(curve).collect()
    }
}

/// Leads each open end on to the nearest line within its curve's shortfall, which may have to be led on too.
pub fn lead_on(curves: &mut [(Curve2, f64)], is_edge: impl Fn(usize) -> bool, grain: f64) {
    let longer = Vec::from_iter(curves.iter().map(|(curve, shortfall)| lengthened(curve, [*shortfall; 2])));
    let index =
        Index2::new(longer.iter().enumerate().map(|(i, curve)| if is_edge(i) { curve.bounds() } else { Box2::EMPTY }));
    let dashed_ends = Vec::from_iter(curves.iter().map(|(curve, shortfall)| (*shortfall > 0.0).then(|| curve.ends())));
    for (i, (curve, shortfall)) in curves.iter_mut().enumerate().filter(|(_, (_, shortfall))| *shortfall > 0.0) {
        let growth = |side: f64| {
            let (end, outward) = (curve.point(side), curve.direction(side) * (2.0 * side - 1.0));
            let others = || index.overlapping(Box2::around([end]).grown(*shortfall)).filter(|&j| j != i);
            let nearest = |points: &mut dyn Iterator<Item = Point2>| {
                let ahead = points.filter(|p| p.distance(end) <= *shortfall).map(|p| (p - end).dot(&outward));
                ahead.filter(|ahead| *ahead > -1.5 * grain).reduce(f64::min)
            };
            // One edge may be plotted as two rows of dashes, with a gap between them.
            let sequel = || {
                let ends = others().filter_map(|j| dashed_ends[j]).flatten();
                nearest(&mut ends.filter(|&p| longer[i].distance(p) <= 1.5 * grain))
            };
            nearest(&mut others().flat_map(|j| meetings(&longer[i], &longer[j], grain))).or_else(sequel).unwrap_or(0.0)
        };
        *curve = lengthened(curve, [growth(0.0), growth(1.0)]);
    }
}

/// Where another curve crosses this one, or touches it. One that runs along it does neither.
fn meetings(own: &Curve2, other: &Curve2, grain: f64) -> Vec<Point2> {
    let mut points =
        Vec::from_iter(own.crossings(other, 1.5 * grain).into_iter().map(|t| (own.point(t), own.direction(t))));
    let is_along = |(p, way): &(Point2, Vec2)| other.direction(other.nearest(*p).0).perp(way).abs() < 0.1;
    if std::mem::discriminant(own) == std::mem::discriminant(other) {
        points.retain(|meeting| !is_along(meeting));
    }
    points.into_iter().map(|(p, _)| p).collect()
}

fn lengthened(curve: &Curve2, [before, after]: [f64; 2]) -> Curve2 {
    let length = curve.length();
    match curve {
        Curve2::Arc { radius, .. } if length + before + after >= std::f64::consts::TAU * radius - 1e-9 => curve.clone(),
        Curve2::Free(_) => curve.clone(),
        _ if length + before + after <= 0.0 => curve.clone(),
        _ => curve.part(-before / length, 1.0 + after / length),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_of_dashes_is_led_on_to_its_sequel_within_a_gap() {
        let end_of_first = |start: f64| {
            let mut curves =
                [(0.0, 5.0), (start, 20.0)].map(|(a, b)| (Curve2::Line([a, 0.0].into(), [b, 0.0].into()), 1.1));
            lead_on(&mut curves, |_| true, 0.01);
            curves[0].0.point(1.0).x.round()
        };
        assert_eq!([6.0, 8.0].map(end_of_first), [6.0, 5.0]);
    }
}
