//! Pairs of lines of sight, each with what the view says lies between them.

use crate::features::{Survey, Surveyed};
use crate::geom::{Area, Box2, Curve2, Frame, Index2, Point2, Set, Side, Vec2, perpendicular, prelude::*};
use crate::sheet::{Drawing, Stroke, Style};
use std::ops::Range;

/// An edge this near to a line explains it, as a share of the part, if no other line is near.
const SLIP: f64 = 0.005;
/// Shares of the gap to the next line, of a line's length and of an arc's radius that an edge may be off
/// by. Less than these tell a chamfer from a fillet of the same size.
const OF_GAP: f64 = 0.35;
const OF_LENGTH: f64 = 0.11;
const OF_RADIUS: f64 = 0.1;
/// The blank parts of a view are probed on a grid through its lines' ends, with at most this many
/// steps each way, and none longer than this share of the part.
const MAX_STEPS: usize = 56;
const LONGEST_STEP: f64 = 0.08;
/// A blank is not probed nearer to a line than this share of the loose tolerance, an eighth of a thousandth of the part.
const OF_LOOSE: f64 = 0.25;
/// Off the middle, which symmetry would put on other lines.
const SAMPLE: f64 = 0.4713;
/// A dashed line weighs this much of a solid one, since drafters are less careful with them.
const HIDDEN_WEIGHT: f64 = 0.6;
/// Drafters often leave out a hidden edge, so that costs only this much of a missing visible one.
const UNDRAWN_HIDDEN: f64 = 0.1;
/// Where a section shows a chamfer, drafters often leave its circle out of the end view. Up to this share of the part
/// from another circle, an edge that is not drawn costs only this much.
const WIDEST_UNDRAWN_CHAMFER: f64 = 0.015;
const UNDRAWN_CHAMFER: f64 = 0.005;
/// A pictorial view weighs this much of another, since notes and tables may run across it.
const PICTORIAL_WEIGHT: f64 = 0.5;
/// The hatching on each side of a line weighs this much of the line.
const HATCH_WEIGHT: f64 = 0.5;
/// Material outside the outline. In a sliver, which may be a slip, it just pays for the surfaces that taking it away
/// leaves. Elsewhere it pays for their undrawn edges too, which a fillet all round will take away.
const NOTCH_WEIGHTS: [f64; 2] = [0.02, 0.1];
/// A notch is a sliver if it is thinner than this share of the part: a corner of radius 1 in a part of 120.
const SLIVER: f64 = 0.001;
/// No material just inside a corner of the outline: a fillet all round would else pass for the few that are drawn.
const CORNER_WEIGHT: f64 = 0.5;
/// The same inside a straight side: as much as a line as long as the part, and more in the end view of a long part.
const SIDE_WEIGHT: f64 = 1.0;
/// How far inside they are sighted, as shares of the view: a corner so that the least fillet is seen, and a side so
/// that no slip is.
const CORNER_DEPTH: f64 = 0.001;
const SIDE_DEPTH: f64 = 0.01;
/// The sine of the slightest turn that is a corner.
const LEAST_CORNER: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SightId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProbeId(u32);

impl SightId {
    pub fn at(position: usize) -> Self {
        Self(position as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl ProbeId {
    pub fn at(position: usize) -> Self {
        Self(position as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a view shows at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    Blank,
    Hatched,
    /// It lies outside the outline.
    Outside,
    /// It lies just inside the outline. The weight counts once the outlines are cut, if they have left material there.
    Inside {
        weight: f64,
    },
}

/// A line of sight through a point of a view.
pub struct Sight {
    pub view: usize,
    pub point: Point2,
    /// The height of the cutting plane, or infinity.
    pub ceiling: f64,
    pub fill: Fill,
    /// What it costs if that is wrong.
    pub fill_weight: f64,
    pub probes: Vec<ProbeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Between {
    Visible,
    Hidden,
    NothingVisible,
    /// With the share of the weight that a hidden edge costs there.
    Nothing {
        hidden: f64,
    },
}

pub struct Probe {
    pub sights: [SightId; 2],
    pub between: Between,
    pub weight: f64,
}

#[derive(Default)]
pub struct Probes {
    pub sights: Vec<Sight>,
    pub probes: Vec<Probe>,
    /// The positions in `sights` of each view's.
    pub by_view: Vec<Range<usize>>,
    /// Of each view.
    pub frames: Vec<Frame>,
}

struct ViewProbes<'a> {
    all: &'a mut Probes,
    view: usize,
    one: &'a Surveyed<'a>,
    survey: &'a Survey<'a>,
    index: Index2,
    /// Along `x` and along `y`: the place of each row of the grid, and its width.
    grid: [Vec<(f64, f64)>; 2],
    /// The sights of the grid that may lie on a chamfer whose circle was left out.
    by_circle: Set<SightId>,
}

impl Probes {
    pub fn new(survey: &Survey) -> Self {
        let mut all = Self { frames: survey.with_pictorial().map(|one| one.frame).collect(), ..Self::default() };
        for (view, one) in survey.with_pictorial().enumerate() {
            let (first, grid) = (all.sights.len(), [0, 1].map(|axis| grid(one, axis, survey)));
            let index = Index2::new(one.bounds.iter().copied());
            let mut own = ViewProbes { all: &mut all, view, one, survey, index, grid, by_circle: Set::default() };
            one.view
                .strokes
                .iter()
                .enumerate()
                .filter(|(_, stroke)| !stroke.optional)
                .for_each(|(i, stroke)| own.along(i, stroke));
            if !one.view.partial {
                own.across_blanks();
                own.inside_outline();
                one.bites.iter().for_each(|bite| own.opposite_bite(bite));
            }
            one.notches.iter().for_each(|notch| own.through_notch(notch));
            all.by_view.push(first..all.sights.len());
        }
        all
    }
}

/// The rows of the grid, between the places at which this view and those beside it have lines.
fn grid(one: &Surveyed, axis: usize, survey: &Survey) -> Vec<(f64, f64)> {
    let direction = [one.frame.right, one.frame.up][axis];
    let mut stations: Vec<(f64, f64, f64)> = Vec::new();
    let in_line = survey.views.iter().filter(|other| !one.is_pictorial && perpendicular(other.frame.toward, direction));
    for other in in_line.chain(one.is_pictorial.then_some(one)) {
        let is_own = std::ptr::eq(one, other);
        let apart = if is_own { 8.0 * survey.same } else { SLIP * survey.size };
        for curve in other.view.strokes.iter().map(|stroke| &stroke.curve) {
            let [low, high] = curve.range_along(other.frame.project_vector(direction));
            let is_across = high - low <= survey.same;
            let weight = curve.length() * if is_across { 1.0 } else { 0.2 } + if is_own { survey.size } else { 0.0 };
            stations.extend([low, high].map(|at| (weight, at, apart)));
        }
    }
    stations.sort_by(|a, b| b.0.total_cmp(&a.0));
    let ([low, high], margin) = (survey.stock.range_along(direction), 2.0 * SLIP * survey.size);
    let mut stops = vec![low - margin, low, high, high + margin];
    for (_, at, apart) in stations {
        if stops.len() < MAX_STEPS && (low..high).contains(&at) && stops.iter().all(|stop| (stop - at).abs() > apart) {
            stops.push(at);
        }
    }
    stops.sort_by(f64::total_cmp);
    let rows = |w: &[f64]| {
        let count = ((w[1] - w[0]) / (LONGEST_STEP * survey.size)).ceil();
        let (from, step) = (w[0], (w[1] - w[0]) / count);
        (0..count as usize).map(move |i| (from + step * (i as f64 + SAMPLE), step))
    };
    stops.windows(2).flat_map(rows).collect()
}

impl ViewProbes<'_> {
    fn sight(&mut self, point: Point2, hatch_weight: f64) -> SightId {
        let ceiling = self.one.cut_height(point).unwrap_or(f64::INFINITY);
        let hatched = ceiling.is_finite() && self.one.view.section.iter().any(|section| section.is_hatched(point));
        let (fill, fill_weight) =
            (if hatched { Fill::Hatched } else { Fill::Blank }, if ceiling.is_finite() { hatch_weight } else { 0.0 });
        self.all.sights.push(Sight { view: self.view, point, ceiling, fill, fill_weight, probes: Vec::new() });
        SightId::at(self.all.sights.len() - 1)
    }

    /// Drafters follow no one rule at the border of a cut, so no probe spans one.
    fn probe(&mut self, sights: [SightId; 2], between: Between, weight: f64) {
        if self.all.sights[sights[0].index()].ceiling == self.all.sights[sights[1].index()].ceiling {
            sights
                .iter()
                .for_each(|sight| self.all.sights[sight.index()].probes.push(ProbeId(self.all.probes.len() as u32)));
            let weight = if self.one.is_pictorial { PICTORIAL_WEIGHT * weight } else { weight };
            self.all.probes.push(Probe { sights, between, weight });
        }
    }

    /// Where along a curve it is probed, each with the share of the curve that it stands for.
    fn samples(&self, curve: &Curve2) -> Vec<(f64, f64)> {
        let (span, length) = (curve.bounds(), curve.length());
        let axis = span.size().imax();
        if let (Curve2::Line(a, b), true) = (curve, span.size().min() <= self.survey.same) {
            let rows = self.grid[axis].iter().filter(|(at, _)| (span.min[axis]..span.max[axis]).contains(at));
            let total: f64 = rows.clone().map(|(_, width)| width).sum();
            if total > length / 2.0 {
                return rows.map(|(at, width)| ((at - a[axis]) / (b[axis] - a[axis]), width / total)).collect();
            }
        }
        let turns = if let Curve2::Line(..) = curve { 0.0 } else { 2.0 * (curve.turning() / 1.5).floor() + 1.0 };
        let count = (2.0 * length / (LONGEST_STEP * self.survey.size)).max(turns).ceil().clamp(1.0, MAX_STEPS as f64);
        (0..count as usize).map(|i| ((i as f64 + SAMPLE) / count, 1.0 / count)).collect()
    }

    /// A line's weight grows with the root of its length, so that a small hole counts beside a long edge.
    fn along(&mut self, own: usize, Stroke { curve, style, .. }: &Stroke) {
        let (size, least) = (self.survey.size, 2.5 * self.survey.same);
        let radius = if let Curve2::Arc { radius, .. } = curve { *radius } else { f64::INFINITY };
        let reach = (SLIP * size).min(OF_LENGTH * curve.length()).min(OF_RADIUS * radius).max(least);
        let (between, worth) = match style {
            Style::Visible => (Between::Visible, 1.0),
            Style::Hidden => (Between::Hidden, HIDDEN_WEIGHT),
        };
        for (t, share) in self.samples(curve) {
            let (point, left) = (curve.point(t), curve.direction(t).quarter_turn());
            let mut gaps = [f64::INFINITY; 2];
            for other in self.index.overlapping(Box2::around([point]).grown(reach / OF_GAP)).filter(|&i| i != own) {
                self.one.view.strokes[other].curve.line_crossings(point, left, &mut |t| {
                    // The lines of a pictorial view were not tidied, and so may lie on each other.
                    if !self.one.is_pictorial || t.abs() > self.survey.drawing.tolerance.loose {
                        gaps[usize::from(t < 0.0)] = gaps[usize::from(t < 0.0)].min(t.abs());
                    }
                });
            }
            if gaps.iter().all(|&gap| gap > least) {
                let weight = worth * share * (curve.length() / size).sqrt();
                let [a, b] = gaps.map(|gap| reach.min(OF_GAP * gap));
                let sights = [a, -b].map(|offset| self.sight(point + left * offset, HATCH_WEIGHT * weight));
                self.probe(sights, between, weight);
            }
        }
    }

    /// A rounded corner is too small for the other probes to miss.
    fn through_notch(&mut self, notch: &Area) {
        if let Some(point) = notch.inner_point() {
            let is_sliver = 2.0 * notch.size() / notch.perimeter() < SLIVER * self.survey.size;
            self.filled(point, Fill::Outside, NOTCH_WEIGHTS[usize::from(!is_sliver)]);
        }
    }

    /// Nothing may be taken from just inside the outline, however many other lines that would explain.
    fn inside_outline(&mut self) {
        let (one, least) = (self.one, 8.0 * self.survey.same);
        let (size, outlines) = (one.view.bounds().size().norm(), &one.visible.outlines);
        let rings = outlines.iter().filter(|_| one.outline_bounds().is_some()).filter_map(|area| area.loops().next());
        for (side, next) in rings.flat_map(|sides| sides.iter().zip(sides.iter().cycle().skip(1))) {
            let (before, after) = (side.direction(1.0), next.direction(0.0));
            if before.perp(&after) >= LEAST_CORNER {
                let point = side.end() + (after - before).normalize() * least.max(CORNER_DEPTH * size);
                self.filled(point, Fill::Inside { weight: CORNER_WEIGHT }, 0.0);
            }
            let depth = SIDE_DEPTH * size;
            if matches!(side.curve, Curve2::Line(..))
                && side.curve.length() > depth
                && self.is_blank_inside(side, 2.0 * depth)
            {
                let weight = SIDE_WEIGHT * (self.survey.size / size).sqrt();
                self.filled(side.beside(SAMPLE, depth), Fill::Inside { weight }, 0.0);
            }
        }
    }

    /// An opening that came out on the far side of a round would bite that too, though less deeply than sides are sighted.
    fn opposite_bite(&mut self, bite: &Curve2) {
        let (floor, chord) = (bite.point(0.5), Curve2::Line(bite.point(0.0), bite.point(1.0)));
        let sag = floor - chord.point(chord.nearest(floor).0);
        if sag.norm() <= 2.0 * self.survey.drawing.tolerance.loose {
            return;
        }
        let (way, mut farthest) = (sag.normalize(), 0.0_f64);
        for side in self.one.visible.outlines.iter().flat_map(Area::sides) {
            side.curve.line_crossings(floor, way, &mut |t| farthest = farthest.max(t));
        }
        if farthest > sag.norm() {
            self.filled(floor + way * farthest - sag / 2.0, Fill::Inside { weight: CORNER_WEIGHT }, 0.0);
        }
    }

    /// If not, the next line may be the rim of a hole.
    fn is_blank_inside(&self, side: &Side, depth: f64) -> bool {
        let (foot, way, mut is_blank) = (side.point(SAMPLE), side.direction(SAMPLE).quarter_turn(), true);
        for other in self.index.overlapping(Box2::around([foot]).grown(depth)) {
            let curve = &self.one.view.strokes[other].curve;
            curve.line_crossings(foot, way, &mut |t| is_blank &= !(8.0 * self.survey.same..depth).contains(&t));
        }
        is_blank
    }

    fn filled(&mut self, point: Point2, fill: Fill, weight: f64) {
        let sight = self.sight(point, 0.0);
        let sight = &mut self.all.sights[sight.index()];
        (sight.fill, sight.fill_weight) = (fill, weight);
    }

    fn is_by_circle(&self, point: Point2) -> bool {
        let reach = WIDEST_UNDRAWN_CHAMFER * self.survey.size;
        let mut near = self.index.overlapping(Box2::around([point]).grown(reach)).map(|i| &self.one.view.strokes[i]);
        near.any(|Stroke { curve, .. }| {
            curve.as_circle().is_some_and(|(_, radius)| curve.distance(point) <= reach.min(OF_RADIUS * radius))
        })
    }

    fn across_blanks(&mut self) {
        let ([columns, rows], size) = (self.grid.clone(), self.survey.size);
        // The lines of a plot may still be half a grain from where another view puts them. And two lines that are all
        // but in line leave a row between them, in which an edge that either stands for would count as not drawn.
        let Drawing { grain, tolerance, .. } = self.survey.drawing;
        let least = (2.0 * self.survey.same).max(grain / 2.0).max(OF_LOOSE * tolerance.loose);
        let mut sights = vec![Vec::new(); columns.len()];
        let may_omit_chamfers = self.survey.beside(self.one.frame).any(|other| other.view.section.is_some());
        for (column, &(x, width)) in sights.iter_mut().zip(&columns) {
            for &(y, height) in &rows {
                let (point, clearance) = (Point2::new(x, y), (SLIP * size).min(width.min(height) / 4.0).max(least));
                let strokes = &self.one.view.strokes;
                let is_clear = self
                    .index
                    .overlapping(Box2::around([point]).grown(clearance))
                    .all(|i| strokes[i].curve.distance(point) > clearance);
                let sight = is_clear.then(|| self.sight(point, 2.0 * width * height / (size * size)));
                self.by_circle.extend(sight.filter(|_| may_omit_chamfers && self.is_by_circle(point)));
                column.push(sight);
            }
        }
        for (column, &(x, width)) in sights.iter().zip(&columns) {
            self.scan(Point2::new(x, 0.0), Vec2::Y, width, column.iter().copied().flatten());
        }
        for (j, &(y, height)) in rows.iter().enumerate() {
            self.scan(Point2::new(0.0, y), Vec2::X, height, sights.iter().filter_map(|column| column[j]));
        }
    }

    /// Probes between the neighbours in one row of the grid that no line parts.
    fn scan(&mut self, origin: Point2, way: Vec2, width: f64, sights: impl Iterator<Item = SightId>) {
        let view = self.one.view;
        let mut lines: Vec<(f64, bool)> = Vec::new();
        for stroke in &view.strokes {
            stroke.curve.line_crossings(origin, way, &mut |t| lines.push((t, stroke.style == Style::Visible)));
        }
        view.centre_lines.iter().for_each(|line| line.line_crossings(origin, way, &mut |t| lines.push((t, false))));
        let share = width / self.survey.size;
        // About half of what a drawn line weighs, since a half-cut block has edges that the part has not.
        let weight = 0.9 * share + 0.1 * share.sqrt();
        for pair in Vec::from_iter(sights).windows(2) {
            let [from, to] = [0, 1].map(|i| (self.all.sights[pair[i].index()].point - origin).dot(&way));
            let parting = lines.iter().filter(|(t, _)| (from..to).contains(t)).map(|(_, is_visible)| *is_visible).max();
            let is_by_circle = pair.iter().any(|sight| self.by_circle.contains(sight));
            let weight = if is_by_circle { UNDRAWN_CHAMFER * weight } else { weight };
            match parting {
                None if view.is_complete() => {
                    self.probe([pair[0], pair[1]], Between::Nothing { hidden: UNDRAWN_HIDDEN }, weight)
                }
                None | Some(false) => self.probe([pair[0], pair[1]], Between::NothingVisible, weight),
                Some(true) => {}
            }
        }
    }
}
