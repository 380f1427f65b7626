//! Draws the views again with the values of a fit.

use super::{Member, Shape, Skeleton, Unknown, Values, ViewSkeleton};
use crate::geom::{Curve2, Index2, Point2, Point3, Vec2, prelude::*};
use crate::sheet::{Style, View, plane};
use std::f64::consts::{PI, TAU};

/// From the views as drawn to the views as fitted.
pub struct Movement<'a> {
    pub skeleton: &'a Skeleton,
    pub values: Values,
}

impl Movement<'_> {
    /// Moves the lines of a view, and its hatching, cutting planes, labels and called holes with them.
    pub fn redraw(&self, own: &ViewSkeleton, view: &mut View) {
        let curves = view.strokes.iter_mut().map(|stroke| &mut stroke.curve).chain(&mut view.centre_lines);
        curves.zip(&own.members).for_each(|(curve, member)| *curve = self.curve(own, member));
        view.labels.iter_mut().for_each(|(_, p)| *p = self.point(own, *p));
        for hole in &mut view.holes {
            hole.slot_end = hole.slot_end.map(|end| self.by_stations(own, end));
            let (rim, same) = (hole.center + Vec2::X * hole.diameter / 2.0, self.skeleton.tolerance.same);
            let is_bore = |member: &&Member| matches!(member.curve, Curve2::Arc { center, .. } if center.distance(hole.center) <= same);
            match own.near(rim, same).find(is_bore).map(|bore| self.curve(own, bore)) {
                Some(Curve2::Arc { center, radius, .. }) => (hole.center, hole.diameter) = (center, 2.0 * radius),
                _ => hole.center = self.by_stations(own, hole.center),
            }
        }
        let Some(section) = &mut view.section else { return };
        section.hatched.iter_mut().flatten().flatten().for_each(|p| *p = self.point(own, *p));
        for cut in &mut section.cuts {
            cut.region.iter_mut().flatten().for_each(|p| *p = self.point(own, *p));
            let moved = |height: f64| view.frame.height(self.in_space(view.frame.lift(Point2::origin(), height)));
            cut.height = cut.height.map(moved);
        }
    }

    pub fn in_space(&self, p: Point3) -> Point3 {
        Point3::from([0, 1, 2].map(|k| p[k] + self.shift(&self.skeleton.rulers[k].stations, p[k])))
    }

    /// A point on an arc or a slanted line stays on it.
    pub fn point(&self, view: &ViewSkeleton, p: Point2) -> Point2 {
        let tolerance = self.skeleton.tolerance;
        let is_node = (0..2).all(|axis| self.skeleton.station_at(view, axis, p, tolerance.same).is_some());
        let is_bent = |edge: &&Member| edge.is_edge && plane::axis_of(&edge.curve, tolerance.same).is_none();
        match view.near(p, tolerance.loose).find(is_bent).filter(|_| !is_node) {
            Some(edge) => {
                let share = edge.curve.nearest(p).0;
                p + (self.curve(view, edge).point(share) - edge.curve.point(share))
            }
            None => self.by_stations(view, p),
        }
    }

    /// Whether the lines still make the same shape: none has turned round, the outermost are still so, and
    /// each visible edge meets as many others as it did.
    pub fn keeps_the_shape(&self, views: &[View]) -> bool {
        let (skeleton, same) = (self.skeleton, self.skeleton.tolerance.same);
        let stays_within = skeleton.rulers.iter().all(|ruler| {
            let Some([low, high]) = skeleton.outermost(ruler) else { return true };
            let mut reached = ruler.stations.iter().filter(|&&station| skeleton.station(station).length > 0.0);
            reached.all(|&station| (self.values[low] - same..=self.values[high] + same).contains(&self.values[station]))
        });
        stays_within && skeleton.views.iter().zip(views).all(|(own, view)| self.keeps_the_view(own, view))
    }

    fn keeps_the_view(&self, own: &ViewSkeleton, view: &View) -> bool {
        let same = self.skeleton.tolerance.same;
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (edge, stroke) in own.members.iter().zip(&view.strokes).filter(|(edge, _)| edge.is_edge) {
            let moved = self.curve(own, edge);
            let is_turned = moved.direction(0.5).dot(&edge.curve.direction(0.5)) <= 0.0 || moved.length() <= same;
            if is_turned && moved != edge.curve {
                return false;
            }
            if stroke.style == Style::Visible && !matches!(moved, Curve2::Free(_)) {
                before.push(edge.curve.clone());
                after.push(moved);
            }
        }
        before == after || meetings(&before, same) == meetings(&after, same)
    }

    /// How far a coordinate moves, between the stations on either side of it.
    fn shift(&self, stations: &[Unknown], at: f64) -> f64 {
        let drawn = &self.skeleton.drawn;
        let of = |station: Unknown| self.values[station] - drawn[station];
        let Some(nearest) = self.skeleton.nearest(stations, at) else { return 0.0 };
        let after = stations.partition_point(|&station| drawn[station] < at);
        if after == 0 || after == stations.len() || (drawn[nearest] - at).abs() <= self.skeleton.tolerance.same {
            return of(nearest);
        }
        let (low, high) = (stations[after - 1], stations[after]);
        of(low) + (of(high) - of(low)) * (at - drawn[low]) / (drawn[high] - drawn[low])
    }

    fn by_stations(&self, view: &ViewSkeleton, p: Point2) -> Point2 {
        let skeleton = self.skeleton;
        let shift = |axis: usize| match skeleton.station_at(view, axis, p, skeleton.tolerance.same) {
            Some(station) => self.values[station] - skeleton.drawn[station],
            None => self.shift(&view.stations[axis], p[axis] * view.signs[axis]),
        };
        p + Vec2::new(shift(0), shift(1)).component_mul(&view.signs)
    }

    fn curve(&self, view: &ViewSkeleton, member: &Member) -> Curve2 {
        let (drawn, values) = (&self.skeleton.drawn, &self.values);
        let is_still = member.nodes().all(|node| node.at(drawn) == node.at(values));
        match (member.shape, &member.curve) {
            (Shape::Line([a, b]), _) if !is_still => Curve2::Line(a.at(values), b.at(values)),
            (Shape::Arc { centre, radius, ends }, &Curve2::Arc { start, sweep, .. })
                if !is_still || values[radius] != drawn[radius] =>
            {
                let center = centre.at(values);
                let [from, to] =
                    ends.map_or([start, start + sweep], |ends| ends.map(|end| (end.at(values) - center).to_angle()));
                let growth = (to - from - sweep + PI).rem_euclid(TAU) - PI;
                Curve2::Arc { center, radius: values[radius], start: from, sweep: (sweep + growth).min(TAU) }
            }
            (Shape::Free(_), Curve2::Free(points)) => Curve2::Free(self.stretched(view, &member.curve, points)),
            (Shape::Axis { .. }, &Curve2::Line(a, b)) => {
                Curve2::Line(self.by_stations(view, a), self.by_stations(view, b))
            }
            (Shape::Loose, curve) => {
                let centres = view.members.iter().filter_map(|other| match other.shape {
                    Shape::Arc { centre, .. } => Some(centre.at(drawn)),
                    _ => None,
                });
                let mut on_it = centres.filter(|&centre| curve.distance(centre) <= self.skeleton.tolerance.same);
                let held = on_it.next().unwrap_or(curve.point(0.5));
                plane::moved(curve, self.by_stations(view, held) - held, 1.0)
            }
            (_, curve) => curve.clone(),
        }
    }

    /// A free curve is stretched evenly with its box, so that it stays smooth, and then led to its ends.
    fn stretched(&self, view: &ViewSkeleton, curve: &Curve2, points: &[Point2]) -> Vec<Point2> {
        let bounds = curve.bounds();
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.by_stations(view, corner) - corner);
        let size = bounds.size().map(|side| side.max(self.skeleton.tolerance.same));
        let evenly = |p: Point2| p + low + (high - low).component_mul(&(p - bounds.min).component_div(&size));
        let [first, last] = curve.ends().map(|end| self.by_stations(view, end) - evenly(end));
        let share = |i: usize| i as f64 / (points.len() - 1) as f64;
        points.iter().enumerate().map(|(i, &p)| evenly(p) + first.lerp(&last, share(i))).collect()
    }
}

/// How many of the other curves each crosses or touches.
fn meetings(curves: &[Curve2], same: f64) -> Vec<usize> {
    let reach = 4.0 * same;
    let index = Index2::new(curves.iter().map(Curve2::bounds));
    let ends_on = |a: &Curve2, b: &Curve2| plane::loose_ends(a).any(|end| b.distance(end) <= reach);
    let meet =
        |a: &Curve2, b: &Curve2| ends_on(a, b) || ends_on(b, a) || a.crossings(b, reach).into_iter().next().is_some();
    let count =
        |curve: &Curve2| index.overlapping(curve.bounds().grown(reach)).filter(|&i| meet(curve, &curves[i])).count();
    curves.iter().map(count).collect()
}
