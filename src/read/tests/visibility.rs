use super::*;

const LAYERS: [&str; 5] =
    ["2=ON|70=0|62=7", "2=OFF|70=0|62=-7", "2=FROZEN|70=1|62=7", "2=NOPLOT|70=0|62=7|290=0", "2=Defpoints|70=0|62=7"];

#[test]
fn layers_that_do_not_plot_hide_texts_dimensions_and_hatches_too() {
    for layer in ["OFF", "FROZEN", "NOPLOT", "Defpoints"] {
        let dimension = format!("0=DIMENSION|8={layer}|70=33|13=0|23=0|14=5|24=0");
        let fill = format!("0=SOLID|8={layer}|10=0|20=0|11=1|21=0|12=0|22=1|13=0|23=1");
        let hatch = format!("0=HATCH|8={layer}|2=X|70=0|91=1|92=2|72=0|73=1|93=3|10=0|20=0|10=1|20=0|10=0|20=1|97=0");
        let file = File::of(&[&circle("ON", 1), &circle(layer, 2), &note(layer, "OLD"), &dimension, &fill, &hatch]);
        for sheet in file.table("LAYER", &LAYERS).in_both_formats() {
            assert_eq!(radii(&sheet), [1.], "{layer}");
            assert_eq!(sheet.texts.len() + sheet.dimensions.len() + sheet.fills.len() + sheet.hatches.len(), 0);
        }
    }
}

#[test]
fn freezing_reaches_through_nested_inserts_and_turning_off_does_not() {
    let nested = |layer: &str| {
        let file = File::of(&[&format!("0=INSERT|8={layer}|2=OUTER")]).table("LAYER", &LAYERS);
        let file = file.block("OUTER", &["0=INSERT|8=ON|2=INNER", &circle("0", 1)]);
        let sheet = file.block("INNER", &[&circle("ON", 2), &note("0", "A")]).read();
        (radii(&sheet), sheet.texts.len())
    };
    assert_eq!(["ON", "OFF", "FROZEN"].map(nested), [(vec![2., 1.], 1), (vec![2.], 1), (vec![], 0)]);
}

#[test]
fn a_file_with_every_layer_off_is_shown_whole() {
    let sheet = File::of(&[&circle("OFF", 1), &note("OFF", "A")]).table("LAYER", &LAYERS).read();
    assert_eq!((radii(&sheet), words(&sheet.texts)), (vec![1.], vec!["A"]));
}

#[test]
fn attributes_show_unless_invisible_and_constant_ones_show_their_definition() {
    let attribute = |kind: &str, value: &str, flags: u8| format!("0={kind}|10=0|20=0|40=1|1={value}|2=TAG|70={flags}");
    let file = File::of(&[
        "0=INSERT|66=1|2=B",
        &attribute("ATTRIB", "shown", 0),
        &attribute("ATTRIB", "hidden", 1),
        "0=SEQEND",
    ]);
    let definitions =
        [("default", 0), ("constant", 2), ("secret", 3)].map(|(value, flags)| attribute("ATTDEF", value, flags));
    let file = file.block("B", &[&definitions.join("|")]);
    for sheet in file.in_both_formats() {
        assert_eq!((words(&sheet.texts), sheet.texts[1].tag.as_deref()), (vec!["constant", "shown"], Some("TAG")));
    }
    assert!(file.header("9=$ATTMODE|70=0").read().texts.is_empty());
}

#[test]
fn a_clipped_reference_shows_what_lies_within_its_boundary() {
    let matrix = |x: f64| [1., 0., 0., x, 0., 1., 0., 0., 0., 0., 1., 0.].map(|value| format!("40={value}")).join("|");
    // It was clipped where it stood at x = 100, and moved to x = 200 since.
    let filter = format!(
        "0=SPATIAL_FILTER|5=C3|330=C2|70=2|10=105|20=-5|10=120|20=5|71=1|72=0|73=0|{}|{}",
        matrix(-100.),
        matrix(0.)
    );
    let file = File::of(&["0=INSERT|5=B1|102={ACAD_XDICTIONARY|360=C1|102=}|2=OUTER|10=200|20=0"])
        .block("OUTER", &["0=INSERT|2=INNER"])
        .block("INNER", &[&line([0., 0.], [10., 0.]), &circle("0", 1), &note("0", "A")])
        .objects(&[
            "0=DICTIONARY|5=C0",
            "0=DICTIONARY|5=C1|3=ACAD_FILTER|360=C2",
            "0=DICTIONARY|5=C2|3=SPATIAL|360=C3",
            &filter,
        ]);
    let sheet = file.read();
    assert_eq!((lines(&sheet), radii(&sheet), sheet.texts.len()), (vec![[[205., 0.], [210., 0.]]], vec![], 0));
}

/// Covers the square from (-5, -5) to (5, 5).
const WIPEOUT: &str =
    "0=WIPEOUT|5=B2|10=-5|20=-5|11=10|21=0|12=0|22=10|13=1|23=1|71=1|91=2|14=-0.5|24=-0.5|14=0.5|24=0.5";

#[test]
fn a_wipeout_masks_what_was_drawn_before_it() {
    let file = File::of(&[&circle("0", 1), &note("0", "OLD"), &line([0., 0.], [9., 0.]), WIPEOUT, &circle("0", 2)]);
    for sheet in file.in_both_formats() {
        assert_eq!((radii(&sheet), lines(&sheet), sheet.texts.len()), (vec![2.], vec![[[5., 0.], [9., 0.]]], 0));
    }
}

#[test]
fn the_draw_order_decides_what_a_wipeout_masks() {
    let file = File::of(&["0=CIRCLE|5=B1|330=1F|40=1", WIPEOUT, "0=CIRCLE|5=B3|330=1F|40=2"])
        .table("BLOCK_RECORD", &["5=1F|2=*Model_Space"])
        .objects(&["0=DICTIONARY|5=C0", "0=SORTENTSTABLE|5=C1|100=AcDbSortentsTable|330=1F|331=B1|5=B3|331=B3|5=B1"]);
    assert_eq!(radii(&file.read()), [1.]);
}

#[test]
fn lines_run_on_behind_the_mask_of_a_text() {
    let sheet =
        File::of(&[&line([-9., 0.], [9., 0.]), &note("0", "6"), WIPEOUT, "0=TEXT|10=-3|20=-2|40=4|1=10"]).read();
    assert_eq!((lines(&sheet), words(&sheet.texts)), (vec![[[-9., 0.], [9., 0.]]], vec!["10"]));
}
