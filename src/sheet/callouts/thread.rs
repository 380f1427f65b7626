//! Thread designations: metric, unified, trapezoidal and pipe threads.

use crate::sheet::words::{self, Pattern, pattern};

const INCH: f64 = 25.4;

/// Lengths are millimetres, whatever the sheet's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Thread {
    pub designation: String,
    pub major: f64,
    pub pitch: Option<f64>,
    /// Whether it is cut in a hole, if its tolerance class tells.
    pub inside: Option<bool>,
    /// Whether its diameter changes along it.
    tapered: bool,
}

impl Thread {
    /// The drill that is usual for it: one pitch below the major diameter.
    pub fn tap_drill(&self) -> f64 {
        /// The pitch of a coarse thread is 0.1 to 0.25 of its diameter.
        const COARSE_PITCH: f64 = 0.16;
        self.major - self.pitch.unwrap_or(COARSE_PITCH * self.major)
    }

    /// Whether a drafter may draw its crest or its root at this diameter.
    pub fn admits(&self, diameter: f64) -> bool {
        /// The minor diameter of a standard thread is at least 0.7 of the major, and drafters exaggerate.
        const SMALLEST: f64 = 0.68;
        (SMALLEST * self.major..=self.major * if self.tapered { 1.05 } else { 1.01 }).contains(&diameter)
    }
}

/// The thread that `text` starts with, and how many bytes it takes.
pub fn thread_at(text: &str) -> Option<(Thread, usize)> {
    let (mut thread, length) = metric(text).or_else(|| pipe(text)).or_else(|| unified(text))?;
    thread.designation = text[..length].split_whitespace().collect::<Vec<_>>().join(" ");
    for (loose, tight) in [(" -", "-"), ("- ", "-"), ("M ", "M"), (" x", "x"), ("x ", "x"), (" *", "x"), ("*", "x")] {
        thread.designation = thread.designation.replace(loose, tight);
    }
    (thread.tap_drill() > 0.0 && thread.major.is_finite()).then_some((thread, length))
}

fn value(figure: &str) -> Option<f64> {
    words::numbers(figure).first().map(|number| number.value)
}

fn parallel(major: f64, pitch: Option<f64>, inside: Option<bool>) -> Thread {
    Thread { designation: String::new(), major, pitch, inside, tapered: false }
}

/// `M8`, `M8x1-6H`, `Tr20x4`.
fn metric(text: &str) -> Option<(Thread, usize)> {
    static SIZE: Pattern = pattern!(r"^(?:[MМ]J?|Tr) ?([0-9]+(?:[.,][0-9]+)?)");
    static PITCH: Pattern = pattern!(r"^ *[xX×хХ*P-] *P?([0-9]*[.,]?[0-9]+)");
    static CLASS: Pattern = pattern!(r"^ *[-–] *(?:[3-9]([EFGHНefgh])){1,2}(?:/[3-9][efgh])?");
    /// No standard pitch is more than this share of the diameter. A larger figure is a depth.
    const COARSEST: f64 = 0.3;
    let size = SIZE.captures(text)?;
    let (major, mut length) = (value(&size[1])?, size[0].len());
    let mut pitch = None;
    if let Some(found) = PITCH.captures(&text[length..]).filter(|_| !CLASS.is_match(&text[length..])) {
        // Some leave the point out of 0.5.
        let figure = found[1].strip_prefix('0').filter(|rest| !rest.contains(['.', ',']));
        pitch = figure.map_or(value(&found[1]), |digits| value(&format!("0.{digits}")));
        pitch = pitch.filter(|pitch| *pitch <= COARSEST * major);
        length += pitch.map_or(0, |_| found[0].len());
    }
    let class = CLASS.captures(&text[length..]);
    let inside = class.as_ref().map(|class| class[1].starts_with(char::is_uppercase));
    Some((parallel(major, pitch, inside), length + class.map_or(0, |class| class[0].len())))
}

/// `1/4-20 UNC-2B`, `#10-32`, `.250-20 UNC`, `1.035" x 40 TPI`.
fn unified(text: &str) -> Option<(Thread, usize)> {
    static UNIFIED: Pattern = pattern!(
        r#"(?x)^(\#|No\.\ ?)?((?:[0-9][\ -])?[0-9]{1,2}/[0-9]{1,2}|[0-9]*\.[0-9]+|[0-9]{1,2})("?)\ *[-xX]\ *([0-9]{1,2})
        (\ *(?:UN(?:EF|[CFSJR]{1,2})?|N[CF]|BS[WF]|TPI|ACME))?(?:\ *-?\ *[123]([AB]))?"#
    );
    /// The threads to an inch of the numbered sizes 0 to 12 (ASME B1.1).
    const NUMBERED_PITCHES: [f64; 10] = [24.0, 28.0, 32.0, 36.0, 40.0, 44.0, 48.0, 56.0, 64.0, 72.0];
    let found = UNIFIED.captures(text)?;
    let (size, per_inch) = (value(&found[2])?, value(&found[4])?);
    let named = found.get(5).or(found.get(6)).is_some();
    let is_whole = found[2].bytes().all(|letter| letter.is_ascii_digit());
    let fine = per_inch == 80.0 || NUMBERED_PITCHES.contains(&per_inch);
    let numbered = found.get(1).is_some() || is_whole && found[3].is_empty() && size <= 12.0 && fine && size != 1.0;
    let plain = found.get(1).is_some() || found[2].contains('/') && found[0].contains('-');
    let runs_on = text[found[0].len()..].starts_with(|c: char| c.is_ascii_digit() || "/°".contains(c));
    let inches = if numbered { 0.06 + 0.013 * size } else { size };
    let inside = found.get(6).map(|class| class.as_str() == "B");
    ((named || plain) && !runs_on && per_inch >= 4.0)
        .then(|| (parallel(INCH * inches, Some(INCH / per_inch), inside), found[0].len()))
}

/// `G1/4`, `Rc 1/2`, `1/8-27 NPT`, `1/4 BSPP`.
fn pipe(text: &str) -> Option<(Thread, usize)> {
    static PIPE: Pattern = pattern!(
        r#"(?x)^(?:(G|R[cp]?|P[TFS]|NPTF?|[KК])\ ?)?((?:[12][\ -])?[1357]/(?:16|[248])|[1-4])"?
        (?:(?:\ *-\ *[0-9.]{1,4})?\ *(NP[TS][FM]?|BSP[PT]?|PT))?(\ ?A\b)?"#
    );
    /// Nominal size in inches, with the major diameter and threads to an inch of ISO 228 and of ASME B1.20.1.
    #[rustfmt::skip]
    const SIZES: [(f64, [(f64, f64); 2]); 13] = [
        (0.0625, [(7.723, 28.0), (7.938, 27.0)]), (0.125, [(9.728, 28.0), (10.287, 27.0)]),
        (0.25, [(13.157, 19.0), (13.716, 18.0)]), (0.375, [(16.662, 19.0), (17.145, 18.0)]),
        (0.5, [(20.955, 14.0), (21.336, 14.0)]), (0.75, [(26.441, 14.0), (26.67, 14.0)]),
        (1.0, [(33.249, 11.0), (33.401, 11.5)]), (1.25, [(41.91, 11.0), (42.164, 11.5)]),
        (1.5, [(47.803, 11.0), (48.26, 11.5)]), (2.0, [(59.614, 11.0), (60.325, 11.5)]),
        (2.5, [(75.184, 11.0), (73.025, 8.0)]), (3.0, [(87.884, 11.0), (88.9, 8.0)]),
        (4.0, [(113.03, 11.0), (114.3, 8.0)]),
    ];
    let found = PIPE.captures(text)?;
    let series = found.get(3).or(found.get(1))?.as_str();
    let rest = &text[found[0].len()..];
    let runs_on = rest.trim_start_matches(['.', ',']).starts_with(|c: char| c.is_ascii_digit());
    // A bare R gives a radius, also in fractions of an inch, and a bare letter and digit is a label.
    let is_label = series.chars().count() == 1 && !found[0].contains(['/', '"']);
    if runs_on || is_label || series == "R" {
        return None;
    }
    let nominal = value(&found[2])?;
    let (_, by_series) = SIZES.iter().find(|(size, _)| *size == nominal)?;
    let (major, per_inch) = by_series[usize::from(series.starts_with(['N', 'K', 'К']))];
    let inside = found.get(4).map(|_| false).or(matches!(series, "Rc" | "Rp").then_some(true));
    let tapered = !matches!(series, "G" | "Rp" | "PF" | "PS" | "BSPP");
    Some((Thread { tapered, ..parallel(major, Some(INCH / per_inch), inside) }, found[0].len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn designations_give_their_major_diameters() {
        let cases = [
            ("M 8 x1.0", "M8x1.0", 8.0, None),
            ("M3 - 6H ↧ 6", "M3-6H", 3.0, Some(true)),
            ("M60x1 - 6g", "M60x1-6g", 60.0, Some(false)),
            ("M6x20", "M6", 6.0, None),
            ("1/4-20 UNC-2B", "1/4-20 UNC-2B", 6.35, Some(true)),
            ("#10-32 THRU", "#10-32", 4.826, None),
            ("4-40 UNC", "4-40 UNC", 2.8448, None),
            ("1.035\" x 40 TPI", "1.035\"x40 TPI", 26.289, None),
            ("G1/4", "G1/4", 13.157, None),
            ("1/8-27 NPT", "1/8-27 NPT", 10.287, None),
            ("Rc 1 1/2", "Rc 1 1/2", 47.803, Some(true)),
        ];
        for (text, designation, major, inside) in cases {
            let (thread, _) = thread_at(text).expect(text);
            assert_eq!((thread.designation.as_str(), thread.inside), (designation, inside));
            assert!((thread.major - major).abs() < 1e-9, "{text}");
        }
    }

    #[test]
    fn radii_labels_and_ranges_are_no_threads() {
        for text in ["R1/2", "G1", "R3", "4-40", "2x45°", "1-1/2", "10 x 20", "M0", "#2 -6"] {
            assert_eq!(thread_at(text), None, "{text}");
        }
    }
}
