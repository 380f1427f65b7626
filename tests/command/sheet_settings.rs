//! What was decided about one sheet.

use crate::batch::{redone, summary};
use crate::desk::{Desk, assert_volume, line_faults};
use crate::parts::{ANGLE_VOLUME, AS_WIRE_FRAME, OCTAHEDRON, angle, angle_missing_a_line, angle_with};
use crate::pdf_files::{Pdf, dimension};
use crate::sheets::{HIDDEN, VISIBLE, line};

const MISSING_LINE: &str = "added-lines = [{ role = 'hidden', from = [47, 0], to = [47, 10] }]";

#[test]
fn they_are_laid_over_all_else_and_a_change_redoes_only_their_sheet() {
    let desk = Desk::new();
    desk.put("in/gears/a.dxf", angle().dxf());
    desk.put("in/b.dxf", angle().dxf());
    desk.put("office.toml", "scale = '1:2'");
    let run = || redone(desk.run("batch in -o out --settings office.toml --units cm"));
    assert_eq!(run(), 2);
    for (text, count) in [("# nothing yet", 0), ("units = 'mm'", 1), ("units = 'MM' # as the shop says", 0)] {
        desk.put("out/gears/a.dxf.toml", text);
        assert_eq!((run(), desk.text("out/gears/a.dxf.toml")), (count, text.to_owned()));
    }
    assert_volume(&desk.json("out/gears/a.dxf.json"), 8.0 * ANGLE_VOLUME);
    assert_volume(&desk.json("out/b.dxf.json"), 8000.0 * ANGLE_VOLUME);

    desk.put("out/gears/a.dxf.toml", "unit = 'mm'");
    assert_eq!(run(), 1);
    assert!(summary(&desk, "out")["gears/a.dxf"].1.contains("gears/a.dxf.toml cannot be used"));
    std::fs::remove_file(desk.path("out/gears/a.dxf.toml")).unwrap();
    assert_eq!(run(), 1);
    assert_volume(&desk.json("out/gears/a.dxf.json"), 8000.0 * ANGLE_VOLUME);
}

#[test]
fn single_lines_are_ignored_given_a_role_and_added() {
    let wrong = [line(VISIBLE, [0.0, 20.0], [30.0, 20.0]), line("DIMENSIONS", [47.0, 0.0], [47.0, 10.0])];
    let mut sheet = angle_with(&line(HIDDEN, [47.0, 0.0], [47.0, 10.0]), &wrong);
    sheet.entities.retain(|entity| !entity.contains("CIRCLE"));
    let desk = Desk::with(&sheet);
    let settings = "lines = [{ role = 'ignore', from = [0, 20], to = [30, 20] }, { role = 'hidden', from = [47, 10], to = [47, 0] }]\n\
        added-lines = [{ role = 'visible', from = [63, 70], to = [63, 70], via = [47, 70] }]";
    desk.put("own.toml", settings);
    desk.run("convert part.dxf --no-repair").exits(1);
    desk.run("convert part.dxf --no-repair --strict --sheet-settings own.toml --report r.json").exits(0);
    assert_volume(&desk.json("r.json"), ANGLE_VOLUME);
    assert!(desk.text("r.json").contains("as the settings say"));
}

#[test]
fn a_decision_that_no_longer_applies_keeps_the_sheet_from_being_exact() {
    let desk = Desk::with(&angle());
    let cases = [
        (
            "lines = [{ role = 'ignore', from = [0, 20], to = [30, 20] }]",
            "a line from (0, 20) that the sheet does not have",
        ),
        ("solid = '0123456789abcdef'", "is not among those that fit"),
    ];
    for (settings, warning) in cases {
        desk.put("own.toml", settings);
        desk.run("convert part.dxf --strict --sheet-settings own.toml").exits(1).says("ambiguous").says(warning);
    }
}

#[test]
fn a_solid_is_chosen_by_its_fingerprint() {
    let desk = Desk::new();
    desk.put("part.dxf", OCTAHEDRON);
    desk.run(&format!("convert part.dxf {AS_WIRE_FRAME} --all --report all.json")).exits(0);
    let all = desk.json("all.json")["solutions"].as_array().unwrap().clone();
    assert_eq!(std::collections::BTreeSet::from_iter(all.iter().map(|solid| solid["fingerprint"].as_str())).len(), 35);
    desk.run(&format!("convert part.dxf {AS_WIRE_FRAME} --pick 3 --report third.json")).exits(0);
    let third = &desk.json("third.json")["solutions"][0]["fingerprint"];
    desk.put("own.toml", format!("solid = {third}"));
    desk.run(&format!("convert part.dxf {AS_WIRE_FRAME} --sheet-settings own.toml --report r.json")).exits(0);
    assert_eq!(&desk.json("r.json")["solutions"][0]["fingerprint"], third);
}

/// Stored choices and sign-offs hold fingerprints, so this one must stay as it is.
#[test]
fn a_fingerprint_is_the_same_in_every_release() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf --report r.json").exits(0);
    assert_eq!(desk.json("r.json")["solutions"][0]["fingerprint"], "da51e3b0bba7619a");
}

#[test]
fn a_fixed_drawing_has_the_lines_that_were_added() {
    let desk = Desk::with(&angle_missing_a_line());
    desk.put("own.toml", MISSING_LINE);
    desk.run("audit part.dxf --no-repair --sheet-settings own.toml --fixed fixed.dxf").says("1 finding mended");
    desk.run("convert fixed.dxf --strict --report r.json").exits(0);
    assert!(line_faults(&desk.json("r.json")).is_empty());
}

#[test]
fn a_pdf_sheet_is_corrected_like_any_other() {
    // An angle bar in first angle. Its side view lacks the hidden line, and its plan has a stray one.
    let views = "0.5 w 50 120 m 110 120 l 110 130 l 60 130 l 60 160 l 50 160 l h S \
        50 50 60 30 re 60 50 m 60 80 l 90 50 m 90 80 l 150 120 30 40 re S\n";
    let desk = Desk::new();
    desk.put("in/a.pdf", Pdf::of(&[&[views, &dimension(50.0, 110.0, 120.0, "60")].concat()]).bytes());
    let settings = "lines = [{ role = 'ignore', from = [90, 50], to = [90, 80] }]\n\
        added-lines = [{ role = 'hidden', from = [150, 130], to = [180, 130] }]";
    desk.put("out/a.pdf.toml", settings);
    desk.run("batch in -o out --pdf --no-repair --fixed").exits(0).says("0 repaired, 0 failed");
    assert_volume(&desk.json("out/a.pdf.json"), 27_000.0);
    desk.run("convert out/a.pdf.fixed.dxf -o again.step --report again.json").exits(0);
    assert_eq!(line_faults(&desk.json("again.json")), ["stray"]);
}
