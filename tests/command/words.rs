//! What the words of a sheet add to the report, the summary and the STEP file.

use crate::desk::{Desk, assert_volume};
use crate::parts::angle;
use crate::sheets::{HIDDEN, Sheet, VISIBLE, circle, line};
use serde_json::json;

fn write(sheet: &mut Sheet, words: &str, [x, y]: [f64; 2]) {
    sheet.entities.push(format!("0\nTEXT\n8\n0\n10\n{x}\n20\n{y}\n40\n2.5\n1\n{words}\n"));
}

#[test]
fn the_title_block_reaches_the_report_the_summary_and_the_step_file() {
    let mut sheet = angle();
    for (words, y) in [("PART NO: A-17", 90.0), ("TITLE: =Angle", 80.0), ("MATERIAL: S235", 70.0), ("REV B", 60.0)] {
        write(&mut sheet, words, [110.0, y]);
    }
    let desk = Desk::with(&sheet);
    desk.run("batch part.dxf -o out").exits(0);
    let block = json!({"number": "A-17", "name": "=Angle", "material": "S235", "revision": "B"});
    assert_eq!(desk.json("out/part.dxf.json")["title_block"], block);
    let table = desk.text("out/summary.csv");
    assert!(table.contains(",page,number,name,material,revision,") && table.ends_with(",A-17,'=Angle,S235,B,,,,,\r\n"));
    assert!(desk.text("out/part.dxf.step").contains("'A-17, =Angle, S235, revision B'"));
}

#[test]
fn holes_are_measured_on_the_solid_and_take_their_threads_from_callouts() {
    let mut sheet = angle();
    // A tapped hole 12 deep, and a counterbore 4 deep on the hole through the foot.
    sheet.entities.extend([circle(VISIBLE, [15.0, 58.0], 2.5), circle(VISIBLE, [55.0, 70.0], 10.0)]);
    for (x, radius, top, bottom) in
        [(15.0, 2.5, 30.0, 18.0), (108.0, 2.5, 30.0, 18.0), (55.0, 10.0, 10.0, 6.0), (120.0, 10.0, 10.0, 6.0)]
    {
        let corners = [[x - radius, top], [x - radius, bottom], [x + radius, bottom], [x + radius, top]];
        corners.windows(2).for_each(|ends| sheet.line(HIDDEN, ends[0], ends[1]));
    }
    for x in [47.0, 63.0, 112.0, 128.0] {
        sheet.entities.retain(|entity| *entity != line(HIDDEN, [x, 0.0], [x, 10.0]));
        sheet.line(HIDDEN, [x, 0.0], [x, 6.0]);
    }
    write(&mut sheet, "M6 9 DEEP", [0.0, 100.0]);
    let desk = Desk::with(&sheet);
    desk.run("convert part.dxf --report part.json").exits(0);
    let down = [0.0, 0.0, -1.0];
    let holes = json!([
        {"position": [15.0, 8.0, 30.0], "direction": down, "diameter": 5.0, "depth": 12.0, "through": false,
         "thread": "M6", "thread_depth": 9.0},
        {"position": [55.0, 20.0, 10.0], "direction": down, "diameter": 16.0, "depth": 10.0, "through": true,
         "recesses": [{"diameter": 20.0, "from": 0.0, "to": 4.0}]},
    ]);
    assert_eq!(desk.json("part.json")["solutions"][0]["holes"], holes);
}

#[test]
fn each_of_many_callouts_gives_its_own_hole() {
    let desk = Desk::with(&crate::sheets::plate_with_callouts(3, 2));
    desk.run("convert part.dxf --report a.json").exits(0);
    assert_volume(&desk.json("a.json"), 40.0 * 30.0 * 5.0 - 4.0 * std::f64::consts::PI * (3.0 * 2.0 + 3.0 * 3.0));
}
