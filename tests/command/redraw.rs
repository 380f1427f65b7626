//! `--fixed` and `--markup` change only what they say.

use crate::desk::{Desk, assert_volume};
use crate::parts::{ANGLE_VOLUME, angle, angle_missing_a_line, angle_with};
use crate::sheets::{HIDDEN, VISIBLE, line};
use acadrust::entities::{BoundaryEdge, BoundaryPath, CircularArcEdge, Hatch, Line, Mesh, MeshFace, Text};
use acadrust::{CadDocument, DwgWriter, DxfVersion, EntityType, Vector2, Vector3};

const EXTENDED: &str = "1001\nACME\n1000\npart of the step\n";

fn bytes(desk: &Desk, name: &str) -> Vec<u8> {
    std::fs::read(desk.path(name)).unwrap()
}

/// Whether the lines of `old` are all in `new`, unchanged and in order.
fn only_gained_lines(old: &[u8], new: &[u8]) -> bool {
    let mut new = new.split_inclusive(|byte| *byte == b'\n');
    old.split_inclusive(|byte| *byte == b'\n').all(|line| new.any(|other| other == line))
}

#[track_caller]
fn assert_is_the_angle(desk: &Desk, name: &str) {
    desk.run(&format!("convert {name} --report after.json --strict")).exits(0);
    assert_volume(&desk.json("after.json"), ANGLE_VOLUME);
}

#[test]
fn a_sound_sheet_is_written_back_byte_for_byte() {
    let desk = Desk::new();
    desk.put("part.dxf", include_bytes!("../../fixtures/viewports.dxf"));
    desk.run("audit part.dxf --fixed fixed.dxf").says("wrote fixed.dxf: 0 findings mended");
    assert!(bytes(&desk, "fixed.dxf") == bytes(&desk, "part.dxf"));
}

#[test]
fn an_r12_file_keeps_its_extended_data_viewports_handles_and_code_page() {
    let mut sheet = angle_missing_a_line();
    for (handle, entity) in (0xA00..).zip(&mut sheet.entities) {
        *entity = entity.replacen("\n8\n", &format!("\n5\n{handle:X}\n8\n"), 1) + EXTENDED;
    }
    sheet.entities.push("0\nVIEWPORT\n5\nA30\n67\n1\n8\n0\n10\n5\n20\n5\n40\n9\n41\n9\n68\n1\n69\n1\n".to_owned());
    sheet.entities.push("999\na remark\n0\nTEXT\n5\nA2F\n8\n0\n10\n100\n20\n70\n40\n3\n1\nСталь\n".to_owned());
    let text = sheet.dxf().replace("9\n$INSUNITS", "9\n$DWGCODEPAGE\n3\nANSI_1251\n9\n$INSUNITS");
    let text = text.replace("OUTLINE", "Контур").replace("HIDDEN", "Штрих").replace('\n', "\r\n");
    let desk = Desk::new();
    desk.put("part.dxf", encoding_rs::WINDOWS_1251.encode(&text).0);
    desk.run("audit part.dxf --fixed fixed.dxf --markup marked.dxf").exits(1).says("1 finding marked");
    for name in ["fixed.dxf", "marked.dxf"] {
        assert!(only_gained_lines(&bytes(&desk, "part.dxf"), &bytes(&desk, name)), "{name}");
    }
    let fixed = encoding_rs::WINDOWS_1251.decode(&bytes(&desk, "fixed.dxf")).0.into_owned();
    assert!(fixed.contains("  0\r\nLINE\r\n  5\r\nA31\r\n  8\r\nШтрих\r\n"), "{fixed}");
    assert_is_the_angle(&desk, "fixed.dxf");
}

#[test]
fn a_later_file_gets_owners_and_subclasses_and_only_its_seed_changes() {
    let desk = Desk::new();
    desk.put("part.dxf", include_bytes!("../../fixtures/bracket-faulty.dxf"));
    desk.run("audit part.dxf --fixed fixed.dxf").exits(1).says("  mended: error[L001]");
    let (old, new) = (desk.text("part.dxf"), desk.text("fixed.dxf"));
    let after_seed = |text: &str| text.split_once("$HANDSEED").unwrap().1.splitn(4, '\n').last().unwrap().to_owned();
    assert!(only_gained_lines(after_seed(&old).as_bytes(), after_seed(&new).as_bytes()));
    assert_eq!(new.matches("AcDbLine\n").count(), old.matches("AcDbLine\n").count() + 1);
    desk.run("convert fixed.dxf --strict").exits(0);
}

#[test]
fn a_trimmed_or_restyled_line_stays_the_same_entity() {
    let marked = |line: String| line.replace("LINE\n8", "LINE\n5\nA1\n8") + EXTENDED;
    let step = |from| line(VISIBLE, [80.0, 10.0], [from, 10.0]);
    let side = |layer| line(layer, [63.0, 0.0], [63.0, 10.0]);
    for (right, wrong) in [(step(30.0), step(0.0)), (side(HIDDEN), side(VISIBLE))] {
        let desk = Desk::with(&angle_with(&right, &[marked(wrong)]));
        desk.run("audit part.dxf --fixed fixed.dxf").exits(1).says("1 finding mended, 0 left");
        let fixed = desk.text("fixed.dxf");
        assert!(fixed.contains("LINE\n5\nA1\n") && fixed.matches(EXTENDED).count() == 1, "{fixed}");
        assert_is_the_angle(&desk, "fixed.dxf");
    }
}

#[test]
fn of_entities_with_one_handle_only_the_stray_one_goes() {
    let mut sheet = angle();
    let twins = ["0\nPOINT\n8\n0\n10\n200\n20\n0\n".to_owned(), line(VISIBLE, [72.0, 0.0], [72.0, 10.0])];
    sheet.entities.extend(twins.map(|entity| entity.replacen("\n8\n", "\n5\nA0\n8\n", 1)));
    let desk = Desk::with(&sheet);
    desk.run("audit part.dxf --fixed fixed.dxf").exits(1);
    sheet.entities.pop();
    assert_eq!(desk.text("fixed.dxf"), sheet.dxf());
}

#[test]
fn what_is_left_unmended_is_listed() {
    let mut sheet = angle_missing_a_line();
    sheet.entities.push(sheet.entities[0].clone());
    let ran = Desk::with(&sheet).run("audit part.dxf --fixed fixed.dxf").exits(1);
    ran.says("wrote fixed.dxf: 1 finding mended, 1 left unmended").says("not mended: note[L004]");
}

#[test]
fn marks_can_be_added_to_a_file_with_no_tables() {
    let desk = Desk::new();
    let entities = angle_missing_a_line().entities.concat();
    desk.put("part.dxf", format!("0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"));
    desk.run("audit part.dxf --markup marked.dxf").exits(1);
    let marked = dxf::Drawing::load_file(desk.path("marked.dxf")).unwrap();
    assert!(marked.layers().any(|layer| layer.name == "ORTHOSOLID-MISSING" && layer.color.index() == Some(1)));
}

#[test]
fn a_dwg_keeps_its_clockwise_hatch_its_mesh_and_its_chinese() {
    let mut cad = CadDocument::with_version(DxfVersion::AC1018);
    "GB2312".clone_into(&mut cad.header.code_page);
    let corners = [Vector3::ZERO, Vector3::new(9.0, 0.0, 0.0), Vector3::new(0.0, 9.0, 0.0)];
    let (start_angle, end_angle) = (30.0_f64.to_radians(), 100.0_f64.to_radians());
    let arc = CircularArcEdge { center: Vector2::ZERO, radius: 4.0, start_angle, end_angle, counter_clockwise: false };
    let (mut hatch, mut path, mut mesh) = (Hatch::solid(), BoundaryPath::new(), Mesh::new());
    path.edges.push(BoundaryEdge::CircularArc(arc));
    hatch.paths.push(path);
    (mesh.vertices, mesh.faces) = (corners.to_vec(), vec![MeshFace::new(vec![0, 1, 2])]);
    let (line, note) = (Line::from_points(corners[0], corners[1]), Text::with_value("技术要求", corners[2]));
    for entity in
        [EntityType::Line(line), EntityType::Hatch(hatch.into()), EntityType::Mesh(mesh), EntityType::Text(note)]
    {
        cad.add_entity(entity).unwrap();
    }
    let desk = Desk::new();
    desk.put("part.dwg", DwgWriter::write_to_vec(&cad).unwrap());
    desk.run("audit part.dwg --markup marked.dxf").says("wrote marked.dxf");

    let text = encoding_rs::GBK.decode(&bytes(&desk, "marked.dxf")).0.into_owned();
    let lines = Vec::from_iter(text.lines().map(str::trim));
    let number = |kind: &str, code: &str| -> f64 {
        let mut groups = lines.chunks(2).skip_while(|group| *group != ["0", kind]);
        groups.find(|group| group[0] == code).unwrap()[1].parse().unwrap()
    };
    assert!(lines.contains(&"ANSI_936") && lines.contains(&"技术要求"));
    assert_eq!([number("HATCH", "50"), number("HATCH", "51")].map(f64::round), [30.0, 100.0]);
    // A face is stored as its number of corners, and then the corners.
    assert_eq!(number("MESH", "93"), 4.0);
}
