//! Chamfers, drafts and fillets that follow an outline. A side view shows such a bevel's profile at
//! only a few places, so it is carried from each line of the outline on to the next.

use crate::geom::BoundedSurface;
use crate::geom::{Box2, Box3, Curve2, Point2, Set, Surface, Vec2, parallel, perpendicular, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::indexed_view::IndexedView;

/// Lines that meet at a smaller sine than this run on smoothly.
const SMOOTH: f64 = 0.03;

/// A cross-section, with `x` to the left of the line that it follows and `y` toward the viewer.
#[derive(Clone, Copy)]
enum Bevel {
    /// From the line itself, at `height`, to `to`.
    Flat { height: f64, to: Point2 },
    /// An arc about `center` that touches the line.
    Round { center: Point2 },
}

pub fn surfaces(known: &[BoundedSurface], evidence: &Evidence) -> Vec<BoundedSurface> {
    let mut bounded = Vec::new();
    let (tubes, partial): (Vec<&BoundedSurface>, Vec<&BoundedSurface>) =
        known.iter().partition(|wall| is_tube(wall, evidence));
    for indexed in &evidence.views {
        let floors = known.iter().filter(|wall| wall.surface.is_plane()).map(|wall| wall.surface.axis());
        let levels: Vec<f64> = floors
            .filter(|(_, normal)| parallel(*normal, indexed.frame.toward))
            .map(|(p, _)| indexed.frame.height(p))
            .collect();
        let seeds = |bounded: &[&BoundedSurface]| -> Vec<(usize, Bevel)> {
            let found = bounded.iter().flat_map(|wall| followers(wall, indexed));
            found.map(|(i, bevel)| (i, bevel.levelled(&levels, 4.0 * indexed.reach()))).collect()
        };
        let mut bevels = beside_fillets(indexed, &levels, evidence);
        bevels.extend(carried(seeds(&partial), true, indexed, evidence));
        bevels.extend(carried(seeds(&tubes), false, indexed, evidence));
        bounded.extend(
            bevels.into_iter().filter_map(|(i, bevel)| bevel.along(&indexed.view.strokes[i].curve, indexed, evidence)),
        );
    }
    bounded
}

/// The further lines that the bevels reach from the lines that they are known on.
fn carried(
    mut pending: Vec<(usize, Bevel)>,
    turns_corners: bool,
    indexed: &IndexedView,
    evidence: &Evidence,
) -> Vec<(usize, Bevel)> {
    let key = |&(stroke, bevel): &(usize, Bevel)| (stroke, bevel.rounded(8.0 * evidence.tolerance.same));
    let mut seen: Set<_> = pending.iter().map(key).collect();
    let mut reached = Vec::new();
    while let Some((stroke, bevel)) = pending.pop() {
        for next in onward(stroke, bevel, turns_corners, indexed).into_iter().filter(|next| seen.insert(key(next))) {
            reached.push(next);
            pending.push(next);
        }
    }
    reached
}

/// A hole or a shaft is no fillet. It may bend, but does not turn sharp corners.
fn is_tube(wall: &BoundedSurface, evidence: &Evidence) -> bool {
    let Surface::Cylinder { origin, axis, radius } = wall.surface else { return false };
    evidence.views.iter().filter(|indexed| parallel(indexed.frame.toward, axis)).any(|indexed| {
        let rim = Curve2::circle(indexed.frame.project(origin), radius);
        (0..8).all(|eighth| indexed.touches(rim.point((f64::from(eighth) + 0.4) / 8.0)))
    })
}

/// Where a slanted face is rounded all about, one view shows the radius as an arc at each end of the face,
/// and another shows a mitre that ends that far from one of the `levels`.
fn beside_fillets(indexed: &IndexedView, levels: &[f64], evidence: &Evidence) -> Vec<(usize, Bevel)> {
    let (toward, reach) = (indexed.frame.toward, indexed.reach());
    let mut mitres: Vec<f64> = Vec::new();
    for side in evidence.views.iter().filter(|side| perpendicular(side.frame.toward, toward)) {
        let free = side.curves().filter(|curve| matches!(curve, Curve2::Free(_)));
        mitres.extend(free.flat_map(|curve| curve.ends().map(|end| side.frame.lift(end, 0.0).coords.dot(&toward))));
    }
    let mut found = Vec::new();
    for arc in indexed.curves() {
        let &Curve2::Arc { center, radius, sweep: ..3.0, .. } = arc else { continue };
        let heights = levels.iter().flat_map(|level| [level - radius, level + radius]);
        let heights = heights.filter(|height| mitres.iter().any(|end| (end - height).abs() <= reach));
        for (i, stroke) in
            indexed.strokes_near(arc.bounds().grown(reach)).filter(|(_, stroke)| is_slanted_line(&stroke.curve, reach))
        {
            let offset = stroke.curve.direction(0.0).perp(&(center - stroke.curve.point(0.0)));
            if (offset.abs() - radius).abs() <= reach {
                found.extend(
                    heights
                        .clone()
                        .map(|height| (i, Bevel::Round { center: Point2::new(radius.copysign(offset), height) })),
                );
            }
        }
    }
    found
}

fn is_slanted_line(curve: &Curve2, reach: f64) -> bool {
    matches!(curve, Curve2::Line(a, b) if (b - a).abs().min() > reach)
}

/// The view's lines that a known surface follows as a bevel.
fn followers(wall: &BoundedSurface, indexed: &IndexedView) -> Vec<(usize, Bevel)> {
    let (surface, frame) = (wall.surface, indexed.frame);
    let (origin, axis) = surface.axis();
    let is_bevel = match surface {
        Surface::Plane { .. } => !parallel(axis, frame.toward) && !perpendicular(axis, frame.toward),
        Surface::Cylinder { .. } => perpendicular(axis, frame.toward),
        Surface::Cone { .. } | Surface::Torus { .. } => parallel(axis, frame.toward),
        Surface::Sphere { .. } => false,
    };
    if !is_bevel {
        return Vec::new();
    }
    let region = Box2::around(wall.domain.corners().map(|corner| frame.project(corner)));
    let level = |curve: &Curve2| match (curve, surface) {
        (Curve2::Line(a, b), Surface::Plane { .. }) => {
            frame.project_vector(axis).dot(&(b - a)).abs() <= indexed.tolerance.same
        }
        (Curve2::Line(a, b), Surface::Cylinder { .. }) => {
            frame.project_vector(axis).perp(&(b - a)).abs() <= indexed.reach()
        }
        (Curve2::Arc { center, .. }, Surface::Cone { .. } | Surface::Torus { .. }) => {
            center.distance(frame.project(origin)) <= indexed.reach()
        }
        _ => false,
    };
    let contours = indexed.strokes_near(region).filter(|(_, stroke)| level(&stroke.curve));
    let contours = contours.map(|(i, stroke)| (i, stroke.curve.point(0.5), stroke.curve.direction(0.5).quarter_turn()));
    if let Surface::Cylinder { radius: minor, .. } | Surface::Torus { minor, .. } = surface {
        let height = frame.height(origin);
        let round = |(i, p, left): (usize, Point2, Vec2)| {
            let (gap, normal) = surface.locate(frame.lift(p, height));
            let center = Point2::new(-minor * frame.project_vector(normal).dot(&left).signum(), height);
            (gap.abs() <= indexed.reach()).then_some((i, Bevel::Round { center }))
        };
        return contours.filter_map(round).collect();
    }
    let lifted = contours.filter_map(|(i, p, left)| {
        let heights = surface.hits(frame.lift(p, 0.0), frame.toward);
        let [low, high] = [wall.domain.min, wall.domain.max].map(|corner| frame.height(corner));
        let height = heights.into_iter().find(|height| (low.min(high)..=low.max(high)).contains(height))?;
        let normal = surface.normal(frame.lift(p, height));
        Some((i, height, -normal.dot(&frame.toward) / frame.project_vector(normal).dot(&left)))
    });
    let lifted: Vec<(usize, f64, f64)> = lifted.collect();
    let mut found = Vec::new();
    for &(i, height, slope) in &lifted {
        let rims = lifted.iter().filter(|other| (other.1 - height).abs() > 8.0 * indexed.tolerance.same);
        found.extend(
            rims.map(|other| (i, Bevel::Flat { height, to: Point2::new(slope * (other.1 - height), other.1) })),
        );
    }
    found
}

/// The lines that carry on from this one and may bear the same bevel.
fn onward(stroke: usize, bevel: Bevel, turns_corners: bool, indexed: &IndexedView) -> Vec<(usize, Bevel)> {
    let (curve, reach) = (&indexed.view.strokes[stroke].curve, indexed.reach());
    let mut found = Vec::new();
    for (end, corner) in [0.0, 1.0].into_iter().flat_map(|end| corners(curve, end, indexed).map(move |at| (end, at))) {
        for (i, next) in indexed.strokes_near(Box2::around([corner]).grown(reach)).filter(|(i, _)| *i != stroke) {
            let (next, (t, gap)) = (&next.curve, next.curve.nearest(corner));
            let turn = curve.direction(end).perp(&next.direction(t));
            let at_end = [0.0, 1.0].into_iter().find(|&t| next.point(t).distance(corner) <= reach);
            if gap > reach || matches!(next, Curve2::Free(_)) || (at_end.is_none() && turn.abs() > SMOOTH) {
                continue;
            }
            let smooth = turn.abs() <= SMOOTH;
            let agrees = if smooth { curve.direction(end).dot(&next.direction(t)) > 0.0 } else { at_end != Some(end) };
            let carried = if agrees { bevel } else { bevel.mirrored() };
            // Round a sharp corner, a bevel shows its other rim or its mitre.
            let shown = match carried {
                _ if smooth || !turns_corners => smooth,
                Bevel::Flat { to, .. } => {
                    indexed.touches(next.point(0.47) + next.direction(0.47).quarter_turn() * to.x)
                }
                Bevel::Round { center } => {
                    let (own, other) = (
                        curve.direction(end).quarter_turn() * if agrees { 1.0 } else { -1.0 },
                        next.direction(t).quarter_turn(),
                    );
                    indexed.passes_near(
                        corner + (own + other) / (1.0 + own.dot(&other)).max(0.1) * center.x / 2.0,
                        0.05 * center.x.abs(),
                    )
                }
            };
            found.extend(shown.then_some((i, carried)));
        }
    }
    found
}

/// An end of the curve, and where a line would end if no hole had bitten into it there.
fn corners(curve: &Curve2, end: f64, indexed: &IndexedView) -> impl Iterator<Item = Point2> {
    let (corner, way, loose) = (curve.point(end), curve.direction(end), indexed.tolerance.loose);
    let mut corners = vec![corner];
    for (_, bite) in indexed.strokes_near(Box2::around([corner]).grown(loose)) {
        if let (Curve2::Line(..), Curve2::Free(_)) = (curve, &bite.curve) {
            let far = bite.curve.ends().into_iter().filter(|far| far.distance(corner) > 4.0 * loose);
            let near = far.flat_map(|far| indexed.ends_near(far, 4.0 * loose));
            corners.extend(near.filter(|p| way.perp(&(p - corner)).abs() <= 2.0 * loose));
        }
    }
    corners.into_iter()
}

impl Bevel {
    fn mirrored(self) -> Self {
        let flip = |p: Point2| Point2::new(-p.x, p.y);
        match self {
            Self::Flat { height, to } => Self::Flat { height, to: flip(to) },
            Self::Round { center } => Self::Round { center: flip(center) },
        }
    }

    /// A short slanted line gives the heights less exactly than the faces that the bevel runs between.
    fn levelled(self, levels: &[f64], reach: f64) -> Self {
        let level =
            |height: f64| levels.iter().copied().find(|level| (level - height).abs() <= reach).unwrap_or(height);
        match self {
            Self::Flat { height, to } => Self::Flat { height: level(height), to: Point2::new(to.x, level(to.y)) },
            Self::Round { .. } => self,
        }
    }

    fn rounded(self, grain: f64) -> [i64; 3] {
        let numbers = match self {
            Self::Flat { height, to } => [height, to.x, to.y],
            Self::Round { center } => [f64::MAX, center.x, center.y],
        };
        numbers.map(|number| (number / grain).round() as i64)
    }

    /// The surface that the bevel makes along a line or an arc.
    fn along(self, curve: &Curve2, indexed: &IndexedView, evidence: &Evidence) -> Option<BoundedSurface> {
        let (frame, same) = (indexed.frame, evidence.tolerance.same);
        let (start, way) = (curve.point(0.0), curve.direction(0.0));
        let (surface, width, heights) = match (self, curve) {
            (Self::Flat { height, to }, Curve2::Line(..)) => {
                let across = frame.lift_vector(way.quarter_turn() * to.x) + frame.toward * (to.y - height);
                let normal = frame.lift_vector(way).cross(&across).normalize();
                (Surface::plane_through(frame.lift(start, height), normal), to.x, [height, to.y])
            }
            (Self::Flat { height, to }, &Curve2::Arc { center, radius, .. }) => {
                let slope = -to.x / (to.y - height);
                let (apex, axis) = (frame.lift(center, height - radius / slope), frame.toward * slope.signum());
                (Surface::Cone { apex, axis, slope: slope.abs() }, to.x, [height, to.y])
            }
            (Self::Round { center: tube }, _) => {
                let (minor, heights) = (tube.x.abs(), [tube.y - tube.x, tube.y + tube.x]);
                let surface = match *curve {
                    Curve2::Arc { center, radius, .. } if (radius - tube.x).abs() <= 2.0 * same => {
                        Surface::Sphere { center: frame.lift(center, tube.y), radius }
                    }
                    Curve2::Arc { radius, .. } if radius < tube.x => return None,
                    Curve2::Arc { center, radius, .. } => Surface::Torus {
                        center: frame.lift(center, tube.y),
                        axis: frame.toward,
                        major: radius - tube.x,
                        minor,
                    },
                    _ => {
                        let origin = frame.lift(start + way.quarter_turn() * tube.x, tube.y);
                        Surface::Cylinder { origin, axis: frame.lift_vector(way), radius: minor }
                    }
                };
                (surface, tube.x, heights)
            }
            (_, Curve2::Free(_)) => return None,
        };
        let region = curve.bounds().grown(2.0 * width.abs());
        let corners =
            [region.min, region.max, Point2::new(region.min.x, region.max.y), Point2::new(region.max.x, region.min.y)];
        let around = Box3::around(corners.into_iter().flat_map(|p| heights.map(|height| frame.lift(p, height))));
        Some(BoundedSurface { surface, domain: around.grown(4.0 * same).intersection(evidence.bounds) })
    }
}
