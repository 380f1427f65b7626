use super::Score;
use crate::finding::Kind;
use crate::geom::{Affine2, Point2};
use crate::geom::{Curve2, Frame, Vec2, prelude::*};
use crate::project::{Camera, Cutaway, Line, Projector};
use crate::reconstruct::Fit;
use crate::sheet::{Cut, Form, Section, plane};
use crate::sheet::{Drawing, Projection, Stroke, Style, View};
use crate::solid::Solid;
use std::sync::LazyLock;

/// It has a square void, 4 wide about the axis, from height 3 to 6.
static KNUCKLE: LazyLock<Solid> =
    LazyLock::new(|| crate::project::import_step(include_bytes!("../../fixtures/models/knuckle.step")).unwrap());
const VOID_FLOOR: Point2 = Point2::new(1.0, 3.0);

/// The knuckle's front view, cut at this height if any.
fn drawn(cut: Option<f64>) -> Drawing {
    let tolerance = KNUCKLE.tolerance();
    let cuts = cut.map(|height| Cutaway { region: None, height }).into_iter().collect();
    let lines = Projector::new(&KNUCKLE, tolerance).view(&Camera { frame: Frame::FRONT, cuts });
    let stroke = |line: Line| Stroke { curve: line.curve, style: line.style, optional: false, handles: Vec::new() };
    let view = View {
        names: ["front"; 2].map(str::to_owned),
        frame: Frame::FRONT,
        to_sheet: Affine2::identity(),
        strokes: lines.into_iter().map(stroke).collect(),
        centre_lines: Vec::new(),
        shows_hidden: true,
        partial: false,
        section: cut.map(|_| Section { cuts: vec![Cut { region: None, height: cut }], hatched: Vec::new() }),
        labels: Vec::new(),
        holes: Vec::new(),
    };
    let (views, projection) = (vec![view], Projection::Third);
    Drawing {
        views,
        form: Form::General,
        projection,
        projection_stated: true,
        tolerance,
        grain: 0.0,
        figures: Vec::new(),
        edge_notes: Vec::new(),
        findings: Vec::new(),
        pictorials: Vec::new(),
        is_wireframe: false,
    }
}

/// The findings on that view after a change to it.
fn after(cut: Option<f64>, change: impl Fn(&mut View)) -> Vec<(Kind, Option<bool>)> {
    let mut drawing = drawn(cut);
    change(&mut drawing.views[0]);
    let fit = Fit { solid: KNUCKLE.clone(), projection: drawing.projection };
    Score::of(&fit, &drawing, false)
        .repairs(&drawing, &fit)
        .into_iter()
        .map(|finding| (finding.kind, finding.hidden))
        .collect()
}

fn floor(view: &mut View) -> &mut Stroke {
    view.strokes.iter_mut().find(|stroke| stroke.curve.distance(VOID_FLOOR) < 1e-6).unwrap()
}

fn erase_floor(view: &mut View) {
    view.strokes.retain(|stroke| stroke.curve.distance(VOID_FLOOR) > 1e-6);
}

#[test]
fn each_fault_gives_one_finding() {
    assert_eq!(after(None, |_| ()), []);
    assert_eq!(after(None, erase_floor), [(Kind::Missing, Some(true))]);
    assert_eq!(after(Some(0.0), erase_floor), [(Kind::Missing, Some(false))]);
    assert_eq!(after(None, |view| floor(view).style = Style::Visible), [(Kind::WrongLinetype, Some(true))]);
    let shift = |view: &mut View| floor(view).curve = Curve2::Line(Point2::new(-2.0, 3.01), Point2::new(2.0, 3.01));
    assert_eq!(after(None, shift), [(Kind::Missing, Some(true)), (Kind::Stray, None)]);
}

#[test]
fn hidden_lines_may_be_left_out_where_a_convention_says_so() {
    let excuses: [fn(&mut View); 3] = [
        |view| view.shows_hidden = false,
        |view| view.partial = true,
        |view| view.centre_lines.push(Curve2::Line(Point2::new(-9.0, 3.0), Point2::new(9.0, 3.0))),
    ];
    for excuse in excuses {
        assert_eq!(after(None, |view| [erase_floor, excuse].iter().for_each(|change| change(view))), []);
    }
    assert_eq!(after(Some(0.0), |view| view.strokes.retain(|stroke| stroke.style == Style::Visible)), []);
}

#[test]
fn an_intersection_curve_may_stray_by_the_loose_tolerance() {
    let shifted_by = |share: f64| {
        after(None, |view| {
            for stroke in &mut view.strokes {
                if let Curve2::Free(points) = &mut stroke.curve {
                    points.iter_mut().for_each(|p| p.y += share * KNUCKLE.tolerance().loose);
                }
            }
        })
    };
    assert_eq!(shifted_by(0.5), []);
    assert!(shifted_by(5.0).contains(&(Kind::Stray, None)));
}

#[test]
fn hatching_over_a_hollow_is_a_fault() {
    let cost = |hatched: Vec<Point2>| {
        let mut drawing = drawn(Some(0.0));
        drawing.views[0].section.iter_mut().for_each(|section| section.hatched = vec![vec![hatched.clone()]]);
        Score::of(&Fit { solid: KNUCKLE.clone(), projection: drawing.projection }, &drawing, false)
    };
    let square = |[x, y]: [f64; 2]| [[x, y], [x + 3.6, y], [x + 3.6, y + 2.6], [x, y + 2.6]].map(Point2::from).to_vec();
    assert!(cost(square([-1.8, 0.2])).is_faultless());
    assert!(!cost(square([-1.8, 3.2])).is_faultless());
}

#[test]
fn a_line_that_the_grain_of_a_plot_blurs_is_no_fault_but_is_noted() {
    let score = |grains: f64| {
        let mut drawing = Drawing { grain: 2.0 * KNUCKLE.tolerance().loose, ..drawn(None) };
        let (by, line) = (Vec2::Y * grains * drawing.grain, floor(&mut drawing.views[0]));
        line.curve = plane::moved(&line.curve, by, 1.0);
        let score = Score::of(&Fit { solid: KNUCKLE.clone(), projection: drawing.projection }, &drawing, false);
        (score.is_faultless(), score.has_rough_curves)
    };
    assert_eq!([0.5, 1.5, 3.0].map(score), [(true, false), (true, true), (false, false)]);
}
