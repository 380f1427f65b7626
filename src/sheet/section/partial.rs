//! Half sections and broken-out sections.

use crate::geom::{Box2, Curve2, Point2, Tolerance, prelude::*, sorted};
use crate::sheet::{Cut, View, plane};

/// Limits a view's cuts to the parts that its hatching shows are cut open. Returns whether it did.
pub fn limit(views: &mut [View], index: usize, tolerance: Tolerance) -> bool {
    let view = &views[index];
    let Some(section) = &view.section else { return false };
    let mut rings: Vec<&Vec<Point2>> = section.hatched.iter().flatten().collect();
    let (mut regions, mut borders) = (Vec::new(), Vec::new());
    for (i, stroke) in view.strokes.iter().enumerate() {
        if let Curve2::Free(points) = &stroke.curve
            && (plane::is_wavy(points) || stroke.optional)
            && let Some(region) = broken_out(points, &mut rings, tolerance)
        {
            regions.push(region);
            borders.push(i);
        }
    }
    if !rings.is_empty() {
        let Some((axis, region)) = half(view, Box2::around(rings.iter().copied().flatten().copied()), tolerance) else {
            return false;
        };
        regions.push(region);
        // Some draw the two halves' border as an edge.
        borders.extend(
            (0..view.strokes.len()).filter(|&i| plane::same_carrier(&view.strokes[i].curve, axis, tolerance.same)),
        );
    }
    let cuts: Vec<Cut> = regions
        .into_iter()
        .map(|region| Cut { height: height(views, index, &region, tolerance), region: Some(region) })
        .collect();
    borders.into_iter().for_each(|i| views[index].strokes[i].optional = true);
    views[index].section.iter_mut().for_each(|section| section.cuts = cuts.clone());
    true
}

/// The region on the hatched side of a freehand line. Takes the hatching that lies in it out of `rings`.
fn broken_out(line: &[Point2], rings: &mut Vec<&Vec<Point2>>, tolerance: Tolerance) -> Option<Vec<Point2>> {
    let bounds = |ring: &[Point2]| Box2::around(ring.iter().copied());
    let follows = |ring: &&&Vec<Point2>| {
        let outline = Curve2::Free(ring.iter().chain(ring.first()).copied().collect());
        (1..32).filter(|k| outline.distance(line[k * line.len() / 32]) <= 4.0 * tolerance.loose).count() >= 3
    };
    let beside: Vec<Box2> = rings.iter().filter(follows).map(|ring| bounds(ring)).collect();
    let (from, to) = (line[0], line[line.len() - 1]);
    let (seed, axis) = (beside.first()?.center(), usize::from((to - from).x.abs() < (to - from).y.abs()));
    let side = |p: Point2| (to - from).perp(&(p - from)) > 0.0;
    let span = beside.iter().fold(bounds(line), |all, ring| all.union(*ring)).grown(4.0 * tolerance.loose);
    let belongs = |own: Box2| {
        let abreast = own.min[axis] >= span.min[axis] && own.max[axis] <= span.max[axis];
        plane::holds(span, own) || abreast && side(own.center()) == side(seed)
    };
    let room = rings
        .iter()
        .map(|ring| bounds(ring))
        .filter(|own| belongs(*own))
        .fold(span, |all, own| all.union(own.grown(4.0 * tolerance.loose)));
    rings.retain(|ring| !belongs(bounds(ring)));
    if from.distance(to) <= tolerance.loose {
        return Some(line.to_vec());
    }
    // The line cuts the box in two; either way round the box closes one part.
    let perimeter = |p: Point2| {
        let (low, high) = (p - room.min, room.max - p);
        let share = low.component_div(&room.size());
        let sides = [(low.y, share.x), (high.x, 1.0 + share.y), (high.y, 3.0 - share.x), (low.x, 4.0 - share.y)];
        sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, place)| place)
    };
    let outline = Curve2::Free(room.outline().to_vec());
    let closed = |turn: f64| -> Vec<Point2> {
        let (start, length) = (perimeter(to), (turn * (perimeter(from) - perimeter(to))).rem_euclid(4.0));
        let corners =
            (0..4).map(|corner| (turn * (f64::from(corner) - start)).rem_euclid(4.0)).filter(|&step| step < length);
        let steps = sorted(corners.chain([0.0, length]), 0.0);
        line.iter()
            .copied()
            .chain(steps.into_iter().map(|step| outline.point((start + turn * step).rem_euclid(4.0) / 4.0)))
            .collect()
    };
    [closed(1.0), closed(-1.0)].into_iter().find(|region| plane::encloses(region, seed))
}

/// The axis of symmetry that has all the hatching on one side, and that side.
fn half(view: &View, hatched: Box2, tolerance: Tolerance) -> Option<(&Curve2, Vec<Point2>)> {
    let bounds = view.bounds();
    view.centre_lines.iter().find_map(|line| {
        let across = 1 - plane::axis_of(line, tolerance.same)?;
        let at = line.point(0.5)[across];
        let long = line.length() > 0.7 * bounds.size()[1 - across];
        let mut room = bounds.grown(0.1 * plane::diagonal(bounds));
        match (hatched.min[across] >= at - tolerance.loose, hatched.max[across] <= at + tolerance.loose) {
            (true, false) => room.min[across] = at,
            (false, true) => room.max[across] = at,
            _ => return None,
        }
        (long && (bounds.center()[across] - at).abs() <= 4.0 * tolerance.loose).then(|| (line, plane::corners(room)))
    })
}

/// A part is broken open to show a hole, so the cut passes through the centre of the circle that
/// another view shows in line with the widest hole in the region.
fn height(views: &[View], index: usize, region: &[Point2], tolerance: Tolerance) -> Option<f64> {
    let (own, room) = (&views[index], Box2::around(region.iter().copied()).grown(tolerance.loose));
    let mut holes: Vec<(f64, f64)> = Vec::new();
    for other in views.iter().filter(|other| other.frame.toward.dot(&own.frame.toward).abs() < 1e-9) {
        let way = own.frame.project_vector(other.frame.toward).abs();
        let lateral = usize::from(way.x > way.y);
        let walls = own.strokes.iter().map(|stroke| &stroke.curve);
        let walls = walls.filter(|curve| {
            plane::axis_of(curve, tolerance.same) == Some(1 - lateral) && room.contains(curve.point(0.5))
        });
        let walls = sorted(walls.map(|curve| curve.point(0.5)[lateral]), 0.0);
        for stroke in other.strokes.iter().filter(|stroke| plane::is_circle(&stroke.curve)) {
            let Curve2::Arc { center, radius, .. } = stroke.curve else { continue };
            let centre = other.frame.lift(center, 0.0);
            let at = own.frame.project(centre)[lateral];
            let walled = [at - radius, at + radius]
                .iter()
                .any(|&wall| plane::nearest_in(&walls, wall, tolerance.same).is_some());
            if walled && (room.min[lateral]..=room.max[lateral]).contains(&at) {
                holes.push((radius, own.frame.height(centre)));
            }
        }
    }
    let (widest, height) = holes.iter().copied().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let rival =
        |&(radius, other): &(f64, f64)| radius > widest - tolerance.same && (other - height).abs() > tolerance.same;
    (!holes.iter().any(rival)).then_some(height)
}
