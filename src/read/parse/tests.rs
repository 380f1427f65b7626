use super::*;
use acadrust::{DwgWriter, DxfWriter, EntityType};

/// A line on a layer with a Cyrillic name, and a note.
const SHEET: &str = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\nANSI_1251\n\
    9\n$INSUNITS\n70\n4\n0\nENDSEC\n\
    0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n0\nLAYER\n2\nКонтур\n70\n0\n0\nENDTAB\n0\nENDSEC\n\
    0\nSECTION\n2\nENTITIES\n0\nLINE\n8\nКонтур\n10\n1.5\n20\n-2.25\n11\n1250.0\n21\n0.0\n\
    0\nTEXT\n8\n0\n10\n0.0\n20\n0.0\n40\n2.5\n1\nТолщина 3\n0\nENDSEC\n0\nEOF\n";

/// All that the sheet says, as one string.
fn content(bytes: &[u8]) -> Result<String, ReadError> {
    let Parsed { cad, damage } = parse(bytes)?;
    let entities = cad.model_space_entities().map(|entity| match entity {
        EntityType::Line(line) => format!("{} {} {} {}", line.common.layer, line.start.x, line.start.y, line.end.x),
        EntityType::Text(text) => text.value.trim().to_owned(),
        _ => String::new(),
    });
    Ok(format!("{}; units {}{}", Vec::from_iter(entities).join("; "), cad.header.insertion_units, damage.concat()))
}

const CONTENT: &str = "Контур 1.5 -2.25 1250; Толщина 3; units 4";

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    content(bytes.as_ref()).unwrap_err().to_string()
}

fn written(write: impl Fn(&CadDocument) -> acadrust::Result<Vec<u8>>) -> Vec<u8> {
    write(&parse(SHEET.as_bytes()).unwrap().cad).unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_content() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let code_page = |text: &str| encoding_rs::WINDOWS_1251.encode(text).0.into_owned();
    let (marked, unended) = (format!("\u{FEFF}{SHEET}"), SHEET.replace("0\nEOF\n", ""));
    let forms: [(&str, Vec<u8>); 21] = [
        ("UTF-8", SHEET.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(SHEET, u16::to_le_bytes)),
        ("code page", code_page(SHEET)),
        ("code page in R2013", code_page(&SHEET.replace("AC1015", "AC1027"))),
        ("CR LF", SHEET.replace('\n', "\r\n").into()),
        ("CR", SHEET.replace('\n', "\r").into()),
        ("CR CR LF", SHEET.replace('\n', "\r\r\n").into()),
        ("padding", SHEET.replace('\n', " \t\n  ").into()),
        ("decimal commas", SHEET.replace('.', ",").into()),
        ("whole number with a point", SHEET.replace("70\n4", "70\n4.0").into()),
        ("lower case", SHEET.replace("LINE", "line").replace("ENDSEC", "endsec").into()),
        ("preamble", format!("\nFrom the archive\n999\nnote\n{SHEET}").into()),
        ("trailing junk", format!("{SHEET}\u{1A}\0\0 sent by fax\n12\n").into()),
        ("no EOF", unended.clone().into()),
        ("no EOF, and junk", format!("{unended}\u{1A}\n\0\n").into()),
        ("no last ENDSEC", SHEET.replace("0\nENDSEC\n0\nEOF", "0\nEOF").into()),
        ("binary", written(|cad| DxfWriter::new_binary(cad).write_to_vec())),
        ("DWG", written(DwgWriter::write_to_vec)),
    ];
    for (form, bytes) in forms {
        assert_eq!(content(&bytes).as_deref(), Ok(CONTENT), "{form}");
    }
}

#[test]
fn a_line_break_in_a_note_stays_in_the_note() {
    assert_eq!(content(SHEET.replace("а 3", "а\nтри").as_bytes()).unwrap(), CONTENT.replace("а 3", "а\nтри"));
}

#[test]
fn a_value_that_cannot_be_read_is_quoted_with_its_line() {
    assert!(refusal(SHEET.replace("1.5", "1.5mm")).contains("line 46 has \"1.5mm\" where a number"));
    assert!(refusal(SHEET.replace("1250.0", "1,250")).contains("line 50 has \"1,250\""));
    assert!(refusal(SHEET.replace("1250.0", "1,250.0")).contains("line 50"));
    assert!(refusal(SHEET.replace("\n20\n-2.25", "\n-2.25")).contains("where a group code"));
}

#[test]
fn a_file_cut_anywhere_is_refused_or_whole() {
    let binary = written(|cad| DxfWriter::new_binary(cad).write_to_vec());
    for (bytes, step) in [(SHEET.as_bytes().to_vec(), 1), (binary, 97), (written(DwgWriter::write_to_vec), 97)] {
        for length in (0..bytes.len()).step_by(step) {
            if let Ok(found) = content(&bytes[..length]) {
                assert!(found == CONTENT || found.contains("could not be read"), "{length}: {found}");
            }
        }
    }
    assert!(
        refusal(&SHEET[..SHEET.find("1250").unwrap() + 2])
            .contains("cut short: it ends at line 49, within its ENTITIES")
    );
}

#[test]
fn other_kinds_of_file_are_named() {
    let cases: [(&[u8], &str); 7] = [
        (b"\xEF\xBB\xBF \r\n", "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\n<!DOCTYPE html>", "web page"),
        (b"Dear colleague,\n", "text with no DXF section"),
        (&[0; 64], "zero bytes"),
        (b"Key\x01\x02\xFA\xFA", "encrypted"),
        (b"AC1004\0\0\0\0", "version AC1004"),
    ];
    for (bytes, cause) in cases {
        assert!(refusal(bytes).contains(cause), "{}", refusal(bytes));
    }
}

#[test]
fn entities_of_a_misnamed_model_space_are_rescued() {
    let sound = String::from_utf8_lossy(&written(|cad| DxfWriter::new(cad).write_to_vec())).into_owned();
    let found = content(sound.replace("*Model_Space", "Modelo").as_bytes()).unwrap();
    assert!(found.contains(" 1.5 -2.25 1250"), "{found}");
}

#[test]
fn a_count_that_its_record_does_not_bear_out_is_refused() {
    let before_the_line = |record: &str| refusal(SHEET.replace("0\nLINE", &format!("{record}0\nLINE")));
    for count in ["3", "2147483647"] {
        let hatch = format!("0\nHATCH\n91\n1\n92\n1\n93\n0\n97\n{count}\n75\n0\n");
        assert!(before_the_line(&hatch).contains("line 50 counts more parts than its HATCH has"));
    }
    assert!(before_the_line("0\nLTYPE\n2\nDASHED\n73\n-1\n").contains("\"-1\" where a count"));
}

#[test]
fn binary_r12_has_codes_of_one_byte() {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1A\0\0SECTION\0\x02ENTITIES\0\0LINE\0\x08A\0".to_vec();
    for (code, value) in [(10, 1.5_f64), (20, 2.0), (11, 3.0), (21, 4.0)] {
        bytes.extend([code].into_iter().chain(value.to_le_bytes()));
    }
    bytes.extend(b"\xFF\xE9\x03ACAD\0\0ENDSEC\0\0EOF\0");
    assert_eq!(content(&bytes).unwrap(), "A 1.5 2 3; units 0");
}

/// The sheet with other entities in place of its own.
fn with_entities(tables: &str, entities: &str, objects: &str) -> Parsed {
    let sections =
        [("HEADER", "9\n$ACADVER\n1\nAC1015\n"), ("TABLES", tables), ("ENTITIES", entities), ("OBJECTS", objects)];
    let text = sections.map(|(name, body)| format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n")).concat();
    parse(format!("{text}0\nEOF\n").as_bytes()).unwrap()
}

fn radii(parsed: &Parsed) -> Vec<f64> {
    let radius = |entity: &EntityType| if let EntityType::Circle(circle) = entity { circle.radius } else { 0.0 };
    parsed.cad.model_space_entities().map(radius).collect()
}

#[test]
fn duplicate_missing_and_null_handles_lose_nothing() {
    let handles = ["5\nA0\n", "5\na0\n", "", "5\nA1\n", "5\n0\n", "5\nA2\n", "5\nA0\n"];
    let circles: String =
        (1..).zip(handles).map(|(radius, handle)| format!("0\nCIRCLE\n{handle}40\n{radius}\n")).collect();
    let parsed = with_entities("", &circles, "");
    assert_eq!(radii(&parsed), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    assert!(matches!(parsed.cad.get_entity(0xA1.into()), Some(EntityType::Circle(circle)) if circle.radius == 4.0));
}

#[test]
fn the_entities_section_is_model_space_whatever_its_block_is_called() {
    let table = "0\nTABLE\n2\nBLOCK_RECORD\n0\nBLOCK_RECORD\n5\n17\n2\n*U\n0\nBLOCK_RECORD\n5\n1B\n2\n*PAPER_SPACE\n0\nENDTAB\n";
    let parsed =
        with_entities(table, "0\nCIRCLE\n5\nA0\n330\n17\n40\n1\n0\nCIRCLE\n5\nA1\n330\n1B\n67\n1\n40\n2\n", "");
    assert_eq!((radii(&parsed), parsed.damage), (vec![1.0], vec![]));
}

#[test]
fn an_unreadable_object_without_shape_is_no_damage() {
    let table = "0\nDATATABLE\n5\nF0\n100\nAcDbDataTable\n70\n2\n90\n1\n91\n1\n1\nT\n92\n6\n2\nC\n360\n0\n";
    let parsed = with_entities("", "0\nCIRCLE\n40\n1\n", table);
    assert_eq!((radii(&parsed), parsed.damage), (vec![1.0], vec![]));
}
