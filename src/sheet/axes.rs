//! Centre lines drawn in the linetype of an edge.

use super::{View, plane};
use crate::geom::{Box3, Curve2, Index2, Vec2};

/// Takes for an axis each line through the centre of a circle that ends in the open. `part` is the
/// part's box, and `touch` how near an end must be to another line to meet it.
pub fn set_aside(views: &mut [View], part: Box3, touch: f64) {
    let centres: Vec<Vec<Vec2>> = views.iter().map(centres).collect();
    for i in 0..views.len() {
        let view = &views[i];
        let levels = [0, 1].map(|axis| {
            let direction = [view.frame.right, view.frame.up][axis];
            let seen = views.iter().zip(&centres).filter(|(other, _)| other.frame.toward.dot(direction).abs() < 1e-9);
            let levels = seen.flat_map(|(other, centres)| {
                centres.iter().map(|&centre| other.frame.lift(centre, 0.0).dot(direction))
            });
            plane::sorted(levels, 0.0)
        });
        let room =
            crate::geom::Box2::around([part.min, part.max].map(|corner| view.frame.project(corner))).grown(4.0 * touch);
        let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
        let own = Index2::new(centres[i].iter().map(|&centre| plane::around(centre, touch)));
        let (mut axes, mut doubtful) = (Vec::new(), Vec::new());
        for (k, stroke) in view.strokes.iter().enumerate().filter(|(_, stroke)| plane::is_line(&stroke.curve)) {
            let line = &stroke.curve;
            let outside = line.ends().iter().filter(|&&end| !room.contains(end)).count();
            let central = match plane::axis_of(line, touch) {
                Some(axis) => {
                    let at = line.point(0.5)[1 - axis];
                    plane::nearest_in(&levels[1 - axis], at, touch).is_some()
                        || outside == 2 && (room.center()[1 - axis] - at).abs() <= touch
                }
                None => own.overlapping(line.bounds()).any(|c| line.distance(centres[i][c]) <= touch),
            };
            if !central {
                continue;
            }
            let others = |region| index.overlapping(region).filter(|&j| j != k).map(|j| &view.strokes[j].curve);
            let is_open =
                |end: &Vec2| others(plane::around(*end, 4.0 * touch)).all(|other| other.distance(*end) > 4.0 * touch);
            let open = line.ends().into_iter().filter(is_open).count();
            let crosses = || {
                let passes = |other: &Curve2, t: f64| {
                    plane::loose_ends(other).chain(line.ends()).all(|end| end.distance(line.point(t)) > touch)
                };
                others(line.bounds().grown(touch))
                    .any(|other| line.crossings(other, touch).into_iter().any(|t| passes(other, t)))
            };
            match open {
                1.. if outside > 0 => axes.push(k),
                1.. if crosses() => doubtful.push(k),
                _ => {}
            }
        }
        let view = &mut views[i];
        view.centre_lines.extend(axes.iter().chain(&doubtful).map(|&k| view.strokes[k].curve.clone()));
        doubtful.into_iter().for_each(|k| view.strokes[k].optional = true);
        axes.into_iter().rev().for_each(|k| drop(view.strokes.remove(k)));
    }
}

/// The centres of a view's holes and round ends.
fn centres(view: &View) -> Vec<Vec2> {
    let centre = |curve: &Curve2| match *curve {
        Curve2::Arc { center, sweep, .. } if sweep > 3.0 => Some(center),
        _ => None,
    };
    view.strokes.iter().filter_map(|stroke| centre(&stroke.curve)).collect()
}
