//! Hidden lines and centre lines that were exploded into their dashes.

use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Index2, Map, Point2, UnionFind, prelude::*};
use crate::sheet::plane::{self, along, same_carrier, stretch};
use std::f64::consts::TAU;

/// No dash takes more of the sheet than this.
const LONGEST_DASH: f64 = 0.12;

/// How far the dashes of one line stray from it: in slacks where a program drew them, and in the width of a
/// touch where a hand did.
const CARRIER_PLAY: f64 = 3.0;
const HAND_PLAY: f64 = 2.0;
/// So many lines that were dashed by hand are a habit.
const HABIT: usize = 4;

/// Pieces in order along one line or circle.
struct Row {
    base: Curve2,
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy)]
struct Piece {
    mark: usize,
    from: f64,
    to: f64,
}

impl Row {
    /// The pieces' own ends, which may lie beside the row's line.
    fn ends_at_gap(&self, linework: &Linework, [before, after]: [Piece; 2]) -> [Point2; 2] {
        let [from, to] = along(&self.base, [before.to, after.from]).ends();
        [(before, from), (after, to)].map(|(piece, near)| {
            let [a, b] = linework.marks[piece.mark].curve.ends();
            if a.distance(near) < b.distance(near) { a } else { b }
        })
    }
}

impl Piece {
    fn length(self) -> f64 {
        self.to - self.from
    }
}

/// What the plainly dashed lines of a pen look like, by which its doubtful ones are judged.
#[derive(Default)]
struct Habit {
    gaps: Vec<f64>,
    /// Gap over dash.
    ratios: Vec<f64>,
    dashes: usize,
}

pub fn join(linework: &mut Linework) {
    let edges = linework.index(Mark::is_edge);
    let rows = rows(linework, CARRIER_PLAY * linework.slack);
    let mut habits: Map<usize, Habit> = Map::default();
    let mut joined: Vec<Vec<bool>> = rows.iter().map(|row| even_gaps(linework, &edges, row, &mut habits)).collect();
    let usual = |values: &[f64]| plane::quantile(values.to_vec(), 0.5).unwrap_or(0.0);
    let norms: Map<usize, (f64, f64)> =
        habits.iter().map(|(&pen, habit)| (pen, (usual(&habit.gaps), usual(&habit.ratios)))).collect();
    let mut lines = Vec::new();
    for (row, joined) in rows.iter().zip(&mut joined) {
        let first = &linework.marks[row.pieces[0].mark];
        for (i, pair) in row.pieces.windows(2).enumerate() {
            let (gap, [a, b]) = (pair[1].from - pair[0].to, [pair[0].length(), pair[1].length()]);
            let alike = |x: f64, y: f64| (x - y).abs() <= 0.03 * y + 2.0 * linework.slack;
            joined[i] |= match norms.get(&first.pen) {
                Some(&(usual_gap, ratio)) => {
                    let habitual = alike(a, b) && alike(gap, ratio * a) && gap < 2.5 * usual_gap
                        || alike(gap, usual_gap) && gap < a.max(b);
                    habitual && (first.role == Role::Hidden && alike(a, b) || open_ends(linework, &edges, row, i) > 0)
                }
                None => {
                    first.role == Role::Hidden
                        && alike(a, b)
                        && gap < 0.6 * a
                        && open_ends(linework, &edges, row, i) == 2
                }
            };
        }
        let mut start = 0;
        for end in (0..row.pieces.len()).filter(|&end| joined.get(end) != Some(&true)) {
            if end > start {
                lines.push(line(linework, row, &row.pieces[start..=end]));
            }
            start = end + 1;
        }
    }
    let hidden_pens = hidden_pens(linework, &lines, &habits);
    linework.replace(lines);
    // A hidden line too short for two dashes is one plain piece, known only by its pen.
    linework
        .assign(linework.select(|mark| mark.role == Role::Visible && hidden_pens.contains(&mark.pen)), Role::Hidden);
    join_hand_made(linework);
}

/// The continuous pieces of one pen that follow each other with gaps no longer than themselves.
fn rows(linework: &Linework, play: f64) -> Vec<Row> {
    let is_piece = |mark: &Mark| {
        let plain = linework.document.pens[mark.pen].pattern.is_empty() && !matches!(mark.curve, Curve2::Free(_));
        plain && mark.is_edge() && !plane::is_circle(&mark.curve) && mark.curve.length() < LONGEST_DASH * linework.span
    };
    let (pieces, index) = (linework.select(is_piece), linework.index(is_piece));
    let mut sets = UnionFind::new(linework.marks.len());
    for &i in &pieces {
        let (own, reach) = (&linework.marks[i], 1.2 * linework.marks[i].curve.length());
        for (side, end) in own.curve.ends().into_iter().enumerate() {
            let ahead = end + own.curve.direction(side as f64) * reach * if side == 0 { -1.0 } else { 1.0 };
            let margin = if plane::is_line(&own.curve) { play + linework.slack } else { reach };
            for j in index.overlapping(crate::geom::Box2::around([end, ahead]).grown(margin)) {
                let other = &linework.marks[j];
                if other.pen == own.pen && same_carrier(&own.curve, &other.curve, play) {
                    sets.join(i, j);
                }
            }
        }
    }
    sets.groups(pieces).into_iter().filter(|group| group.len() > 1).map(|group| row(linework, &group)).collect()
}

fn row(linework: &Linework, group: &[usize]) -> Row {
    let curve = |i: usize| &linework.marks[i].curve;
    let mut base = curve(group[0]).clone();
    if plane::is_line(&base) {
        // The outermost ends give a truer direction than one dash does.
        let way = base.direction(0.0);
        let mut ends: Vec<_> = group.iter().flat_map(|&i| curve(i).ends()).collect();
        ends.sort_by(|a, b| a.coords.dot(&way).total_cmp(&b.coords.dot(&way)));
        base = Curve2::Line(ends[0], ends[ends.len() - 1]);
    }
    let piece = |&mark: &usize| {
        let [from, to] = stretch(&base, curve(mark));
        Piece { mark, from, to }
    };
    let mut pieces: Vec<Piece> = group.iter().map(piece).collect();
    pieces.sort_by(|a, b| a.from.total_cmp(&b.from));
    if let Curve2::Arc { radius, .. } = base {
        // Start after the widest gap, which is where an arc is open.
        let gap = |i: usize| {
            (pieces[i].from - pieces[(i + pieces.len() - 1) % pieces.len()].to + linework.slack)
                .rem_euclid(TAU * radius)
        };
        let first = (0..pieces.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        for piece in &mut pieces[..first] {
            (piece.from, piece.to) = (piece.from + TAU * radius, piece.to + TAU * radius);
        }
        pieces.rotate_left(first);
    }
    Row { base, pieces }
}

/// How many of the two ends at a gap meet no other line. The tips of teeth or fins stand in a row
/// too, but each end of theirs is a corner.
fn open_ends(linework: &Linework, edges: &Index2, row: &Row, gap: usize) -> usize {
    let (before, after) = (row.pieces[gap], row.pieces[gap + 1]);
    let reach = ((after.from - before.to) / 20.0).max(2.0 * linework.slack);
    let open = |end| {
        let mut near = linework.near(edges, end, reach).map(|j| &linework.marks[j]);
        near.all(|other| same_carrier(&row.base, &other.curve, 3.0 * linework.slack))
    };
    row.ends_at_gap(linework, [before, after]).into_iter().filter(|&end| open(end)).count()
}

/// Which gaps of a row belong to a run of equal ones between open ends.
fn even_gaps(linework: &Linework, edges: &Index2, row: &Row, habits: &mut Map<usize, Habit>) -> Vec<bool> {
    let gaps: Vec<f64> = row.pieces.windows(2).map(|pair| pair[1].from - pair[0].to).collect();
    let mut joined = vec![false; gaps.len()];
    for run in plane::runs(&gaps, |a, b| (a - b).abs() <= 0.02 * a + 3.0 * linework.slack) {
        let (pieces, gap) = (&row.pieces[run.start..=run.end], gaps[run.start]);
        let dash = pieces.iter().map(|piece| piece.length()).fold(0.0, f64::max);
        let fine = run.len() >= 2 && gap > 4.0 * linework.slack && gap < 1.2 * dash;
        if fine && run.clone().map(|i| open_ends(linework, edges, row, i)).sum::<usize>() > run.len() {
            joined[run].fill(true);
            let habit = habits.entry(linework.marks[pieces[0].mark].pen).or_default();
            habit.gaps.push(gap);
            habit.ratios.push(gap / pieces[1].length());
            habit.dashes += pieces.len();
        }
    }
    joined
}

/// Dashes that are drawn one by one are uneven. Two or more gaps in a row, each shorter than the dashes beside
/// it and with nothing at its ends, still tell them. Where that is the drafter's habit, so does one such gap.
fn join_hand_made(linework: &mut Linework) {
    let (edges, play, mut lines) = (linework.index(Mark::is_edge), HAND_PLAY * linework.touch(), Vec::new());
    let (mut usual_gaps, mut pairs) = (Vec::new(), Vec::new());
    let gap_of = |pieces: &[Piece]| pieces[1].from - pieces[0].to;
    for row in rows(linework, play) {
        let is_open = |at: Point2| {
            linework
                .near(&edges, at, linework.touch())
                .all(|i| same_carrier(&row.base, &linework.marks[i].curve, 2.0 * play))
        };
        let open_ends = |pair: &[Piece]| {
            let gap = gap_of(pair);
            let fits = gap > play && gap < pair[0].length().max(pair[1].length());
            row.ends_at_gap(linework, [pair[0], pair[1]]).into_iter().filter(|&end| fits && is_open(end)).count()
        };
        let gaps: Vec<usize> = row.pieces.windows(2).map(open_ends).collect();
        // A dash may end on a line that it crosses, but most do not.
        let mostly_open =
            |gaps: &[usize]| gaps.len() >= 2 && 2 * gaps.iter().filter(|&&open| open == 2).count() >= gaps.len();
        let runs = plane::runs(&gaps, |a, b| (*a > 0) == (*b > 0)).filter(|run| mostly_open(&gaps[run.clone()]));
        let runs = runs.map(|run| &row.pieces[run.start..=run.end]);
        // Edges that run out on round faces have open ends too, and stand in a row from view to view.
        let are_edges = |pieces: &[Piece]| {
            2 * pieces.iter().filter(|piece| bears_an_end(linework, &edges, piece.mark)).count() > pieces.len()
        };
        for pieces in runs.filter(|pieces| !are_edges(pieces)) {
            usual_gaps.push(gap_of(pieces));
            lines.push(line(linework, &row, pieces));
        }
        let lone_gaps = plane::runs(&gaps, |a, b| (*a > 0) == (*b > 0)).filter(|run| gaps[run.clone()] == [2]);
        let lone_pairs = lone_gaps.map(|run| &row.pieces[run.start..=run.end]).filter(|pair| !are_edges(pair));
        pairs.extend(lone_pairs.map(|pair| (gap_of(pair), line(linework, &row, pair))));
    }
    if usual_gaps.len() >= HABIT {
        let widest = usual_gaps.into_iter().fold(0.0, f64::max);
        lines.extend(pairs.into_iter().filter(|(gap, _)| *gap <= widest).map(|(_, line)| line));
    }
    linework.replace(lines);
}

/// Whether another line ends on the mark, away from its own ends.
fn bears_an_end(linework: &Linework, edges: &Index2, mark: usize) -> bool {
    let (own, touch) = (&linework.marks[mark].curve, linework.touch());
    let others = edges.overlapping(own.bounds().grown(touch)).map(|other| &linework.marks[other].curve);
    let mut ends = others.filter(|other| !same_carrier(own, other, touch)).flat_map(plane::loose_ends);
    ends.any(|end| own.distance(end) <= touch && own.ends().iter().all(|tip| (tip - end).norm() > touch))
}

fn line(linework: &Linework, row: &Row, pieces: &[Piece]) -> (Vec<usize>, Curve2, Role) {
    let (first, last) = (pieces[0], pieces[pieces.len() - 1]);
    let lengths = |pieces: &[Piece]| pieces.iter().map(|piece| piece.length()).collect::<Vec<f64>>();
    let shortest_inner = lengths(&pieces[1..pieces.len() - 1]).into_iter().fold(f64::INFINITY, f64::min);
    let dotted = lengths(pieces).into_iter().any(|length| length > 2.2 * shortest_inner);
    let role = if dotted && linework.marks[first.mark].role == Role::Visible { Role::Centre } else { Role::Hidden };
    let curve = match row.base {
        Curve2::Arc { center, radius, .. }
            if TAU * radius - (last.to - first.from) < 1.6 * (pieces[1].from - first.to) =>
        {
            Curve2::circle(center, radius)
        }
        _ => along(&row.base, [first.from, last.to]),
    };
    (pieces.iter().map(|piece| piece.mark).collect(), curve, role)
}

/// The pens that draw dashes and no straight line much longer than one.
fn hidden_pens(linework: &Linework, lines: &[(Vec<usize>, Curve2, Role)], habits: &Map<usize, Habit>) -> Vec<usize> {
    let mut longest_dash: Map<usize, f64> = Map::default();
    for &mark in lines.iter().filter(|(_, _, role)| *role == Role::Hidden).flat_map(|(members, ..)| members) {
        let longest = longest_dash.entry(linework.marks[mark].pen).or_default();
        *longest = longest.max(linework.marks[mark].curve.length());
    }
    for mark in linework.marks.iter().filter(|mark| mark.is_edge() && plane::is_line(&mark.curve)) {
        if longest_dash.get(&mark.pen).is_some_and(|dash| mark.curve.length() > 3.0 * dash) {
            longest_dash.remove(&mark.pen);
        }
    }
    longest_dash.into_keys().filter(|pen| habits.get(pen).is_some_and(|habit| habit.dashes >= 6)).collect()
}
