use crate::desk::{Desk, PROGRAM, Ran};
use crate::parts::{angle, angle_missing_a_line};
use crate::sheets::{plate_with_holes, stepped_block};
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

/// A desk with this many different sheets below `in`.
fn archive(count: u32) -> Desk {
    let desk = Desk::new();
    for number in 0..count {
        desk.put(format!("in/{}/{number}.dxf", number % 3), stepped_block(2 + number).dxf());
    }
    desk
}

/// The status and the message of each sheet in a summary.
pub fn summary(desk: &Desk, folder: &str) -> BTreeMap<String, (String, String)> {
    let table = csv::Reader::from_path(desk.path(folder).join("summary.csv")).unwrap();
    table.into_records().map(Result::unwrap).map(|row| (row[0].into(), (row[1].into(), row[2].into()))).collect()
}

/// How many sheets a run worked on.
pub fn redone(ran: Ran) -> usize {
    ran.exits(0).err.lines().filter(|line| line.starts_with('[')).count()
}

#[test]
fn the_output_mirrors_the_archive() {
    let desk = Desk::new();
    desk.put("in/gears/a.dxf", angle().dxf());
    desk.put("in/gears/a.DWG", angle_missing_a_line().dxf());
    desk.put("in/readme.txt", "");
    desk.run("batch in -o out --stl").exits(0).says("2 sheets: 1 exact, 0 ambiguous, 1 repaired, 0 failed");
    for extension in ["step", "stl", "json", "html", "svg"] {
        assert!(desk.has(&format!("out/gears/a.dxf.{extension}")) && desk.has(&format!("out/gears/a.DWG.{extension}")));
    }
    assert_eq!(desk.json("out/gears/a.dxf.json")["solutions"][0]["step"], "a.dxf.step");
    assert!(desk.text("out/summary.csv").starts_with("\u{FEFF}sheet,status,"));
    desk.run("batch in -o out --stl --strict").exits(1);

    desk.run("batch in -o checked --audit").exits(0);
    assert!(desk.has("checked/gears/a.DWG.json") && !desk.has("checked/gears/a.DWG.step"));
}

#[test]
fn a_killed_run_resumes_to_the_results_of_an_unbroken_one() {
    let desk = archive(30);
    desk.run("batch in -o unbroken").exits(0);

    let mut run = desk.command("batch in -o resumed --jobs 2").stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(run.stderr.take().unwrap()).lines();
    progress.nth(2).unwrap().unwrap();
    run.kill().unwrap();
    run.wait().unwrap();
    assert!(!desk.has("resumed/summary.csv"));

    assert!((1..=27).contains(&redone(desk.run("batch in -o resumed"))));
    assert_eq!(Vec::from_iter(desk.tree("resumed").keys()), Vec::from_iter(desk.tree("unbroken").keys()));
    assert!(desk.tree("resumed") == desk.tree("unbroken"));
}

#[test]
fn only_what_changed_is_redone() {
    let desk = archive(3);
    let run = |flags: &str| redone(desk.run(&format!("batch in -o out{flags}")));
    assert_eq!(run(""), 3);
    desk.put("in/0/0.dxf", desk.text("in/0/0.dxf"));
    assert_eq!(run(" --timeout 500"), 0);

    desk.put("in/1/1.dxf", "");
    assert_eq!(run(""), 1);
    assert!(!desk.has("out/1/1.dxf.step"));

    std::fs::remove_file(desk.path("out/2/2.dxf.step")).unwrap();
    assert_eq!(run(""), 1);

    let version = env!("CARGO_PKG_VERSION");
    for (current, other) in [("\"format\":2", "\"format\":0"), (version, "0.0.0"), ("{", "")] {
        let (name, record) = desk.tree("out/.orthosolid/sheets").pop_first().unwrap();
        let record = String::from_utf8(record).unwrap().replace(current, other);
        desk.put(desk.path("out/.orthosolid/sheets").join(name), record);
        assert_eq!(run(""), 1, "{current}");
    }
    assert_eq!(run(" --units cm"), 3);
}

#[cfg(target_os = "linux")]
#[test]
fn corrupt_empty_unreadable_and_oddly_named_files_each_get_a_row() {
    use std::os::unix::{ffi::OsStrExt, fs::symlink};
    let (desk, sheet) = (Desk::new(), angle().dxf());
    let long = format!("{}.dxf", "long".repeat(62) + "est");
    let odd = ["=1+1.dxf", "-o.dxf", "a, \"b\".dxf", "two\nlines.dxf", "Чертёж №1.dxf", "<b>#%?.dxf", &long];
    for name in odd {
        desk.put(format!("in/{name}"), &sheet);
    }
    desk.put(std::ffi::OsStr::from_bytes(b"in/latin-\xE9.dxf"), &sheet);
    desk.put("in/empty.dxf", "");
    desk.put("in/cut.dxf", &sheet[..120]);
    desk.put("in/noise.dwg", [b"AC1027".as_slice(), &[0xA5; 3000]].concat());
    symlink("nowhere", desk.path("in/dangling.dxf")).unwrap();
    symlink(".", desk.path("in/loop")).unwrap();
    Ran::of(desk.program("mkfifo").arg("in/pipe.dxf")).exits(0);

    desk.run("batch in -o out").exits(0).says("13 sheets: 8 exact, 0 ambiguous, 0 repaired, 5 failed");
    let rows = summary(&desk, "out");
    assert_eq!(rows.len(), 13);
    assert!(rows.contains_key("'=1+1.dxf") && rows.contains_key("Чертёж №1.dxf"));
    for name in ["empty.dxf", "cut.dxf", "noise.dwg", "dangling.dxf", "pipe.dxf"] {
        assert_eq!(desk.json(&format!("out/{name}.json"))["message"], rows[name].1);
        assert!(desk.has(&format!("out/{name}.html")));
    }
    assert!(!desk.text("out/index.html").contains("<b>"));
}

#[test]
fn a_sheet_that_overruns_is_recorded_and_gets_another_try_with_more_time() {
    let desk = Desk::new();
    desk.put("in/plate.dxf", plate_with_holes(8, 8).dxf());
    assert_eq!(redone(desk.run("batch in -o out --timeout 0.000001")), 1);
    assert!(summary(&desk, "out")["plate.dxf"].1.contains("--timeout"));
    assert_eq!(redone(desk.run("batch in -o out --timeout 0.000001")), 0);
    desk.run("batch in -o out").says("0 failed");
}

#[cfg(target_os = "linux")]
#[test]
fn runaway_memory_costs_one_sheet() {
    let desk = archive(1);
    desk.put("in/vast.dxf", plate_with_holes(600, 600).dxf());
    desk.run("batch in -o out --memory 48").exits(0);
    let rows = summary(&desk, "out");
    assert!(rows["vast.dxf"].1.contains("--memory"), "{rows:?}");
    assert_eq!(rows["0/0.dxf"].0, "exact");
}

#[test]
fn an_output_that_cannot_be_written_costs_one_sheet_until_the_next_run() {
    let desk = archive(2);
    desk.put("out/0", "a file where a folder should go");
    desk.run("batch in -o out").exits(2).says("1 exact");
    assert!(summary(&desk, "out")["0/0.dxf"].1.contains("cannot write"));
    std::fs::remove_file(desk.path("out/0")).unwrap();
    assert_eq!(redone(desk.run("batch in -o out --strict")), 1);
}

#[track_caller]
fn assert_shards_combine_to_one_run(desk: &Desk) {
    desk.run("combine split").exits(0).says("12 sheets");
    desk.run("batch in -o whole").exits(0);
    let [whole, split] = ["whole", "split"].map(|folder| {
        let mut files = desk.tree(folder);
        files.retain(|path, _| !path.starts_with(".orthosolid"));
        files
    });
    assert!(whole == split);
}

#[test]
fn shards_combine_once_all_are_done() {
    let desk = archive(12);
    let shard = |number: u32, flags: &str| redone(desk.run(&format!("batch in -o split --shard {number}/3{flags}")));
    let first_two = shard(1, "") + shard(3, "");
    desk.run("combine split").exits(2).says("1 of the 3 shards have not finished: 2");
    shard(2, " --units cm");
    desk.run("combine split").exits(2).says("different settings");
    assert_eq!(first_two + shard(2, ""), 12);
    assert_shards_combine_to_one_run(&desk);
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_under_gnu_parallel() {
    let desk = archive(12);
    let job = "batch in -o split --jobs 1 --shard {}/4 ::: 1 2 3 4".split(' ');
    let mut parallel = desk.program("parallel");
    parallel.env("PARALLEL_HOME", desk.path("")).args(["--jobs", "4", "--quote", PROGRAM]).args(job);
    Ran::of(&mut parallel).exits(0);
    assert_shards_combine_to_one_run(&desk);
}

#[test]
fn a_record_of_format_2_without_its_later_fields_resumes() {
    let desk = archive(1);
    desk.run("batch in -o out").exits(0);
    let (name, record) = desk.tree("out/.orthosolid/sheets").pop_first().unwrap();
    let mut record: serde_json::Value = serde_json::from_slice(&record).unwrap();
    record.as_object_mut().unwrap().remove("recipe").unwrap();
    record["row"].as_object_mut().unwrap().remove("solid").unwrap();
    desk.put(desk.path("out/.orthosolid/sheets").join(name), record.to_string());
    std::fs::remove_dir_all(desk.path("out/.orthosolid/jobs")).unwrap();
    std::fs::remove_file(desk.path("out/.orthosolid/listed.json")).unwrap();
    assert!(crate::server::Server::start(&desk, "out").state("0/0.dxf")["obstacle"].is_null());
    assert_eq!(redone(desk.run("batch in -o out")), 0);
}
