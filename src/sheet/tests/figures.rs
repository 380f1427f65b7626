use super::*;
use crate::Status;
use crate::geom::{Vec2, sorted};
use crate::read::Angle;
use crate::sheet::{HoleDepth, plane};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_4, PI};

/// Where a view's lines end and its arcs turn back, to a millionth of a micrometre.
fn stations(drawing: &Drawing, name: &str, axis: usize) -> Vec<f64> {
    let curves = view(drawing, name).strokes.iter().map(|stroke| &stroke.curve);
    let all =
        curves.flat_map(|curve| plane::loose_ends(curve).map(|end| end[axis]).chain(plane::extremes(curve, axis)));
    sorted(all.map(|at| (at * 1e9).round() / 1e9), 0.)
}

fn messages(drawing: &Drawing, kind: Kind) -> Vec<&str> {
    drawing.findings.iter().filter(|finding| finding.kind == kind).map(|finding| finding.message.as_str()).collect()
}

/// With enough true figures to settle the scale.
fn block() -> Sketch {
    let mut sketch = Sketch::block();
    sketch.dimension((0., 0.), (0., 20.), 1., None).dimension((80., 0.), (110., 0.), 1., None);
    sketch.dimension((60., 0.), (60., 8.), 1., None);
    sketch
}

/// A plate 60 × 40 and 3 thick, without its outline.
fn plate() -> Sketch {
    let mut sketch = Sketch::new();
    sketch.text("t=3", (0., -30.));
    (0..3).for_each(|_| _ = sketch.dimension((0., 0.), (0., 40.), 1., None));
    sketch
}

impl Sketch {
    fn measuring(&mut self, kind: DimensionKind, measure: Measure, typed: &str) -> &mut Self {
        let typed = Some(typed.to_owned());
        self.document.dimensions.push(Dimension {
            kind,
            measure,
            factor: 1.,
            typed,
            diametral: false,
            shown: None,
            handle: 0xD2,
        });
        self
    }

    fn hole_reads(&mut self, typed: &str) -> &mut Self {
        self.measuring(
            DimensionKind::Diameter,
            Measure::Diameter { ends: [point((37., 48.)), point((43., 56.))] },
            typed,
        )
    }
}

#[test]
fn a_hole_takes_its_figure_in_every_view_and_nothing_else_moves() {
    let drawing = block().hole_reads("Ø12").drawing();
    assert_eq!(stations(&drawing, "top", 0), [0., 20., 34., 46., 60.]);
    assert_eq!(stations(&drawing, "front", 0), [0., 20., 34., 46., 60.]);
    assert_eq!(stations(&drawing, "right", 0), [0., 6., 18., 30.]);
    let expected = "a dimension reads \"Ø12\", but what it measures is drawn 10; the figure was followed";
    assert_eq!(messages(&drawing, Kind::DimensionMismatch), [expected]);
}

#[test]
fn the_lines_as_drawn_are_the_last_reading() {
    let last = block().hole_reads("Ø12").readings("").pop().unwrap();
    assert_eq!(strokes(&last), strokes(&block().drawing()));
    assert!(messages(&last, Kind::DimensionMismatch)[0].contains("the lines were kept"));
}

#[test]
fn rounded_coordinates_give_way_to_a_finer_figure_without_a_finding() {
    let mut sketch = plate();
    let teeth = (0..=14).map(|i| (f64::from(i) * 10.03, if i % 2 == 0 { 40. } else { 33.37 }));
    sketch.path(&Vec::from_iter(teeth.chain([(160.38, 40.), (160.38, 0.), (0., 0.), (0., 40.)])));
    let drawing = sketch.dimension((0., 0.), (160.38, 0.), 1., Some("160.375")).drawing();
    assert_eq!((stations(&drawing, "front", 0).pop(), doubts(&drawing)), (Some(160.375), vec![]));
}

#[test]
fn an_office_may_prefer_the_lines() {
    let drawing = block().hole_reads("Ø12").readings("prefer = 'lines'").remove(0);
    assert_eq!((strokes(&drawing), doubts(&drawing)), (strokes(&block().drawing()), vec![Kind::DimensionMismatch]));
}

#[test]
fn a_step_and_a_centre_move_away_from_the_edge_that_they_are_measured_from() {
    let mut sketch = block();
    sketch.dimension((0., 20.), (20., 20.), 1., Some("22")).dimension((60., 52.), (40., 52.), 1., Some("19"));
    assert_eq!(stations(&sketch.drawing(), "front", 0), [0., 22., 36., 46., 60.]);
}

#[test]
fn a_figure_that_its_style_rounded_is_followed_unless_the_line_is_just_finer() {
    let rounded = |step: f64| {
        let mut sketch = block();
        sketch.change(
            |_| true,
            |curve| match *curve {
                Curve2::Line(a, b) => {
                    let [a, b] = [a, b].map(|p| if p.x == 20. { point((step, p.y)) } else { p });
                    Curve2::Line(a, b)
                }
                _ => curve.clone(),
            },
        );
        sketch.dimension((0., 20.), (step, 20.), 1., None).document.dimensions[3].shown = Some("20".to_owned());
        let drawing = sketch.drawing();
        (stations(&drawing, "front", 0)[1], doubts(&drawing))
    };
    assert_eq!(rounded(19.58), (20., vec![Kind::DimensionMismatch]));
    assert_eq!(rounded(19.5), (19.5, vec![Kind::DimensionMismatch]));
    assert_eq!(rounded(19.96), (19.96, vec![]));
}

#[test]
fn some_figures_are_reported_and_not_applied() {
    let as_drawn = strokes(&block().drawing());
    for (to, typed) in [((20., 20.), "(22)"), ((27., 20.), "29"), ((20., 20.), "70")] {
        let drawing = block().dimension((0., 20.), to, 1., Some(typed)).drawing();
        assert_eq!((strokes(&drawing), doubts(&drawing)), (as_drawn.clone(), vec![Kind::DimensionMismatch]), "{typed}");
    }
}

#[test]
fn a_chain_that_does_not_add_up_is_one_finding_and_moves_nothing() {
    let chain = |overall: &str| {
        let mut sketch = block();
        sketch.dimension((0., 0.), (20., 0.), 1., Some("22")).dimension((20., 0.), (60., 0.), 1., None);
        sketch.dimension((0., 0.), (60., 0.), 1., Some(overall)).drawing()
    };
    let open = chain("65");
    assert_eq!((strokes(&open), doubts(&open)), (strokes(&block().drawing()), vec![Kind::OpenChain]));
    assert!(messages(&open, Kind::OpenChain)[0].contains("22 + 40 = 62 and as 65"));
    let closed = stations(&chain("62"), "front", 0);
    assert_eq!((closed[1], closed[4]), (22., 62.));
}

#[test]
fn fillets_stay_tangent_and_holes_concentric_when_a_plate_grows() {
    let mut sketch = plate();
    sketch.path(&[(50., 40.), (0., 40.), (0., 0.), (60., 0.), (60., 30.)]).circle((50., 30.), 4.);
    sketch.curve(Curve2::Arc { center: point((50., 30.)), radius: 10., start: 0., sweep: FRAC_PI_2 });
    let drawing = sketch.dimension((0., 0.), (60., 0.), 1., Some("63")).drawing();
    assert_eq!(stations(&drawing, "front", 0), [0., 49., 53., 57., 63.]);
    let radius = Measure::Radius { center: point((50., 30.)), rim: point((56., 38.)) };
    let drawing = sketch.measuring(DimensionKind::Radius, radius, "R12").drawing();
    assert_eq!(stations(&drawing, "front", 0), [0., 47., 51., 55., 63.]);
    assert_eq!(stations(&drawing, "front", 1), [0., 24., 28., 32., 40.]);
}

#[test]
fn slanted_lines_take_aligned_and_angular_figures() {
    let mut sketch = plate();
    sketch.path(&[(40., 40.), (0., 40.), (0., 0.), (60., 0.), (60., 20.), (40., 40.)]);
    let slope = |drawing: Drawing| {
        let mut curves = view(&drawing, "front").strokes.iter().map(|stroke| &stroke.curve);
        curves.find(|curve| plane::axis_of(curve, 0.).is_none()).unwrap().bounds().size()
    };
    let longer = slope(sketch.clone().dimension((60., 20.), (40., 40.), 1., Some("30")).drawing());
    assert!((longer.norm() - 30.).abs() < 1e-9 && (longer.x - longer.y).abs() < 1e-9, "{longer}");
    let mut exploded = sketch.clone();
    exploded.curve(Curve2::Arc { center: point((40., 40.)), radius: 35., start: -FRAC_PI_4, sweep: FRAC_PI_4 });
    let (leg, way) = (35. * FRAC_PI_4.cos(), -FRAC_PI_4.cos());
    exploded.arrow((75., 40.), (0., 1.)).arrow((40. + leg, 40. - leg), (way, way)).text("42°", (76., 26.));
    assert!((slope(exploded.drawing()).to_angle().to_degrees() - 42.).abs() < 1e-9);
    sketch.document.angles.push(Angle {
        sides: [[(40., 40.), (60., 40.)], [(40., 40.), (60., 20.)]].map(|side| side.map(point)),
        on_arc: point((55., 35.)),
        measured: FRAC_PI_4,
        typed: Some("40°".to_owned()),
        shown: None,
        handle: 0xD3,
    });
    assert!((slope(sketch.drawing()).to_angle().to_degrees() - 40.).abs() < 1e-9);
}

#[test]
fn a_hexagon_stays_regular() {
    let corner = |i: u8| Vec2::from_angle(f64::from(i) * FRAC_PI_3) * 8.;
    let mut sketch = Sketch::new();
    sketch.text("t=3", (0., -30.)).path(&Vec::from_iter((0..=6).map(corner).map(|p| (p.x, p.y))));
    sketch.dimension((4., corner(1).y), (4., -corner(1).y), 1., None).document.dimensions[0].shown =
        Some("14".to_owned());
    let drawing = sketch.drawing();
    let sides = view(&drawing, "front").strokes.iter().map(|stroke| stroke.curve.length());
    assert_eq!(sides.filter(|side| (side - 14. / 3_f64.sqrt()).abs() < 1e-9).count(), 6);
}

#[test]
fn a_thread_s_figure_sizes_a_shank_about_its_axis() {
    let shank = |radius: f64| {
        let mut sketch = Sketch::new();
        sketch.rectangle((0., -10.), (8., 10.)).path(&[(8., radius), (40., radius), (40., -radius), (8., -radius)]);
        sketch.chained().path(&[(-3., 0.), (43., 0.)]).dimension((0., -10.), (0., 10.), 1., Some("Ø20"));
        stations(&sketch.dimension((40., -radius), (40., radius), 1., Some("M10")).drawing(), "front", 1)
    };
    assert_eq!(shank(4.79), [0., 5., 15., 20.]);
    assert_eq!(shank(4.), [0., 6., 14., 20.]);
}

#[test]
fn hatching_follows_a_bore_that_is_dimensioned_from_one_side() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -20.), (30., 20.)).paths(&[[(0., 8.), (30., 8.)], [(0., -8.), (30., -8.)]]);
    sketch.hatch_box((0., 8.), (30., 20.)).hatch_box((0., -20.), (30., -8.)).chained().path(&[(-3., 0.), (33., 0.)]);
    sketch.dimension((0., -20.), (0., 20.), 1., Some("Ø40")).dimension((0., 20.), (30., 20.), 1., None);
    let drawing = sketch.dimension((30., 8.), (30., -3.), 1., Some("Ø18")).drawing();
    assert_eq!(stations(&drawing, "front", 1), [0., 11., 29., 40.]);
    let section = view(&drawing, "front").section.as_ref().unwrap();
    assert_eq!([10.9, 11.1, 28.9, 29.1].map(|y| section.is_hatched(point((15., y)))), [true, false, false, true]);
}

#[test]
fn an_exploded_figure_is_followed_unless_it_is_far_off() {
    let mut sketch = block();
    sketch.path(&[(0., 26.), (20., 26.)]).arrow((0., 26.), (-1., 0.)).arrow((20., 26.), (1., 0.));
    let far_off = sketch.clone().text("33", (10., 28.)).drawing();
    assert_eq!((strokes(&far_off), doubts(&far_off)), (strokes(&block().drawing()), vec![Kind::DimensionMismatch]));
    assert_eq!(stations(&sketch.text("23", (10., 28.)).drawing(), "front", 0), [0., 23., 35., 45., 60.]);
}

#[test]
fn what_no_dimension_gives_is_listed_on_request() {
    let lacking =
        |sketch: &Sketch| messages(&sketch.readings("list-undimensioned = true")[0], Kind::Undimensioned).join("\n");
    let mut sketch = block();
    sketch.dimension((0., 0.), (60., 0.), 1., None).dimension((0., 52.), (40., 52.), 1., None);
    assert!(!has(&sketch.drawing(), Kind::Undimensioned));
    let expected = "no dimension sizes a circle of diameter 10 in the top view\n\
                    no dimension locates a circle of diameter 10 in the top view\n\
                    no dimension locates a line in the front view";
    assert_eq!(lacking(&sketch), expected);
    sketch.hole_reads("Ø10").dimension((40., 40.), (40., 52.), 1., None).dimension((0., 0.), (20., 0.), 1., None);
    assert_eq!(lacking(&sketch), "");
}

#[test]
fn a_diameter_without_arrows_must_be_drawn_somewhere() {
    let doubts_of = |figure: &str| doubts(&Sketch::block().text(figure, (40., 76.)).drawing());
    assert_eq!(["Ø10", "Ø10.7"].map(doubts_of), [vec![], vec![Kind::UnreadCallout]]);
}

#[test]
fn features_that_are_drawn_level_part_only_if_their_figures_differ() {
    let mut sketch = plate();
    let notches = [(10., 40.), (10., 30.), (20., 30.), (20., 40.), (35., 40.), (35., 30.), (55., 30.), (55., 40.)];
    sketch.path(&[&[(60., 40.), (60., 0.), (0., 0.), (0., 40.)], &notches[..], &[(60., 40.)]].concat());
    sketch.dimension((10., 40.), (10., 30.), 1., Some("12"));
    sketch.assert_volume(3. * (2400. - 30. * 12.));
    let outcome = sketch.dimension((55., 40.), (55., 30.), 1., None).assert_volume(3. * (2400. - 120. - 200.));
    assert!(outcome.message.ends_with("the figure was followed"), "{}", outcome.message);
}

#[test]
fn a_bore_leaves_the_shoulder_that_it_is_drawn_level_with() {
    let mut sketch = Sketch::new();
    let half = [(0., 5.), (0., 20.), (15., 20.), (15., 12.), (40., 12.), (40., 3.), (15., 3.), (15., 5.), (0., 5.)];
    for side in [1., -1.] {
        let outline = half.map(|(x, y)| (x, side * y));
        sketch.path(&outline).hatch(&outline);
    }
    sketch.paths(&[[(0., -5.), (0., 5.)], [(15., -3.), (15., 3.)], [(40., -3.), (40., 3.)]]);
    sketch.chained().path(&[(-3., 0.), (43., 0.)]).dimension((0., -20.), (0., 20.), 1., Some("Ø40"));
    sketch.dimension((0., 20.), (15., 20.), 1., None).dimension((0., -12.), (40., -12.), 1., None);
    sketch.dimension((0., 5.), (15., 5.), 1., Some("13"));
    sketch.assert_volume(PI * (400. * 15. + 144. * 25. - 25. * 13. - 9. * 27.));
}

#[test]
fn a_chamfer_s_note_leaves_the_other_chamfers_as_they_are() {
    let mut sketch = plate();
    sketch.path(&[(2., 0.), (60., 0.), (60., 40.), (2., 40.), (0., 38.), (0., 25.), (0., 23.), (2., 21.), (15., 21.)]);
    sketch.path(&[(15., 21.), (15., 10.), (0., 10.), (0., 0.), (2., 0.)]).callout("C3", (1., 39.));
    sketch.assert_volume(3. * (2400. - 15. * 11. - 2. - 4.5));
}

#[test]
fn a_callout_is_checked_as_finely_on_a_large_part() {
    let large = |callout: &str| {
        let mut sketch = Sketch::new();
        sketch.text("t=10", (0., -60.)).rectangle((-800., -40.), (80., 90.)).circle((70., 80.), 3.5);
        sketch.callout(callout, (73.5, 80.)).clone()
    };
    let holed = |diameter: f64| 10. * (880. * 130. - PI * diameter * diameter / 4.);
    assert_eq!(large("Ø7 THRU").assert_volume(holed(7.)).status, Status::Exact);
    let drawing = large("Ø6.6 THRU").drawing();
    assert_eq!((stations(&drawing, "front", 0)[2], doubts(&drawing)), (873.3, vec![Kind::CalloutMismatch]));
}

#[test]
fn a_counterbore_takes_the_size_of_its_callout_in_every_view() {
    let mut sketch = super::callouts::plate(&[(70., 80.)]);
    sketch.circle((70., 80.), 5.).dashed();
    for middle in [70., 150.] {
        let side = [(5., 12.), (5., 8.), (3., 8.), (3., 0.)];
        [1., -1.].iter().for_each(|sign| _ = sketch.path(&side.map(|(x, y)| (middle + sign * x, y))));
        sketch.path(&[(middle - 3., 8.), (middle + 3., 8.)]);
    }
    sketch.plain();
    for (callout, diameter, depth) in [("Ø6 THRU ⌴Ø11 ↧4", 11., 4.), ("Ø6 THRU ⌴Ø10 ↧5", 10., 5.)] {
        let cut = PI * (9. * (12. - depth) + diameter * diameter / 4. * depth);
        let outcome = sketch.clone().callout(callout, (75., 80.)).assert_volume(48000. - cut);
        assert_eq!(outcome.status, Status::Ambiguous, "{}", outcome.message);
    }
}

#[test]
fn a_blind_hole_takes_the_depth_of_its_callout_unless_that_is_to_the_point() {
    let mut sketch = super::callouts::plate(&[(70., 80.)]);
    for middle in [70., 150.] {
        sketch.dashed().path(&[(-3., 12.), (-3., 6.), (0., 4.5), (3., 6.), (3., 12.)].map(|(x, y)| (middle + x, y)));
        sketch.path(&[(middle - 3., 6.), (middle + 3., 6.)]).plain();
    }
    let floors = |callout: &str, settings: &str| {
        let drawing = sketch.clone().callout(callout, (73., 80.)).readings(settings).remove(0);
        (stations(&drawing, "front", 1)[2], view(&drawing, "top").holes[0].depth, doubts(&drawing))
    };
    assert_eq!(floors("Ø6 ↧7", ""), (5., HoleDepth::Blind(7.), vec![Kind::DimensionMismatch]));
    assert_eq!(floors("Ø6 ↧7", "prefer = 'lines'"), (6., HoleDepth::Blind(6.), vec![Kind::DimensionMismatch]));
    assert_eq!(floors("Ø6 ↧7.5", ""), (6., HoleDepth::Blind(7.5), vec![]));
}
