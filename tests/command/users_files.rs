//! No command damages a file of the user's, or writes something else than its name says.

use crate::batch::{redone, summary};
use crate::desk::Desk;
use crate::parts::{AS_WIRE_FRAME, OCTAHEDRON, angle};
use crate::sheets::stepped_block;

const STEP: &str = "out/x/a.dxf.step";

/// Two sheets in `in`, converted into `out`.
fn converted() -> Desk {
    let desk = Desk::new();
    desk.put("in/x/a.dxf", stepped_block(2).dxf());
    desk.put("in/y/a.dxf", stepped_block(3).dxf());
    desk.run("batch in -o out --stl").exits(0);
    desk
}

fn edit(desk: &Desk, name: &str) -> String {
    let edited = desk.text(name) + "/* checked */\n";
    desk.put(name, &edited);
    edited
}

#[test]
fn an_audit_removes_no_solid() {
    let desk = converted();
    let (edited, other) = (edit(&desk, STEP), desk.text("out/y/a.dxf.step"));
    desk.run("batch in -o out --audit").exits(0).says("x/a.dxf.step is kept");
    assert_eq!(desk.json("out/y/a.dxf.json")["solutions"][0]["step"], "a.dxf.step");
    desk.run("batch in -o out --audit --units cm").exits(0).says("y/a.dxf.step is kept");
    assert_eq!([desk.text(STEP), desk.text("out/y/a.dxf.step")], [&*edited, &other]);
    assert!(desk.has("out/y/a.dxf.stl"));

    desk.run("batch in -o out --units cm").exits(0);
    assert!(desk.text(STEP) == edited && desk.text("out/y/a.dxf.step") != other && !desk.has("out/y/a.dxf.stl"));
}

#[test]
fn an_edited_output_stays_and_the_new_result_goes_beside_it() {
    let desk = converted();
    let edited = edit(&desk, STEP);
    desk.run("batch in -o out --stl -q").exits(0).says("x/a.dxf.step was changed");
    assert!(!desk.has("out/x/a.dxf.new.step"));
    assert_eq!(redone(desk.run("batch in -o out --stl")), 0);

    desk.put("in/x/a.dxf", angle().dxf());
    desk.run("batch in -o out --stl").exits(0).says("the new result is x/a.dxf.new.step");
    assert_eq!(desk.json("out/x/a.dxf.json")["solutions"][0]["step"], "a.dxf.new.step");
    assert!(desk.text("out/summary.csv").contains(",x/a.dxf.new.step,") && desk.text(STEP) == edited);

    std::fs::remove_file(desk.path(STEP)).unwrap();
    assert_eq!(redone(desk.run("batch in -o out --stl")), 1);
    assert!(desk.text(STEP).contains("CYLINDRICAL") && !desk.has("out/x/a.dxf.new.step"));
}

#[test]
fn nothing_costs_the_user_an_edited_output() {
    let desk = converted();
    let names = [STEP, "out/x/a.dxf.json", "out/x/a.dxf.html", "out/summary.csv", "out/index.html"];
    let edited = names.map(|name| edit(&desk, name));
    desk.put("out/x/a.dxf.toml", "# the user's");
    desk.run(&format!("convert in/x/a.dxf -o {STEP}")).exits(2).says("is kept");
    desk.run("audit in/x/a.dxf --report out/x/a.dxf.json").exits(2).says("is kept");
    desk.run("convert --report out/x/a.dxf.json").exits(2);
    desk.run("batch in -o out --redo --timeout 0.000001").exits(0);
    desk.put("in/x/a.dxf", "");
    desk.run("batch in -o out --shard 1/1").exits(0);
    desk.run("combine out").exits(0).says("summary.new.csv");
    std::fs::remove_dir_all(desk.path("out/.orthosolid")).unwrap();
    desk.run("batch in -o out").exits(0);
    assert_eq!(names.map(|name| desk.text(name)), edited);
    assert!(desk.has("out/x/a.dxf.toml"));
}

#[test]
fn a_first_run_keeps_the_files_that_it_finds() {
    let desk = Desk::with(&angle());
    let names = ["out/part.dxf.step", "out/part.dxf.stl", "out/index.html"];
    // HTML may leave out its closing tags, and is then no truncated page of ours.
    let mine = "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"><title>Mine</title>";
    names.iter().for_each(|name| desk.put(name, mine));
    for _ in 0..2 {
        desk.run("batch part.dxf -o out --redo").exits(0).says("part.dxf.new.step").says("index.new.html");
    }
    assert_eq!(names.map(|name| desk.text(name)), [mine; 3]);
}

#[test]
fn an_emptied_or_truncated_output_is_written_again() {
    let desk = converted();
    let whole = desk.tree("out");
    for extension in ["step", "stl", "json", "html", "svg"] {
        let name = format!("x/a.dxf.{extension}");
        let content = &whole[std::path::Path::new(&name)];
        for damaged in [&[], &content[..content.len() / 2], &content[..content.len() - 1], &vec![0; content.len()]] {
            desk.put(format!("out/{name}"), damaged);
            assert_eq!(redone(desk.run("batch in -o out --stl")), 1);
            assert!(desk.tree("out") == whole, "{name} of {} bytes", damaged.len());
        }
    }
}

#[test]
fn a_run_on_part_of_the_archive_keeps_the_root_and_the_rows() {
    let desk = converted();
    desk.put("in/x/a.dxf", "");
    desk.put("in/z/b.dxf", angle().dxf());
    desk.run("batch in/x/a.dxf -o out").exits(0).says("2 sheets: 1 exact");
    desk.run("batch in/z -o out --shard 1/1").exits(0);
    desk.run("combine out").exits(0);
    assert_eq!(Vec::from_iter(summary(&desk, "out").keys()), ["x/a.dxf", "y/a.dxf", "z/b.dxf"]);

    std::fs::remove_file(desk.path("in/y/a.dxf")).unwrap();
    desk.run("batch in/z -o out").exits(0).says("2 sheets");
    assert!(desk.has("out/y/a.dxf.step"));
}

#[test]
fn another_archive_is_refused_and_a_moved_one_resumes() {
    let desk = converted();
    desk.put("other/x/a.dxf", angle().dxf());
    let before = desk.tree("out");
    desk.run("batch other -o out").exits(2).says("an output folder of their own");
    desk.run("batch in other -o out").exits(2);
    std::fs::rename(desk.path("in"), desk.path("moved")).unwrap();
    desk.run("batch other -o out").exits(2);
    assert!(desk.tree("out") == before);
    assert_eq!(redone(desk.run("batch moved/y -o out --stl").says("2 sheets")), 0);
}

#[test]
fn a_summary_that_cannot_be_replaced_does_not_cost_the_index() {
    let desk = Desk::with(&angle());
    std::fs::create_dir_all(desk.path("out/summary.csv")).unwrap();
    desk.run("batch part.dxf -o out").exits(2).says("summary.csv");
    assert!(desk.text("out/index.html").contains("part.dxf"));
}

#[cfg(unix)]
#[test]
fn a_file_that_is_replaced_keeps_its_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let desk = converted();
    desk.put("own.step", "old");
    let names = [STEP, "out/summary.csv", "own.step"];
    for name in names {
        std::fs::set_permissions(desk.path(name), PermissionsExt::from_mode(0o640)).unwrap();
    }
    let before = names.map(|name| desk.text(name));
    desk.run("batch in -o out --units cm").exits(0);
    desk.run("convert in/x/a.dxf -o own.step").exits(0);
    for (name, old) in names.into_iter().zip(before) {
        assert_ne!(desk.text(name), old);
        assert_eq!(desk.path(name).metadata().unwrap().permissions().mode() & 0o777, 0o640, "{name}");
    }
}

#[test]
fn a_folder_gets_a_file_that_is_named_after_the_input() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf -o new/ --report new/ --html new/").exits(0);
    desk.run("audit part.dxf --fixed new --markup new").exits(0);
    desk.run("project new/part.step -o new").exits(0);
    let names = ["part.dxf", "part.fixed.dxf", "part.html", "part.json", "part.markup.dxf", "part.step"];
    assert_eq!(Vec::from_iter(desk.tree("new").into_keys()), names.map(std::path::PathBuf::from));
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let desk = Desk::with(&angle());
    for flag in ["-o a.igs", "-o a.x_t", "--report a.step", "--html a.pdf"] {
        desk.run(&format!("convert part.dxf {flag}")).exits(2).says("not as .");
    }
    for flag in ["--fixed a.dwg", "--markup a.pdf", "--report a.csv"] {
        desk.run(&format!("audit part.dxf {flag}")).exits(2).says("not as .");
    }
    desk.run("batch part.dxf -o part.dxf").exits(2).says("need a folder");
    assert_eq!(desk.tree("").len(), 1);
    desk.run("convert part.dxf -o a.STP --report tmp.x7Qz").exits(0);
}

#[test]
fn a_page_or_a_batch_does_not_change_the_findings() {
    let desk = Desk::new();
    desk.put("part.dxf", OCTAHEDRON);
    desk.run(&format!("convert part.dxf --report plain.json {AS_WIRE_FRAME}")).exits(0);
    desk.run(&format!("convert part.dxf --report paged.json --html part.html {AS_WIRE_FRAME}")).exits(0);
    desk.run(&format!("audit part.dxf --report audit.json --html audit.html {AS_WIRE_FRAME}")).exits(0);
    desk.run(&format!("batch part.dxf -o out {AS_WIRE_FRAME}")).exits(0);
    for name in ["paged.json", "audit.json", "out/part.dxf.json"] {
        for field in ["status", "message", "findings", "solution_count"] {
            assert_eq!(desk.json(name)[field], desk.json("plain.json")[field], "{name}");
        }
    }
    assert!(["part.html", "out/part.dxf.html"].iter().all(|page| desk.text(page).contains("\"rank\":10")));
}
