//! What users stored with release 0.1.0 still opens whole. That release wrote the files in `released/`, with
//! the flags in [`BATCH`] and from `fixtures/bracket-faulty.dxf`; they are never written again.

use crate::desk::{Desk, assert_volume};
use serde_json::Value;
use std::fs::File;
use std::path::Path;
use std::time::{Duration, SystemTime};

const BATCH: &str = "batch archive -o solids --settings office.toml --time-limit 20 --stl";
const STEP: &str = "solids/blocks/cube.dxf.step";

/// The samples, as if this version had written them an hour ago: a new version would redo every sheet.
fn desk() -> Desk {
    let (desk, top) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/released"));
    let then = SystemTime::now() - Duration::from_secs(3600);
    for file in walkdir::WalkDir::new(&top).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        let name = file.path().strip_prefix(&top).unwrap();
        desk.put(name, std::fs::read(file.path()).unwrap());
        if name.starts_with("solids/.orthosolid") {
            let version = concat!("\"", env!("CARGO_PKG_VERSION"), " ");
            desk.put(name, desk.text(name.to_str().unwrap()).replace("\"0.1.0 ", version));
        }
        File::options().write(true).open(desk.path(name)).unwrap().set_modified(then).unwrap();
    }
    desk
}

#[track_caller]
fn assert_has_fields(now: &Value, then: &Value, place: &str) {
    assert_eq!(std::mem::discriminant(now), std::mem::discriminant(then), "{place}");
    match then {
        Value::Object(fields) => fields.iter().for_each(|(name, field)| assert_has_fields(&now[name], field, name)),
        Value::Array(items) => items.iter().take(1).for_each(|item| assert_has_fields(&now[0], item, place)),
        _ => {}
    }
}

#[test]
fn a_report_has_every_field_of_schema_1() {
    let desk = desk();
    desk.put("bracket-faulty.dxf", include_str!("../../fixtures/bracket-faulty.dxf"));
    desk.run("convert bracket-faulty.dxf --report now.json").exits(0);
    let (now, then) = (desk.json("now.json"), desk.json("report.json"));
    assert_has_fields(&now, &then, "report");
    for field in ["/schema", "/status", "/solutions/0/step", "/solutions/0/size", "/findings/0/code"] {
        assert_eq!(now.pointer(field), then.pointer(field), "{field}");
    }
}

#[test]
fn settings_of_version_1_mean_what_they_did() {
    use orthosolid::{LineRole, Projection, Settings, Units};
    let desk = desk();
    let settings = Settings::from_toml(&desk.text("office.toml")).unwrap();
    assert_eq!((settings.units, settings.projection), (Some(Units::Cm), Some(Projection::Third)));
    assert_eq!([settings.scale, settings.tolerance, settings.thickness], [2.0, 0.01, 2.0].map(Some));
    let roles = [settings.layers["AM_7*"], settings.layers["*-SCRATCH"], settings.linetypes["STRICH*"]];
    assert_eq!(roles, [LineRole::Centre, LineRole::Ignore, LineRole::Hidden]);
    desk.run("convert archive/blocks/cube.dxf --settings office.toml --report now.json").exits(0);
    assert_volume(&desk.json("now.json"), 150.0_f64.powi(3));
}

#[test]
fn a_folder_of_state_format_1_resumes_and_combines() {
    for command in [BATCH, &BATCH.replace("archive", "archive/blocks/cube.dxf"), "combine solids"] {
        let desk = desk();
        let (outputs, table) = (desk.tree("solids/blocks"), desk.text("solids/summary.csv"));
        assert_eq!(desk.run(command).exits(0).says("2 sheets: 1 exact").err, "", "{command}");
        assert!(desk.tree("solids/blocks") == outputs);
        // The table gains the columns of the title block and of the review, which the old records leave empty.
        let (empty, names) =
            (",".repeat(9), ",number,name,material,revision,corrected,review,reviewer,reviewed,comment");
        let widened = table.replace("\r\n", &format!("{empty}\r\n")).replacen(&empty, names, 1);
        assert_eq!(desk.text("solids/summary.csv"), widened);
    }
}

#[test]
fn its_unchanged_files_are_replaced_and_a_copy_is_saved() {
    let desk = desk();
    let old = desk.text(STEP);
    desk.put("archive/blocks/cube.dxf", desk.text("archive/blocks/cube.dxf").replace("\n85\n", "\n95\n"));
    desk.put("archive/empty.dxf", "revised");
    let ran = desk.run(&format!("{BATCH} --units mm")).exits(0);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    assert!(!desk.has(STEP) || desk.text(STEP) != old);
    assert_eq!(desk.text("solids/.orthosolid/replaced/blocks/cube.dxf.step"), old);
}

#[test]
fn its_edited_files_are_kept() {
    for flags in [" --units mm", " --redo"] {
        let desk = desk();
        let (step, table) = (desk.text(STEP).replace("150", "151"), desk.text("solids/summary.csv") + "checked\r\n");
        desk.put(STEP, &step);
        desk.put("solids/summary.csv", &table);
        desk.run("batch archive -o solids --audit").exits(0).says("cube.dxf.step is kept");
        desk.run(&format!("{BATCH}{flags}")).exits(0).says("cube.dxf.new.step").says("summary.new.csv");
        assert_eq!([desk.text(STEP), desk.text("solids/summary.csv")], [step, table]);
    }
}

#[test]
fn its_truncated_files_are_written_again() {
    let desk = desk();
    desk.put(STEP, &desk.text(STEP)[..3000]);
    desk.run(BATCH).exits(0).says("1 sheet unchanged");
    assert!(desk.text(STEP).ends_with("END-ISO-10303-21;\n"));
}

#[test]
fn it_takes_no_other_archive() {
    let desk = desk();
    desk.put("other/blocks/cube.dxf", crate::parts::angle().dxf());
    let before = desk.tree("solids/blocks");
    desk.run("batch other -o solids").exits(2).says("another archive");
    assert!(desk.tree("solids/blocks") == before);
}

#[test]
fn its_sheets_are_reviewed_once_a_run_has_stored_its_options() {
    let (desk, link) = (desk(), "blocks/cube.dxf");
    let server = crate::server::Server::start(&desk, "solids");
    assert!(server.state(link)["obstacle"].as_str().unwrap().contains("once more"));
    desk.run(BATCH).exits(0).says("2 sheets unchanged");
    assert_eq!(server.state(link)["is_stale"], true);
    let state = server.convert(link);
    assert_eq!(state["page"]["solutions"][0]["measures"]["size"], serde_json::json!([150.0, 150.0, 150.0]));
    assert_eq!(server.sign(link, &state, "accepted"), 200);
}
