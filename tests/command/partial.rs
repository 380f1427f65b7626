//! Sheets that fail keep their best solid, and nothing takes it for a result.

use crate::desk::Desk;
use crate::parts::{ANGLE_VOLUME, angle, angle_with};
use crate::sheets::{HIDDEN, Sheet, VISIBLE, line};

/// The angle, with more stray lines than a repair may remove.
pub fn scribbled_angle() -> Sheet {
    let mut sheet = angle();
    for i in (0..11).map(f64::from) {
        sheet.line(VISIBLE, [3.0 + 2.2 * i, 3.0 + 0.3 * i * i / 10.0], [4.0 + 2.1 * i + 0.02 * i * i, 25.0 - 0.7 * i]);
    }
    sheet
}

#[test]
fn a_partial_solid_is_written_only_on_request_and_under_its_own_name() {
    let desk = Desk::with(&scribbled_angle());
    desk.run("convert part.dxf").exits(1).says("--partial");
    assert!(!desk.has("part.partial.step"));

    desk.run("convert part.dxf --partial --report part.json").exits(1).says("which is not the part");
    let report = desk.json("part.json");
    assert!(report["status"] == "failed" && report["solutions"].as_array().unwrap().is_empty());
    assert_eq!(report["partial"]["step"], "part.partial.step");
    assert!((report["partial"]["volume"].as_f64().unwrap() / ANGLE_VOLUME - 1.0).abs() < 1e-6);
    assert!((0.5..1.0).contains(&report["partial"]["explained"].as_f64().unwrap()));
    assert!(desk.text("part.partial.step").contains("part (partial)") && !desk.has("part.step"));
    desk.run("convert part.dxf --partial -o -").exits(2);
}

#[test]
fn a_sheet_with_a_result_has_no_partial_solid() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf --partial --report part.json").exits(0);
    assert!(!desk.has("part.partial.step") && desk.json("part.json").get("partial").is_none());
}

#[test]
fn a_batch_writes_partial_solids_on_request() {
    let desk = Desk::new();
    desk.put("in/a.dxf", scribbled_angle().dxf());
    desk.run("batch in -o out").exits(0);
    assert!(!desk.has("out/a.dxf.partial.step"));
    desk.run("batch in -o out --partial").exits(0);
    assert_eq!(desk.json("out/a.dxf.json")["partial"]["step"], "a.dxf.partial.step");
    assert!(desk.has("out/a.dxf.partial.step") && !desk.has("out/a.dxf.step"));
}

#[test]
fn a_line_out_of_place_is_one_mistake_to_the_reader() {
    let desk =
        Desk::with(&angle_with(&line(HIDDEN, [47.0, 0.0], [47.0, 10.0]), &[line(HIDDEN, [44.0, 0.0], [44.0, 10.0])]));
    desk.run("audit part.dxf --report part.json").exits(1).says("1 error").says("= also");
    let findings = desk.json("part.json")["findings"].as_array().unwrap().clone();
    assert_eq!(Vec::from_iter(findings.iter().filter_map(|finding| finding["mistake"].as_u64())), [1, 1]);
}
