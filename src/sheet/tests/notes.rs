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
