//! Slanted planes that only an omitted third view would show. Two views give just their edges.

use super::Sheath;
use crate::geom::intervals::Interval;
use crate::geom::{Box3, Curve2, Surface, Vec3, perpendicular};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::ink::Ink;

/// With more possible edges than this, there are too many planes between them to search.
const MAX_RAILS: usize = 24;

pub fn ramps(evidence: &Evidence) -> Vec<Sheath> {
    let [first, second] = &evidence.inks[..] else { return Vec::new() };
    if !perpendicular(first.frame.toward, second.frame.toward) {
        return Vec::new();
    }
    let (shared, same) = (first.frame.toward.cross(second.frame.toward), evidence.tolerance.same);
    let overlap = |a: Interval, b: Interval| Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[a, b]| b - a > 8.0 * same);
    let mut rails: Vec<(Vec3, Interval)> = Vec::new();
    for (across, own) in lines_along(first, shared) {
        let matching = lines_along(second, shared).filter_map(|(up, other)| Some((across + up, overlap(own, other)?)));
        rails.extend(matching);
        if rails.len() > MAX_RAILS {
            return Vec::new();
        }
    }
    let mut sheaths = Vec::new();
    for (i, &(p, own)) in rails.iter().enumerate() {
        for &(q, other) in &rails[..i] {
            let slanted = [first, second].iter().all(|ink| ink.frame.height(q - p).abs() > 8.0 * same);
            if slanted && overlap(own, other).is_some() {
                let corners = own.iter().chain(&other).flat_map(|&at| [p + shared * at, q + shared * at]);
                let surface = Surface::plane_through(p, shared.cross(q - p).normalize());
                sheaths.push(Sheath { surface, domain: Box3::around(corners).grown(4.0 * same) });
            }
        }
    }
    sheaths
}

/// The view's lines that run along `shared`: the offset of each, and its stretch.
fn lines_along<'a>(ink: &'a Ink, shared: Vec3) -> impl Iterator<Item = (Vec3, Interval)> + 'a {
    ink.curves().filter(|curve| matches!(curve, Curve2::Line(..))).filter_map(move |line| {
        let [a, b] = line.ends().map(|end| ink.frame.lift(end, 0.0));
        let (from, to) = (a.dot(shared), b.dot(shared));
        ((b - a).cross(shared).length() <= ink.reach()).then_some((a - shared * from, [from.min(to), from.max(to)]))
    })
}
