//! Notes that give shape, or say that the solid lacks some.

use super::callouts::plate;
use super::*;
use crate::verify::Status;
use std::f64::consts::PI;

fn warnings(outcome: &Outcome) -> String {
    let doubts = outcome.findings.iter().filter(|finding| finding.severity > Severity::Note);
    doubts.map(|finding| finding.message.as_str()).collect()
}

#[test]
fn a_chamfer_or_fillet_that_no_view_draws_is_never_exact() {
    assert_eq!(Sketch::block().text("BREAK EDGES R0.2 MAX", (130., 60.)).solve().status, Status::Exact);
    let pointed = Sketch::block().callout("C1", (60., 8.)).solve();
    let general = Sketch::block().text("UNMARKED FILLETS R2", (130., 60.)).solve();
    assert_eq!([pointed.status, general.status], [Status::Ambiguous; 2]);
    assert!(warnings(&pointed).contains("lacks the chamfer") && warnings(&general).contains("lacks the fillet"));
}

#[test]
fn a_note_gives_the_shape_of_a_band_that_is_seen_from_one_side() {
    let mouth = |note: &str| {
        let mut sketch = plate(&[(40., 65.)]);
        sketch.circle((40., 65.), 5.).text(note, (130., 60.));
        let outcome = sketch.solve();
        assert!(!warnings(&outcome).contains("lacks the"), "{}", warnings(&outcome));
        48_000. - 108. * PI - outcome.solutions[0].solid.volume()
    };
    // By Pappus: the area that is taken off, times the way of its centroid.
    let chamfer = 2. * 30_f64.to_radians().tan() * 2. * PI * (3. + 2. / 3.);
    let fillet = (4. - PI) * 2. * PI * (3. + 2. * (10. - 3. * PI) / (12. - 3. * PI));
    assert!((mouth("ALL CHAMFERS 2 x 30°") - chamfer).abs() < 1e-3);
    assert!((mouth("ALL FILLETS R2") - fillet).abs() < 1e-3);
}

#[test]
fn a_knurl_or_a_bend_note_is_never_exact() {
    for note in ["KNURL 0.8 DIAMOND", "UP 90° R 1", "Abwicklung"] {
        let outcome = Sketch::block().text(note, (130., 60.)).solve();
        assert!(outcome.status == Status::Ambiguous && warnings(&outcome).contains(note), "{note}");
    }
    assert_eq!(Sketch::block().text("ANGULAR: MACH ±1° BEND ±2°", (130., 60.)).solve().status, Status::Exact);
}

#[test]
fn a_shape_that_only_words_give_is_never_exact() {
    let status = |note: &str| Sketch::block().text(note, (130., 60.)).solve().status;
    let shaping =
        ["DIN 509-E0.8x0.3", "DRAFT ANGLE 2°", "ALL HOLES COUNTERSUNK", "KEYWAY 6x3.5x25", "ALL POCKETS 2 DEEP"];
    for note in shaping.into_iter().chain(["RECESS 0.5", "ROLL TO R200", "Freistich", "两端中心孔"]) {
        assert_eq!(status(note), Status::Ambiguous, "{note}");
    }
    for note in ["SLOT COVER 2", "DRAFT", "SEAL DIN 7603", "ALL HOLES FREE OF BURRS", "CASE HARDEN 0.5 DEEP"] {
        assert_eq!(status(note), Status::Exact, "{note}");
    }
}

#[test]
fn a_layer_that_names_another_operation_is_not_cut_through_without_a_word() {
    for (layer, area, status) in
        [("CUT", 5400., Status::Exact), ("ETCH", 6000., Status::Ambiguous), ("POCKET_3MM", 5400., Status::Ambiguous)]
    {
        let mut sketch = Sketch::new();
        sketch.rectangle((0., 0.), (100., 60.)).text("THICKNESS 5", (0., -15.));
        let outcome = sketch.layer(layer, &[]).rectangle((20., 20.), (50., 40.)).assert_volume(5. * area);
        assert_eq!((outcome.status, warnings(&outcome).contains(layer)), (status, status != Status::Exact));
    }
}

#[test]
fn a_note_that_points_at_the_part_must_be_understood_or_harmless() {
    let status = |note: &str| Sketch::block().callout(note, (60., 8.)).solve().status;
    for note in ["O-RING GROOVE", "60° DOVETAIL", "C-MOUNT", "TAP FOR INSERT ON THIS FACE", "配作销孔"] {
        assert_eq!(status(note), Status::Ambiguous, "{note}");
    }
    for note in ["POLISH", "MATING FACE", "SEE NOTE 2", "F1", "Ra 1.6", "HRC 45", "Полировать"] {
        assert_eq!(status(note), Status::Exact, "{note}");
    }
    assert_eq!(Sketch::block().text("C-MOUNT ADAPTER", (130., 60.)).solve().status, Status::Exact);
}
