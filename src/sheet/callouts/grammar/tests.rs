use super::*;
use crate::sheet::words::figure;

/// What was understood, in one spelling.
fn meaning(text: &str, unit: f64) -> String {
    let callout = HoleCallout::parse(text, unit);
    let mut parts: Vec<String> = Vec::new();
    parts.extend(callout.count.map(|count| format!("{count}x")));
    parts.extend(callout.thread.map(|thread| thread.designation));
    parts.extend(callout.thread_depth.map(|depth| format!("to {}", figure(depth))));
    parts.extend(callout.bore.map(|bore| format!("Ø{}", figure(bore.mm))));
    match callout.depth {
        HoleDepth::Through => parts.push("thru".into()),
        HoleDepth::Blind(depth) => parts.push(format!("↧{}", figure(depth))),
        HoleDepth::Unstated => {}
    }
    parts.extend(callout.point_angle.map(|angle| format!("point {}", figure(angle.to_degrees()))));
    for recess in callout.recesses {
        let sign = if recess.conical { "⌵" } else { "⌴" };
        parts.push(format!("{sign}{}", recess.diameter.map_or(String::new(), |size| figure(size.mm))));
        parts.extend(recess.depth.map(|depth| format!("↧{}", figure(depth))));
        parts.extend(recess.angle.map(|angle| format!("{}°", figure(angle.to_degrees()))));
        parts.extend((recess.side == Side::Far).then(|| "far".into()));
    }
    parts.extend(callout.equally_spaced.then(|| "even".into()));
    parts.extend(callout.pitch_circle.map(|size| format!("on {}", figure(size.mm))));
    parts.extend(callout.garbled.then(|| "?".into()));
    parts.join(" ")
}

fn assert_meanings(unit: f64, cases: &[(&str, &str)]) {
    let wrong: Vec<_> = cases
        .iter()
        .map(|(text, meant)| (text, meaning(text, unit), meant))
        .filter(|(_, read, meant)| read != **meant)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn signs_and_english_words() {
    assert_meanings(
        1.0,
        &[
            ("4X Ø6.6 THRU ⌴Ø11 ↧6.8", "4x Ø6.6 thru ⌴11 ↧6.8"),
            ("2 x  M3 - 6H ↧ 6 Ø 2.50 ↧ 5", "2x M3-6H to 6 Ø2.5 ↧5"),
            ("Ø 3.30 THRU M4x0.7  THRU ⌵ Ø 4 X 90°, Near Side", "M4x0.7 Ø3.3 thru ⌵4 90°"),
            ("Ø5 THRU ALL ⌵Ø8 X 90°, FAR SIDE", "Ø5 thru ⌵8 90° far"),
            ("Ø4 H7 -9 DEEP", "Ø4 ↧9"),
            ("Ø7.2, 6 Deep", "Ø7.2 ↧6"),
            ("Ø4.2 Thru (x2)", "2x Ø4.2 thru"),
            ("Ø3.2 Csk to suit M3 Screw", "Ø3.2 ⌵"),
            ("M3X0.5THRU⌴4.0↧4.0", "M3X0.5 thru ⌴4 ↧4"),
            ("Ø9 THRU, Ø18 SPOTFACE", "Ø9 thru ⌴18"),
            ("Ø8 ↧20 118° DRILL POINT", "Ø8 ↧20 point 118"),
            ("Ø8 x 12 DEEP FLAT BOTTOM", "Ø8 ↧12 point 180"),
            ("6 HOLES Ø5 EQUI-SPACED ON 40 P.C.D.", "6x Ø5 even on 40"),
            ("Ø10 +0.1/-0.2 ↧5 ±0.1", "Ø10 ↧5"),
            ("4xM6x12/16", "4x M6 to 12 ↧16"),
            ("2×B4/12.5", "2x Ø4 ⌵12.5 120°"),
            ("DIN 332-A2,5x5,3", "Ø2.5 ⌵5.3 60°"),
            ("Ø6 THRU 1x45°", "Ø6 thru ⌵ ↧1 90°"),
        ],
    );
}

#[test]
fn inch_callouts() {
    assert_meanings(
        25.4,
        &[
            ("4X 1/4-20 UNC-2B ↧.50", "4x 1/4-20 UNC-2B to 12.7"),
            (".25 DIA THRU .50 DIA C'BORE X .10 DEEP 2 PLACES", "2x Ø6.35 thru ⌴12.7 ↧2.54"),
            ("Ø.250 THRU 82° CSK Ø.500", "Ø6.35 thru ⌵12.7 82°"),
            ("1/2 DRILL 1 DEEP", "Ø12.7 ↧25.4"),
            ("Ø6mm THRU", "Ø6 thru"),
        ],
    );
}

#[test]
fn other_languages() {
    assert_meanings(
        1.0,
        &[
            ("4x Ø6,6 durchgehend Flachsenkung Ø11 6,8 tief", "4x Ø6.6 thru ⌴11 ↧6.8"),
            ("M8 12 tief, Kernloch 16 tief", "M8 to 12 ↧16"),
            ("6 x Ø 3.40 完全贯穿 ⌴ Ø 6 ↧ 3.40", "6x Ø3.4 thru ⌴6 ↧3.4"),
            ("4-M6深10孔深12均布", "4x M6 to 10 ↧12 even"),
            ("6×Ø7 沉孔Ø13×90°", "6x Ø7 ⌵13 90°"),
            ("4 отв. Ø8 гл.10", "4x Ø8 ↧10"),
            ("Ø12 4отв. сквозные", "4x Ø12 thru"),
            ("2 отв. М6-7Н", "2x М6-7Н"),
            ("4-9キリ 14深ザグリ深さ8", "4x Ø9 ⌴14 ↧8"),
            ("２×Ｍ５ 深さ１０", "2x M5 to 10"),
        ],
    );
}

#[test]
fn a_lost_sign_or_a_spare_figure_is_never_passed_over() {
    assert_meanings(
        1.0,
        &[
            ("Ø3.4 THRU Ø6 3.4", "Ø3.4 thru ⌴6 ↧3.4 ?"),
            ("Ø5 ↧8 ↧9", "Ø5 ↧9 ?"),
            ("Ø5 THRU 17", "Ø5 thru ?"),
            ("Ø8 THRU ⌴Ø5", "Ø8 thru ?"),
        ],
    );
}

#[test]
fn a_plain_dimension_is_no_callout() {
    for text in ["Ø 4.50 + 0.05 0.00", "Ø65H7", "Ø32k6( +0.018 +0.002 )", "2x45°", "10 x6", "SM05", "R5 TYP", "4X R3"]
    {
        assert!(!HoleCallout::parse(text, 1.0).is_more_than_a_size(), "{text}");
    }
}

#[test]
fn any_jumble_of_a_callouts_pieces_gives_sound_sizes() {
    let pieces =
        Vec::from_iter("Ø|⌴|⌵|↧|x|-|/|.|,| |0|4|1/2|6.5|90°|M|G|#|UNC|H7|THRU|DEEP|深|гл.|±|C|(|\"|PCD".split('|'));
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..3000 {
        let text: String = (0..random.usize(1..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let callout = HoleCallout::parse(&text, 1.0);
        assert!(callout.bore.is_none_or(|bore| bore.mm > 0.0) && callout.width().is_finite(), "{text}");
        assert!(!matches!(callout.depth, HoleDepth::Blind(..=0.0)), "{text}");
    }
}

#[test]
fn a_recess_may_come_first_or_be_named_twice() {
    let cases = [
        ("Ø7.2, 6 Deep Ø4.2 Thru (x2)", "2x Ø4.2 thru ⌴7.2 ↧6"),
        ("Ø4.5 THRU ⌴Ø8 ↧4.6 CBORE FAR SIDE", "Ø4.5 thru ⌴8 ↧4.6 far"),
        ("Ø5 6↧", "Ø5 ↧6"),
    ];
    assert_meanings(1.0, &cases);
}

#[test]
fn a_thread_that_the_bore_clears_names_the_screw() {
    assert_meanings(
        1.0,
        &[
            ("Ø4.5 Thru, M4 Csk (x3)", "3x Ø4.5 thru ⌵"),
            ("Ø11 THRU ⌴Ø18 ↧11 M10", "Ø11 thru ⌴18 ↧11"),
            ("Ø3.3 THRU M4 CSK", "M4 Ø3.3 thru ⌵"),
        ],
    );
}
