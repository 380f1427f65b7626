use super::*;
use crate::finding::Kind;
use acadrust::EntityType;
use acadrust::entities::BoundaryEdge;

#[test]
fn a_trace_is_its_middle_line() {
    for sheet in File::of(&["0=TRACE|10=0|20=-1|11=0|21=1|12=9|22=-1|13=7|23=1"]).in_both_formats() {
        assert_eq!(lines(&sheet), [[[0., 0.], [8., 0.]]]);
    }
}

#[test]
fn a_multiline_gives_its_elements_and_caps() {
    let vertex =
        |x: u32| format!("11={x}|21=0|31=0|12=1|22=0|32=0|13=0|23=1|33=0|74=2|41=1|41=0|75=0|74=2|41=-1|41=0|75=0");
    let multiline =
        format!("0=MLINE|2=SLOT|340=C1|40=1|70=1|71=1|72=2|73=2|10=0|20=0|30=0|{}|{}", vertex(0), vertex(9));
    let style = "0=MLINESTYLE|5=C1|2=SLOT|70=1040|71=2|49=1|62=256|6=BYLAYER|49=-1|62=256|6=BYLAYER";
    let sheet = File::of(&[&multiline]).objects(&["0=DICTIONARY|5=C0", style]).read();
    assert_eq!(lines(&sheet), [[[0., 1.], [9., 1.]], [[0., -1.], [9., -1.]], [[0., -1.], [0., 1.]]]);
    assert!(sheet.entities[3].curve.point(0.5).distance(Point2::new(10., 0.)) < 1e-9);
}

#[test]
fn a_tapering_segment_is_an_arrowhead() {
    let sheet = File::of(&["0=LWPOLYLINE|90=3|10=0|20=0|40=0|41=1|10=3|20=0|10=40|20=0"]).read();
    assert_eq!(sheet.fills, [[[0., 0.], [3., -0.5], [3., 0.5]].map(Point2::from)]);
}

/// A proxy entity whose graphics are one record of real numbers.
fn proxy(record: u32, reals: &[f64]) -> String {
    let size = 8 + 8 * reals.len() as u32;
    let heads = [size + 8, 1, size, record].into_iter().flat_map(u32::to_le_bytes);
    let hex: String =
        heads.chain(reals.iter().flat_map(|real| real.to_le_bytes())).map(|byte| format!("{byte:02X}")).collect();
    format!("0=ACAD_PROXY_ENTITY|100=AcDbEntity|8=0|100=AcDbProxyEntity|90=498|91=500|92={}|310={hex}|93=0", size + 8)
}

#[test]
fn proxy_graphics_are_read_or_else_named() {
    let sheet = File::of(&[&proxy(2, &[0., 0., 0., 6., 0., 0., 1.])]).read();
    assert_eq!((radii(&sheet), sheet.unread.len()), (vec![6.], 0));
    assert!(File::of(&[&proxy(33, &[0.])]).read().unread[0].what.contains("proxy"));
}

fn filled(loops: &[[f64; 4]]) -> String {
    let path = |[x0, y0, x1, y1]: [f64; 4]| {
        format!("92=2|72=0|73=1|93=4|10={x0}|20={y0}|10={x1}|20={y0}|10={x1}|20={y1}|10={x0}|20={y1}|97=0")
    };
    format!("0=HATCH|2=SOLID|70=1|91={}|{}", loops.len(), Vec::from_iter(loops.iter().copied().map(path)).join("|"))
}

const PLATE: &str = "0=LWPOLYLINE|90=4|70=1|10=0|20=0|10=80|20=0|10=80|20=50|10=0|20=50";

#[test]
fn a_filled_shape_is_its_outline_unless_lines_draw_that() {
    let bare = File::of(&[&filled(&[[0., 0., 80., 50.], [10., 10., 12., 12.]])]).read();
    assert_eq!((lines(&bare).len(), bare.hatches.len()), (8, 0));
    let outlined = File::of(&[&filled(&[[0., 0., 80., 50.]]), PLATE]).read();
    assert_eq!((lines(&outlined).len(), outlined.hatches.len()), (4, 1));
    let tiles = ["0=SOLID|10=0|20=0|11=9|21=0|12=9|22=5|13=9|23=5", "0=SOLID|10=0|20=0|11=0|21=5|12=9|22=5|13=9|23=5"];
    assert_eq!(lines(&File::of(&tiles).read()).len(), 4);
}

/// The messages of what keeps a plate with this entity on it from being exact.
fn doubts_with(entity: &str) -> Vec<String> {
    let mut file = File::of(&[PLATE, &note("0", "THICKNESS 5"), entity]).header("9=$INSUNITS|70=4");
    file.blocks = "0=BLOCK|2=HOLES|70=4|10=0|20=0|1=holes.dwg|0=ENDBLK".to_owned();
    let sheet = file.table("LAYER", &["2=0|70=0|62=7", "2=OLD|70=1|62=7"]).read();
    let findings = crate::sheet::analyse(&sheet, &crate::Settings::default()).readings.unwrap().remove(0).findings;
    findings.into_iter().filter(|finding| finding.kind == Kind::Unread).map(|finding| finding.message).collect()
}

#[test]
fn what_could_hold_shape_and_cannot_be_read_is_named() {
    let cases = [
        ("0=REGION|70=1", "a region"),
        ("0=INSERT|2=HOLES|10=-500|20=0", "external reference \"holes.dwg\""),
        ("0=INSERT|2=LOST", "undefined block \"LOST\""),
        ("0=ACME_POCKET|10=20|20=20", "ACME_POCKET"),
        ("0=3DFACE|10=9|20=9|11=19|21=9|12=19|22=19|13=9|23=19", "mesh"),
        (&filled(&[[10., 10., 14., 14.]]), "solid fill"),
    ];
    for (entity, name) in cases {
        assert!(matches!(&doubts_with(entity)[..], [message] if message.contains(name)), "{name}");
    }
}

#[test]
fn what_holds_no_shape_of_the_part_is_no_finding() {
    for entity in ["0=ACME_STAMP|10=200|20=20", "0=ACME_DATA|1=x", "0=REGION|8=OLD|70=1", "0=REGION|8=TITLE|70=1"] {
        assert_eq!(doubts_with(entity), [""; 0], "{entity}");
    }
}

#[test]
fn a_clockwise_hatch_arc_is_right_from_dxf_and_from_dwg() {
    let edges = "72=1|10=0|20=0|11=0|21=5|72=2|10=0|20=0|40=5|50=270|51=360|73=0|72=1|10=5|20=0|11=0|21=0";
    let file = File::of(&[&circle("0", 9), &format!("0=HATCH|2=X|70=0|91=1|92=1|93=3|{edges}|97=0")]);
    // The DWG writer stores the angles as it finds them, so they are given to it as files have them.
    let mut cad = parse(&file.bytes()).unwrap().cad;
    for entity in cad.entities_mut() {
        if let EntityType::Hatch(hatch) = entity
            && let BoundaryEdge::CircularArc(arc) = &mut hatch.paths[0].edges[1]
        {
            (arc.start_angle, arc.end_angle) = (270_f64.to_radians(), 360_f64.to_radians());
        }
    }
    let stored = read(&acadrust::DwgWriter::write_to_vec(&cad).unwrap()).unwrap();
    for sheet in file.in_both_formats().into_iter().chain([stored]) {
        let [outline] = &sheet.hatches[0].loops[..] else { panic!("{:?}", sheet.hatches) };
        assert!(outline.len() > 10 && outline.iter().all(|p| p.x > -1e-9 && p.y > -1e-9));
    }
}

#[test]
fn a_spline_with_corners_gives_its_lines() {
    let knots = [0, 0, 0, 1, 1, 2, 2, 2].map(|knot| format!("40={knot}")).join("|");
    let control = [(0, 0), (2, 0), (4, 0), (4, 1), (4, 3)].map(|(x, y)| format!("10={x}|20={y}|30=0")).join("|");
    let sheet = File::of(&[&format!("0=SPLINE|71=2|72=8|73=5|{knots}|{control}")]).read();
    assert_eq!(lines(&sheet), [[[0., 0.], [4., 0.]], [[4., 0.], [4., 3.]]]);
}
