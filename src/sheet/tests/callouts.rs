use super::*;
use crate::read::Leader;
use crate::sheet::{CalledHole, Counterbore, EdgeShape, HoleDepth};

const CORNERS: [Point; 4] = [(10., 50.), (70., 50.), (10., 80.), (70., 80.)];

/// A plate 80 × 50 × 12 with a hole of diameter 6 at each of the places, and no hidden lines.
pub(super) fn plate(holes: &[Point]) -> Sketch {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (80., 12.)).rectangle((0., 40.), (80., 90.)).rectangle((110., 0.), (160., 12.));
    holes.iter().fold(&mut sketch, |sketch, &hole| sketch.circle(hole, 3.));
    sketch
}

impl Sketch {
    /// A text by the middle of its left side.
    fn text_from(&mut self, text: &str, (x, y): Point) -> &mut Self {
        self.text(text, (x + Text::new(text, Point2::origin(), 2.5).width() / 2., y))
    }

    pub(super) fn callout(&mut self, text: &str, tip: Point) -> &mut Self {
        let y = 100. + 10. * self.document.leaders.len() as f64;
        self.document.leaders.push(Leader { path: vec![point(tip), point((99., y))], paragraph: None, handle: 0xA1 });
        self.text_from(text, (100., y))
    }
}

fn holes(drawing: &Drawing) -> Vec<&CalledHole> {
    drawing.views.iter().flat_map(|view| &view.holes).collect()
}

fn messages(drawing: &Drawing) -> String {
    drawing.findings.iter().map(|finding| finding.message.as_str()).collect()
}

#[test]
fn a_count_reaches_the_like_circles() {
    let drawing = plate(&CORNERS).circle((40., 65.), 5.).callout("4X Ø6 ↧5", (73., 80.)).drawing();
    let top = view(&drawing, "top");
    let mut places = Vec::from_iter(top.holes.iter().map(|hole| top.to_sheet.transform_point(&hole.center)));
    places.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
    assert_eq!((places, doubts(&drawing)), (CORNERS.map(point).to_vec(), vec![]));
    assert!(top.holes.iter().all(|hole| hole.diameter == 6. && hole.depth == HoleDepth::Blind(5.) && !hole.far_side));
}

#[test]
fn stroked_signs_and_a_drawn_leader_read_like_characters() {
    let mut sketch = plate(&[(70., 80.)]);
    sketch
        .circle((70., 80.), 5.5)
        .layer("DIM", &[])
        .path(&[(70., 85.5), (70., 98.), (99., 98.)])
        .arrow((70., 85.5), (0., -1.));
    sketch.text_from("Ø6 THRU", (100., 100.)).text_from("Ø11", (105., 96.)).text_from("4", (116., 96.));
    sketch.path(&[(100., 97.2), (100., 94.8), (104., 94.8), (104., 97.2)]);
    sketch.paths(&[[(112., 97.2), (115., 97.2)], [(113.5, 97.2), (113.5, 94.8)]]);
    let drawing = sketch.drawing();
    let [hole] = holes(&drawing)[..] else { panic!("{}", messages(&drawing)) };
    assert_eq!(
        (hole.depth, &hole.counterbores[..]),
        (HoleDepth::Through, &[Counterbore { diameter: 11., depth: Some(4.) }][..])
    );
    assert_eq!(doubts(&drawing), []);
}

#[test]
fn a_tapped_hole_is_its_inner_circle_to_the_drills_depth() {
    let drawing = plate(&[]).circle((70., 80.), 2.459).callout("M6 - 6H ↧8 Ø5 ↧10", (73., 80.)).drawing();
    let [hole] = holes(&drawing)[..] else { panic!("{}", messages(&drawing)) };
    assert_eq!(
        (hole.thread.as_deref(), hole.thread_depth, hole.depth),
        (Some("M6-6H"), Some(8.), HoleDepth::Blind(10.))
    );
    assert!((hole.diameter - 4.918).abs() < 1e-9);
}

#[test]
fn a_pitch_circle_gives_the_holes_that_are_not_drawn() {
    let mut sketch = plate(&[(55., 65.)]);
    let drawing = sketch.chained().circle((40., 65.), 15.).callout("6X Ø6 THRU EQS", (58., 65.)).drawing();
    let top = view(&drawing, "top");
    let radii = Vec::from_iter(
        top.holes.iter().map(|hole| top.to_sheet.transform_point(&hole.center).distance(point((40., 65.)))),
    );
    assert!(radii.len() == 6 && radii.iter().all(|radius| (radius - 15.).abs() < 1e-9), "{radii:?}");
    assert_eq!(doubts(&drawing), [Kind::Assumption]);
}

#[test]
fn a_hole_table_speaks_through_its_tags() {
    let mut sketch = plate(&CORNERS[..3]);
    sketch.text("TAG", (110., 90.)).text("SIZE", (140., 90.));
    for (i, (tag, (x, y))) in ["A1", "A2", "B1"].into_iter().zip(CORNERS).enumerate() {
        sketch.text(tag, (110., 82. - 8. * i as f64)).text(tag, (x + 4., y + 5.));
    }
    let drawing = sketch.text("Ø6 ↧4", (140., 78.)).text("Ø6 THRU", (140., 66.)).drawing();
    let depths = Vec::from_iter(holes(&drawing).iter().map(|hole| hole.depth));
    assert_eq!(
        (depths, doubts(&drawing)),
        (vec![HoleDepth::Blind(4.), HoleDepth::Blind(4.), HoleDepth::Through], vec![])
    );
}

#[test]
fn a_size_or_a_count_that_the_lines_contradict_is_given_with_theirs() {
    let drawing = plate(&CORNERS).callout("4X Ø6.6 THRU", (73., 80.)).drawing();
    assert_eq!((doubts(&drawing), holes(&drawing)[3].diameter), (vec![Kind::CalloutMismatch], 6.6));
    assert!(messages(&drawing).contains("\"4X Ø6.6 THRU\", but its hole is drawn Ø6"));
    for count in [3, 5] {
        let drawing = plate(&CORNERS).callout(&format!("{count}X Ø6 THRU"), (73., 80.)).drawing();
        assert!(doubts(&drawing) == [Kind::CalloutMismatch] && messages(&drawing).contains("4 such holes are drawn"));
    }
}

#[test]
fn a_callout_that_is_not_understood_or_finds_no_hole_is_a_doubt() {
    assert_eq!(doubts(&plate(&CORNERS).callout("Ø9 ↧5", (40., 65.)).drawing()), [Kind::UnreadCallout]);
    assert_eq!(doubts(&plate(&CORNERS).callout("4X Ø6 THRU 17", (73., 80.)).drawing()), [Kind::UnreadCallout]);
    let prose =
        plate(&CORNERS).text("M30 SPACER PLATE", (130., 60.)).text("CASE HARDEN 0.5 DEEP", (130., 40.)).drawing();
    assert_eq!(doubts(&prose), []);
}

#[test]
fn a_hole_seen_from_the_side_and_an_outside_thread_are_bound() {
    let mut sketch = plate(&[]);
    sketch.dashed().path(&[(0., 3.), (20., 3.), (20., 9.), (0., 9.)]).plain();
    assert_eq!(doubts(&sketch.clone().callout("Ø6 ↧20", (10., 9.)).drawing()), []);
    assert!(messages(&sketch.callout("Ø6 ↧30", (10., 9.)).drawing()).contains("drawn 20 deep"));
    let stud = plate(&[(70., 80.)]).callout("M6 - 6g", (73., 80.)).drawing();
    assert_eq!((holes(&stud).len(), doubts(&stud)), (0, vec![]));
}

#[test]
fn an_edge_note_has_the_point_that_it_touches_unless_it_is_general() {
    let drawing = plate(&[])
        .callout("C1", (80., 12.))
        .text("UNMARKED FILLETS R2", (130., 60.))
        .text("C45", (130., 40.))
        .drawing();
    let [chamfer, fillet] = &drawing.edge_notes[..] else { panic!("{:?}", drawing.edge_notes) };
    let place = chamfer.place.unwrap();
    assert!(drawing.views[place.view].to_sheet.transform_point(&place.point).distance(point((80., 12.))) < 1e-9);
    assert!(matches!(chamfer.shape, EdgeShape::Chamfer { leg: 1., .. }));
    assert_eq!((fillet.shape, fillet.place), (EdgeShape::Fillet { radius: 2. }, None));
}

#[test]
fn a_callout_against_its_circle_gives_the_size_of_a_sheet_without_dimensions() {
    let mut sketch = plate(&CORNERS);
    let analysis = sketch.callout("4X M3 THRU", (73., 80.)).analysis();
    assert_eq!((analysis.size.scale, doubts(&sketch.drawing())), (2., vec![Kind::DoubtfulUnits]));
    let drawing = sketch.text("SCALE 2:1", (130., -20.)).drawing();
    assert_eq!((holes(&drawing)[0].diameter, doubts(&drawing)), (3., vec![]));
}

#[test]
fn a_chamfer_that_is_neither_drawn_nor_pointed_at_is_a_doubt() {
    assert_eq!(doubts(&plate(&[]).text("2 x 45°", (130., 60.)).drawing()), [Kind::UnreadCallout]);
}

#[test]
fn the_notes_of_the_layout_count_too() {
    let mut sketch = plate(&CORNERS);
    sketch.document.remarks =
        ["4X Ø6", "5 DEEP", "ALL CHAMFERS C1"].map(|text| Text::new(text, point((0., 0.)), 2.5)).into();
    let drawing = sketch.drawing();
    assert_eq!(Vec::from_iter(holes(&drawing).iter().map(|hole| hole.depth)), [HoleDepth::Blind(5.); 4]);
    assert_eq!((drawing.edge_notes.len(), doubts(&drawing)), (1, vec![]));
}

#[test]
fn a_stroked_diameter_sign_and_countersink_sign_are_read() {
    let mut sketch = plate(&[(70., 80.)]);
    sketch.circle((70., 80.), 5.).callout("Ø6 THRU", (75., 80.)).text_from("10 X 82°", (109.5, 96.));
    sketch.layer("DIM", &[]).path(&[(100., 97.2), (102.2, 94.8), (104.4, 97.2)]);
    let drawing = sketch.circle((107., 96.), 1.1).path(&[(106., 94.6), (108., 97.4)]).drawing();
    let [hole] = holes(&drawing)[..] else { panic!("{}", messages(&drawing)) };
    assert_eq!(hole.text, "Ø6 THRU ⌵Ø10 X 82°");
    assert_eq!(hole.countersink.map(|cone| (cone.diameter, cone.angle)), Some((10., 82_f64.to_radians())));
}

#[test]
fn two_lines_a_bores_width_apart_do_not_stand_for_a_recessed_hole() {
    let drawing = plate(&[]).text("Ø12 THRU ⌵Ø20 X 90°", (130., 60.)).drawing();
    assert_eq!(doubts(&drawing), [Kind::UnreadCallout]);
}

#[test]
fn a_depth_at_the_end_of_a_slot_holds_for_the_slot() {
    let mut sketch = plate(&[]);
    let half =
        |x: f64, start: f64| Curve2::Arc { center: point((x, 65.)), radius: 3., start, sweep: std::f64::consts::PI };
    sketch.curve(half(30., std::f64::consts::FRAC_PI_2)).curve(half(50., -std::f64::consts::FRAC_PI_2));
    let drawing =
        sketch.path(&[(30., 62.), (50., 62.)]).path(&[(30., 68.), (50., 68.)]).callout("2X R ↧8", (53., 65.)).drawing();
    let [slot] = holes(&drawing)[..] else { panic!("{:?}", holes(&drawing)) };
    assert_eq!((slot.depth, slot.slot_end.map(|end| (end - slot.center).norm())), (HoleDepth::Blind(8.), Some(20.)));
}

#[test]
fn a_countersink_is_on_the_side_that_shows_its_circle() {
    let mut sketch = plate(&[(70., 80.)]);
    sketch.rectangle((0., -78.), (80., -28.)).circle((70., -68.), 3.).circle((70., -68.), 5.);
    let drawing = sketch.callout("Ø6 THRU ⌵Ø10 X 90°, NEAR SIDE", (73., 80.)).drawing();
    assert_eq!(Vec::from_iter(holes(&drawing).iter().map(|hole| hole.far_side)), [true], "{}", messages(&drawing));
}

#[test]
fn a_countersink_in_a_row_well_below_breaks_the_edge_of_a_counterbore() {
    let mut sketch = plate(&[(40., 65.)]);
    sketch.circle((40., 65.), 5.).circle((40., 65.), 6.).callout("Ø6 THRU ⌴Ø10 ↧4", (46., 65.));
    sketch.text_from("⌵Ø12 X 90°", (100., 94.5));
    let outcome = sketch.assert_volume(48_000. - std::f64::consts::PI * (72. + 100. + 16. / 3.));
    assert_eq!(outcome.solutions[0].solid.faces.len(), 10);
}

#[test]
fn a_callout_runs_on_past_stacked_deviations_and_drawn_brackets() {
    let mut stacked = plate(&[(70., 80.)]);
    stacked.callout("Ø6", (73., 80.)).text_from("+0.02", (104.3, 101.4)).text_from("-0", (104.3, 98.6));
    stacked.text_from("↧5", (115., 100.));
    let mut dual = plate(&[(70., 80.)]);
    dual.callout("Ø6", (73., 80.)).text_from(".236", (106., 100.)).text_from("↧5", (116., 100.)).layer("DIM", &[]);
    dual.path(&[(105.7, 102.), (105., 102.), (105., 98.), (105.7, 98.)]);
    for drawing in [stacked.drawing(), dual.drawing()] {
        let found = Vec::from_iter(holes(&drawing).iter().map(|hole| (hole.diameter, hole.depth)));
        assert_eq!((found, doubts(&drawing)), (vec![(6., HoleDepth::Blind(5.))], vec![]));
    }
}

#[test]
fn a_row_of_the_revision_table_is_no_callout() {
    assert!(holes(&plate(&CORNERS).text("Ø6 ↧5 holes added", (130., 60.)).drawing()).is_empty());
}

#[test]
fn the_heads_of_a_hole_table_may_run_together() {
    let mut sketch = plate(&[(10., 80.), (70., 50.)]);
    sketch.text("A1", (16., 83.)).text_from("TAG X LOC Y LOC", (-70., 85.));
    let drawing = sketch.text_from("A1", (-70., 80.)).text_from("Ø6 ↧5", (-35., 80.)).drawing();
    assert_eq!((holes(&drawing).len(), doubts(&drawing)), (1, vec![]));
}

#[test]
fn each_view_may_have_a_hole_table_with_the_same_tags() {
    let mut sketch = plate(&[(10., 80.)]);
    sketch.circle((20., 6.), 3.).text("A1", (16., 83.)).text("A1", (26., 8.));
    for (y, callout) in [(85., "Ø6 ↧5"), (10., "Ø6 ↧9")] {
        sketch.text("TAG", (-50., y)).text("A1", (-50., y - 5.)).text_from(callout, (-42., y - 5.));
    }
    let drawing = sketch.drawing();
    let depths = |name| Vec::from_iter(view(&drawing, name).holes.iter().map(|hole| hole.depth));
    assert_eq!([depths("top"), depths("front")], [[HoleDepth::Blind(5.)], [HoleDepth::Blind(9.)]]);
}

/// A seeded property: holes that callouts give, in any language, are those that hidden lines would.
#[test]
fn callouts_stand_for_hidden_lines_in_every_language() {
    const WORDINGS: [[&str; 2]; 6] = [
        ["Ø6 ↧{} FLAT BOTTOM", "Ø6 THRU ⌴Ø11 ↧{}"],
        ["6 DIA X {} DEEP FLAT BOTTOM", "Ø6 THRU C'BORE Ø11 X {} DEEP"],
        ["Ø6 {} tief Flachgrund", "Ø6 durch Flachsenkung Ø11 {} tief"],
        ["Ø6 深{} 平底", "Ø6 通孔 沉孔Ø11 深{}"],
        ["Ø6 гл. {} плоское дно", "Ø6 скв. цековка Ø11 гл. {}"],
        ["6キリ 深さ{} 平底", "6キリ 貫通 11ザグリ 深さ{}"],
    ];
    for seed in 0..18 {
        let (mut rng, [blind, recessed]) = (fastrand::Rng::with_seed(seed), WORDINGS[seed as usize % WORDINGS.len()]);
        let [mut called, mut dashed] = [plate(&[]), plate(&[])];
        for column in 0..4 {
            let (x, y) = (f64::from(11 + 18 * column + rng.u8(..5)), f64::from(rng.u8(49..82)));
            let (depth, is_recessed) = (f64::from(rng.u8(2..11)), rng.bool());
            let radius = if is_recessed { 5.5 } else { 3. };
            for sketch in [&mut called, &mut dashed] {
                sketch.plain().circle((x, y), 3.).circle((x, y), radius);
            }
            called.callout(
                &if is_recessed { recessed } else { blind }.replace("{}", &depth.to_string()),
                (x + radius, y),
            );
            for at in [x, y + 70.] {
                let (left, right, floor) = (at - radius, at + radius, 12. - depth);
                dashed.dashed().path(&[(left, 12.), (left, floor), (right, floor), (right, 12.)]);
                dashed.paths(
                    &[-3., 3.].map(|side| [(at + side, floor), (at + side, 0.)])[..2 * usize::from(is_recessed)],
                );
            }
        }
        let [by_words, by_lines] =
            [called, dashed].map(|sketch| Some(sketch.solve().solutions.first()?.solid.volume()));
        assert!(
            by_words.zip(by_lines).is_some_and(|(a, b)| (a - b).abs() < 1e-3),
            "seed {seed}: {by_words:?}, {by_lines:?}"
        );
    }
}

#[test]
fn a_stepped_hole_has_its_widest_counterbore_first() {
    let mut sketch = plate(&[(70., 80.)]);
    let drawing =
        sketch.circle((70., 80.), 4.).circle((70., 80.), 5.5).callout("Ø6 THRU ⌴Ø8 ↧9 ⌴Ø11 ↧4", (75.5, 80.)).drawing();
    let steps = Vec::from_iter(holes(&drawing)[0].counterbores.iter().map(|one| (one.diameter, one.depth)));
    assert_eq!((steps, doubts(&drawing)), (vec![(11., Some(4.)), (8., Some(9.))], vec![]));
}

#[test]
fn a_revision_is_also_known_by_its_column() {
    let holes_under = |heading: &str| {
        let mut sketch = plate(&CORNERS);
        sketch.layer("TITLE", &[]).rectangle((100., 100.), (170., 116.));
        sketch.paths(&[[(100., 108.), (170., 108.)], [(115., 100.), (115., 116.)]]);
        holes(&sketch.text(heading, (107., 112.)).text("B", (107., 104.)).text("4X Ø6 ↧5", (140., 104.)).drawing())
            .len()
    };
    assert_eq!(["REV", "NOTE"].map(holes_under), [0, 4]);
}

#[test]
fn a_callout_gives_a_hole_in_a_slanted_face_its_depth() {
    let mut sketch = Sketch::new();
    sketch.path(&[(0., 0.), (60., 0.), (60., 10.), (20., 40.), (0., 40.), (0., 0.)]);
    sketch.rectangle((0., 60.), (60., 90.)).path(&[(20., 60.), (20., 90.)]);
    let mouth = |i: u32| {
        let (sin, cos) = (f64::from(i) * std::f64::consts::PI / 50.).sin_cos();
        point((40. + 2.4 * cos, 75. + 3. * sin))
    };
    sketch.curve(Curve2::Free((0..=50).map(mouth).collect())).curve(Curve2::Free((50..=100).map(mouth).collect()));
    let hole = 9. * std::f64::consts::PI * (10. + 1. / 59_f64.to_radians().tan());
    let outcome = sketch.callout("Ø6 ↧10", (40., 78.)).assert_volume(1800. * 30. - hole);
    assert!(
        outcome.findings.iter().all(|finding| ![Kind::UnreadCallout, Kind::CalloutMismatch].contains(&finding.kind))
    );
}

#[test]
fn the_arc_of_a_thread_is_not_its_bore() {
    let arc = Curve2::Arc { center: point((70., 80.)), radius: 3., start: 0.3, sweep: 5. };
    let drawing = plate(&[]).curve(arc).callout("M6 ↧8 Ø5 ↧10", (70., 83.)).drawing();
    assert_eq!(Vec::from_iter(holes(&drawing).iter().map(|hole| hole.diameter)), [5.]);
    let mut arcs = view(&drawing, "top").strokes.iter().filter(|stroke| matches!(stroke.curve, Curve2::Arc { .. }));
    assert!(arcs.all(|arc| arc.optional));
}

#[test]
fn a_whole_circle_at_the_threads_diameter_is_the_thread_if_it_has_its_own_pen() {
    let is_thread = |layer: &str| {
        let mut sketch = plate(&[]);
        sketch.circle((70., 80.), 2.5).layer(layer, &[]).circle((70., 80.), 3.).callout("M6 THRU", (70., 83.));
        has(&sketch.drawing(), Kind::Thread)
    };
    assert_eq!(["0", "7"].map(is_thread), [false, true]);
}

#[test]
fn a_view_whose_only_dashes_are_threads_shows_no_hidden_lines() {
    let mut sketch = plate(&[]);
    sketch.circle((70., 80.), 2.5).dashed().circle((70., 80.), 3.).callout("M6 THRU", (70., 83.));
    assert!(!view(&sketch.drawing(), "top").shows_hidden);
    assert!(view(&sketch.dashed().circle((30., 80.), 3.).drawing(), "top").shows_hidden);
}

#[test]
fn a_name_may_stand_between_the_count_and_the_size() {
    let mut sketch = plate(&CORNERS[2..]);
    sketch.callout("Ø6 ↧8", (73., 80.)).text_from("M6 DOWEL PIN", (100., 104.)).text_from("2X", (100., 108.));
    assert_eq!(holes(&sketch.drawing()).len(), 2);
}

#[test]
fn a_leader_to_the_centre_finds_a_hole_of_another_size() {
    let drawing = plate(&CORNERS[3..]).callout("Ø6.6 THRU", (70., 80.)).drawing();
    assert!(messages(&drawing).contains("its hole is drawn Ø6"), "{}", messages(&drawing));
}

#[test]
fn the_arrowhead_of_a_short_dimension_is_no_depth_sign() {
    let read = |half_width: f64| {
        let mut sketch = plate(&[(70., 80.)]);
        sketch.callout("Ø6", (73., 80.)).text_from("4", (108., 100.)).layer("DIM", &[]);
        sketch.path(&[(106., 101.5), (106., 98.8)]);
        sketch.path(&[(106. - half_width, 100.3), (106., 98.8), (106. + half_width, 100.3)]);
        holes(&sketch.drawing()).iter().any(|hole| hole.depth == HoleDepth::Blind(4.))
    };
    assert_eq!([0.85, 0.25].map(read), [true, false]);
}

#[test]
fn a_blind_hole_on_each_side_is_two() {
    let drawing = plate(&[(70., 80.)]).callout("Ø6 4 DEEP, ON EACH SIDE", (73., 80.)).drawing();
    assert_eq!(Vec::from_iter(holes(&drawing).iter().map(|hole| hole.far_side)), [false, true]);
}

#[test]
fn a_callout_across_a_hole_that_is_not_drawn_is_a_finding() {
    let mut sketch = Sketch::block();
    sketch.dimension((8., 55.), (12., 55.), 1., Some("Ø4 THRU")).document.dimensions[0].diametral = true;
    sketch.document.dimensions[0].shown = Some("Ø4 THRU".to_owned());
    assert!(has(&sketch.drawing(), Kind::UnreadCallout), "{:?}", sketch.drawing().findings);
}
