use super::*;

/// A viewport 20 square at `x` on the layout, which looks at `aim` on model space's X axis.
fn viewport(handle: &str, x: f64, aim: f64, more: &str) -> String {
    format!("0=VIEWPORT|5={handle}|67=1|10={x}|20=50|40=20|41=20|68=2|69=2|12={aim}|22=0|16=0|26=0|36=1|45=10|{more}")
}

#[test]
fn a_layer_frozen_in_the_viewport_that_shows_it_is_left_out() {
    let beside = "0=CIRCLE|8=OPTION|10=100|20=0|40=3";
    let model = [circle("0", 1), circle("OPTION", 2), note("OPTION", "A"), beside.to_owned()].join("|");
    let sheet = |viewports: &str| {
        File::of(&[&model, &viewport("B0", 0., 0., "69=1"), viewports]).table("LAYER", &["5=A1|2=OPTION|70=0|62=7"])
    };
    for sheet in sheet(&viewport("B1", 50., 0., "331=A1")).in_both_formats() {
        assert_eq!((radii(&sheet), sheet.texts.len()), (vec![1.], 0));
    }
    let with_a_second = [viewport("B1", 50., 0., "341=A1"), viewport("B2", 250., 100., "")].join("|");
    assert_eq!(radii(&sheet(&with_a_second).read()), [1., 3.]);
}

#[test]
fn a_viewport_that_is_off_shows_nothing() {
    let circles = [0, 100, 200].map(|x| format!("0=CIRCLE|10={x}|20=0|40={}", 1 + x / 100)).join("|");
    for off in ["68=0", "90=131072"] {
        let viewports = [viewport("B1", 0., 0., ""), viewport("B2", 30., 100., ""), viewport("B3", 60., 200., off)];
        assert_eq!(radii(&File::of(&[&circles, &viewports.join("|")]).read()), [2., 4.], "{off}");
    }
}

#[test]
fn only_the_layout_in_use_gives_remarks() {
    let old = [note("0", "OLD"), note("0", "OLDER"), note("0", "OLDEST"), viewport("B2", 50., 0., "")].join("|");
    let title = format!("{}|67=1", note("0", "NEW"));
    let sheet =
        File::of(&[&circle("0", 1), &title, &viewport("B1", 50., 0., "")]).block("*Paper_Space0", &[&old]).read();
    assert_eq!(words(&sheet.remarks), ["NEW"]);
    let idle = File::of(&[&circle("0", 1), &title]).read();
    assert_eq!((words(&idle.remarks), words(&idle.idle_remarks)), (vec![], vec!["NEW"]));
}

#[test]
fn stacked_view_blocks_show_each_in_its_own_viewport() {
    let view = |block: &str, viewport: &str| {
        format!(
            "0=ACDBVIEWREPBLOCKREFERENCE|100=AcDbBlockReference|2={block}|10=-10000|20=0|100=AcDbViewRepBlockReference|330={viewport}"
        )
    };
    let viewports = [viewport("B1", 0., -10000., ""), viewport("B2", 30., -10000., "")].join("|");
    let file = File::of(&[&view("FRONT", "B1"), &view("SIDE", "B2"), &viewports]);
    let sheet = file.block("FRONT", &[&line([0., 0.], [1., 0.])]).block("SIDE", &[&line([0., 0.], [0., 2.])]).read();
    assert_eq!(
        (lines(&sheet), sheet.viewport_scale),
        (vec![[[0., 50.], [2., 50.]], [[30., 50.], [30., 54.]]], Some(2.))
    );
}

const ELL: [[[f64; 2]; 2]; 2] = [[[0., 0.], [10., 0.]], [[0., 0.], [0., 5.]]];

#[test]
fn a_turned_sheet_is_set_upright_but_a_stale_twist_is_ignored() {
    let turned = File::of(&[&line([0., 0.], [6., 8.]), &line([0., 0.], [-4., 3.])]);
    let twist = format!("2=*Active|16=0|26=0|36=1|51={}", -8.0_f64.atan2(6.).to_degrees());
    let by_ucs = turned.clone().header("9=$UCSXDIR|10=0.6|20=0.8|30=0|9=$UCSYDIR|10=-0.8|20=0.6|30=0");
    let level = File::of(&[&line(ELL[0][0], ELL[0][1]), &line(ELL[1][0], ELL[1][1])]);
    for file in [turned.clone().table("VPORT", &[&twist]), by_ucs, level.table("VPORT", &[&twist])] {
        assert_eq!(lines(&file.read()), ELL);
    }
    assert_eq!(lines(&turned.read())[0], [[0., 0.], [0., 10.]]);
}

#[test]
fn a_sheet_on_edge_is_seen_from_its_saved_side_or_else_by_a_guess() {
    let file = File::of(&["0=LINE|10=7|20=0|30=0|11=7|21=-10|31=0", "0=LINE|10=7|20=0|30=0|11=7|21=0|31=5"]);
    let from_the_left = file.clone().table("VPORT", &["2=*Active|16=-1|26=0|36=0"]).read();
    assert_eq!((lines(&from_the_left), from_the_left.assumptions.len()), (ELL.to_vec(), 0));
    assert!(file.read().assumptions[0].contains("mirror image"));
}

#[test]
fn a_line_that_the_layout_puts_over_a_viewport_is_listed_as_unread() {
    let on_paper = ["0=CIRCLE|67=1|10=52|20=50|40=1", "0=CIRCLE|67=1|10=90|20=50|40=1"].join("|");
    let sheet = File::of(&[&circle("0", 4), &viewport("B1", 50., 0., ""), &on_paper]).read();
    assert_eq!(Vec::from_iter(sheet.unread.iter().map(|unread| unread.place.min)), [Point2::new(1., 0.)]);
}

#[test]
fn view_blocks_on_a_closed_layout_do_not_displace_a_drawing_in_model_space() {
    let view = "0=ACDBVIEWREPBLOCKREFERENCE|100=AcDbBlockReference|2=VIEW|100=AcDbViewRepBlockReference|330=B1";
    let drawing = [1, 2, 3].map(|radius| circle("0", radius)).join("|");
    let file = File::of(&[&drawing, view, &viewport("B1", 0., 0., "")]).block("VIEW", &[&circle("0", 4)]);
    let sheet = file.header("9=$TILEMODE|70=1").read();
    assert_eq!((radii(&sheet), sheet.assumptions.len()), (vec![1., 2., 3.], 1));
}
