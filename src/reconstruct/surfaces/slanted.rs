//! Cylinders on slanted axes. One view shows such an axis at its true angle, and the cylinder as
//! straight lines; the others show its ends as ellipses or other curves.

use super::drum;
use crate::geom::{BoundedSurface, principal};
use crate::geom::{Box2, Curve2, Mat3, Point2, Surface, Vec2, Vec3, perpendicular, prelude::*};
use crate::reconstruct::evidence::{Evidence, Support};
use crate::reconstruct::indexed_view::IndexedView;
use nalgebra::{Matrix4, Vector4};

/// A slanted axis as the view that holds it shows it.
#[derive(Clone, Copy)]
struct Rod {
    point: Point2,
    way: Vec2,
    height: f64,
    radius: f64,
}

/// Those that are not among the `known` surfaces.
pub fn cylinders(known: &[BoundedSurface], evidence: &Evidence) -> Vec<BoundedSurface> {
    let (mut exact, mut fitted) = (Vec::new(), Vec::new());
    for flat in &evidence.views {
        let lines: Vec<[Point2; 2]> =
            flat.curves().filter(|curve| matches!(curve, Curve2::Line(..))).map(Curve2::ends).collect();
        let mut heights = vec![flat.frame.height(evidence.bounds.center())];
        for side in evidence.views.iter().filter(|side| perpendicular(side.frame.toward, flat.frame.toward)) {
            // The direction that the two views share, and the side view with that as `x` and the height as `y`.
            let shared = flat.frame.toward.cross(&side.frame.toward);
            let (along, up) = (side.frame.project_vector(shared), side.frame.project_vector(flat.frame.toward));
            let local = |p: &Point2| Point2::new(p.coords.dot(&along), p.coords.dot(&up));
            let free = side.curves().filter_map(|curve| match curve {
                Curve2::Free(points) => Some(points.iter().map(local).collect()),
                _ => None,
            });
            let ends: Vec<Vec<Point2>> = free.collect();
            let levels: Vec<f64> = side
                .curves()
                .filter(|curve| matches!(curve, Curve2::Line(..)))
                .map(|line| line.ends().map(|p| p.coords.dot(&up)))
                .filter(|[a, b]| (a - b).abs() <= side.reach())
                .map(|[a, _]| a)
                .collect();
            let views = Pair { flat, lines: &lines, shared: flat.frame.project_vector(shared), levels };
            let rods = ends.iter().flat_map(|end| views.under_ellipse(end)).map(|rod| (rod, true));
            let rods = rods.chain(views.between_silhouettes(&ends).into_iter().map(|rod| (rod, false)));
            let rods = rods.chain(
                (evidence.leniency.support == Support::Hinted)
                    .then(|| views.behind_silhouettes(&ends))
                    .into_iter()
                    .flatten()
                    .map(|rod| (rod, true)),
            );
            let rods = rods.map(|(rod, is_fitted)| {
                match is_fitted.then(|| views.between_lines(&rod).or_else(|| views.as_fillet(&rod, known))).flatten() {
                    Some(exact) => (exact, false),
                    None => (rod, is_fitted),
                }
            });
            for (Rod { point, way, mut height, radius }, is_fitted) in rods {
                // Rods that a fit puts at nearly one height must be at just that.
                let known =
                    heights.iter().find(|known: &&f64| (*known - height).abs() <= evidence.tolerance.loose / 8.0);
                match known.filter(|_| is_fitted) {
                    Some(&known) => height = known,
                    None => heights.push(height),
                }
                let (origin, axis, length) =
                    (flat.frame.lift(point, height), flat.frame.lift_vector(way), evidence.bounds.size().norm());
                if principal(axis).is_none() && way.abs().min() > 1e-3 && radius > evidence.tolerance.loose {
                    let domain = drum(origin, axis, radius, [-length, length], evidence);
                    let wall = BoundedSurface { surface: Surface::Cylinder { origin, axis, radius }, domain };
                    if is_fitted { fitted.push(wall) } else { exact.push(wall) }
                }
            }
        }
    }
    // Lines give a cylinder more accurately than a fitted ellipse, so where both do they come first.
    let mut bounded: Vec<BoundedSurface> = Vec::new();
    for wall in exact.into_iter().chain(fitted) {
        if !known.iter().chain(&bounded).any(|other| other.holds(&wall, evidence.tolerance.loose)) {
            bounded.push(wall);
        }
    }
    bounded
}

struct Pair<'a> {
    flat: &'a IndexedView<'a>,
    lines: &'a [[Point2; 2]],
    shared: Vec2,
    /// The heights of the side view's level lines.
    levels: Vec<f64>,
}

impl Pair<'_> {
    /// The cylinders that a plane, seen edge-on in the flat view, would cut in this ellipse.
    fn under_ellipse(&self, points: &[Point2]) -> Vec<Rod> {
        let (reach, loose) = (self.flat.reach(), self.flat.tolerance.loose);
        let Some((center, half)) = upright_ellipse(points, reach.max(loose / 8.0)) else { return Vec::new() };
        let seen = Box2::around(points.iter().copied());
        let mut rods = Vec::new();
        for &[a, b] in self.lines {
            let (from, to) = (a.coords.dot(&self.shared), b.coords.dot(&self.shared));
            if from.min(to) > seen.min.x + loose || from.max(to) < seen.max.x - loose || (to - from).abs() <= reach {
                continue;
            }
            let (point, cut) = (a.lerp(&b, (center.x - from) / (to - from)), (b - a).normalize());
            let half_length = half.x / cut.dot(&self.shared).abs();
            let rod = |way: Vec2| Rod { point, way, height: center.y, radius: half.y };
            if (half_length - half.y).abs() <= (2.0 * reach).max(loose / 4.0) {
                // The corners at the circle's two sides are more exact than the fit.
                let corner = |side: f64| self.flat.ends_near(point + cut * side * half.y, loose / 2.0).next();
                rods.push(match (corner(1.0), corner(-1.0)) {
                    (Some(p), Some(q)) => {
                        Rod { point: p.midpoint(q), radius: p.distance(q) / 2.0, ..rod(cut.quarter_turn()) }
                    }
                    _ => rod(cut.quarter_turn()),
                });
            } else if half_length > half.y {
                let flank = |[p, q]: &&[Point2; 2]| {
                    let way = (q - p).normalize();
                    let fits = (way.perp(&cut).abs() * half_length - half.y).abs() <= 2.0 * reach;
                    fits && (way.perp(&(point - p)).abs() - half.y).abs() <= 2.0 * reach
                };
                rods.extend(self.lines.iter().filter(flank).map(|[p, q]| rod((q - p).normalize())));
            }
        }
        rods
    }

    /// A fitted rod as its silhouettes give it, if one view has both, the other at least one, and the fit is too
    /// rough to meet them.
    fn between_lines(&self, rod: &Rod) -> Option<Rod> {
        let (Rod { point, way, height, radius }, loose) = (*rod, self.flat.tolerance.loose);
        let off = |side: f64, [a, b]: [Point2; 2]| {
            (way.perp(&(a - point)) - side).abs().max((way.perp(&(b - point)) - side).abs())
        };
        let flanks = [-radius, radius].map(|side| {
            let lines = self.lines.iter().filter(|&&[a, b]| a.distance(b) > 4.0 * loose && off(side, [a, b]) <= loose);
            let nearest = lines.min_by(|&&a, &&b| off(side, a).total_cmp(&off(side, b)));
            nearest.map(|[a, b]| way.perp(&(a.midpoint(*b) - point)))
        });
        let levels = [-radius, radius].map(|side| {
            let near = self.levels.iter().map(|level| level - height).filter(|level| (level - side).abs() <= loose);
            near.min_by(|a, b| (a - side).abs().total_cmp(&(b - side).abs()))
        });
        let radius = [flanks, levels].into_iter().find_map(|[low, high]| Some((high? - low?) / 2.0))?;
        let middle = |[low, high]: [Option<f64>; 2]| low.map(|low| low + radius).or(high.map(|high| high - radius));
        let (aside, up) = (middle(flanks)?, middle(levels)?);
        let is_rough = aside.hypot(up) + (radius - rod.radius).abs() > self.flat.reach();
        is_rough.then(|| Rod { point: point + way.quarter_turn() * aside, way, height: height + up, radius })
    }

    /// A fitted rod that carries a known fillet round a corner has its radius and its height, and one drawn silhouette.
    fn as_fillet(&self, rod: &Rod, known: &[BoundedSurface]) -> Option<Rod> {
        let (Rod { point, way, .. }, frame, play) = (*rod, self.flat.frame, self.flat.tolerance.loose / 4.0);
        let (radius, height) = known.iter().find_map(|wall| {
            let Surface::Cylinder { origin, axis, radius } = wall.surface else { return None };
            let is_like = (radius - rod.radius).abs().max((frame.height(origin) - rod.height).abs()) <= play;
            (is_like && perpendicular(axis, frame.toward)).then_some((radius, frame.height(origin)))
        })?;
        self.lines.iter().find_map(|&[a, b]| {
            let [from, to] = [a, b].map(|end| way.perp(&(end - point)));
            let is_flank = a.distance(b) > 16.0 * play && (from - to).abs().max((from.abs() - radius).abs()) <= play;
            let aside = from.midpoint(to) - radius.copysign(from);
            is_flank.then(|| Rod { point: point + way.quarter_turn() * aside, way, height, radius })
        })
    }

    /// The cylinders whose two silhouettes are drawn, and whose ends turn at their top and bottom.
    fn between_silhouettes(&self, ends: &[Vec<Point2>]) -> Vec<Rod> {
        let (reach, loose) = (self.flat.reach(), self.flat.tolerance.loose);
        let turning = |sign: f64| -> Vec<Point2> {
            let peaks = ends.iter().filter_map(|points| {
                let i = (0..points.len()).max_by(|&i, &j| (points[i].y * sign).total_cmp(&(points[j].y * sign)))?;
                let chord = points[i] - points[if i == 0 { 1 } else { i - 1 }];
                (chord.y.abs() < 0.5 * chord.x.abs()).then_some(points[i])
            });
            peaks.collect()
        };
        let (tops, bottoms) = (turning(1.0), turning(-1.0));
        let slanted: Vec<&[Point2; 2]> =
            self.lines.iter().filter(|[a, b]| (b - a).abs().min() > reach && !tops.is_empty()).collect();
        let mut rods = Vec::new();
        for (i, &&[a, b]) in slanted.iter().enumerate() {
            let way = (b - a).normalize();
            for &&[p, q] in &slanted[..i] {
                let Some(width) = self.flat.width_between([a, b], [p, q]) else { continue };
                let radius = width.abs() / 2.0;
                let span = Box2::around([a, b, p, q].map(|corner| Point2::from([corner.coords.dot(&self.shared); 2])))
                    .grown(radius / 2.0);
                let beside = |peak: &&Point2| (span.min.x..=span.max.x).contains(&peak.x);
                for top in tops.iter().filter(beside) {
                    let mut below = bottoms.iter().filter(beside);
                    let Some(bottom) = below.find(|bottom| {
                        (top.y - bottom.y - 2.0 * radius).abs() <= loose && (top.x - bottom.x).abs() < radius
                    }) else {
                        continue;
                    };
                    let level = self.levels.iter().find(|level| (*level - top.y).abs() <= loose / 2.0);
                    let height = level.map_or((top.y + bottom.y) / 2.0, |level| level - radius);
                    rods.push(Rod { point: a + way.quarter_turn() * width / 2.0, way, height, radius });
                }
            }
        }
        rods
    }

    /// The cylinders of which only one silhouette is drawn, as where one scoops out a corner. The silhouette
    /// ends on a wall, and the curve that the side view shows on that wall gives the radius.
    fn behind_silhouettes(&self, ends: &[Vec<Point2>]) -> Vec<Rod> {
        let (reach, loose) = (self.flat.reach(), self.flat.tolerance.loose);
        let mut rods = Vec::new();
        for &[a, b] in self.lines.iter().filter(|[a, b]| (b - a).abs().min() > 20.0 * loose) {
            let way = (b - a).normalize();
            for tip in [a, b] {
                let near = self.flat.strokes_near(Box2::around([tip]).grown(reach)).map(|(_, stroke)| &stroke.curve);
                for wall in near.filter(|wall| matches!(wall, Curve2::Arc { .. }) && wall.distance(tip) <= reach) {
                    let circles =
                        ends.iter().filter_map(|end| touching_circle(&self.across(end, wall, tip, way)?, loose));
                    rods.extend(circles.map(|center| Rod {
                        point: tip + way.quarter_turn() * center.x,
                        way,
                        height: center.y,
                        radius: center.x.abs(),
                    }));
                }
            }
        }
        rods
    }

    /// A curve that turns back at `tip` on the wall, as it looks along `way`.
    fn across(&self, points: &[Point2], wall: &Curve2, tip: Point2, way: Vec2) -> Option<Vec<Point2>> {
        let (seen, at) = (Box2::around(points.iter().copied()), tip.coords.dot(&self.shared));
        if (seen.min.x - at).abs().min((seen.max.x - at).abs()) > self.flat.tolerance.loose {
            return None;
        }
        let on_wall = |p: &Point2| {
            let (start, mut steps) = (tip + self.shared * (p.x - at), Vec::new());
            wall.line_crossings(start, self.shared.quarter_turn(), &mut |t| steps.push(t));
            let step = steps.into_iter().min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
            Some(Point2::new(way.perp(&(start + self.shared.quarter_turn() * step - tip)), p.y))
        };
        let found: Vec<Point2> = points.iter().filter_map(on_wall).collect();
        (found.len() > 5 && found.len() + 2 >= points.len()).then_some(found)
    }
}

/// The centre of the circle through the points, if it touches the line where `x` is zero.
fn touching_circle(points: &[Point2], reach: f64) -> Option<Point2> {
    let level = points.iter().map(|p| p.y).sum::<f64>() / points.len() as f64;
    let (mut normal, mut sum) = (Mat3::zeros(), Vec3::zeros());
    for p in points.iter().map(|p| p - Vec2::Y * level) {
        let row = p.coords.push(1.0);
        normal += row * row.transpose();
        sum += row * p.coords.norm_squared();
    }
    let center = Point2::new(0.0, level) + (normal.try_inverse()? * sum).xy() / 2.0;
    let is_deep = Box2::around(points.iter().copied()).size().x > 20.0 * reach;
    (is_deep && points.iter().all(|p| (p.distance(center) - center.x.abs()).abs() <= reach / 2.0)).then_some(center)
}

/// The centre and half axes of the ellipse, with axes along `x` and `y`, that the points lie on.
fn upright_ellipse(points: &[Point2], reach: f64) -> Option<(Point2, Vec2)> {
    // The centroid lies inside the arc's hull, so the ellipse does not pass through it.
    let middle = Point2::mean(points.iter().copied());
    let scale = Box2::around(points.iter().copied()).size().norm();
    let (mut normal, mut sum) = (Matrix4::zeros(), Vector4::zeros());
    for p in points.iter().map(|p| (p - middle) / scale) {
        let row = Vector4::new(p.x * p.x, p.y * p.y, p.x, p.y);
        normal += row * row.transpose();
        sum += row;
    }
    let fitted = normal.try_inverse().map(|inverse: Matrix4<f64>| {
        let fit: Vector4<f64> = inverse * sum;
        let (square, center) = (fit.xy(), Vec2::new(-fit.z / fit.x, -fit.w / fit.y) / 2.0);
        let level = 1.0 + square.dot(&center.component_mul(&center));
        (middle + center * scale, square.map(|factor| (level / factor).sqrt()) * scale)
    });
    // A quarter, as at a mitred fillet, is given more exactly by its ends than by the fit.
    let [first, last] = [points[0], points[points.len() - 1]];
    let quarters =
        [Point2::new(first.x, last.y), Point2::new(last.x, first.y)].map(|corner| (corner, (last - first).abs()));
    // So is a half, as at the end of a slot, in all but its rise.
    let half = fitted.map(|(_, half)| {
        let chord = (last - first).abs() / 2.0;
        (first.midpoint(last), if chord.x > chord.y { Vec2::new(chord.x, half.y) } else { Vec2::new(half.x, chord.y) })
    });
    let fits = |&(center, half): &(Point2, Vec2)| {
        points
            .iter()
            .map(|p| (p - center).component_div(&half))
            .all(|unit| (unit.norm() - 1.0).abs() / unit.component_div(&half).norm() <= reach)
    };
    quarters.into_iter().chain(half).chain(fitted).find(fits).filter(|_| points.len() > 5)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arc(center: Point2, half: Vec2, [from, to]: [f64; 2]) -> Vec<Point2> {
        (0..=12)
            .map(|i| center + Vec2::from_angle(from + (to - from) * f64::from(i) / 12.0).component_mul(&half))
            .collect()
    }

    #[test]
    fn a_scoop_gives_its_radius_only_if_it_touches_the_silhouette() {
        let scoop = |x: f64| touching_circle(&arc(Point2::new(x, 7.0), Vec2::repeat(30.0), [2.3, 4.0]), 0.05);
        assert!(scoop(30.0).is_some_and(|center| center.distance(Point2::new(30.0, 7.0)) < 1e-9));
        assert_eq!(scoop(31.0), None);
    }

    #[test]
    fn the_end_of_a_slot_gives_its_centre_and_width_exactly() {
        let (center, half) = (Point2::new(3.0, 4.0), Vec2::new(3.5, 2.0));
        let mut points = arc(center, half, [0.0, std::f64::consts::PI]);
        points[5].y += 0.003;
        let found = upright_ellipse(&points, 0.004).unwrap();
        assert!(found.0.distance(center) + (found.1.x - half.x).abs() < 1e-12);
    }

    #[test]
    fn a_roughly_drawn_quarter_gives_its_ellipse_exactly() {
        let (center, half) = (Point2::new(3.0, 4.0), Vec2::new(2.0, 1.0));
        let mut points = arc(center, half, [0.0, std::f64::consts::FRAC_PI_2]);
        points[5].y += 0.003;
        let found = upright_ellipse(&points, 0.004).unwrap();
        assert!(found.0.distance(center) + found.1.distance(half) < 1e-12);
    }
}
