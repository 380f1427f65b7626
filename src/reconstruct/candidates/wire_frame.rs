//! Candidate vertices and edges: the carriers, cut wherever they meet.

use super::carriers::Carrier;
use crate::effort::Effort;
use crate::geom::{Box3, Curve, Index3, Map, Point3, Span, Surface, Vec3, intervals, prelude::*};

pub struct WireFrame {
    pub vertices: Vec<Point3>,
    pub edges: Vec<Wire>,
}

/// A candidate edge.
pub struct Wire {
    pub span: Span,
    pub carrier: usize,
    pub vertices: [usize; 2],
    /// Those whose faces it may bound.
    pub surfaces: Vec<usize>,
    /// Whether it must split a surface even where no other meets it.
    pub is_seam: bool,
}

/// Curves that cross at a smaller sine than this fix their common point poorly.
const SHALLOW: f64 = 0.1;
/// So do those that pass each other at more than this share of the tolerance.
const NEAR_MISS: f64 = 0.05;

/// A run of one carrier, with the vertices found on it so far.
struct Run {
    span: Span,
    carrier: usize,
    closed: bool,
    stops: Vec<(f64, usize)>,
}

impl WireFrame {
    /// `None` if there are more than `most` vertices, or the effort runs out.
    pub fn new(carriers: &[Carrier], surfaces: &[Surface], same: f64, most: usize, effort: &Effort) -> Option<Self> {
        let runs: Vec<Run> = carriers.iter().enumerate().flat_map(|(i, carrier)| runs_of(i, carrier, same)).collect();
        let boxes: Vec<Box3> = runs.iter().map(|run| run.span.bounds().grown(same)).collect();
        let mut junctions = Junctions {
            index: Index3::new(boxes.iter().copied()),
            runs,
            vertices: Vec::new(),
            cells: Map::default(),
            same,
        };
        // The surest crossings place the vertices, and the others then join them.
        let (mut shallow, mut near_misses) = (Vec::new(), Vec::new());
        for (i, &bounds) in boxes.iter().enumerate() {
            let others: Vec<usize> = junctions.index.overlapping(bounds).filter(|&j| j > i).collect();
            effort.spend(1 + others.len() / 5);
            for j in others {
                let (a, b) = (&junctions.runs[i], &junctions.runs[j]);
                if a.carrier == b.carrier || junctions.lines_have_met(a, b, bounds.intersection(boxes[j])) {
                    continue;
                }
                effort.spend(if a.span.is_traced() || b.span.is_traced() { 15 } else { 0 });
                for p in a.span.common_points(&b.span, same) {
                    let [(u, a), (v, b)] = [i, j].map(|run| {
                        let span = &junctions.runs[run].span;
                        let t = span.nearest(p).0;
                        (span.curve.velocity(t).normalize_or_zero(), span.curve.point(t))
                    });
                    match u.cross(&v).norm() {
                        sine if sine < SHALLOW => shallow.push((sine, p, [i, j])),
                        _ if a.distance(b) > NEAR_MISS * same => near_misses.push((p, [i, j])),
                        _ => junctions.add(p, [i, j]),
                    }
                }
            }
            if i % 16 == 0 && (junctions.vertices.len() > most || effort.is_exhausted()) {
                return None;
            }
        }
        near_misses.into_iter().for_each(|(p, pair)| junctions.add(p, pair));
        shallow.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, p, pair) in shallow {
            if !junctions.already_touch(p, pair) {
                junctions.add(p, pair);
            }
        }
        let edges = junctions.runs.into_iter().flat_map(|run| cut(run, carriers, surfaces, same)).collect();
        Some(Self { vertices: junctions.vertices, edges: merge_twins(edges, same) })
    }
}

fn runs_of(index: usize, carrier: &Carrier, same: f64) -> Vec<Run> {
    let speed = carrier.curve.velocity(0.0).norm();
    let mut ranges = intervals::union(carrier.claims.iter().map(|claim| claim.range).collect(), same / speed);
    let (mut closed, last) = (false, ranges.len() - 1);
    if let Some(period) =
        carrier.curve.period().filter(|period| ranges[last][1] + same / speed >= ranges[0][0] + period)
    {
        closed = last == 0;
        ranges[last][1] = if closed { ranges[0][0] } else { ranges[0][1] } + period;
        ranges.drain(..usize::from(!closed));
    }
    let run =
        |range| Run { span: Span { curve: carrier.curve.clone(), range }, carrier: index, closed, stops: Vec::new() };
    ranges.into_iter().map(run).collect()
}

struct Junctions {
    runs: Vec<Run>,
    index: Index3,
    vertices: Vec<Point3>,
    /// The vertices, in a grid.
    cells: Map<[i64; 3], Vec<usize>>,
    same: f64,
}

impl Junctions {
    fn cell(&self, p: Point3) -> [i64; 3] {
        // The odd size and offset keep round coordinates off the cells' walls.
        p.to_array().map(|x| (x / (97.3 * self.same) + 0.377).floor() as i64)
    }

    fn vertex_at(&self, p: Point3) -> Option<usize> {
        let reach = 1.5 * self.same;
        let (low, high) = (self.cell(p - Vec3::repeat(reach)), self.cell(p + Vec3::repeat(reach)));
        let cells = (low[0]..=high[0])
            .flat_map(|x| (low[1]..=high[1]).flat_map(move |y| (low[2]..=high[2]).map(move |z| [x, y, z])));
        cells
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .copied()
            .find(|&v| self.vertices[v].distance(p) <= reach)
    }

    /// A short cut for upright lines, whose boxes overlap only around their common point.
    fn lines_have_met(&self, a: &Run, b: &Run, overlap: Box3) -> bool {
        let straight = |run: &Run| matches!(run.span.curve, Curve::Line { .. });
        let passes = |run: &Run, v: usize| run.stops.iter().rev().any(|stop| stop.1 == v);
        straight(a)
            && straight(b)
            && overlap.size().max() < 2.5 * self.same
            && self.vertex_at(overlap.center()).is_some_and(|v| passes(a, v) && passes(b, v))
    }

    fn add(&mut self, p: Point3, pair: [usize; 2]) {
        let mut near = pair.to_vec();
        let vertex = self.vertex_at(p).unwrap_or_else(|| {
            near.extend(self.index.overlapping(Box3::around([p])));
            self.cells.entry(self.cell(p)).or_default().push(self.vertices.len());
            self.vertices.push(p);
            self.vertices.len() - 1
        });
        for i in near {
            let run = &mut self.runs[i];
            let (t, gap) = run.span.nearest(self.vertices[vertex]);
            if (gap <= self.same || pair.contains(&i)) && !run.stops.iter().rev().any(|stop| stop.1 == vertex) {
                run.stops.push((t, vertex));
            }
        }
    }

    /// Whether the two runs stay together from `p` to a vertex that they share.
    fn already_touch(&self, p: Point3, [i, j]: [usize; 2]) -> bool {
        let (a, b) = (&self.runs[i], &self.runs[j]);
        let mut shared = a.stops.iter().filter(|stop| b.stops.iter().any(|other| other.1 == stop.1));
        shared.any(|&(_, vertex)| {
            [0.3, 0.6].into_iter().all(|share| {
                let between = p.lerp(&self.vertices[vertex], share);
                let (t, gap) = a.span.nearest(between);
                gap <= 0.1 * p.distance(self.vertices[vertex]) + self.same
                    && b.span.nearest(a.span.curve.point(t)).1 <= 1.5 * self.same
            })
        })
    }
}

fn cut(mut run: Run, carriers: &[Carrier], surfaces: &[Surface], same: f64) -> Vec<Wire> {
    let Carrier { curve, claims } = &carriers[run.carrier];
    run.stops.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some(period) = curve.period().filter(|_| run.closed && run.stops.len() > 1) {
        run.stops.push((run.stops[0].0 + period, run.stops[0].1));
    }
    let wire = |w: &[(f64, usize)]| {
        let span = Span { curve: curve.clone(), range: [w[0].0, w[1].0] };
        let (t, middle) = (span.parameter(0.5), span.point(0.5));
        let covers = |[from, to]: [f64; 2]| {
            let t = curve.period().map_or(t, |period| from + (t - from).rem_euclid(period));
            (from..=to).contains(&t)
        };
        let mut on: Vec<usize> =
            claims.iter().filter(|claim| covers(claim.range)).flat_map(|claim| claim.surfaces).collect();
        on.sort_unstable();
        on.dedup();
        // A ruling goes on past its cone's apex, and a meridian past its torus's axis.
        on.retain(|&surface| surfaces[surface].distance(middle).abs() <= 4.0 * same);
        (!on.is_empty() && w[1].0 > w[0].0).then(|| Wire {
            span,
            carrier: run.carrier,
            vertices: [w[0].1, w[1].1],
            surfaces: on,
            is_seam: claims.iter().any(|claim| claim.surfaces[0] == claim.surfaces[1] && covers(claim.range)),
        })
    };
    run.stops.windows(2).filter_map(wire).collect()
}

/// Different carriers may run together, as when three surfaces share one traced curve.
fn merge_twins(mut edges: Vec<Wire>, same: f64) -> Vec<Wire> {
    let traced = |wire: &Wire| matches!(wire.span.curve, Curve::Spline(_));
    edges.sort_by_key(traced);
    let mut by_ends: Map<[usize; 2], Vec<usize>> = Map::default();
    let mut kept: Vec<Wire> = Vec::with_capacity(edges.len());
    for wire in edges {
        let [a, b] = wire.vertices;
        let rivals = by_ends.entry([a.min(b), a.max(b)]).or_default();
        let twin = |&&i: &&usize| kept[i].span.nearest(wire.span.point(0.5)).1 <= 2.0 * same;
        if let Some(&i) = rivals.iter().find(twin) {
            kept[i].is_seam |= wire.is_seam;
            let surfaces = &mut kept[i].surfaces;
            surfaces.extend(wire.surfaces);
            surfaces.sort_unstable();
            surfaces.dedup();
        } else {
            rivals.push(kept.len());
            kept.push(wire);
        }
    }
    kept
}
