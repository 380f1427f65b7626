//! The views in terms of the unknowns of a fit.

use super::{Node, Parting, Unknown, Values};
use crate::geom::{Box2, Curve2, Index2, Map, Point2, Tolerance, Vec2, sorted};
use crate::sheet::tidy::space_axis;
use crate::sheet::{View, plane};

/// A coordinate along an axis at which lines lie or end, or arcs turn back or have their centres.
#[derive(Clone, Debug, Default)]
pub struct Station {
    /// How many edges end there.
    pub ends: usize,
    /// The length of the edges that lie there.
    pub length: f64,
    /// Whether an edge reaches it.
    pub on_edge: bool,
    /// Whether a centre line lies there, or the centre of a circle.
    pub is_axis: bool,
}

/// The stations along one axis, in order.
#[derive(Clone, Debug, Default)]
pub struct Ruler {
    pub stations: Vec<Unknown>,
    /// The other unknowns that are coordinates along it: of centres, and of parted features.
    pub others: Vec<Unknown>,
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Line([Node; 2]),
    /// A whole circle has a centre of its own, so that it can leave the stations that it was drawn at.
    Arc {
        centre: Node,
        radius: Unknown,
        ends: Option<[Node; 2]>,
    },
    Free([Node; 2]),
    /// A level centre line, which lies at `station` along the view's axis `across`.
    Axis {
        across: usize,
        station: Unknown,
    },
    /// Any other centre line that is no arc.
    Loose,
}

/// A stroke or a centre line.
#[derive(Clone, Debug)]
pub struct Member {
    pub curve: Curve2,
    pub shape: Shape,
    /// False for centre lines and optional strokes.
    pub is_edge: bool,
}

impl Member {
    pub fn ends(&self) -> impl Iterator<Item = Node> + use<> {
        let ends = match self.shape {
            Shape::Line(ends) | Shape::Free(ends) => Some(ends),
            Shape::Arc { ends, .. } => ends,
            Shape::Axis { .. } | Shape::Loose => None,
        };
        ends.into_iter().flatten()
    }

    /// Its ends, and its centre.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        self.ends().chain(if let Shape::Arc { centre, .. } = self.shape { Some(centre) } else { None })
    }

    /// The view's axis along which it is a line at this station.
    pub fn lies_at(&self, station: Unknown) -> Option<usize> {
        let Shape::Line(ends) = self.shape else { return None };
        (0..2).find(|&axis| ends.iter().all(|end| end.unknowns[axis] == station))
    }

    /// The ends of a line that is neither level nor upright.
    pub fn slanted(&self) -> Option<[Node; 2]> {
        let Shape::Line([a, b]) = self.shape else { return None };
        (a.unknowns[0] != b.unknowns[0] && a.unknowns[1] != b.unknowns[1]).then_some([a, b])
    }
}

pub struct ViewSkeleton {
    /// Positions in [`Skeleton::rulers`] for the view's two axes.
    pub rulers: [usize; 2],
    /// -1 where the view runs against its ruler.
    pub signs: Vec2,
    /// The view's strokes and then its centre lines, in their order.
    pub members: Vec<Member>,
    /// The stations that this view has along each of its axes, in order.
    pub stations: [Vec<Unknown>; 2],
    /// The box round its edges.
    pub bounds: Box2,
    index: Index2,
}

impl ViewSkeleton {
    /// The members that pass within `reach` of a point.
    pub fn near(&self, p: Point2, reach: f64) -> impl Iterator<Item = &Member> {
        let mut near: Vec<usize> = self.index.overlapping(plane::around(p, reach)).collect();
        near.sort_unstable();
        near.into_iter().map(|i| &self.members[i]).filter(move |member| member.curve.distance(p) <= reach)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| member.is_edge)
    }
}

pub struct Skeleton {
    pub drawn: Values,
    /// X, Y and Z, and then one for each axis of a view that is slanted in space.
    pub rulers: Vec<Ruler>,
    pub views: Vec<ViewSkeleton>,
    pub tolerance: Tolerance,
    /// The first unknowns are the stations.
    stations: Vec<Station>,
    /// A station that is parted is that of its first feature, and those of the others come next among the unknowns.
    partings: Map<Unknown, Parting>,
}

impl Skeleton {
    pub fn of(views: &[View], tolerance: Tolerance) -> Self {
        Self::parted(views, tolerance, Map::default())
    }

    /// Gives each feature a station of its own, at some of the stations that [`Self::of`] finds.
    pub fn parted(views: &[View], tolerance: Tolerance, mut to_part: Map<Unknown, Parting>) -> Self {
        let mut coordinates: Vec<Vec<f64>> = vec![Vec::new(); 3];
        let mut placings = Vec::new();
        for view in views {
            let placing = [0, 1].map(|axis| {
                let (ruler, sign) = space_axis(view.frame, axis).unwrap_or((coordinates.len(), 1.0));
                coordinates.resize(coordinates.len().max(ruler + 1), Vec::new());
                coordinates[ruler].extend(coordinates_along(view, axis, tolerance).into_iter().map(|at| at * sign));
                (ruler, sign)
            });
            placings.push(placing);
        }
        let (drawn, rulers, stations, partings) = Default::default();
        let mut skeleton = Self { drawn, rulers, views: Vec::new(), tolerance, stations, partings };
        let mut unparted = (0..).map(Unknown);
        for along in coordinates {
            let mut ruler = Ruler::default();
            for (at, whole) in sorted(along, tolerance.same).into_iter().zip(&mut unparted) {
                let station = skeleton.add(at);
                ruler.stations.push(station);
                if let Some(parting) = to_part.remove(&whole) {
                    ruler.others.extend((1..parting.count()).map(|_| skeleton.add(at)));
                    skeleton.partings.insert(station, parting);
                }
            }
            skeleton.rulers.push(ruler);
        }
        skeleton.stations = vec![Station::default(); skeleton.drawn.0.len()];
        for (view, [(first, first_sign), (second, second_sign)]) in views.iter().zip(placings) {
            skeleton.add_view(view, [first, second], Vec2::new(first_sign, second_sign));
        }
        skeleton
    }

    /// Only a station has one.
    pub fn station(&self, unknown: Unknown) -> &Station {
        &self.stations[unknown.0]
    }

    pub fn stations(&self) -> impl Iterator<Item = (Unknown, &Station)> {
        (0..).map(Unknown).zip(&self.stations)
    }

    /// What a move costs: the more lines end at a station, the likelier it is right.
    pub fn weight(&self, unknown: Unknown) -> f64 {
        1.0 + self.stations.get(unknown.0).map_or(0.0, |station| (station.ends as f64).ln_1p())
    }

    /// Of some stations in order, the nearest to a coordinate.
    pub fn nearest(&self, stations: &[Unknown], at: f64) -> Option<Unknown> {
        let after = stations.partition_point(|&station| self.drawn[station] < at);
        let around = stations[after.saturating_sub(1)..stations.len().min(after + 1)].iter().copied();
        around.min_by(|&a, &b| (self.drawn[a] - at).abs().total_cmp(&(self.drawn[b] - at).abs()))
    }

    /// The view's own station within `reach` of one coordinate of a point.
    pub fn station_at(&self, view: &ViewSkeleton, axis: usize, p: Point2, reach: f64) -> Option<Unknown> {
        let at = p[axis] * view.signs[axis];
        let station = self.nearest(&view.stations[axis], at).filter(|&own| (self.drawn[own] - at).abs() <= reach)?;
        Some(self.of_feature(station, p))
    }

    /// The station itself, or if it is parted, that of the feature at a point.
    pub fn of_feature(&self, station: Unknown, p: Point2) -> Unknown {
        Unknown(station.0 + self.partings.get(&station).map_or(0, |parting| parting.feature_at(p).0))
    }

    /// The stations of features that are drawn level with each other, in pairs.
    pub fn levels(&self) -> Vec<[Unknown; 2]> {
        let mut pairs = Vec::new();
        for (first, parting) in &self.partings {
            let own = first.0..first.0 + parting.count();
            pairs.extend(own.flat_map(|later| (first.0..later).map(move |earlier| [earlier, later].map(Unknown))));
        }
        pairs.sort_unstable();
        pairs
    }

    /// The first and the last station of a ruler that an edge reaches.
    pub fn outermost(&self, ruler: &Ruler) -> Option<[Unknown; 2]> {
        let reached = || ruler.stations.iter().copied().filter(|&station| self.station(station).on_edge);
        Some([reached().next()?, reached().next_back()?])
    }

    /// Whether some view has an axis that is none of space's.
    pub fn has_slanted_view(&self) -> bool {
        self.rulers.len() > 3
    }

    fn add(&mut self, value: f64) -> Unknown {
        self.drawn.0.push(value);
        Unknown(self.drawn.0.len() - 1)
    }

    fn add_view(&mut self, view: &View, rulers: [usize; 2], signs: Vec2) {
        let curves = view.strokes.iter().map(|stroke| &stroke.curve).chain(&view.centre_lines);
        let index = Index2::new(curves.map(Curve2::bounds));
        let mut own = ViewSkeleton {
            rulers,
            signs,
            members: Vec::new(),
            stations: Default::default(),
            bounds: view.outline_bounds(),
            index,
        };
        for axis in 0..2 {
            let coordinates = coordinates_along(view, axis, self.tolerance).into_iter();
            let mut stations: Vec<Unknown> = coordinates.map(|at| self.station_for(&own, axis, at)).collect();
            stations.sort_unstable();
            stations.dedup();
            own.stations[axis] = stations;
        }
        for stroke in &view.strokes {
            let shape = self.shape(&own, &stroke.curve, !stroke.optional);
            let member = Member { curve: stroke.curve.clone(), shape, is_edge: !stroke.optional };
            if member.is_edge {
                self.count(&own, &member);
            }
            own.members.push(member);
        }
        for curve in &view.centre_lines {
            let shape = match (curve, plane::axis_of(curve, self.tolerance.same)) {
                (Curve2::Arc { .. }, _) => self.shape(&own, curve, false),
                (_, Some(along)) => {
                    let station = self.station_for(&own, 1 - along, curve.point(0.5)[1 - along]);
                    self.stations[station.0].is_axis = true;
                    Shape::Axis { across: 1 - along, station }
                }
                _ => Shape::Loose,
            };
            own.members.push(Member { curve: curve.clone(), shape, is_edge: false });
        }
        self.views.push(own);
    }

    /// For a coordinate that [`coordinates_along`] gave.
    fn station_for(&self, view: &ViewSkeleton, axis: usize, at: f64) -> Unknown {
        let stations = &self.rulers[view.rulers[axis]].stations;
        // Each station stands for the coordinates from it up to the next.
        let after = stations.partition_point(|&station| self.drawn[station] <= at * view.signs[axis]);
        stations[after.saturating_sub(1)]
    }

    fn node(&self, view: &ViewSkeleton, p: Point2) -> Node {
        let unknowns = [0, 1].map(|axis| self.of_feature(self.station_for(view, axis, p[axis]), p));
        Node { unknowns, signs: view.signs }
    }

    fn shape(&mut self, view: &ViewSkeleton, curve: &Curve2, is_edge: bool) -> Shape {
        let ends = |skeleton: &Self| curve.ends().map(|end| skeleton.node(view, end));
        match *curve {
            Curve2::Line(..) => Shape::Line(ends(self)),
            Curve2::Free(_) => Shape::Free(ends(self)),
            Curve2::Arc { center, radius, .. } => {
                let (mut centre, radius) = (self.node(view, center), self.add(radius));
                if !plane::is_circle(curve) {
                    return Shape::Arc { centre, radius, ends: is_edge.then(|| ends(self)) };
                }
                for (unknown, ruler) in centre.unknowns.iter_mut().zip(view.rulers) {
                    self.stations[unknown.0].is_axis = true;
                    *unknown = self.add(self.drawn[*unknown]);
                    self.rulers[ruler].others.push(*unknown);
                }
                Shape::Arc { centre, radius, ends: None }
            }
        }
    }

    fn count(&mut self, view: &ViewSkeleton, edge: &Member) {
        for axis in 0..2 {
            for end in edge.ends() {
                let station = &mut self.stations[end.unknowns[axis].0];
                (station.ends, station.on_edge) = (station.ends + 1, true);
            }
            for crest in plane::crests(&edge.curve, axis) {
                let station = self.node(view, crest).unknowns[axis];
                self.stations[station.0].on_edge = true;
            }
            if let Shape::Line([a, b]) = edge.shape
                && a.unknowns[axis] == b.unknowns[axis]
            {
                self.stations[a.unknowns[axis].0].length += edge.curve.length();
            }
        }
    }
}

fn coordinates_along(view: &View, axis: usize, tolerance: Tolerance) -> Vec<f64> {
    let strokes = || view.strokes.iter().map(|stroke| &stroke.curve);
    let mut all: Vec<f64> = strokes().flat_map(plane::loose_ends).map(|end| end[axis]).collect();
    for curve in strokes().chain(&view.centre_lines) {
        if let Curve2::Arc { center, .. } = curve {
            all.extend(plane::extremes(curve, axis).chain([center[axis]]));
        }
    }
    let axes = view.centre_lines.iter().filter(|line| plane::axis_of(line, tolerance.same) == Some(1 - axis));
    all.extend(axes.map(|line| line.point(0.5)[axis]));
    all
}
