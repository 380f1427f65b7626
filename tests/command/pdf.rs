//! Vector PDF sheets.

use crate::desk::{Desk, assert_volume, line_faults};
use crate::pdf_files::{Pdf, dimension, text};
use std::f64::consts::PI;

/// An angle bar of 60 by 40 by 30 with legs 10 thick, in first angle: its front, its plan and its side.
const FRONT: &str = "0.5 w 50 120 m 110 120 l 110 130 l 60 130 l 60 160 l 50 160 l h S\n";
const PLAN: &str = "0.5 w 50 50 60 30 re 60 50 m 60 80 l S\n";
const SIDE: &str = "0.5 w 150 120 30 40 re S q 0.25 w [3 1] 0 d 150 130 m 180 130 l S Q\n";
const ANGLE_VOLUME: f64 = (60.0 * 10.0 + 10.0 * 30.0) * 30.0;

fn angle(figures: [&str; 2]) -> String {
    [FRONT, PLAN, SIDE, &dimension(50.0, 110.0, 120.0, figures[0]), &dimension(150.0, 180.0, 120.0, figures[1])]
        .concat()
}

fn desk(pdf: &Pdf) -> Desk {
    let desk = Desk::new();
    desk.put("part.pdf", pdf.bytes());
    desk
}

fn converted(pdf: &Pdf, flags: &str) -> serde_json::Value {
    let desk = desk(pdf);
    desk.run(&format!("convert part.pdf --report part.json{flags}"));
    desk.json("part.json")
}

fn findings(report: &serde_json::Value) -> String {
    report["findings"].to_string()
}

/// The fixture lies on its side at 1:2, in steps of 1/400 inch, with its circles as chords, its hidden lines dash by
/// dash and its signs drawn with lines.
#[test]
fn a_coarse_plot_gives_the_sizes_of_its_figures() {
    let desk = Desk::new();
    desk.put("plate.bin", include_bytes!("../../fixtures/bearing-plate.pdf"));
    desk.run("convert plate.bin --report plate.json --html plate.html").exits(0);
    let report = desk.json("plate.json");
    let outline = 120.0 * 70.0 - (4.0 - PI) * 100.0;
    assert_volume(&report, (outline - PI * 225.0) * 20.0 - 2.0 * PI * (4.5 * 4.5 * 11.0 + 7.5 * 7.5 * 9.0));
    assert_eq!((&report["status"], &report["true_size"]["scale"]), (&"exact".into(), &0.5.into()));
    assert!((report["true_size"]["coarseness"].as_f64().unwrap() - 0.127).abs() < 1e-3);
    assert_eq!(report["title_block"]["number"], "BP-120");
    assert!(desk.text("plate.html").contains("THRU"));
}

#[test]
fn what_a_callout_gives_is_not_listed_as_undimensioned() {
    let desk = Desk::new();
    desk.put("plate.pdf", include_bytes!("../../fixtures/bearing-plate.pdf"));
    desk.run("audit plate.pdf --list-undimensioned --report plate.json");
    let report = desk.json("plate.json");
    let messages = report["findings"].as_array().unwrap().iter().filter_map(|finding| finding["message"].as_str());
    let lacks = Vec::from_iter(messages.filter_map(|message| message.strip_prefix("no dimension ")));
    assert_eq!(lacks, ["sizes an arc of radius 10 in the top view", "sizes a circle of diameter 30 in the top view"]);
}

#[test]
fn the_figures_give_the_scale_and_the_unit() {
    assert_volume(&converted(&Pdf::of(&[&angle(["120", "60"])]), ""), 8.0 * ANGLE_VOLUME);
    let inches = converted(&Pdf::of(&[&angle(["2.362", "1.181"])]), "");
    assert_eq!((&inches["true_size"]["figure_units"], &inches["true_size"]["scale"]), (&"inch".into(), &1.0.into()));
}

/// A symmetrical channel of 60 by 40 by 30 with walls 10 thick, and these figures for its two walls.
fn channel(left: &str, right: &str) -> String {
    let front = "0.5 w 50 120 m 110 120 l 110 160 l 100 160 l 100 130 l 60 130 l 60 160 l 50 160 l h S\n";
    let plan = "50 50 60 30 re 60 50 m 60 80 l 100 50 m 100 80 l S\n";
    let walls = dimension(50.0, 60.0, 50.0, left) + &dimension(100.0, 110.0, 50.0, right);
    [front, plan, &dimension(50.0, 110.0, 120.0, "60"), &walls].concat()
}

#[test]
fn a_figure_outweighs_a_chance_symmetry() {
    assert_volume(&converted(&Pdf::of(&[&channel("10.01", "10")]), ""), (600.0 + 20.01 * 30.0) * 30.0);
}

#[test]
fn a_figure_that_the_fit_cannot_meet_is_a_warning_and_no_mistake() {
    let desk = desk(&Pdf::of(&[&(channel("10.02", "10") + &dimension(60.0, 100.0, 40.0, "40"))]));
    desk.run("audit part.pdf --report part.json").exits(0);
    let report = desk.json("part.json");
    assert!(report["status"] == "ambiguous" && findings(&report).contains("too coarse to be fitted"), "{report:#}");
}

#[test]
fn without_figures_the_size_is_in_doubt_until_a_scale_is_given() {
    let bare = Pdf::of(&[&[FRONT, PLAN, SIDE].concat()]);
    let report = converted(&bare, "");
    assert_volume(&report, ANGLE_VOLUME);
    assert!(report["status"] == "ambiguous" && findings(&report).contains("--scale"), "{report:#}");
    let report = converted(&bare, " --scale 2:1");
    assert_volume(&report, ANGLE_VOLUME / 8.0);
    assert!(!findings(&report).contains("--scale"));
}

#[test]
fn what_is_clipped_away_or_white_is_not_read() {
    let hidden = "q 0 0 20 20 re W n 50 125 m 110 125 l S Q q 1 G 50 60 m 110 60 l S Q";
    let report = converted(&Pdf::of(&[&(angle(["60", "30"]) + hidden)]), "");
    assert_volume(&report, ANGLE_VOLUME);
    assert_eq!(report["status"], "exact");
}

#[test]
fn a_fixed_drawing_is_dxf_and_has_the_missing_line() {
    let desk = desk(&Pdf::of(&[&angle(["60", "30"]).replace("60 50 m 60 80 l ", "")]));
    desk.run("audit part.pdf --fixed fixed.dxf --markup marked.dxf --report part.json").exits(1);
    assert_eq!(line_faults(&desk.json("part.json")), ["missing"]);
    assert!(desk.text("marked.dxf").contains("ORTHOSOLID-"));
    desk.run("convert fixed.dxf --report fixed.json").exits(0);
    assert_volume(&desk.json("fixed.json"), ANGLE_VOLUME);
    assert_eq!(line_faults(&desk.json("fixed.json")), [""; 0]);
}

#[test]
fn pages_are_parts_unless_their_title_blocks_agree() {
    let titled = |page: &str, number: &str| format!("{page}{}", text(200.0, 15.0, &format!("DWG NO: {number}")));
    let two = Pdf::of(&[&titled(&angle(["60", "30"]), "A-1"), &titled(&angle(["120", "60"]), "A-2")]);
    let report = converted(&two, " --part 2");
    assert_eq!(report["part_count"], 2);
    assert_volume(&report, 8.0 * ANGLE_VOLUME);

    let front = [FRONT, &dimension(50.0, 110.0, 120.0, "60"), &dimension(50.0, 60.0, 110.0, "10")].concat();
    let report = converted(&Pdf::of(&[&titled(&front, "A-1"), &titled(PLAN, "A-1")]), "");
    assert_volume(&report, ANGLE_VOLUME);
}

#[test]
fn a_cover_page_is_passed_over() {
    let cover = format!("0.5 w 10 10 277 190 re S {}", text(100.0, 100.0, "Drawings for the conveyor"));
    assert_volume(&converted(&Pdf::of(&[&cover, &angle(["60", "30"])]), ""), ANGLE_VOLUME);
}

#[test]
fn a_view_that_is_only_a_picture_is_named() {
    let shaded = ["q 60 0 0 40 50 120 cm /I Do Q\n", &dimension(50.0, 110.0, 120.0, "60")].concat();
    desk(&Pdf::of(&[&shaded])).run("convert part.pdf").says("a view that is only a picture");
}

#[test]
fn a_file_that_gives_no_lines_is_refused_with_the_cause() {
    let whole = Pdf::of(&[&angle(["60", "30"])]).bytes();
    let key = "0123456789abcdef".repeat(4);
    let trailer = format!("/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>");
    let files = [
        (Pdf::of(&["297 0 0 210 0 0 cm /I Do"]).bytes(), "scan"),
        (Pdf::of(&[&text(20.0, 180.0, "Dear customer")]).bytes(), "no drawing"),
        (Pdf { trailer, ..Pdf::of(&[FRONT]) }.bytes(), "password"),
        (whole[..whole.len() / 2].to_vec(), "cut short"),
        (b"%PDF-1.7\nnothing\n%%EOF\n".to_vec(), "damaged"),
        (Pdf { pages: vec![b"\x78\x9C\xFF\xFF\xFF\xFF".to_vec()], ..Pdf::default() }.bytes(), "damaged"),
    ];
    for (bytes, cause) in files {
        let desk = Desk::new();
        desk.put("part.pdf", bytes);
        desk.run("convert part.pdf").exits(2).says(cause);
    }
}

#[test]
fn a_chain_without_inner_arrows_is_not_taken_for_one_dimension() {
    let links =
        "0.18 w 60 119 m 60 98 l S\n".to_owned() + &text(53.0, 101.0, "10") + &dimension(50.0, 110.0, 110.0, "50");
    let report = converted(&Pdf::of(&[&(angle(["60", "30"]) + &links)]), "");
    assert_volume(&report, ANGLE_VOLUME);
    assert!(!findings(&report).contains("dimension-mismatch"), "{report:#}");
}

#[test]
fn figures_in_a_font_without_meaning_are_read_by_their_shapes() {
    assert_volume(&converted(&Pdf::of(&[&angle(["120", "60"]).replace("/F ", "/G ")]), ""), 8.0 * ANGLE_VOLUME);
}

#[test]
fn a_thickness_that_is_read_by_its_shapes_is_not_exact() {
    let notes = text(150.0, 60.0, "THICKNESS 3 MM") + &text(150.0, 30.0, "SCALE 1:1");
    let plate = [FRONT, &dimension(50.0, 110.0, 120.0, "60"), &notes].concat();
    for (font, status) in [("/F ", "exact"), ("/G ", "ambiguous")] {
        let report = converted(&Pdf::of(&[&plate.replace("/F ", font)]), "");
        assert_volume(&report, ANGLE_VOLUME / 10.0);
        assert_eq!(report["status"], status, "{}", findings(&report));
    }
}

#[test]
fn a_sheet_that_was_fitted_to_its_page_is_not_taken_for_one_in_inches() {
    // These figures make the scale 1.27:1 in millimetres, and 1:20 in inches.
    let report = converted(&Pdf::of(&[&angle(["47.24", "23.62"])]), "");
    assert!((report["true_size"]["scale"].as_f64().unwrap() - 1.27).abs() < 0.01 && report["status"] == "ambiguous");
    // And these 2.54:1 or 1:10, of which the second is a usual scale but may be chance.
    assert_eq!(converted(&Pdf::of(&[&angle(["23.62", "11.81"])]), "")["status"], "ambiguous");
}

#[test]
fn a_white_rectangle_hides_what_was_drawn_under_it() {
    let erased = "0.5 w 160 55 m 175 55 l 175 70 l h S q 1 g 150 45 40 40 re f Q\n";
    let cleared = "0.5 w 20 65 m 280 65 l S q 1 g 10 10 277 190 re f Q\n";
    let report = converted(&Pdf::of(&[&[cleared, &angle(["60", "30"]), erased].concat()]), "");
    assert_volume(&report, ANGLE_VOLUME);
    assert_eq!(report["status"], "exact", "{}", findings(&report));
}

#[test]
fn an_outline_may_be_a_hairline_beside_heavier_dimensions() {
    let report = converted(&Pdf::of(&[&angle(["60", "30"]).replace("0.5 w", "0 w").replace("0.25 w", "0 w")]), "");
    assert_volume(&report, ANGLE_VOLUME);
    assert!(!findings(&report).contains("found only among"), "{}", findings(&report));
}

#[test]
fn a_tone_stands_for_hatching_under_the_caption_of_a_section() {
    let views = "0.5 w 50 120 60 20 re 70 120 m 70 140 l 90 120 m 90 140 l 50 50 60 30 re 70 58 20 14 re S\n";
    let tones = "q 0.6 g 50 120 20 20 re f 90 120 20 20 re f Q\n";
    let figures = [dimension(50.0, 110.0, 120.0, "60"), dimension(70.0, 90.0, 50.0, "20")].concat();
    let report = converted(&Pdf::of(&[&[tones, views, &figures, &text(76.0, 146.0, "A-A")].concat()]), "");
    assert_volume(&report, (60.0 * 30.0 - 20.0 * 14.0) * 20.0);
    assert_eq!(line_faults(&report), [""; 0]);
}

#[test]
fn a_watermark_and_lines_across_the_border_are_no_part_of_the_drawing() {
    let border = "0.5 w 8 8 281 194 re 12 12 273 186 re S 9 65 m 288 65 l S\n";
    let watermark = "q 0.8 g BT /F 20 Tf 0.866 0.5 -0.5 0.866 20 30 Tm (COPY 1:5) Tj ET Q\n";
    let report = converted(&Pdf::of(&[&[border, watermark, &angle(["60", "30"])].concat()]), "");
    assert_volume(&report, ANGLE_VOLUME);
    assert_eq!(report["status"], "exact", "{}", findings(&report));
}
