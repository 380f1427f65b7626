//! Files past the limits in docs/files.md, and absurd or damaged ones, under a cap on memory and processor time.

use crate::desk::{Desk, PROGRAM, Ran, assert_volume};
use crate::parts::{ANGLE_VOLUME, angle};
use crate::pdf_files::{Pdf, packed};
use crate::sheets::{Sheet, VISIBLE, circle, line};
use std::path::Path;

const MEGABYTES: u32 = 1024;
const SECONDS: u32 = 60;

/// Passing either cap ends the process by a signal, which gives no exit code.
fn capped(desk: &Desk, arguments: &str) -> Ran {
    let script = format!("ulimit -c 0; ulimit -d {}; ulimit -t {SECONDS}; exec \"$0\" {arguments}", MEGABYTES << 10);
    Ran::of(desk.program("sh").args(["-c", &script, PROGRAM]))
}

#[track_caller]
fn assert_refused(desk: &Desk, cause: &str) {
    capped(desk, "convert part.dxf --report part.json").exits(2).says(cause);
    assert!(desk.json("part.json")["message"].as_str().unwrap().contains(cause));
    assert!(!desk.has("part.step"));
}

fn insert(block: usize) -> String {
    format!("0\nINSERT\n8\n0\n2\nB{block}\n10\n1\n20\n0\n")
}

/// Block 0 holds `innermost`, and each further block inserts the one before it `times` times.
fn nested(depth: usize, times: usize, innermost: String) -> Sheet {
    let bodies = [innermost].into_iter().chain((0..depth).map(|inner| insert(inner).repeat(times)));
    let block = |(number, body)| format!("0\nBLOCK\n2\nB{number}\n70\n0\n10\n0\n20\n0\n{body}0\nENDBLK\n");
    Sheet { blocks: bodies.enumerate().map(block).collect(), entities: vec![insert(depth)] }
}

fn a_line() -> String {
    line(VISIBLE, [0.0, 0.0], [1.0, 1.0])
}

#[test]
fn a_vast_file_is_refused_unread() {
    let desk = Desk::new();
    std::fs::File::create(desk.path("part.dxf")).unwrap().set_len(8 << 30).unwrap();
    assert_refused(&desk, "more than 256 MB");
}

#[test]
fn too_many_entities_are_refused() {
    let sheet = Sheet { entities: vec!["0\nPOINT\n".repeat(1_000_001)], ..Sheet::default() };
    assert_refused(&Desk::with(&sheet), "more than 1000000 entities");
}

#[test]
fn blocks_that_loop_nest_too_deep_or_multiply_are_refused() {
    assert_refused(&Desk::with(&nested(2, 1, insert(2))), "contains itself");
    assert_refused(&Desk::with(&nested(5000, 1, a_line())), "nested more than 64 deep");
    assert_refused(&Desk::with(&nested(12, 10, a_line())), "expands to more than");
    assert_refused(&Desk::with(&nested(60, 10, a_line())), "expands to more than");
    let mut array = nested(0, 0, a_line());
    array.entities[0].push_str("70\n32000\n71\n32000\n44\n2\n45\n2\n");
    assert_refused(&Desk::with(&array), "expands to more than");
}

#[test]
fn views_that_suggest_too_many_edges_are_refused() {
    let mut sheet = Sheet::default();
    for [x, y] in [[0.0, 0.0], [0.0, 130.0], [130.0, 0.0]] {
        for step in (0..=100).map(f64::from) {
            sheet.line(VISIBLE, [x + step, y], [x + step, y + 100.0]);
            sheet.line(VISIBLE, [x, y + step], [x + 100.0, y + step]);
        }
    }
    let desk = Desk::with(&sheet);
    capped(&desk, "convert part.dxf --time-limit 3600").exits(1).says("too many edges and faces");
    assert!(!desk.has("part.step"));
}

#[test]
fn lines_of_no_length_and_circles_of_no_radius_change_nothing() {
    let mut sheet = angle();
    sheet.entities.extend([line(VISIBLE, [5.0, 5.0], [5.0, 5.0]), circle(VISIBLE, [9.0, 60.0], 0.0)]);
    let desk = Desk::with(&sheet);
    capped(&desk, "convert part.dxf --report part.json --strict").exits(0);
    assert_volume(&desk.json("part.json"), ANGLE_VOLUME);
}

#[test]
fn absurd_coordinates_are_left_out_and_reported() {
    for absurd in ["nan", "-1.#IND", "inf", "-1e999", "1e300"] {
        let mut sheet = angle();
        let ordinary = [line(VISIBLE, [5.0, 5.0], [777.0, 5.0]), circle(VISIBLE, [9.0, 60.0], 777.0)];
        sheet.entities.extend(ordinary.map(|entity| entity.replace("777", absurd)));
        let desk = Desk::with(&sheet);
        capped(&desk, "convert part.dxf --report part.json --html part.html").exits(0).says("F001");
        assert_volume(&desk.json("part.json"), ANGLE_VOLUME);
    }
}

/// Marsaglia's xorshift, which is all that picking bytes needs.
fn random_below(state: &mut u64, bound: usize) -> usize {
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    (*state % bound as u64) as usize
}

#[test]
fn a_fixture_cut_short_or_with_bytes_changed_always_gets_an_orderly_answer() {
    let (desk, mut seed) = (Desk::new(), 0x5EED);
    for name in ["bracket.dxf", "bracket.dwg"] {
        let sound = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)).unwrap();
        for round in 0..60 {
            let mut bytes = sound.clone();
            match round % 3 {
                0 => bytes.truncate(random_below(&mut seed, sound.len())),
                1 => (0..3)
                    .for_each(|_| bytes[random_below(&mut seed, sound.len())] = random_below(&mut seed, 256) as u8),
                _ => {
                    let digits = Vec::from_iter((0..sound.len()).filter(|at| sound[*at].is_ascii_digit()));
                    bytes[digits[random_below(&mut seed, digits.len())]] = b"0123456789-e"[random_below(&mut seed, 12)];
                }
            }
            desk.put(name, bytes);
            let ran = capped(&desk, &format!("convert {name} --report r.json --html r.html --time-limit 2"));
            let is_orderly = matches!(ran.code, Some(0..=2)) && !ran.err.contains("broke down");
            assert!(is_orderly, "{name}, round {round}: {ran:?}");
            assert_eq!(desk.json("r.json")["status"] == "failed", ran.code != Some(0), "{name}, round {round}");
        }
    }
}

#[test]
fn a_pdf_with_too_many_pages_paths_or_bytes_is_refused() {
    let stroke = "0 0 m 9 9 l S\n";
    let nested = (1..12).map(|inner| format!("/X{inner} Do\n").repeat(10)).chain([stroke.to_owned()]);
    let blanks = vec![b' '; 1 << 20];
    let files = [
        (Pdf::of(&[stroke; 201]), "more than 200 pages"),
        (Pdf { forms: nested.collect(), ..Pdf::of(&["/X0 Do"]) }, "more than 2000000 path segments"),
        (Pdf { pages: vec![packed(std::iter::repeat_n(&blanks, 1200))], ..Pdf::default() }, "more than 256 MB"),
    ];
    for (pdf, cause) in files {
        let desk = Desk::new();
        desk.put("part.dxf", pdf.bytes());
        assert_refused(&desk, cause);
    }
}
