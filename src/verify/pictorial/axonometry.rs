//! The cameras that a pictorial view may have been made with.
//!
//! The directions in which the three axes run on the paper fix how much each is foreshortened (Gauss's theorem of
//! axonometry). Which axis is which, and which way it points, is left to be tried.

use crate::geom::{Curve2, Frame, Vec2, Vec3, clusters, prelude::*};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, PI};

/// The axes of an isometric view, in radians from the horizontal.
const ISOMETRIC: [f64; 3] = [FRAC_PI_6, FRAC_PI_2, 5.0 * FRAC_PI_6];
/// Lines run the same way if their angles differ by less than this, which a plotter's grid allows a short one.
const ALIKE: f64 = 0.004;
/// The axes are sought among this many of the commonest directions.
const COMMONEST: usize = 4;
/// No axis is foreshortened to less than this. It is a half in the usual dimetric view.
const SHORTEST: f64 = 0.3;

pub fn cameras(curves: &[Curve2]) -> Vec<Frame> {
    let common = directions(curves);
    let is_common = |angle: f64| common.iter().take(COMMONEST).any(|own| (own - angle).abs() <= ALIKE);
    let mut triples = vec![ISOMETRIC];
    if ISOMETRIC.into_iter().filter(|&angle| is_common(angle)).count() < 3 {
        let count = common.len().min(COMMONEST);
        let chosen = (0..count).flat_map(|k| (0..k).flat_map(move |j| (0..j).map(move |i| [i, j, k])));
        triples.extend(chosen.map(|three| three.map(|i| common[i])));
    }
    triples.into_iter().filter_map(axes).flat_map(assignments).collect()
}

/// The angles of the straight lines, those with the most length first.
fn directions(curves: &[Curve2]) -> Vec<f64> {
    let lines = curves.iter().filter(|curve| matches!(curve, Curve2::Line(..)));
    let angle = |line: &Curve2| (line.direction(0.0).to_angle() + ALIKE).rem_euclid(PI) - ALIKE;
    let mut lines: Vec<(f64, f64)> = lines.map(|line| (angle(line), line.length())).collect();
    lines.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut groups = clusters(&lines, |line| line.0, ALIKE, |a, b| (a.0 - b.0).abs() <= ALIKE);
    let length = |group: &Vec<usize>| group.iter().map(|&i| lines[i].1).sum::<f64>();
    groups.sort_by(|a, b| length(b).total_cmp(&length(a)));
    groups.iter().map(|group| lines[group[0]].0).collect()
}

/// The pictures of three unit vectors at right angles that run at these angles, if there are any.
fn axes(angles: [f64; 3]) -> Option<[Vec2; 3]> {
    let squares = [0, 1, 2].map(|i| (2.0 * (angles[(i + 1) % 3] - angles[(i + 2) % 3])).sin());
    let squares = squares.map(|square| 2.0 * square / squares.iter().sum::<f64>());
    let are_real = squares.iter().all(|&square| square >= SHORTEST * SHORTEST);
    are_real.then(|| [0, 1, 2].map(|i| Vec2::from_angle(angles[i]) * squares[i].sqrt()))
}

/// Each way to take them for X, Y and Z.
fn assignments(axes: [Vec2; 3]) -> impl Iterator<Item = Frame> {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    ORDERS.into_iter().flat_map(move |order| {
        (0..8).map(move |flips: usize| {
            let seen = [0, 1, 2].map(|k| if flips >> k & 1 == 1 { -axes[order[k]] } else { axes[order[k]] });
            Frame::new(Vec3::from(seen.map(|axis| axis.x)), Vec3::from(seen.map(|axis| axis.y)))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point2;

    #[test]
    fn a_trimetric_camera_is_found_from_the_edges_of_a_box() {
        let toward = Vec3::new(0.5, -0.7, 0.4).normalize();
        let right = Vec3::Z.cross(&toward).normalize();
        let camera = Frame::new(right, toward.cross(&right));
        let edges = Vec3::AXES.map(|axis| Curve2::Line(Point2::origin(), camera.project(axis.into())));
        let is_it = |found: &Frame| found.right.distance(camera.right) + found.up.distance(camera.up) < 1e-9;
        assert!(cameras(&edges).iter().any(is_it));
    }
}
