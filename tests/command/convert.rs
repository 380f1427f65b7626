use crate::desk::{Desk, assert_volume, line_faults};
use crate::parts::{ANGLE_VOLUME, AS_WIRE_FRAME, OCTAHEDRON, angle, angle_missing_a_line};
use crate::sheets::{plate_with_holes, stepped_block};
use serde_json::json;

#[test]
fn a_sheet_becomes_a_step_file_beside_it() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf --report part.json --strict").exits(0).says("exact").says("80 x 40 x 30 mm");
    let report = desk.json("part.json");
    assert_eq!([&report["schema"], &report["solution_count"], &report["solutions"][0]["faces"]], [1, 1, 9]);
    assert_eq!([&report["status"], &report["solutions"][0]["step"]], ["exact", "part.step"]);
    assert_eq!(report["solutions"][0]["size"], json!([80.0, 40.0, 30.0]));
    assert_volume(&report, ANGLE_VOLUME);
    assert!(desk.text("part.step").contains("CYLINDRICAL_SURFACE"));
}

#[test]
fn the_benchmark_parts_have_the_faces_that_they_claim() {
    for (sheet, faces) in [(plate_with_holes(4, 3), 6 + 12), (stepped_block(5), 2 * 5 + 4)] {
        let desk = Desk::with(&sheet);
        desk.run("convert part.dxf --report part.json").exits(0);
        assert_eq!(desk.json("part.json")["solutions"][0]["faces"], faces);
    }
}

#[test]
fn the_same_sheet_gives_the_same_bytes() {
    let desk = Desk::with(&angle_missing_a_line());
    for folder in ["a", "b"] {
        desk.run(&format!("convert part.dxf -o {folder}/s.step --report {folder}/r.json --html {folder}/r.html"))
            .exits(0);
    }
    assert!(desk.tree("a") == desk.tree("b"));
}

#[test]
fn a_faulty_sheet_is_repaired_unless_that_is_forbidden() {
    let desk = Desk::with(&angle_missing_a_line());
    desk.run("convert part.dxf --no-repair --report part.json").exits(1).says("failed");
    assert_eq!(desk.json("part.json")["status"], "failed");
    assert!(!desk.has("part.step"));

    desk.run("convert part.dxf --report part.json").exits(0).says("repaired").says("L001");
    assert_eq!(line_faults(&desk.json("part.json")), ["missing"]);
    assert_volume(&desk.json("part.json"), ANGLE_VOLUME);
    desk.run("convert part.dxf --strict").exits(1);
}

#[test]
fn an_unreadable_file_gets_a_report_and_a_page_but_no_solid() {
    let desk = Desk::new();
    desk.put("empty.dxf", "");
    desk.put("letter.dxf", "Dear colleague,\n");
    for name in ["empty", "letter", "absent"] {
        desk.run(&format!("convert {name}.dxf --report {name}.json --html {name}.html")).exits(2).says(name);
        assert_eq!(desk.json(&format!("{name}.json"))["status"], "failed");
        assert!(desk.has(&format!("{name}.html")) && !desk.has(&format!("{name}.step")));
    }
}

#[test]
fn the_input_is_never_overwritten() {
    let desk = Desk::with(&angle());
    desk.put("misnamed.step", angle().dxf());
    let before = desk.tree("");
    desk.run("convert part.dxf -o part.dxf").exits(2);
    desk.run("convert part.dxf --report ./part.dxf").exits(2).says("never overwritten");
    desk.run("convert misnamed.step").exits(2).says("never overwritten");
    desk.run("audit part.dxf --fixed part.dxf").exits(2).says("never overwritten");
    desk.run("convert part.dxf --report same --html same").exits(2).says("two outputs");
    desk.run("audit --report part.dxf misnamed.step").exits(2).says("names a drawing");
    desk.run("convert --report part.dxf").exits(2);
    assert!(desk.tree("") == before);
}

#[test]
fn bad_usage_still_gets_its_report() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf --units furlong --report part.json").exits(2).says("furlong");
    assert!(desk.json("part.json")["message"].as_str().unwrap().contains("furlong"));
}

#[test]
fn a_dash_sends_an_output_alone_to_standard_output() {
    let desk = Desk::with(&angle());
    let report = desk.run("convert part.dxf --report -").exits(0).out;
    assert_volume(&serde_json::from_str(&report).unwrap(), ANGLE_VOLUME);
    assert_eq!(desk.run("convert part.dxf -o -").exits(0).out, desk.text("part.step"));
}

#[test]
fn a_flag_overrides_the_settings_file() {
    let desk = Desk::with(&angle());
    desk.put("office.toml", "units = \"cm\"\n");
    desk.run("convert part.dxf --settings office.toml").exits(0).says("800 x 400 x 300 mm");
    desk.run("convert part.dxf --settings office.toml --units in").exits(0).says("2032 x 1016 x 762 mm");
    desk.put("office.toml", "unit = \"cm\"\n");
    desk.run("convert part.dxf --settings office.toml --report part.json").exits(2).says("office.toml");
    assert_eq!(desk.json("part.json")["status"], "failed");
}

#[test]
fn solutions_can_be_counted_listed_and_picked() {
    let desk = Desk::new();
    desk.put("part.dxf", OCTAHEDRON);
    let convert = |flags: &str| desk.run(&format!("convert part.dxf --report part.json {AS_WIRE_FRAME} {flags}"));
    convert("--count").exits(0).says("solutions: 35");
    assert!(!desk.has("part.2.step"));

    convert("--all --max-solutions 3").exits(0).says("ambiguous");
    assert_eq!(desk.json("part.json")["solutions"][2]["step"], "part.3.step");
    assert!(desk.has("part.3.step") && !desk.has("part.4.step"));

    convert("--pick 3 -o picked.step").exits(0);
    assert_eq!(desk.text("picked.step"), desk.text("part.3.step"));
    convert("--pick 36 -o none.step").exits(1).says("only 35");
    assert!(!desk.has("none.step"));
}

#[test]
fn an_stl_name_gets_a_mesh() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf -o part.STL --report part.json").exits(0);
    let mesh = std::fs::read(desk.path("part.STL")).unwrap();
    let triangles = u32::from_le_bytes(mesh[80..84].try_into().unwrap()) as usize;
    assert!(triangles > 20 && mesh.len() == 84 + 50 * triangles);
    assert_eq!(desk.json("part.json")["solutions"][0]["stl"], "part.STL");
}

#[test]
fn verbose_logs_the_stages_and_quiet_prints_nothing() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf -v").says("read: ").says("solve: ");
    let ran = desk.run("convert part.dxf -q").exits(0);
    assert_eq!(ran.out + &ran.err, "");
}

#[test]
fn every_command_has_examples_and_completions() {
    let desk = Desk::new();
    for command in ["convert", "audit", "batch", "combine", "project", "completions"] {
        desk.run(&format!("{command} --help")).exits(0).says("Example");
    }
    for shell in ["bash", "zsh", "fish"] {
        desk.run(&format!("completions {shell}")).exits(0).says("max-solutions");
    }
    desk.run("convert").exits(2);
}

#[test]
fn a_solid_can_be_drawn_and_converted_back() {
    let desk = Desk::with(&angle());
    desk.run("convert part.dxf").exits(0);
    desk.run("project part.step -o again.dxf --rotate 0,0,-90").exits(0);
    desk.run("convert again.dxf --report again.json").exits(0).says("40 x 80 x 30 mm");
    assert_volume(&desk.json("again.json"), ANGLE_VOLUME);
    desk.run("project part.step -o again.svg").exits(0);
    assert!(desk.text("again.svg").contains("<svg"));
    desk.run("project part.step -o again.pdf").exits(2).says(".dxf or .svg");
    desk.run("project part.dxf -o none.dxf").exits(2);
}
