use super::chords::{self, Chords};
use super::clip::Clip;
use super::lettering::{self, Letter};
use super::pieces::Run;
use super::recorder::{Recording, Stroke};
use super::trace::{Segment, Trace};
use super::{grain, page};
use crate::geom::{Box2, Curve2, Point2, Vec2, prelude::*};
use crate::read::{Document, Pen};
use std::f64::consts::{FRAC_PI_2, TAU};

const GRAIN: f64 = 0.0635;

fn rounded(points: impl IntoIterator<Item = Point2>) -> Vec<Point2> {
    points.into_iter().map(|p| (p / GRAIN).map(f64::round) * GRAIN).collect()
}

/// Points on an ellipse about (50, 50).
fn bend(radii: [f64; 2], [from, to]: [f64; 2], chords: u32) -> impl Iterator<Item = Point2> {
    let angles = (0..=chords).map(move |i| from + (to - from) * f64::from(i) / f64::from(chords));
    angles.map(move |angle| Point2::new(50.0, 50.0) + Vec2::from_angle(angle).component_mul(&Vec2::from(radii)))
}

fn curves(points: &[Point2]) -> Vec<Curve2> {
    let run = Run { points, grain: GRAIN };
    run.curves(&chords::pieces(&run, Chords::Plain))
}

fn stroke(points: &[Point2]) -> Stroke {
    let trace = Trace { start: points[0], segments: points[1..].iter().copied().map(Segment::Line).collect() };
    Stroke { trace, pen: 0, clip: Clip::default() }
}

fn sheet(strokes: Vec<Stroke>) -> Document {
    let (page, pens) = (Box2::around([Point2::origin(), Point2::new(297.0, 210.0)]), vec![Pen::default()]);
    page::document(Recording { pens, strokes, ..Recording::blank(page) }, &mut (1..))
}

#[test]
fn a_fillet_is_told_from_the_lines_that_it_joins() {
    let fillet = bend([5.0; 2], [0.0, FRAC_PI_2], 8);
    let points = rounded([Point2::new(55.0, 20.0)].into_iter().chain(fillet).chain([Point2::new(10.0, 55.0)]));
    let found = curves(&points);
    let [Curve2::Line(a, b), Curve2::Arc { radius, .. }, Curve2::Line(c, d)] = found[..] else { panic!("{found:?}") };
    assert!(a.x == b.x && c.y == d.y && (radius - 5.0).abs() < 2.0 * GRAIN);
}

#[test]
fn a_short_run_of_many_chords_is_an_arc_though_it_is_all_but_straight() {
    let run = |radius: f64, sweep: f64| curves(&Vec::from_iter(bend([radius; 2], [0.7, 0.7 + sweep], 5)));
    // Both rise half a grain from their chord.
    assert!(matches!(run(4.0, 0.25)[..], [Curve2::Arc { .. }]));
    assert!(matches!(run(100.0, 0.05)[..], [Curve2::Line(..)]));
}

#[test]
fn an_ellipse_is_one_curve_and_an_octagon_keeps_its_sides() {
    let found = curves(&rounded(bend([20.0, 9.0], [0.0, TAU], 64)));
    let [ellipse @ Curve2::Free(_)] = &found[..] else { panic!("{found:?}") };
    assert!(bend([20.0, 9.0], [0.0, TAU], 50).all(|p| ellipse.distance(p) < GRAIN / 2.0));
    let sides = curves(&rounded(bend([10.0; 2], [0.0, TAU], 8)));
    assert!(sides.len() == 8 && sides.iter().all(|side| matches!(side, Curve2::Line(..))));
}

#[test]
fn four_cubics_are_a_circle() {
    let quarter = |k: u8| {
        let [from, to] = [k, k + 1].map(|k| Vec2::from_angle(f64::from(k) * FRAC_PI_2) * 20.0);
        Segment::Cubic([from + to * 0.5523, to + from * 0.5523, to].map(|offset| Point2::new(50.0, 50.0) + offset))
    };
    let trace = Trace { start: Point2::new(70.0, 50.0), segments: (0..4).map(quarter).collect() };
    let found = sheet(vec![Stroke { trace, pen: 0, clip: Clip::default() }]).entities;
    assert!(
        matches!(found[..], [ref one] if matches!(one.curve, Curve2::Arc { radius, sweep: TAU, .. } if (radius - 20.0).abs() < 1e-3))
    );
}

#[test]
fn the_grain_is_that_of_the_coarsest_pen() {
    let circles = || [7.0, 19.0].map(|radius| Vec::from_iter(bend([radius; 2], [0.1, TAU], 60)));
    let fine = circles().map(|points| Stroke { pen: 1, ..stroke(&points) });
    assert_eq!(grain::of(&fine), grain::FINEST);
    let both = [fine, circles().map(|points| stroke(&rounded(points)))].concat();
    assert!((grain::of(&both) - GRAIN).abs() < 1e-6);
}

#[test]
fn the_grain_is_measured_on_a_small_circle_too() {
    let circle = stroke(&rounded(bend([1.0; 2], [0.1, TAU], 32)));
    assert!((grain::of(&[circle]) - GRAIN).abs() < 1e-6);
}

#[test]
fn the_dashes_of_a_circle_are_one_hidden_circle() {
    let dash = |i: u8| {
        stroke(&Vec::from_iter(bend([10.0; 2], [0.0, 0.7].map(|share| (f64::from(i) + share) * TAU / 16.0), 2)))
    };
    let document = sheet((0..16).map(dash).collect());
    let [circle] = &document.entities[..] else { panic!("{:?}", document.entities) };
    assert!(matches!(circle.curve, Curve2::Arc { sweep: TAU, .. }) && document.pens[circle.pen].pattern.len() == 2);
}

#[test]
fn dashes_whose_gap_changes_on_the_way_are_one_line() {
    let starts = [20.0, 24.0, 28.0, 32.0, 36.0, 40.4, 44.8, 49.2];
    let document = sheet(starts.map(|x| stroke(&[[x, 30.0], [x + 3.0, 30.0]].map(Point2::from))).into());
    assert_eq!(document.entities.len(), 1, "{:?}", document.entities);
}

#[test]
fn the_tips_of_teeth_are_no_dashes() {
    let line = |from: [f64; 2], to: [f64; 2]| stroke(&[from, to].map(Point2::from));
    let places = || (0..5).map(|i| 20.0 + 5.0 * f64::from(i));
    let tips = places().map(|x| line([x, 30.0], [x + 3.0, 30.0]));
    let flanks = places().flat_map(|x| [x, x + 3.0]).map(|x| line([x, 20.0], [x, 30.0]));
    assert_eq!(sheet(tips.chain(flanks).collect()).entities.len(), 15);
}

#[test]
fn letters_make_words_and_a_wide_gap_ends_a_text() {
    let letter = |(text, x): (&str, f64)| Letter {
        text: text.to_owned(),
        start: Point2::new(x, 0.0),
        along: Vec2::X,
        advance: 2.0,
        height: 3.0,
        is_guessed: false,
    };
    let letters = [("4", 0.0), ("X", 2.0), ("6", 12.0), (".", 14.0), ("6", 16.0), ("T", 19.5), ("⌀", 10.0)].map(letter);
    let texts = lettering::texts(&letters);
    assert_eq!(Vec::from_iter(texts.iter().map(|text| &text.text)), ["4X", "Ø6.6 T"]);
    assert!((texts[1].width() - 11.5).abs() < 1e-9);
}

#[test]
fn an_edge_with_narrow_breaks_is_no_hidden_line() {
    let pens = |length: f64| {
        let piece =
            |i: u8| stroke(&[0.0, length].map(|at| Point2::new(20.0 + f64::from(i) * (length + 0.6) + at, 30.0)));
        let document = sheet((0..6).map(piece).collect());
        Vec::from_iter(document.entities.iter().map(|entity| document.pens[entity.pen].pattern.len()))
    };
    assert_eq!(pens(2.4), [2]);
    assert!(pens(20.0).iter().all(|&dashes| dashes == 0));
}

#[test]
fn the_sides_of_a_rounded_rectangle_stay_straight_however_fine_its_chords() {
    let corner = |(k, shift): (u8, [f64; 2])| {
        let from = f64::from(k) * FRAC_PI_2;
        bend([6.0; 2], [from, from + FRAC_PI_2], 16).map(move |p| p + Vec2::from(shift))
    };
    let mut points = rounded((0..4).zip([[90.0, 30.0], [0.0, 30.0], [0.0, 0.0], [90.0, 0.0]]).flat_map(corner));
    points.push(points[0]);
    let found = curves(&points);
    assert!(found.iter().all(|curve| !matches!(curve, Curve2::Free(_))), "{found:?}");
    assert_eq!(found.iter().filter(|curve| matches!(curve, Curve2::Line(..)) && curve.length() > 29.0).count(), 4);
}

#[test]
fn the_grain_is_measured_between_lines_if_none_is_short() {
    let place = |i: u32| 20.0 + 0.011 * f64::from(i * i);
    let lines = (0..60).map(|i| stroke(&rounded([[10.0, place(i)], [200.0, place(i)]].map(Point2::from))));
    assert!((grain::of(&Vec::from_iter(lines)) - GRAIN).abs() < 1e-6);
}

#[test]
fn many_tiny_cubics_are_one_arc() {
    let points = rounded(bend([3.0; 2], [0.2, 1.4], 3 * 16));
    let segments = points[1..].chunks(3).map(|three| Segment::Cubic([three[0], three[1], three[2]]));
    let trace = Trace { start: points[0], segments: segments.collect() };
    let coarse = stroke(&rounded(bend([20.0; 2], [0.1, TAU], 60)));
    let found = sheet(vec![Stroke { trace, pen: 0, clip: Clip::default() }, coarse]).entities;
    assert!(matches!(found[0].curve, Curve2::Arc { radius, .. } if (radius - 3.0).abs() < 0.3), "{:?}", found[0]);
}
