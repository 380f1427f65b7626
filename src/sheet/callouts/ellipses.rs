//! The ellipses of the views, each of which may be the mouth of a hole in a slanted face.

use super::circles::{Circles, Ring};
use crate::geom::{Curve2, Index2, Point2, UnionFind, Vec2, prelude::*};
use crate::sheet::{Slant, Stroke, Style, View, plane};

/// Programs draw an ellipse in no more pieces: its quarters, and where other edges end on it.
const MOST_PIECES: usize = 8;
/// The points of each piece that are compared with an ellipse.
const SAMPLES: u32 = 90;

pub fn of_view(index: usize, view: &View, slack: f64) -> Vec<Circles> {
    let is_free = |stroke: &Stroke| matches!(stroke.curve, Curve2::Free(_));
    if !view.strokes.iter().any(is_free) {
        return Vec::new();
    }
    // On a plot, a piece of a small ellipse passes for an arc.
    let is_piece = |stroke: &&Stroke| {
        stroke.style == Style::Visible && !plane::is_line(&stroke.curve) && !plane::is_circle(&stroke.curve)
    };
    let pieces = Vec::from_iter(view.strokes.iter().filter(is_piece));
    let ends = Vec::from_iter(pieces.iter().flat_map(|piece| piece.curve.ends()));
    let (places, mut chains) =
        (Index2::new(ends.iter().map(|&end| plane::around(end, slack))), UnionFind::new(pieces.len()));
    let mut is_open = vec![false; pieces.len()];
    for (i, &end) in ends.iter().enumerate() {
        let met = Vec::from_iter(places.overlapping(plane::around(end, 0.0)).filter(|&j| j != i).take(MOST_PIECES));
        is_open[i / 2] |= met.is_empty();
        met.into_iter().for_each(|j| chains.join(i / 2, j / 2));
    }
    let rings = chains.groups(0..pieces.len()).into_iter().filter(|ring| {
        ring.len() <= MOST_PIECES && ring.iter().any(|&i| is_free(pieces[i])) && ring.iter().all(|&i| !is_open[i])
    });
    let mouth = |ring: Vec<usize>| {
        let (center, diameter, slant) = ellipse(&Vec::from_iter(ring.iter().map(|&i| &pieces[i].curve)), slack)?;
        let handles = ring.iter().flat_map(|&i| pieces[i].handles.iter().copied()).collect();
        let rings = vec![Ring { diameter, visible: true, whole: true, handles }];
        Some(Circles { view: index, center, rings, slant: Some(slant) })
    };
    rings.filter_map(mouth).collect()
}

/// The centre, the long axis and the slant, if the pieces of a closed curve lie on one ellipse.
fn ellipse(pieces: &[&Curve2], slack: f64) -> Option<(Point2, f64, Slant)> {
    let center = pieces.iter().map(|piece| piece.bounds()).reduce(|a, b| a.union(b))?.center();
    let points =
        |piece: &Curve2| Vec::from_iter((0..=SAMPLES).map(|i| piece.point(f64::from(i) / f64::from(SAMPLES)) - center));
    let chords =
        Vec::from_iter(pieces.iter().flat_map(|piece| Vec::from_iter(points(piece).windows(2).map(|w| [w[0], w[1]]))));
    // With its angle doubled, each point pulls towards the long axis from whichever end it is nearer to.
    let pull =
        |[a, b]: &[Vec2; 2]| Vec2::from_angle(2.0 * (a + b).to_angle()) * (a + b).norm_squared() * (b - a).norm();
    let across = Vec2::from_angle(chords.iter().map(pull).sum::<Vec2>().to_angle() / 2.0);
    let [major, minor] =
        [across, across.quarter_turn()].map(|way| chords.iter().map(|[p, _]| p.dot(&way).abs()).fold(0.0, f64::max));
    let is_on =
        |[p, _]: &[Vec2; 2]| ((across.dot(p) / major).hypot(across.perp(p) / minor) - 1.0).abs() * minor <= slack;
    (minor > slack && chords.iter().all(is_on)).then_some((
        center,
        2.0 * major,
        Slant { across, cosine: minor / major },
    ))
}
