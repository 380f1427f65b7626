//! The round holes of a solid, found from its faces.

use super::{Face, Solid};
use crate::geom::{Point3, Surface, Vec3, basis, prelude::*};
use std::f64::consts::{FRAC_PI_2, TAU};

/// A keyway opens a bore by less than this angle; the end of a slot is open by twice as much.
const WIDEST_OPENING: f64 = FRAC_PI_2;
/// Points taken along each edge, which are then much closer together than that opening.
const SAMPLES: usize = 16;

/// Concave cylinders and cones that follow each other along one axis.
#[derive(Clone, Debug)]
pub struct Hole {
    /// The middle of its mouth.
    pub mouth: Point3,
    /// The unit vector into it.
    pub direction: Vec3,
    /// From the mouth on, without a drill's point. At least one is a cylinder.
    pub steps: Vec<Step>,
    pub through: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// How far along the hole it starts and ends.
    pub depths: [f64; 2],
    /// At those two places.
    pub radii: [f64; 2],
    pub conical: bool,
}

/// The concave faces about one line.
struct Axis<'a> {
    origin: Point3,
    direction: Vec3,
    faces: Vec<&'a Face>,
}

impl Solid {
    pub fn holes(&self) -> Vec<Hole> {
        let slack = self.tolerance().same;
        let mut axes: Vec<Axis> = Vec::new();
        let is_concave =
            |face: &&Face| !face.outward && matches!(face.surface, Surface::Cylinder { .. } | Surface::Cone { .. });
        for face in self.faces.iter().filter(is_concave) {
            let (origin, direction) = face.surface.axis();
            match axes.iter_mut().find(|axis| axis.off(origin) <= slack && axis.off(origin + direction) <= 2.0 * slack)
            {
                Some(axis) => axis.faces.push(face),
                None => axes.push(Axis { origin, direction: downward(direction), faces: vec![face] }),
            }
        }
        let floors = Vec::from_iter(self.faces.iter().filter(|face| may_be_floor(face)).map(|face| self.rim(face)));
        let mut holes = Vec::new();
        for axis in &axes {
            let steps = axis.steps(self, slack);
            let stacks = steps.chunk_by(|a, b| b.depths[0] <= a.depths[1] + slack);
            holes.extend(stacks.filter_map(|stack| axis.hole(stack.to_vec(), &floors, slack)));
        }
        holes
    }

    fn rim(&self, face: &Face) -> Vec<Point3> {
        let edges = face.coedges().map(|coedge| &self.edges[coedge.edge]);
        edges.flat_map(|edge| (0..=SAMPLES).map(|i| edge.point(i as f64 / SAMPLES as f64))).collect()
    }
}

/// A plain through hole is given from the top, the front or the right.
fn downward(direction: Vec3) -> Vec3 {
    let leading = [-direction.z, direction.y, -direction.x].into_iter().find(|part| part.abs() > 1e-9);
    direction * leading.map_or(1.0, f64::signum)
}

fn may_be_floor(face: &Face) -> bool {
    face.loops.len() == 1 && matches!(face.surface, Surface::Plane { .. } | Surface::Sphere { .. })
}

impl Axis<'_> {
    fn off(&self, p: Point3) -> f64 {
        (p - self.origin).reject_from_normalized(self.direction).norm()
    }

    fn along(&self, p: Point3) -> f64 {
        (p - self.origin).dot(&self.direction)
    }

    /// In order along the axis. Faces of one surface that overlap are one step.
    fn steps(&self, solid: &Solid, slack: f64) -> Vec<Step> {
        let mut pieces = Vec::from_iter(self.faces.iter().map(|face| {
            let rim = solid.rim(face);
            let extent = rim.iter().map(|&p| self.along(p));
            let depths = [extent.clone().fold(f64::INFINITY, f64::min), extent.fold(f64::NEG_INFINITY, f64::max)];
            (face.surface, depths, rim)
        }));
        pieces.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        let mut joined: Vec<(Surface, [f64; 2], Vec<Point3>)> = Vec::new();
        for (surface, depths, rim) in pieces {
            let is_same =
                |other: Surface| rim.iter().all(|&p| (other.distance(p) - surface.distance(p)).abs() <= 2.0 * slack);
            match joined.iter_mut().find(|(other, own, _)| depths[0] <= own[1] + slack && is_same(*other)) {
                Some((_, own, points)) => {
                    own[1] = own[1].max(depths[1]);
                    points.extend(rim);
                }
                None => joined.push((surface, depths, rim)),
            }
        }
        let round = joined.into_iter().filter(|(_, _, rim)| self.goes_round(rim, slack));
        round.map(|(surface, depths, _)| self.step(surface, depths)).collect()
    }

    fn step(&self, surface: Surface, depths: [f64; 2]) -> Step {
        let radius_at = |depth: f64| match surface {
            Surface::Cone { apex, slope, .. } => slope * (depth - self.along(apex)).abs(),
            _ => surface.distance(self.origin).abs(),
        };
        Step { depths, radii: depths.map(radius_at), conical: matches!(surface, Surface::Cone { .. }) }
    }

    fn goes_round(&self, rim: &[Point3], slack: f64) -> bool {
        let (x, y) = basis(self.direction);
        let off_axis = rim.iter().filter(|&&p| self.off(p) > slack).map(|p| p - self.origin);
        let mut angles = Vec::from_iter(off_axis.map(|way| way.dot(&y).atan2(way.dot(&x))));
        angles.sort_by(f64::total_cmp);
        angles.extend(angles.first().map(|first| first + TAU));
        angles.windows(2).all(|pair| pair[1] - pair[0] < WIDEST_OPENING)
    }

    fn hole(&self, mut steps: Vec<Step>, floors: &[Vec<Point3>], slack: f64) -> Option<Hole> {
        let is_closed = |step: &Step, end: usize| {
            let (depth, radius) = (step.depths[end], step.radii[end]);
            let is_within = |&p: &Point3| self.off(p) <= radius + slack && (self.along(p) - depth).abs() <= radius;
            radius <= slack || floors.iter().any(|rim| rim.iter().all(is_within))
        };
        let (first, last) = (*steps.first()?, *steps.last()?);
        let closed = [is_closed(&first, 0), is_closed(&last, 1)];
        let is_reversed = if closed[0] == closed[1] { last.radii[1] > first.radii[0] + slack } else { closed[0] };
        let (start, way) = if is_reversed { (last.depths[1], -1.0) } else { (first.depths[0], 1.0) };
        steps.retain(|step| step.radii[0].min(step.radii[1]) > slack);
        for step in &mut steps {
            step.depths = step.depths.map(|depth| (depth - start) * way);
            if is_reversed {
                step.depths.reverse();
                step.radii.reverse();
            }
        }
        steps.sort_by(|a, b| a.depths[0].total_cmp(&b.depths[0]));
        let (mouth, direction) = (self.origin + self.direction * start, self.direction * way);
        steps.iter().any(|step| !step.conical).then(|| Hole { mouth, direction, steps, through: closed == [false; 2] })
    }
}
