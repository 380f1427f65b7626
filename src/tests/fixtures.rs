//! Each sheet in fixtures/ gives the part that it was drawn from.

use super::{convert, fixture};
use crate::export::step;
use crate::finding::Kind;
use crate::geom::Point2;
use crate::goal::Goal;
use crate::search::search;
use crate::settings::Settings;
use crate::verify::{Outcome, Status};
use crate::{read, sheet};

#[track_caller]
fn assert_right(name: &str) -> Outcome {
    let (bytes, expected) = fixture(name);
    let outcome = convert(&bytes);
    assert_eq!(Some(outcome.status), expected.status, "{}", outcome.message);
    let solid = &outcome.solutions[0].solid;
    assert!(expected.fits(solid, 2e-4), "volume {}, size {}", solid.volume(), solid.bounds().size());
    outcome
}

#[test]
fn a_dwg_gives_the_same_step_as_its_dxf_twin() {
    let [dxf, dwg] = ["bracket.dxf", "bracket.dwg"].map(|name| step(&assert_right(name).solutions[0].solid, "bracket"));
    assert!(dxf == dwg);
}

#[test]
fn a_missing_hidden_line_is_named() {
    let outcome = assert_right("bracket-faulty.dxf");
    let [finding] = &outcome.solutions[0].repairs[..] else { panic!("{:#?}", outcome.findings) };
    assert_eq!((finding.kind, finding.view.as_deref(), finding.hidden), (Kind::Missing, Some("top"), Some(true)));
}

#[test]
fn a_detail_supplies_a_line_that_its_view_lacks() {
    let mut document = read::read(&fixture("detail-view.dxf").0).unwrap();
    // The floor of the groove, in the main view.
    let in_groove = |p: Point2| (100.0..103.0).contains(&p.x) && (98.0..99.0).contains(&p.y);
    let before = document.entities.len();
    document.entities.retain(|entity| !entity.curve.ends().into_iter().all(in_groove));
    assert_eq!(document.entities.len(), before - 1);
    let analysis = sheet::analyse(&document, &Settings::default());
    assert_eq!(search(&analysis.readings.unwrap(), &Goal::default()).status, Status::Exact);
}

macro_rules! sheets {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            assert_right(&format!("{}.dxf", stringify!($name).replace('_', "-")));
        }
    )*};
}

sheets!(
    auxiliary_view,
    broken_out_section,
    broken_view,
    detail_view,
    from_pdf,
    half_section,
    half_view,
    laser_plate,
    offset_section,
    rib_section,
    roller,
    site_plan,
    six_views,
    slanted_cones,
    slanted_fillets,
    thread,
    valve_ball,
    viewports
);
