//! The views in terms of unknowns: a station for the level lines at one coordinate, a centre and a radius for each
//! arc, and a node wherever lines end.

use super::NEAR;
use super::estimate::{Estimate, Prior};
use crate::geom::{Curve2, Index2, Point2, Vec2, clusters, prelude::*};
use crate::sheet::figures::fit::{Node, Quantity, Unknown, Values};
use crate::sheet::tidy::space_axis;
use crate::sheet::{View, plane};
use std::f64::consts::{PI, TAU};

// In grains: the standard deviation of each, and how far it may be moved. Rounding moves a coordinate by up to half
// a grain, and the place of the whole view is uncertain too.
const STATION: [f64; 2] = [0.3, 1.1];
const END: [f64; 2] = [0.6, 2.2];
const ARC: [f64; 2] = [0.5, 1.6];
/// In grains: the level lines of one station lie within this of the next, and within [`NEAR`] of all.
const SAME_LEVEL: f64 = 1.15;

#[derive(Clone, Copy)]
pub enum Shape {
    Line([Node; 2]),
    Arc {
        centre: Node,
        radius: Unknown,
        ends: Option<[Node; 2]>,
    },
    Free([Node; 2]),
    /// A level centre line, at a station along the view's axis `across`.
    Axis {
        across: usize,
        station: Unknown,
    },
    /// Any other centre line, or a stroke whose ends fall together.
    Loose,
}

/// A stroke or a centre line.
pub struct Member {
    pub curve: Curve2,
    pub shape: Shape,
    pub is_stroke: bool,
    pub is_optional: bool,
}

/// A point at which strokes end.
pub struct Joint {
    pub node: Node,
    /// The strokes that end there or pass through it.
    pub members: Vec<usize>,
    /// Whether a stroke that is not optional ends there.
    pub is_firm: bool,
}

pub struct ViewModel {
    /// Positions in [`Model::rulers`] for the view's two axes, and -1 where it runs against them.
    pub rulers: [usize; 2],
    pub signs: Vec2,
    /// The view's strokes and then its centre lines.
    pub members: Vec<Member>,
    pub joints: Vec<Joint>,
}

pub struct Model {
    pub views: Vec<ViewModel>,
    /// The stations in order along X, Y and Z, and along each axis of a view that is slanted in space.
    pub rulers: Vec<Vec<Unknown>>,
    pub drawn: Values,
    pub grain: f64,
}

impl Model {
    pub fn of(views: &[View], grain: f64) -> Option<(Self, Estimate)> {
        let mut levels: Vec<Vec<f64>> = vec![Vec::new(); 3];
        let mut placings = Vec::new();
        for view in views {
            placings.push([0, 1].map(|axis| {
                let (ruler, sign) = space_axis(view.frame, axis).unwrap_or((levels.len(), 1.0));
                levels.resize(levels.len().max(ruler + 1), Vec::new());
                let curves = view.strokes.iter().map(|stroke| &stroke.curve).chain(&view.centre_lines);
                levels[ruler].extend(curves.filter_map(|curve| Some(level(curve, axis)? * sign)));
                (ruler, sign)
            }));
        }
        let mut prior = Prior::default();
        let mut station = |at: f64| prior.coordinate(at, STATION[0] * grain, STATION[1] * grain);
        let rulers = Vec::from_iter(
            levels.into_iter().map(|levels| Vec::from_iter(stations(levels, grain).into_iter().map(&mut station))),
        );
        let mut builder = Builder { prior, rulers: &rulers, grain };
        let views = views
            .iter()
            .zip(placings)
            .map(|(view, [x, y])| builder.view(view, [x.0, y.0], Vec2::new(x.1, y.1)))
            .collect();
        let prior = builder.prior;
        Some((Self { views, rulers, drawn: prior.drawn.clone(), grain }, Estimate::new(prior, grain)?))
    }

    pub fn is_station(&self, unknown: Unknown) -> bool {
        unknown.0 < self.rulers.iter().map(Vec::len).sum()
    }
}

/// The coordinate along `axis` of a line that runs across it.
fn level(curve: &Curve2, axis: usize) -> Option<f64> {
    (plane::axis_of(curve, 0.0) == Some(1 - axis)).then(|| curve.point(0.0)[axis])
}

/// The middle of each group of levels, in order.
fn stations(mut levels: Vec<f64>, grain: f64) -> Vec<f64> {
    levels.sort_by(f64::total_cmp);
    let (mut groups, mut stations) = (Vec::from_iter(levels.chunk_by(|a, b| b - a <= SAME_LEVEL * grain)), Vec::new());
    while let Some(group) = groups.pop() {
        let (low, high) = (group[0], group[group.len() - 1]);
        let widest = (1..group.len()).max_by(|&a, &b| (group[a] - group[a - 1]).total_cmp(&(group[b] - group[b - 1])));
        match widest.filter(|_| high - low > NEAR * grain) {
            Some(gap) => groups.extend([&group[..gap], &group[gap..]]),
            None => stations.push(low.midpoint(high)),
        }
    }
    stations.sort_by(f64::total_cmp);
    stations
}

struct Builder<'a> {
    prior: Prior,
    rulers: &'a [Vec<Unknown>],
    grain: f64,
}

impl Builder<'_> {
    fn station(&self, own: &ViewModel, curve: &Curve2, axis: usize) -> Option<Unknown> {
        let (at, stations, drawn) =
            (level(curve, axis)? * own.signs[axis], &self.rulers[own.rulers[axis]], &self.prior.drawn);
        let after = stations.partition_point(|&station| drawn[station] < at);
        let around = stations[after.saturating_sub(1)..stations.len().min(after + 1)].iter().copied();
        around.min_by(|&a, &b| (drawn[a] - at).abs().total_cmp(&(drawn[b] - at).abs()))
    }

    fn view(&mut self, view: &View, rulers: [usize; 2], signs: Vec2) -> ViewModel {
        let mut own = ViewModel { rulers, signs, members: Vec::new(), joints: Vec::new() };
        let nodes = self.add_joints(view, &mut own);
        for (stroke, ends) in view.strokes.iter().zip(nodes) {
            let shape = match (&stroke.curve, ends) {
                (Curve2::Arc { sweep, .. }, Some([a, b])) if a == b && *sweep > PI => {
                    self.arc(&stroke.curve, signs, None)
                }
                (_, Some([a, b])) if a == b && stroke.curve.length() < 4.0 * NEAR * self.grain => Shape::Loose,
                (Curve2::Arc { .. }, _) => self.arc(&stroke.curve, signs, ends),
                (Curve2::Line(..), Some(ends)) => Shape::Line(ends),
                (_, ends) => ends.map_or(Shape::Loose, Shape::Free),
            };
            own.members.push(Member {
                curve: stroke.curve.clone(),
                shape,
                is_stroke: true,
                is_optional: stroke.optional,
            });
        }
        for curve in &view.centre_lines {
            let axis =
                (0..2).find_map(|across| Some(Shape::Axis { across, station: self.station(&own, curve, across)? }));
            let shape = axis.unwrap_or_else(|| self.arc(curve, signs, None));
            own.members.push(Member { curve: curve.clone(), shape, is_stroke: false, is_optional: true });
        }
        own
    }

    fn arc(&mut self, curve: &Curve2, signs: Vec2, ends: Option<[Node; 2]>) -> Shape {
        let Curve2::Arc { center, radius, sweep, .. } = *curve else { return Shape::Loose };
        let share = (0.8 * TAU / sweep).min(1.0);
        let points = [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| curve.point(t * share));
        let (centre, radius) = self.prior.circle(center, radius, signs, points, ARC.map(|grains| grains * self.grain));
        Shape::Arc { centre, radius, ends }
    }

    /// Returns the nodes at the ends of each stroke that has ends.
    fn add_joints(&mut self, view: &View, own: &mut ViewModel) -> Vec<Option<[Node; 2]>> {
        let (strokes, reach) = (&view.strokes, NEAR * self.grain);
        let mut ends = Vec::from_iter(
            (0..strokes.len()).filter(|&i| !plane::is_circle(&strokes[i].curve)).flat_map(|i| [(i, 0), (i, 1)]),
        );
        // The ends of lines are points of the file, and those of other curves come of a fit.
        ends.sort_by_key(|&(i, _)| (strokes[i].optional, !plane::is_line(&strokes[i].curve)));
        let place = |&(i, side): &(usize, usize)| strokes[i].curve.ends()[side];
        let index = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
        let mut nodes = vec![[None; 2]; strokes.len()];
        for group in clusters(&ends, |end| place(end).x, reach, |a, b| (place(a) - place(b)).amax() <= reach) {
            let (p, ending) = (place(&ends[group[0]]), Vec::from_iter(group.iter().map(|&k| ends[k].0)));
            let passing = index.overlapping(plane::around(p, reach)).filter(|i| !ending.contains(i));
            let mut passing =
                Vec::from_iter(passing.map(|i| (strokes[i].curve.distance(p), i)).filter(|(gap, _)| *gap <= reach));
            passing.sort_by(|a, b| a.0.total_cmp(&b.0));
            let members = Vec::from_iter(ending.iter().copied().chain(passing.into_iter().map(|(_, i)| i)));
            let curves = Vec::from_iter(members.iter().map(|&i| &strokes[i].curve));
            let play = slide(&curves, p, self.grain);
            let unknowns = [0, 1].map(|axis| {
                let station = curves.iter().find_map(|curve| self.station(own, curve, axis));
                station.unwrap_or_else(|| {
                    self.prior.coordinate(
                        p[axis] * own.signs[axis],
                        END[0] * self.grain + play / 2.0,
                        END[1] * self.grain + play,
                    )
                })
            });
            let node = Node { unknowns, signs: own.signs };
            group.iter().for_each(|&k| nodes[ends[k].0][ends[k].1] = Some(node));
            own.joints.push(Joint { node, members, is_firm: !strokes[ending[0]].optional });
        }
        nodes.into_iter().map(|[from, to]| Some([from?, to?])).collect()
    }
}

/// How far along a circle its tangent stays within a grain of it.
pub fn grazing(radius: f64, grain: f64) -> f64 {
    (2.0 * radius * grain).sqrt()
}

/// Whether two curves through a point may be tangent there. At least one is an arc.
pub fn may_be_tangent(a: &Curve2, b: &Curve2, p: Point2, grain: f64) -> bool {
    let doubt = |curve: &Curve2| match *curve {
        Curve2::Arc { radius, .. } => grazing(radius, grain) / radius + 4.0 * grain / curve.length(),
        _ => 2.0 * grain / curve.length(),
    };
    let way = |curve: &Curve2| curve.direction(curve.nearest(p).0);
    let is_free = |curve: &Curve2| matches!(curve, Curve2::Free(_));
    !(is_free(a) || is_free(b) || plane::is_line(a) && plane::is_line(b))
        && way(a).perp(&way(b)).abs() <= (doubt(a) + doubt(b)).min(0.5)
}

/// Where a line runs into an arc, the point at which it does is ill marked. This is by how much.
fn slide(curves: &[&Curve2], p: Point2, grain: f64) -> f64 {
    let is_tangent = |arc: &Curve2| curves.iter().any(|other| *other != arc && may_be_tangent(arc, other, p, grain));
    let plays = curves.iter().filter_map(|curve| match **curve {
        Curve2::Arc { radius, .. } if is_tangent(curve) => Some(grazing(radius, grain).min(curve.length() / 3.0)),
        _ => None,
    });
    plays.reduce(f64::min).unwrap_or(0.0)
}

impl Member {
    /// The ends of a line that is neither level nor upright.
    pub fn slanted(&self) -> Option<[Node; 2]> {
        let Shape::Line([a, b]) = self.shape else { return None };
        (a.unknowns[0] != b.unknowns[0] && a.unknowns[1] != b.unknowns[1]).then_some([a, b])
    }

    /// Where an arc turns back along an axis of its view, as coordinates of the ruler.
    pub fn rims(&self, axis: usize, grain: f64) -> Vec<Quantity> {
        let (Shape::Arc { centre, radius, .. }, &Curve2::Arc { center, radius: size, .. }) = (self.shape, &self.curve)
        else {
            return Vec::new();
        };
        let is_reached = |side: &f64| {
            self.curve.distance(center + Vec2::AXES[axis] * *side * size) <= grazing(size, grain) / 2.0 + grain
        };
        let rim = |side: f64| Quantity::Sum(vec![(centre.unknowns[axis], 1.0), (radius, side * centre.signs[axis])]);
        [-1.0, 1.0].into_iter().filter(is_reached).map(rim).collect()
    }

    fn redrawn(&self, signs: Vec2, values: &Values) -> Option<Curve2> {
        Some(match (self.shape, &self.curve) {
            (Shape::Line([a, b]), _) => Curve2::Line(a.at(values), b.at(values)),
            (Shape::Arc { centre, radius, ends: Some(ends) }, &Curve2::Arc { sweep, .. }) => {
                let center = centre.at(values);
                let [start, end] = ends.map(|end| (end.at(values) - center).to_angle());
                let sweep = sweep + (end - start - sweep + PI).rem_euclid(TAU) - PI;
                (sweep > 0.0).then_some(Curve2::Arc { center, radius: values[radius], start, sweep: sweep.min(TAU) })?
            }
            (Shape::Arc { centre, radius, .. }, &Curve2::Arc { start, sweep, .. }) if !self.is_stroke => {
                Curve2::Arc { center: centre.at(values), radius: values[radius], start, sweep }
            }
            (Shape::Arc { centre, radius, .. }, _) => Curve2::circle(centre.at(values), values[radius]),
            (Shape::Free([a, b]), Curve2::Free(points)) if points.len() == 2 => {
                Curve2::Line(a.at(values), b.at(values))
            }
            (Shape::Free(ends), Curve2::Free(points)) => {
                let [first, last] = [0, 1].map(|side| ends[side].at(values) - self.curve.ends()[side]);
                let share = |i: usize| i as f64 / (points.len() - 1) as f64;
                Curve2::Free(points.iter().enumerate().map(|(i, p)| p + first.lerp(&last, share(i))).collect())
            }
            (Shape::Axis { across, station }, &Curve2::Line(mut a, mut b)) => {
                [a[across], b[across]] = [values[station] * signs[across]; 2];
                Curve2::Line(a, b)
            }
            (_, curve) => (!self.is_stroke).then(|| curve.clone())?,
        })
    }
}

impl ViewModel {
    pub fn redraw(&self, view: &mut View, values: &Values) {
        let mut curves = self.members.iter().map(|member| member.redrawn(self.signs, values));
        view.strokes.retain_mut(|stroke| curves.next().flatten().map(|curve| stroke.curve = curve).is_some());
        view.centre_lines = curves.flatten().collect();
    }

    /// How far the view as drawn lies from the view as fitted, on average.
    pub fn drift(&self, drawn: &Values, values: &Values) -> Vec2 {
        let moves = self.joints.iter().map(|joint| joint.node.at(drawn) - joint.node.at(values));
        [0, 1].map(|axis| plane::quantile(moves.clone().map(|one| one[axis]).collect(), 0.5).unwrap_or(0.0)).into()
    }
}
