//! Notes on chamfers and fillets: `C1`, `2 x 45°`, `R3`, and those for all edges that have none.

use super::binding::Binder;
use super::leaders::Anchor;
use super::notes::Note;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::prelude::*;
use crate::read::Measure;
use crate::sheet::words::{self, Pattern, pattern};
use crate::sheet::{EdgeNote, EdgePlace, EdgeShape};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

const CHAMFER: &[&str] = &["chamf", "cham ", "fase", "фаск", "фасок", "倒角", "面取"];
const FILLET: &[&str] = &[
    "fillet",
    "radii",
    "radius",
    "round",
    "radien",
    "rundung",
    "радиус",
    "скругл",
    "圆角",
    "圓角",
    "丸み",
    "隅",
    "角部",
];
const EDGE: &[&str] = &["edge", "corner", "kante", "кромк", "锐边", "棱边", "角部", "エッジ"];
/// These make a size a limit, not a shape.
const LIMIT: &[&str] = &["max", "макс", "более", "最大", "以下", "不大于"];
const GENERAL: &[&str] = &[
    "all ",
    "un",
    "general",
    "other",
    "alle",
    "nicht",
    "неуказ",
    "все",
    "остры",
    "未",
    "其余",
    "所有",
    "均",
    "全部",
    "指示",
    "全て",
];

const SIZE: &str = r#"([0-9]+/[0-9]+|[0-9]*[.,]?[0-9]+) *(mm|мм|")?"#;

/// The chamfers and fillets that a text names. `unit` is the millimetres that a figure stands for.
pub fn shapes(text: &str, unit: f64) -> Vec<EdgeShape> {
    static BY_ANGLE: Pattern = pattern!(&format!(r"{SIZE} *[xX×хХ*] *([0-9]{{2}}(?:[.,][0-9]+)?) *[°º]"));
    static BY_LETTER: Pattern = pattern!(&format!(r"(?:^|[^A-WYZa-wyzА-я])([CСR]) ?=? ?{SIZE}"));
    static BY_WORD: Pattern = pattern!(&format!(r"(?:^|[^0-9A-Za-z.,]){SIZE}"));
    let length = |figure: &str, written: Option<regex::Match>| {
        let unit = written.and_then(|written| words::unit_at(written.as_str())).map_or(unit, |own| own.millimetres());
        words::numbers(figure)
            .first()
            .map(|number| number.value * unit)
            .filter(|length| *length > 0.0 && length.is_finite())
    };
    let by_angle = BY_ANGLE.captures_iter(text).filter_map(|found| {
        let angle = found[3].replace(',', ".").parse::<f64>().ok()?.to_radians();
        (angle > 0.0 && angle < FRAC_PI_2)
            .then_some(EdgeShape::Chamfer { leg: length(&found[1], found.get(2))?, angle })
    });
    let by_letter = BY_LETTER.captures_iter(text).filter_map(|found| {
        // `C360` is a brass.
        let is_alloy = &found[1] != "R" && found[2].len() > 2 && found[2].bytes().all(|byte| byte.is_ascii_digit());
        let size = length(&found[2], found.get(3)).filter(|_| !is_alloy)?;
        Some(if &found[1] == "R" {
            EdgeShape::Fillet { radius: size }
        } else {
            EdgeShape::Chamfer { leg: size, angle: FRAC_PI_4 }
        })
    });
    let mut shapes: Vec<EdgeShape> = Vec::new();
    for shape in by_angle.chain(by_letter) {
        if !shapes.contains(&shape) {
            shapes.push(shape);
        }
    }
    // `UNMARKED RADII 2`: the size is the last figure, and follows the word. In `0.5 CHAMFER` it comes first.
    let last = BY_WORD.captures_iter(text).last().filter(|_| shapes.is_empty());
    shapes.extend(last.and_then(|found| {
        let (size, before) = (length(&found[1], found.get(2))?, &text[..found.get(1)?.start()]);
        // A whole figure before the word is a count, or the number of the note.
        let is_size_first = before.is_empty() && (found.get(2).is_some() || found[1].contains(['.', ',']));
        let word = if is_size_first { text[found.get(0)?.end()..].split_whitespace().next()? } else { before };
        match (words::mentions(word, CHAMFER), words::mentions(word, FILLET)) {
            (true, false) => Some(EdgeShape::Chamfer { leg: size, angle: FRAC_PI_4 }),
            (false, true) => Some(EdgeShape::Fillet { radius: size }),
            _ => None,
        }
    }));
    shapes
}

/// Whether it may be a note on edges, so that its leader is worth following.
pub fn may_be_note(text: &str) -> bool {
    !shapes(text, 1.0).is_empty() && !words::mentions(text, LIMIT)
}

pub fn of_note(binder: &Binder, note: &Note, unit: f64) -> Vec<EdgeNote> {
    let text = &note.text;
    let shapes = match note.dimension.map(|dimension| dimension.measure) {
        Some(measure @ Measure::Radius { .. }) if text.is_empty() => {
            vec![EdgeShape::Fillet { radius: measure.length() * binder.mm_per_unit }]
        }
        _ if may_be_note(text) => shapes(text, unit),
        _ => return Vec::new(),
    };
    let names_edges = [CHAMFER, FILLET, EDGE].iter().any(|stems| words::mentions(text, stems));
    let is_general =
        note.dimension.is_none() && names_edges && (note.anchors.is_empty() || words::mentions(text, GENERAL));
    let places: Vec<Option<EdgePlace>> = match is_general {
        true => vec![None],
        false => note.anchors.iter().filter_map(|anchor| place(binder, *anchor)).map(Some).collect(),
    };
    let note_at =
        |shape, place| EdgeNote { shape, place, count: count(text), text: text.clone(), handles: note.handles() };
    shapes.iter().flat_map(|&shape| places.iter().map(move |&place| note_at(shape, place))).collect()
}

/// A chamfer that is called for, but that no view draws and that points at no edge.
pub fn unbound(binder: &Binder, note: &Note, unit: f64) -> Option<Finding> {
    let [EdgeShape::Chamfer { leg, .. }] = shapes(&note.text, unit)[..] else { return None };
    // With no leader, `C45` may be a steel and `C1` a zone of the sheet.
    let is_note = may_be_note(&note.text) && (!note.anchors.is_empty() || note.text.contains('°'));
    let mut sides = binder.views.iter().flat_map(|view| &view.strokes).map(|stroke| stroke.curve.bounds().size());
    let is_drawn =
        sides.any(|size| size.min() > binder.slack && size.iter().any(|side| (side - leg).abs() <= binder.reach()));
    let why = "no edge in the views was found for it, so the solid may lack the chamfer";
    (is_note && !is_drawn).then(|| note.finding(Kind::UnreadCallout, Severity::Warning, why))
}

/// The 2 of `2X R3`, `2-C1` and `1x45° 2 PLACES`.
fn count(text: &str) -> Option<usize> {
    static COUNT: Pattern = pattern!(
        r"^([0-9]{1,3}) *[xX×х*-] *(?:[CR]|[0-9.,]+ *[xX×х])|(?i:(?:^|[ (])([0-9]{1,3}) *(?:pl|фас|fasen|mal|处|箇所|x\)?$))"
    );
    let found = COUNT.captures(text)?;
    found.get(1).or(found.get(2))?.as_str().parse().ok()
}

/// The view whose lines the anchor touches.
fn place(binder: &Binder, anchor: Anchor) -> Option<EdgePlace> {
    let in_views = binder.views.iter().enumerate().filter_map(|(view, lines)| {
        let point = binder.in_view(view, anchor.point());
        let nearest = lines.strokes.iter().map(|stroke| &stroke.curve).map(|curve| (curve.distance(point), curve));
        let (miss, curve) = nearest.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let point = match anchor {
            // The arrows of an exploded dimension stand off the part, abreast of the chamfer.
            Anchor::Across { ends: [a, b], along } if miss > a.distance(b) * binder.mm_per_unit => {
                let middles = lines.strokes.iter().map(|stroke| stroke.curve.point(0.5));
                let abreast = middles.filter(|middle| (middle - point).dot(&along).abs() <= binder.reach());
                abreast.min_by(|p, q| p.distance(point).total_cmp(&q.distance(point)))?
            }
            Anchor::Across { .. } => point,
            // The arrow of a radius may stand on the arc's extension.
            Anchor::Round { .. } if lines.bounds().grown(binder.reach()).contains(point) => point,
            _ => Some(curve.point(curve.nearest(point).0)).filter(|_| miss <= 2.0 * binder.reach())?,
        };
        Some((miss, EdgePlace { view, point }))
    });
    in_views.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_in_five_languages_give_their_sizes() {
        let chamfer = |leg| EdgeShape::Chamfer { leg, angle: FRAC_PI_4 };
        let fillet = |radius| EdgeShape::Fillet { radius };
        let cases = [
            ("2 x 45°", vec![chamfer(2.0)]),
            ("4X R3", vec![fillet(3.0)]),
            ("3. UNMARKED FILLETS AND ROUNDS 2", vec![fillet(2.0)]),
            ("Nicht bemaßte Fasen 0,5x45°", vec![chamfer(0.5)]),
            ("2.未注圆角半径为R=1.2mm，未注倒角为C1.2。", vec![fillet(1.2), chamfer(1.2)]),
            ("Неуказанные радиусы 3 мм", vec![fillet(3.0)]),
            ("指示なき角部はC0.5", vec![chamfer(0.5)]),
            ("0.75mm Chamfer (typ)", vec![chamfer(0.75)]),
            ("2 CHAMFERS", vec![]),
            ("Ra1.6 SR5 HRC45 BRASS C360", vec![]),
        ];
        for (text, meant) in cases {
            assert_eq!(shapes(text, 1.0), meant, "{text}");
        }
        assert!(!may_be_note("BREAK EDGES R0.2 MAX"));
        assert_eq!(["2X R3", "2x45°", "1x45° 2 фаски", "4x 1x45°"].map(count), [Some(2), None, Some(2), Some(4)]);
    }
}
