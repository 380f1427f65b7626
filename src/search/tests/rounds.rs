//! Round parts with flats, cross holes and branches.

use super::sketch::{Sketch, bottom, front, left, right, solid_of, solve, top};
use crate::geom::{Curve2, Point2, Point3, Surface, Vec2, prelude::*};
use crate::sheet::Style;
use crate::solid::Solid;
use crate::verify::Status;
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

fn with_curve(view: Sketch, [from, to]: [f64; 2], point: impl Fn(f64) -> [f64; 2]) -> Sketch {
    let points = (0..=100).map(|i| Point2::from(point(from + (to - from) * f64::from(i) / 100.0)));
    view.with(Curve2::Free(points.collect()), Style::Visible)
}

fn plain<const N: usize>(views: [Sketch; N]) -> Solid {
    solid_of(views.map(Sketch::without_hidden_lines))
}

fn cones(solid: &Solid) -> usize {
    solid.faces.iter().filter(|face| matches!(face.surface, Surface::Cone { .. })).count()
}

/// A square bar whose corners are turned off at one end, from a circle that is wider than the square.
fn square_bar() -> [Sketch; 3] {
    let (rim, flat) = (5.5_f64, 5.0_f64);
    let reach = (rim * rim - flat * flat).sqrt();
    let side = |view: Sketch| {
        let edge = |view, sign: f64| with_curve(view, [reach, flat], |z| [30.0 + rim - z.hypot(flat), flat + sign * z]);
        [-1.0, 1.0].into_iter().fold(view.block(30.0, 10.0), edge)
    };
    let first = (flat / rim).acos();
    let corner = |k: u8| Curve2::Arc {
        center: Point2::new(flat, flat),
        radius: rim,
        start: f64::from(k) * FRAC_PI_2 + first,
        sweep: FRAC_PI_2 - 2.0 * first,
    };
    [side(front()), side(top()), (0..4).fold(right().block(10.0, 10.0), |view, k| view.with(corner(k), Style::Visible))]
}

#[test]
fn a_cone_that_flats_cut_short_is_found_from_its_edges() {
    for solid in [solid_of(square_bar()), plain(square_bar())] {
        assert_eq!((solid.faces.len(), cones(&solid)), (10, 4));
    }
}

#[test]
fn a_chamfer_that_a_flat_of_its_own_depth_pinches_is_two_faces() {
    let (outer, inner) = (10.0_f64, 8.0_f64);
    let reach = (outer * outer - inner * inner).sqrt();
    let side = front().path(&[[30.0, 18.0], [0.0, 18.0], [0.0, 0.0], [28.0, 0.0], [30.0, 2.0], [30.0, 18.0]]);
    let plan = top().path(&[[0.0, 0.0], [28.0, 0.0], [30.0, 2.0], [30.0, 18.0], [28.0, 20.0], [0.0, 20.0], [0.0, 0.0]]);
    let plan = [(0.0, 4.0), (20.0, 16.0)]
        .into_iter()
        .fold(plan, |plan, (rim, y)| plan.path(&[[0.0, y], [28.0, y], [28.0, rim]]));
    let plan = with_curve(plan, [-reach, reach], |y| [38.0 - y.hypot(inner), outer + y]);
    let start = PI - (inner / outer).asin();
    let rim = Curve2::Arc { center: Point2::new(outer, outer), radius: outer, start, sweep: 3.0 * PI - 2.0 * start };
    let end = right().circle([outer; 2], inner).path(&[[4.0, 18.0], [16.0, 18.0]]).with(rim, Style::Visible);
    let solid = solid_of([side.path(&[[28.0, 0.0], [28.0, 18.0]]), plan, end]);
    assert_eq!((solid.faces.len(), cones(&solid)), (6, 2));
}

/// Its axis runs toward the viewer.
fn ring() -> Sketch {
    front().circle([20.0, 20.0], 20.0).circle([20.0, 20.0], 12.0)
}

#[test]
fn ovals_on_a_ring_are_the_mouths_of_holes_toward_its_axis() {
    let way = Vec2::from_angle(40_f64.to_radians());
    let mouth = |t: f64| {
        let aside = 2.0 * t.cos();
        [20.0 + (400.0 - aside * aside).sqrt() * way.y + aside * way.x, 6.0 + 2.0 * t.sin()]
    };
    let plan = with_curve(top().block(40.0, 12.0), [0.0, TAU], mouth);
    let below = with_curve(
        bottom().path(&[[0.0, 0.0], [40.0, 0.0], [40.0, -12.0], [0.0, -12.0], [0.0, 0.0]]),
        [0.0, TAU],
        |t| [mouth(t)[0], -mouth(t)[1]],
    );
    let solid = plain([ring(), plan, below]);
    assert_eq!(solid.faces.len(), 6);
    for side in [-1.0, 1.0] {
        assert!(!solid.contains(Point3::new(20.0 + 13.0 * way.y, 6.0, 20.0 + side * 13.0 * way.x)));
    }
}

/// The ring from the right, with what an opening of this radius takes from its top between two centres.
fn bitten(length: f64, [first, last]: [f64; 2], radius: f64) -> Sketch {
    let top_at = |aside: f64| 20.0 + (400.0 - aside * aside).sqrt();
    let outline =
        [[first - radius, 40.0], [0.0, 40.0], [0.0, 0.0], [length, 0.0], [length, 40.0], [last + radius, 40.0]];
    let rim = |center: f64| move |t: f64| [center + radius * t.cos(), top_at(radius * t.sin())];
    if first == last {
        return with_curve(right().path(&outline), [0.0, PI], rim(first));
    }
    let view = right().path(&outline).path(&[[first, top_at(radius)], [last, top_at(radius)]]);
    with_curve(with_curve(view, [FRAC_PI_2, PI], rim(first)), [0.0, FRAC_PI_2], rim(last))
}

#[test]
fn a_hole_that_bites_only_one_side_of_a_ring_goes_through_one_wall() {
    let solid = plain([ring(), top().block(40.0, 12.0).circle([20.0, 6.0], 2.0), bitten(12.0, [6.0; 2], 2.0)]);
    assert_eq!([36.0, 4.0].map(|z| solid.contains(Point3::new(20.0, 6.0, z))), [false, true]);
}

#[test]
fn a_slot_in_a_tube_is_no_flat() {
    let end = |y: f64, start: f64| Curve2::Arc { center: Point2::new(20.0, y), radius: 4.0, start, sweep: PI };
    let flanks = top().block(40.0, 60.0).path(&[[16.0, 20.0], [16.0, 40.0]]).path(&[[24.0, 20.0], [24.0, 40.0]]);
    let plan = flanks.with(end(20.0, PI), Style::Visible).with(end(40.0, 0.0), Style::Visible);
    let solid = plain([ring(), plan, bitten(60.0, [20.0, 40.0], 4.0)]);
    assert_eq!([35.0, 5.0].map(|z| solid.contains(Point3::new(20.0, 30.0, z))), [false, true]);
}

#[test]
fn a_trunk_that_flanges_hide_is_turned_round_its_branch() {
    let flanges =
        |view: Sketch| view.block(4.0, 28.0).path(&[[56.0, 0.0], [60.0, 0.0], [60.0, 28.0], [56.0, 28.0], [56.0, 0.0]]);
    let trunk = |view: Sketch| flanges(view).path(&[[4.0, 4.0], [56.0, 4.0]]);
    let branch = [[4.0, 24.0], [24.0, 24.0], [24.0, 36.0], [36.0, 36.0], [36.0, 24.0], [56.0, 24.0]];
    let joint = |t: f64| [30.0 + 6.0 * t.cos(), 14.0 + (100.0 - 36.0 * t.sin().powi(2)).sqrt()];
    let foot = 14.0 + 160_f64.sqrt();
    let solid = plain([
        with_curve(trunk(front()).path(&branch), [0.0, PI], joint),
        trunk(top()).path(&[[4.0, 24.0], [56.0, 24.0]]).circle([30.0, 14.0], 6.0),
        right().circle([14.0, 14.0], 14.0).path(&[[8.0, foot], [8.0, 36.0], [20.0, 36.0], [20.0, foot]]),
    ]);
    assert_eq!(solid.faces.len(), 9);
    assert!(!solid.contains(Point3::new(15.0, 5.0, 5.0)) && solid.contains(Point3::new(30.0, 14.0, 26.0)));
}

#[test]
fn bosses_beside_a_hub_are_round_on_a_face_that_no_view_shows() {
    let cone = |view: Sketch, center: f64, foot: f64, height: f64| {
        let (crest, top) = (foot - height, 10.0 + height);
        view.path(&[[center - foot, 10.0], [center - crest, top], [center + crest, top], [center + foot, 10.0]])
    };
    let side = [(12.0, 8.0, 2.0), (50.0, 20.0, 9.0), (88.0, 8.0, 2.0)]
        .into_iter()
        .fold(front().block(100.0, 10.0), |view, (center, foot, height)| cone(view, center, foot, height));
    let below = bottom().circle([50.0, -50.0], 50.0).circle([12.0, -50.0], 3.0).circle([88.0, -50.0], 3.0);
    let solid = plain([side, below]);
    let frustum = |foot: f64, height: f64| (foot.powi(3) - (foot - height).powi(3)) / 3.0;
    let volume = PI * (25_000.0 + frustum(20.0, 9.0) + 2.0 * (frustum(8.0, 2.0) - 9.0 * 12.0));
    assert!((solid.volume() / volume - 1.0).abs() < 1e-5, "{}", solid.volume() / volume);
}

#[test]
fn a_shaft_is_two_faces_where_a_cross_hole_reaches_its_chamfer() {
    let outline = |view: Sketch| {
        let view =
            view.path(&[[0.0, 0.0], [28.0, 0.0], [30.0, 2.0], [30.0, 18.0], [28.0, 20.0], [0.0, 20.0], [0.0, 0.0]]);
        view.path(&[[28.0, 0.0], [28.0, 20.0]])
    };
    let sag = |y: f64| 10.0 - (100.0 - y * y).sqrt();
    let side = front().path(&[[22.0, 0.0], [0.0, 0.0], [0.0, 20.0], [22.0, 20.0]]).bore(25.0, 3.0, [0.0, 20.0]);
    let side = side.path(&[[28.0, 0.0], [30.0, 2.0], [30.0, 18.0], [28.0, 20.0], [28.0, 0.0]]);
    let side = [(0.0, 1.0), (20.0, -1.0)].into_iter().fold(side, |side, (z, way)| {
        with_curve(side, [0.0, PI], |t| [25.0 + 3.0 * t.cos(), z + way * sag(3.0 * t.sin())])
    });
    let end = right().circle([10.0; 2], 10.0).circle([10.0; 2], 8.0).bore(10.0, 3.0, [sag(3.0), 20.0 - sag(3.0)]);
    let solid = solid_of([side, outline(top()).circle([25.0, 10.0], 3.0), end]);
    let shaft = solid.faces.iter().filter(|face| matches!(face.surface, Surface::Cylinder { radius: 10.0, .. }));
    assert_eq!(Vec::from_iter(shaft.map(|face| face.loops.len())), [1, 1]);
}

#[test]
fn a_drill_point_goes_on_below_its_silhouettes_where_it_breaks_out_of_a_slanted_wall() {
    // The hole's axis lies 1 outside the long side of a triangle.
    let (leg, half, step) = (40.0 - SQRT_2, 15_f64.sqrt(), 0.5 * SQRT_2);
    let side = |view: Sketch, way: f64| {
        let on_wall = |along: f64| [way * (20.0 + step * (along - 1.0)), 6.0 + along.hypot(1.0)];
        let edge = (-50..=50).map(|i| Point2::from(on_wall(half * f64::from(i) / 50.0)));
        let view = view.block(way * leg, 20.0).with(Curve2::Free(edge.collect()), Style::Hidden);
        let [near, far] = [on_wall(-half)[0], on_wall(half)[0]];
        let view = view.hidden(&[[near, 20.0], [near, 10.0]]).hidden(&[[far, 20.0], [far, 10.0], [way * 16.0, 10.0]]);
        view.hidden(&[[way * 16.0, 20.0], [way * 16.0, 10.0], on_wall(-1.0)])
    };
    let spread = 0.25_f64.acos();
    let rim =
        Curve2::Arc { center: Point2::new(20.0, 20.0), radius: 4.0, start: 1.25 * PI - spread, sweep: 2.0 * spread };
    let plan = top().path(&[[0.0, 0.0], [leg, 0.0], [0.0, leg], [0.0, 0.0]]).with(rim, Style::Visible);
    let outcome = solve([side(front(), 1.0), plan, side(left(), -1.0)]);
    assert!(outcome.status == Status::Exact && cones(&outcome.solutions[0].solid) == 1, "{}", outcome.message);
}

#[test]
fn the_chamfered_top_of_a_pin_is_no_hole_though_a_hole_has_its_size() {
    let pin = |view: Sketch, x: f64| {
        let view = view.path(&[
            [x - 3.5, 10.0],
            [x - 3.5, 16.0],
            [x - 2.5, 17.0],
            [x + 2.5, 17.0],
            [x + 3.5, 16.0],
            [x + 3.5, 10.0],
        ]);
        view.path(&[[x - 3.5, 16.0], [x + 3.5, 16.0]])
    };
    let plan = top().block(50.0, 30.0).circle([12.0, 15.0], 3.5).circle([12.0, 15.0], 2.5).circle([38.0, 8.0], 2.5);
    let solid = plain([pin(front().block(50.0, 10.0), 12.0), plan, pin(right().block(30.0, 10.0), 15.0)]);
    assert!(solid.contains(Point3::new(12.0, 15.0, 12.0)) && !solid.contains(Point3::new(38.0, 8.0, 5.0)));
}
