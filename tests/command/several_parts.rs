//! Files that hold more than one part.

use crate::desk::{Desk, assert_volume};
use crate::parts::{ANGLE_VOLUME, angle};
use crate::sheets::{Sheet, blocks};
use orthosolid::{Options, SheetFile};
use std::num::NonZeroUsize;

const BOX_VOLUME: f64 = 20.0 * 12.0 * 7.0;

fn angle_and_box() -> Sheet {
    let mut sheet = angle();
    sheet.rectangle([300.0, 0.0], [20.0, 7.0]);
    sheet.rectangle([300.0, 15.0], [20.0, 12.0]);
    sheet.polygon(&[[330.0, 0.0], [342.0, 0.0], [342.0, 7.0], [330.0, 7.0]]);
    sheet
}

#[test]
fn without_the_flag_the_result_counts_the_parts() {
    let desk = Desk::with(&angle_and_box());
    desk.run("convert part.dxf --report a.json --strict").exits(1).says("holds 2 parts");
    assert_eq!(desk.json("a.json")["part_count"], 2);
    assert_volume(&desk.json("a.json"), ANGLE_VOLUME);
    desk.run("convert part.dxf --part 3").exits(1).says("there is no part 3");
}

#[test]
fn each_part_gets_a_solid_a_report_and_a_page() {
    let desk = Desk::with(&angle_and_box());
    desk.run("convert part.dxf --parts --report a.json --html a.html --strict").exits(0);
    let report = desk.json("a.json");
    assert_volume(&report["parts"][0], ANGLE_VOLUME);
    assert_volume(&report["parts"][1], BOX_VOLUME);
    assert_eq!(report["parts"][1]["solutions"][0]["step"], "part.part2.step");
    assert_eq!(report["parts"][1]["place"], serde_json::json!([300.0, 0.0, 342.0, 27.0]));
    assert!(["part.part1.step", "part.part2.step", "a.html", "a.part2.html"].iter().all(|name| desk.has(name)));
    assert!(!desk.has("part.step"));
}

#[test]
fn a_batch_gives_each_part_a_row_and_resumes() {
    let desk = Desk::with(&angle_and_box());
    desk.run("batch part.dxf -o out").exits(0);
    desk.run("batch part.dxf -o out --parts").exits(0);
    let table = desk.text("out/summary.csv");
    assert_eq!(table.lines().count(), 3, "{table}");
    assert!(table.contains("part.dxf.part2.step") && desk.has("out/part.dxf.part1.step"));
    desk.run("batch part.dxf -o out --parts").exits(0).says("unchanged");
    assert_eq!(desk.text("out/summary.csv"), table);
}

#[test]
fn a_file_that_is_split_once_gives_what_each_part_gives_alone() {
    let (text, mut options) = (blocks(3).dxf(), Options::default());
    let file = SheetFile::new(text.clone());
    for (part, scale) in [(2, None), (1, None), (4, None), (3, Some(2.0)), (3, None)] {
        (options.part, options.settings.scale) = (NonZeroUsize::new(part), scale);
        let [shared, alone] = [file.convert(&options), orthosolid::convert(text.clone(), &options)].map(Result::unwrap);
        assert_eq!(shared.report().part_count, 3);
        assert_eq!(shared.report().message, alone.report().message);
        let prints = [shared, alone].map(|one| one.solutions().first().map(|solid| solid.step("part").unwrap()));
        assert!(prints[0] == prints[1] && prints[0].is_some() == (part < 4), "part {part}");
    }
}
