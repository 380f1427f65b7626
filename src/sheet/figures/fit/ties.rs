//! What holds the lines of a view together, apart from the stations that they share.

use super::{Equation, Member, Node, Quantity, Shape, Skeleton, Unknown, ViewSkeleton};
use crate::geom::{Curve2, Map, Vec2, clusters, prelude::*};
use crate::sheet::plane;
use std::f64::consts::{FRAC_PI_2, PI};

/// Curves that meet at less than this angle, in radians, are tangent: a tenth of a degree.
const TANGENT: f64 = 2e-3;
/// A slope of a multiple of this angle was set with the drafter's triangles, and is meant.
const TRIANGLE_STEP: f64 = PI / 12.0;
/// A slanted line is a chamfer if it is shorter than this share of the view's diagonal.
const LONGEST_CHAMFER: f64 = 0.1;

/// The equations that the views meet as drawn, by how much they matter.
#[derive(Default)]
pub struct Ties {
    /// Ends on arcs and on slanted lines, tangents, and arcs that turn back where another view has a line.
    pub contacts: Vec<Equation>,
    /// Arcs that turn back where no line ends.
    pub rims: Vec<Equation>,
    /// Circles about their axes and on their pitch circles.
    pub centres: Vec<Equation>,
    /// Equal radii, the equal sides of polygons, and standard slopes.
    pub likenesses: Vec<Equation>,
    /// The chamfers keep their size.
    pub chamfers: Vec<Equation>,
    /// The arcs keep their radii.
    pub radii: Vec<Equation>,
    /// Features that are drawn level stay so: one figure serves them all, unless they have their own.
    pub levels: Vec<Equation>,
}

impl Ties {
    pub fn of(skeleton: &Skeleton) -> Self {
        let levels = skeleton.levels().into_iter().map(|[a, b]| Quantity::between(a, b).equals(0.0)).collect();
        let mut ties = Self { levels, ..Self::default() };
        for view in &skeleton.views {
            for member in &view.members {
                ties.add_arc(skeleton, view, member);
            }
            for edge in view.edges() {
                edge.ends().for_each(|end| ties.add_contacts(skeleton, view, edge, end));
            }
            ties.add_slopes(skeleton, view);
            ties.add_equal_radii(skeleton, view);
        }
        ties
    }

    fn add_arc(&mut self, skeleton: &Skeleton, view: &ViewSkeleton, member: &Member) {
        let Shape::Arc { centre, radius, .. } = member.shape else { return };
        let (drawn, same) = (&skeleton.drawn, skeleton.tolerance.same);
        let middle = centre.at(drawn);
        self.radii.push(Quantity::of(radius).stays(drawn));
        for axis in 0..2 {
            for crest in plane::crests(&member.curve, axis) {
                let Some(station) = skeleton.station_at(view, axis, crest, same) else { continue };
                let side = (crest[axis] - middle[axis]).signum() * view.signs[axis];
                let rim = Quantity::Sum(vec![(centre.unknowns[axis], 1.0), (radius, side), (station, -1.0)]);
                let is_met = member.is_edge && skeleton.station(station).ends > 0;
                if is_met { &mut self.contacts } else { &mut self.rims }.push(rim.equals(0.0));
            }
            if let Some(station) = skeleton.station_at(view, axis, middle, same)
                && station != centre.unknowns[axis]
            {
                self.centres.push(Quantity::between(station, centre.unknowns[axis]).equals(0.0));
            }
        }
        for pitch_circle in view.near(middle, same).filter(|other| !other.is_edge) {
            if let Shape::Arc { centre: hub, radius, .. } = pitch_circle.shape {
                self.centres.push(Quantity::OffCircle { node: centre, centre: hub, radius }.equals(0.0));
                let across = (middle - hub.at(drawn)).normalize_or_zero().quarter_turn();
                self.centres.push(Quantity::along([hub, centre], across).equals(0.0));
            }
        }
    }

    /// Ties one end of an edge to the arcs and slanted lines that it lies on, its own arc among them.
    fn add_contacts(&mut self, skeleton: &Skeleton, view: &ViewSkeleton, edge: &Member, node: Node) {
        let drawn = &skeleton.drawn;
        let p = node.at(drawn);
        for other in view.near(p, 2.0 * skeleton.tolerance.same).filter(|other| other.is_edge) {
            if let Shape::Arc { centre, radius, .. } = other.shape {
                self.contacts.push(Quantity::OffCircle { node, centre, radius }.equals(0.0));
            } else if let Some(line) = other.slanted().filter(|line| !line.contains(&node)) {
                self.contacts.push(Quantity::OffLine { node, line }.equals(0.0));
            }
            let way = |member: &Member| member.curve.direction(member.curve.nearest(p).0);
            if let (Some(own), Some(theirs)) = (bearing(edge, node), bearing(other, node))
                && own != theirs
                && !(plane::is_line(&edge.curve) && plane::is_line(&other.curve))
                && way(edge).perp(&way(other)).abs() <= TANGENT
            {
                let [first, second] = [own, theirs].map(|[from, to]| to.at(drawn) - from.at(drawn));
                let angle = (first.angle_to(second) / FRAC_PI_2).round() * FRAC_PI_2;
                let lever = first.norm().min(second.norm());
                self.contacts.push(Quantity::Turn { lines: [own, theirs], angle, lever }.equals(0.0));
            }
        }
    }

    fn add_slopes(&mut self, skeleton: &Skeleton, view: &ViewSkeleton) {
        let (drawn, same) = (&skeleton.drawn, skeleton.tolerance.same);
        for (edge, line) in view.edges().filter_map(|edge| Some((edge, edge.slanted()?))) {
            let (way, length) = (edge.curve.direction(0.0), edge.curve.length());
            let standard = Vec2::from_angle((way.to_angle() / TRIANGLE_STEP).round() * TRIANGLE_STEP);
            if standard.perp(&way).abs() * length <= 2.0 * same {
                self.likenesses.push(Quantity::along(line, standard.quarter_turn()).equals(0.0));
                if length <= LONGEST_CHAMFER * plane::diagonal(view.bounds) {
                    self.chamfers.push(Quantity::along(line, Vec2::X).stays(drawn));
                }
            }
            for other in line.iter().flat_map(|end| view.near(end.at(drawn), same)) {
                if let Shape::Line(side) = other.shape
                    && side != line
                    && side.iter().any(|end| line.contains(end))
                    && (other.curve.length() - length).abs() <= 2.0 * same
                {
                    self.likenesses.push(Quantity::Excess(Box::new([line, side].map(Quantity::Distance))).equals(0.0));
                }
            }
            // As the flats of a hexagon touch the circle of its chamfer.
            for other in view.near(edge.curve.point(0.5), same).filter(|other| other.is_edge) {
                if let Shape::Arc { centre, radius, .. } = other.shape {
                    let clearance = Quantity::Clearance { centre, radius, line };
                    self.contacts.extend((clearance.value(drawn).abs() <= same).then(|| clearance.equals(0.0)));
                }
            }
        }
    }

    /// One figure serves all the holes, or all the fillets, that are drawn alike.
    fn add_equal_radii(&mut self, skeleton: &Skeleton, view: &ViewSkeleton) {
        let (drawn, same) = (&skeleton.drawn, skeleton.tolerance.same);
        let mut by_kind: Map<bool, Vec<Unknown>> = Map::default();
        for edge in view.edges() {
            if let (Shape::Arc { radius, .. }, Curve2::Arc { sweep, .. }) = (edge.shape, &edge.curve) {
                by_kind.entry(*sweep > PI + TANGENT).or_default().push(radius);
            }
        }
        for radii in by_kind.values() {
            for alike in clusters(radii, |&radius| drawn[radius], same, |&a, &b| (drawn[a] - drawn[b]).abs() <= same) {
                let equal = alike.windows(2).map(|pair| Quantity::between(radii[pair[0]], radii[pair[1]]).equals(0.0));
                self.likenesses.extend(equal);
            }
        }
    }
}

/// The line itself, or an arc's radius to the node.
fn bearing(member: &Member, node: Node) -> Option<[Node; 2]> {
    match member.shape {
        Shape::Line(line) => Some(line),
        Shape::Arc { centre, .. } => Some([centre, node]),
        _ => None,
    }
}
