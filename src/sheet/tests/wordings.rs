//! Seeded property: holes that have a callout in place of hidden lines give the same solid, in any office's words.

use super::callouts::plate;
use fastrand::Rng;
use std::f64::consts::PI;

/// `N` holes of diameter `d`, each with a counterbore of diameter `W` and depth `H`.
const COUNTERBORED: [&str; 10] = [
    "{N}X Ø{d} THRU ⌴Ø{W} ↧{H}",
    "Ø{d} THRU, C'BORE Ø{W} x {H} DEEP ({N} PLACES)",
    "{N} HOLES Ø{d} THRO' C/BORE Ø{W} X {H} DP",
    "DRILL {d} THRU, CBORE {W} DIA X {H} DEEP, {N} HOLES",
    "{N}x Ø{d} durchgehend, Flachsenkung Ø{W} {H} tief",
    "{N}-Ø{d}通孔 沉孔Ø{W}深{H}",
    "{N}×Ø{d} 完全贯穿 ⌴Ø{W}↧{H}",
    "{N} отв. Ø{d} сквозн. цековка Ø{W} глуб. {H}",
    "{N}-{d}キリ {W}深ザグリ深さ{H}",
    "{N}×Ø{d}貫通 Ø{W}座ぐり 深さ{H}",
];

#[test]
fn counterbored_holes_come_back_from_their_callout() {
    let miss = |(wording, seed): (&str, u64)| {
        let mut rng = Rng::with_seed(seed);
        let (count, width, depth) = (rng.u8(2..5), f64::from(rng.u8(18..24)) / 2., f64::from(rng.u8(5..16)) / 2.);
        let places = Vec::from_iter((0..count).map(|i| (10. + 18. * f64::from(i), 50. + 30. * rng.f64())));
        let mut sketch = plate(&places);
        places.iter().fold(&mut sketch, |sketch, &place| sketch.circle(place, width / 2.));
        let separator = if rng.bool() { "," } else { "." };
        let sizes = [("{N}", f64::from(count)), ("{d}", 6.), ("{W}", width), ("{H}", depth)];
        let text = sizes.iter().fold(wording.to_owned(), |text, (name, size)| {
            text.replace(name, &size.to_string().replace('.', separator))
        });
        let outcome = sketch.callout(&text, (places[0].0, places[0].1 + width / 2.)).solve();
        let hole = PI * (9. * (12. - depth) + width * width / 4. * depth);
        let volume = outcome.solutions.first().map_or(0., |solution| solution.solid.volume());
        let is_same = (48_000. - f64::from(count) * hole - volume).abs() < 0.1;
        (!is_same || outcome.message.contains("callout")).then(|| format!("{text}: {volume}, {}", outcome.message))
    };
    let misses = Vec::from_iter(COUNTERBORED.into_iter().zip(0..).filter_map(miss));
    assert!(misses.is_empty(), "{misses:#?}");
}
