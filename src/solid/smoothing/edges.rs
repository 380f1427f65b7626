//! Moves the edges and vertices round the spline faces from the arcs onto the splines.

use super::Smooth;
use super::support::{Support, settled};
use crate::geom::{Curve, Map, Point3, Set, Spline, Swept, Tolerance, prelude::*};
use crate::solid::{Coedge, Edge, Solid};
use std::sync::Arc;

/// Into how many stretches each edge of an arc is cut to follow it. An arc turns by less than a right angle.
const STRETCHES: u32 = 24;
/// A new edge may miss its faces by this share of the loose tolerance: a tenth of what the arcs miss the curve by.
const WIDEST_GAP: f64 = 0.07;

/// `joints` are the vertices at which arcs met. `None` if a gap is left.
pub fn refit(smooth: &mut Smooth, joints: &Set<usize>, tolerance: Tolerance) -> Option<()> {
    let runs = join_runs(&mut smooth.solid, joints);
    let mut faces_at: Vec<Vec<usize>> = vec![Vec::new(); smooth.solid.vertices.len()];
    let mut faces_along: Vec<Vec<usize>> = vec![Vec::new(); smooth.solid.edges.len()];
    for (index, face) in smooth.faces() {
        for coedge in face.coedges() {
            faces_at[smooth.solid.ends(coedge)[0]].push(index);
            faces_along[coedge.edge].push(index);
        }
    }
    let supports = |faces: &[usize]| Vec::from_iter(faces.iter().map(|&face| smooth.support(face)));
    let swept_among = |faces: &[usize]| faces.iter().find_map(|face| smooth.swept.get(face));
    let (mut vertices, mut edges) = (smooth.solid.vertices.clone(), smooth.solid.edges.clone());
    for (vertex, faces) in vertices.iter_mut().zip(&faces_at) {
        match swept_among(faces) {
            // Only a seam ends here, at the rim of a cap that needed none.
            Some(swept) if faces.len() == 1 => *vertex = swept.pole_near(*vertex, tolerance.loose)?,
            Some(_) => *vertex = settled(*vertex, &supports(faces)),
            None => {}
        }
    }
    for (index, faces) in faces_along.iter().enumerate().filter(|(_, faces)| !faces.is_empty()) {
        let edge = &mut edges[index];
        if edge.vertices.iter().all(|&vertex| swept_among(&faces_at[vertex]).is_none()) {
            continue;
        }
        let (ends, supports) = (edge.vertices.map(|vertex| vertices[vertex]), supports(faces));
        match swept_among(faces) {
            Some(swept) if runs.contains_key(&index) || !swept.sweep.follows(&edge.curve, tolerance.same) => {
                let points = runs.get(&index).cloned().unwrap_or_else(|| along(edge).collect());
                (edge.curve, edge.range) = across(swept, &points, ends, &supports, tolerance.same)?;
            }
            Some(_) => move_path(edge, ends[0]),
            None => {}
        }
        if !matches!(edge.curve, Curve::Spline(_)) || swept_among(faces).is_none() {
            trim(edge, ends)?;
        }
        let gaps = along(edge).flat_map(|p| supports.iter().map(move |support| support.distance(p)));
        let widest = gaps.chain([0, 1].map(|end| edge.point(end as f64).distance(ends[end]))).fold(0.0, f64::max);
        if widest > WIDEST_GAP * tolerance.loose {
            log::debug!("a spline face would leave a gap of {widest:.5} mm near {:.3?}", ends[0]);
            return None;
        }
    }
    (smooth.solid.vertices, smooth.solid.edges) = (vertices, edges);
    Some(())
}

fn along(edge: &Edge) -> impl DoubleEndedIterator<Item = Point3> {
    (0..=STRETCHES).map(|i| edge.point(f64::from(i) / f64::from(STRETCHES)))
}

/// Makes one edge of those that follow each other through joints where nothing else meets them. Returns points along
/// each such edge, whose curve is still that of a part of it.
fn join_runs(solid: &mut Solid, joints: &Set<usize>) -> Map<usize, Vec<Point3>> {
    let used: Set<usize> = solid.faces.iter().flat_map(|face| face.coedges()).map(|coedge| coedge.edge).collect();
    let mut leaving: Vec<Vec<Coedge>> = vec![Vec::new(); solid.vertices.len()];
    for edge in (0..solid.edges.len()).filter(|edge| used.contains(edge)) {
        for coedge in [true, false].map(|forward| Coedge { edge, forward }) {
            leaving[solid.ends(coedge)[0]].push(coedge);
        }
    }
    let (mut runs, mut absorbed) = (Map::<usize, Vec<Point3>>::default(), Set::default());
    for vertex in (0..solid.vertices.len()).filter(|vertex| joints.contains(vertex)) {
        let &[kept, lost] = &leaving[vertex][..] else { continue };
        if kept.edge == lost.edge {
            continue;
        }
        let [mut points, mut further] = [kept.reversed(), lost].map(|coedge| {
            let mut points = runs.remove(&coedge.edge).unwrap_or_else(|| along(&solid.edges[coedge.edge]).collect());
            if !coedge.forward {
                points.reverse();
            }
            points
        });
        points.extend(further.drain(1..));
        if kept.forward {
            points.reverse();
        }
        runs.insert(kept.edge, points);
        let far = solid.ends(lost)[1];
        solid.edges[kept.edge].vertices[usize::from(!kept.forward)] = far;
        leaving[far].iter_mut().filter(|coedge| **coedge == lost.reversed()).for_each(|coedge| *coedge = kept);
        absorbed.insert(lost.edge);
    }
    let rings = solid.faces.iter_mut().flat_map(|face| &mut face.loops);
    rings.for_each(|ring| ring.retain(|coedge| !absorbed.contains(&coedge.edge)));
    runs
}

/// The curve of an edge that crosses the sweep: the profile itself where it can be, and else a spline of its own.
fn across(
    swept: &Swept,
    points: &[Point3],
    ends: [Point3; 2],
    supports: &[Support],
    same: f64,
) -> Option<(Curve, [f64; 2])> {
    let middle = settled(points[points.len() / 2], supports);
    let inner = points[1..points.len() - 1].iter().map(|&p| settled(p, supports));
    // An end may have slid along the edge, past the points next to it.
    let slid = [points[0].distance(ends[0]), points[points.len() - 1].distance(ends[1])];
    let inner = inner.filter(|p| (0..2).all(|end| p.distance(ends[end]) > 2.0 * slid[end] + same));
    let points = Vec::from_iter([ends[0]].into_iter().chain(inner).chain([ends[1]]));
    let profile = swept.curve_through(middle);
    if ends[0] != ends[1] && points.iter().all(|&p| profile.distance(p) <= same) {
        let [from, to] = ends.map(|end| profile.nearest(end));
        return Some(if from < to { (profile, [from, to]) } else { (profile.reversed(), [-from, -to]) });
    }
    let spline = Spline::through(&points, same / 2.0)?;
    let range = spline.range();
    Some((Curve::Spline(Arc::new(spline)), range))
}

/// Makes a line or a circle that follows the sweep pass through `p`.
fn move_path(edge: &mut Edge, p: Point3) {
    match &mut edge.curve {
        Curve::Line { origin, direction } => *origin += (p - *origin).reject_from_normalized(*direction),
        Curve::Ellipse { center, major, minor } => {
            let axis = major.cross(minor).normalize();
            *center += axis * (p - *center).dot(&axis);
            let growth = center.distance(p) / major.norm();
            (*major, *minor) = (*major * growth, *minor * growth);
        }
        Curve::Spline(_) => {}
    }
}

/// Lengthens or shortens the edge to its vertices. `None` if nothing is left of it.
fn trim(edge: &mut Edge, ends: [Point3; 2]) -> Option<()> {
    for (t, end) in edge.range.iter_mut().zip(ends) {
        let velocity = edge.curve.velocity(*t);
        *t += (end - edge.curve.point(*t)).dot(&velocity) / velocity.norm_squared();
    }
    (edge.range[0] < edge.range[1]).then_some(())
}
