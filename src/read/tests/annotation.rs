use super::*;
use crate::read::DimensionKind;

#[test]
fn the_lines_of_a_note_share_a_paragraph_and_a_style_s_font_gives_its_signs() {
    let file =
        File::of(&[r"0=MTEXT|10=0|20=0|40=3|71=1|1=%%c6 THRU\P10{\H0.7x;\S0^ -0.2;}", "0=TEXT|7=SIGNS|40=1|1=x5"]);
    for sheet in file.table("STYLE", &["2=SIGNS|70=0|3=gdt.shx"]).in_both_formats() {
        assert_eq!(words(&sheet.texts), ["Ø6 THRU", "10 (0/-0.2)", "↧5"]);
        let [first, second, other] = &sheet.texts[..] else { unreachable!() };
        assert!(first.paragraph == second.paragraph && first.paragraph != other.paragraph);
        assert_eq!([first.height, rounded(first.at.y), rounded(second.at.y)], [3., -1.5, -6.5]);
    }
}

#[test]
fn leaders_keep_their_tips_and_their_notes() {
    let leader = "0=LEADER|76=2|10=1|20=2|30=0|10=9|20=9|30=0|340=B1";
    let multileader = "0=MULTILEADER|100=AcDbMLeader|300=CONTEXT_DATA{|41=2|290=1|304=C1|12=30|22=30|32=0|302=LEADER{|\
                       10=28|20=29|30=0|304=LEADER_LINE{|10=20|20=21|30=0|305=}|303=}|301=}";
    let sheet = File::of(&[leader, "0=MTEXT|5=B1|40=2|1=M6", multileader]).read();
    let pointed = sheet.leaders.iter().map(|leader| {
        let note = sheet.texts.iter().find(|text| Some(text.paragraph) == leader.paragraph).unwrap();
        (leader.path[0].to_array(), note.text.as_str())
    });
    assert_eq!(Vec::from_iter(pointed), [([1., 2.], "M6"), ([20., 21.], "C1")]);
}

#[test]
fn dimensions_keep_their_kind_their_measurement_and_their_words() {
    let diameter = "0=DIMENSION|70=35|10=0|20=0|1=4X <> THRU|15=6.5|25=0";
    let by_points = "0=DIMENSION|70=37|10=-1|20=-1|13=5|23=0|14=0|24=5|15=0|25=0";
    let by_lines = "0=DIMENSION|70=34|10=5|20=5|13=0|23=0|14=5|24=0|15=0|25=0|16=-3|26=2";
    let sheet = File::of(&[diameter, by_points, by_lines]).read();
    let [length] = &sheet.dimensions[..] else { panic!("{:?}", sheet.dimensions) };
    assert_eq!((length.kind, length.shown.as_deref()), (DimensionKind::Diameter, Some("4X Ø6.5 THRU")));
    assert_eq!(Vec::from_iter(sheet.angles.iter().map(|angle| rounded(angle.measured.to_degrees()))), [270., 135.]);
}
