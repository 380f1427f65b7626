//! Which sheets a command takes.

use crate::batch::{redone, summary};
use crate::desk::Desk;
use crate::parts::{angle, angle_missing_a_line};

fn archive() -> Desk {
    let desk = Desk::new();
    for name in ["in/a.dxf", "in/gears/b.DXF", "in/gears/old/c.dxf"] {
        desk.put(name, angle().dxf());
    }
    desk.put("in/faulty.dxf", angle_missing_a_line().dxf());
    desk
}

fn sheets(desk: &Desk) -> String {
    Vec::from_iter(summary(desk, "out").into_keys()).join(" ")
}

#[test]
fn filters_choose_the_sheets_and_other_rows_stay() {
    let desk = archive();
    desk.run("batch in -o out --include nothing").exits(2).says("leave none");
    assert!(!desk.has("out"));
    desk.run("batch in -o out --include gears --exclude old").exits(0);
    assert_eq!(sheets(&desk), "gears/b.DXF");
    assert_eq!(redone(desk.run("batch in -o out --include A.* --include gears/**/c.dxf")), 2);
    assert_eq!(sheets(&desk), "a.dxf gears/b.DXF gears/old/c.dxf");
}

#[test]
fn pdf_files_are_taken_on_request() {
    let desk = archive();
    desk.put("in/scan.PDF", "%PDF-1.4\n");
    assert_eq!(redone(desk.run("batch in -o out")), 4);
    assert_eq!(redone(desk.run("batch in -o out --pdf")), 1);
    assert!(sheets(&desk).ends_with("scan.PDF"));
}

#[test]
fn only_failures_are_retried_whatever_has_changed() {
    let desk = archive();
    desk.run("batch in -o out --no-repair").says("1 failed");
    desk.put("in/new.dxf", angle().dxf());
    assert_eq!(redone(desk.run("batch in -o out --no-repair --retry-failed")), 1);
    assert_eq!(
        redone(desk.run("batch in -o out --retry-failed").says("4 sheets: 3 exact, 0 ambiguous, 1 repaired")),
        1
    );
    assert_eq!(redone(desk.run("batch in -o out --retry-failed")), 0);
}

#[test]
fn a_dry_run_gives_its_reasons_and_writes_nothing() {
    let desk = archive();
    desk.run("batch in -o out --dry-run").exits(0).says("gears/old/c.dxf: it is new").says("4 of 4 sheets");
    assert!(!desk.has("out"));
    desk.run("batch in -o out").exits(0);
    desk.put("in/a.dxf", "");
    desk.put("out/faulty.dxf.toml", "scale = 2");
    std::fs::remove_file(desk.path("out/gears/b.DXF.step")).unwrap();
    let before = desk.tree("out");
    let expected = "a.dxf: the drawing has changed\nfaulty.dxf: its own settings have changed\n\
        gears/b.DXF: an output is missing or has changed\n3 of 4 sheets would be converted; nothing was written\n";
    assert_eq!(desk.run("batch in -o out --dry-run").exits(0).out, expected);
    assert!(desk.tree("out") == before);
    assert_eq!(redone(desk.run("batch in -o out")), 3);
}

#[test]
fn fixed_drawings_are_written_and_never_taken_for_sheets() {
    let desk = archive();
    for count in [4, 0] {
        assert_eq!(redone(desk.run("batch in -o in/out --fixed").says("4 sheets:")), count);
    }
    assert!(!desk.has("in/out/a.dxf.fixed.dxf"));
    desk.run("convert in/out/faulty.dxf.fixed.dxf -o again.step --strict").exits(0);
}

#[test]
fn wildcards_that_the_shell_left_are_expanded() {
    let desk = archive();
    desk.run("audit in/*.dxf").exits(1).says("a.dxf: no findings").says("faulty.dxf: 1 error");
    desk.run("convert in/f*.dxf -o f.step").exits(0);
    desk.run("convert in/*.dxf -o f.step").exits(2).says("2 files match");
    desk.run("batch in/?.dxf in/g*/old -o out").exits(0);
    assert_eq!(sheets(&desk), "a.dxf gears/old/c.dxf");
    desk.run("batch in/*.dwg -o out").exits(2).says("no file matches");
}
