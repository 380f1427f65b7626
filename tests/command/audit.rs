use crate::desk::{Desk, assert_volume, line_faults};
use crate::parts::{ANGLE_VOLUME, angle, angle_missing_a_line, angle_with};
use crate::sheets::{HIDDEN, Sheet, VISIBLE, circle, line};
use dxf::entities::{Entity, EntityType};

/// Read by another library than the one that wrote it.
fn entities(desk: &Desk, name: &str) -> Vec<Entity> {
    dxf::Drawing::load_file(desk.path(name)).unwrap().entities().cloned().collect()
}

/// Fixes the sheet, checks that the result is the angle with no fault left, and gives its entities.
#[track_caller]
fn fixed(sheet: &Sheet, faults: &[&str]) -> Vec<Entity> {
    let desk = Desk::with(sheet);
    desk.run("audit part.dxf --fixed fixed.dxf --report before.json").exits(1);
    assert_eq!(line_faults(&desk.json("before.json")), faults);
    desk.run("convert fixed.dxf --report after.json --strict").exits(0);
    assert_volume(&desk.json("after.json"), ANGLE_VOLUME);
    entities(&desk, "fixed.dxf")
}

#[test]
fn a_sound_sheet_passes() {
    Desk::with(&angle()).run("audit part.dxf").exits(0).says("no findings");
}

#[test]
fn a_fault_reads_like_a_diagnostic() {
    let desk = Desk::with(&angle_missing_a_line());
    desk.run("audit part.dxf").exits(1).says("error[L001]: ").says("--> part.dxf, front view, from (47, ");
    assert!(!desk.has("part.step"));
}

#[test]
fn several_sheets_share_one_report_and_the_worst_exit() {
    let desk = Desk::with(&angle());
    desk.put("faulty.dxf", angle_missing_a_line().dxf());
    desk.run("audit absent.dxf part.dxf faulty.dxf --report all.json").exits(2).says("L001");
    let reports = desk.json("all.json");
    assert_eq!([0, 1, 2].map(|i| reports[i]["status"].clone()), ["failed", "exact", "repaired"]);
    desk.run("audit part.dxf faulty.dxf --fixed fixed.dxf").exits(2).says("one sheet");
}

#[test]
fn markup_adds_the_findings_on_their_own_layers() {
    let sheet = angle_missing_a_line();
    let desk = Desk::with(&sheet);
    desk.run("audit part.dxf --markup marked.dxf").exits(1);
    let (marks, own): (Vec<Entity>, Vec<Entity>) =
        entities(&desk, "marked.dxf").into_iter().partition(|entity| entity.common.layer == "ORTHOSOLID-MISSING");
    assert_eq!(own.len(), sheet.entities.len());
    assert!(marks.iter().any(|mark| matches!(&mark.specific, EntityType::Line(line) if line.p1.x == 47.0)));
    assert!(marks.iter().any(|mark| matches!(&mark.specific, EntityType::Text(text) if text.value.contains("L001"))));

    desk.run("audit marked.dxf --markup again.dxf").exits(1).says("1 error");
    assert_eq!(entities(&desk, "again.dxf").len(), own.len() + marks.len());
}

#[test]
fn a_missing_line_is_drawn_like_its_neighbours_and_the_rest_is_kept() {
    let mut sheet = angle_missing_a_line();
    sheet.entities.push("0\nTEXT\n8\nNOTES\n10\n100\n20\n70\n40\n3\n1\nDeburr\n".to_owned());
    let after = fixed(&sheet, &["missing"]);
    assert_eq!(after.len(), sheet.entities.len() + 1);
    assert_eq!(after.iter().filter(|entity| entity.common.layer == HIDDEN).count(), 4);
    assert!(after.iter().any(|entity| matches!(&entity.specific, EntityType::Text(text) if text.value == "Deburr")));
}

#[test]
fn a_missing_circle_is_drawn_as_a_circle() {
    let after = fixed(&angle_with(&circle(VISIBLE, [55.0, 70.0], 8.0), &[]), &["missing"]);
    let is_the_hole =
        |entity: &Entity| matches!(&entity.specific, EntityType::Circle(c) if (c.radius - 8.0).abs() < 1e-9);
    assert!(after.iter().any(is_the_hole));
}

#[test]
fn a_line_of_the_wrong_type_is_redrawn() {
    let side = |layer| line(layer, [63.0, 0.0], [63.0, 10.0]);
    let after = fixed(&angle_with(&side(HIDDEN), &[side(VISIBLE)]), &["wrong-linetype"]);
    assert_eq!(after.len(), angle().entities.len());
}

#[test]
fn only_the_stray_part_of_a_line_is_removed() {
    let step = |from| line(VISIBLE, [80.0, 10.0], [from, 10.0]);
    let after = fixed(&angle_with(&step(30.0), &[step(0.0)]), &["stray"]);
    assert_eq!(after.len(), angle().entities.len());
}

#[test]
fn a_block_is_mended_only_where_it_is_stray() {
    // One block draws both sides of the hole in two views, and is inserted once too often.
    let mut sheet = angle();
    sheet.entities.retain(|entity| !entity.contains(HIDDEN));
    sheet.blocks = format!("0\nBLOCK\n2\nSIDE\n70\n0\n10\n1\n20\n0\n{}0\nENDBLK\n", line("0", [1.0, 0.0], [1.0, 5.0]));
    for x in [47, 63, 112, 128, 72] {
        sheet.entities.push(format!("0\nINSERT\n8\n{HIDDEN}\n2\nSIDE\n10\n{x}\n20\n0\n41\n2\n42\n2\n"));
    }
    let after = fixed(&sheet, &["stray"]);
    let untouched = |entity: &&Entity| matches!(&entity.specific, EntityType::Insert(insert) if insert.name == "SIDE");
    assert_eq!(after.iter().filter(untouched).count(), 4);
}

#[test]
fn every_code_is_documented() {
    let codes = include_str!("../../src/finding.rs").lines().filter_map(|line| line.split_once("=> \"")?.1.get(..4));
    let codes: Vec<&str> = codes.filter(|code| code.ends_with(|c: char| c.is_ascii_digit())).collect();
    assert!(codes.contains(&"L001"));
    for code in codes {
        assert!(include_str!("../../docs/audit.md").contains(&format!("| {code} |")), "{code}");
    }
}
