//! Assembly drawings, which show many parts together and give none of them in full.

use crate::geom::{Box2, Curve2, Index2, Point2, Tolerance, Vec2, prelude::*};
use crate::read::{Document, Text};
use crate::sheet::linework::{Linework, Role};
use crate::sheet::plane;
use crate::sheet::words::{Pattern, pattern};

static TITLE: Pattern = pattern!(
    r"(?i)^\W*(general )?(assembly drawing|zusammenbauzeichnung|сборочный черт[её]ж)\W*$|(装\s*配\s*图|組立図)\s*$"
);
/// The heads of two columns of a parts list (ISO 7573).
static ITEM: Pattern = pattern!(r"(?i)^(item( no\.?)?|find no\.?|pos\.?|поз\.?|序\s*号|品番)$");
static QUANTITY: Pattern = pattern!(r"(?i)^(qty\.?|quantity|menge|anzahl|stück|кол\.?|数\s*量|個数)$");

/// A part's own sheet may list its stock and an insert. An assembly lists more.
const FEWEST_ITEMS: usize = 3;
/// In letter heights: how far an item's number lies beside the head of its column, and the height of a row.
const COLUMN_PLAY: f64 = 2.0;
const ROW_HEIGHT: f64 = 5.0;
/// The share of a section's visible lines that part two cut faces, above which those are of several parts.
const JOINTS: f64 = 0.05;
/// A part is drawn again in the assembly if this share of its lines is. The others hide the rest.
const REPEATED: f64 = 0.7;
/// A view with fewer lines than two rectangles have recurs by chance.
const FEWEST_LINES: usize = 8;
/// Of a part's longest lines, this many are sought in the assembly.
const ANCHORS: usize = 4;

/// Whether the sheet says so, by its title or by a parts list.
pub fn is_assembly(document: &Document) -> bool {
    let notes = || document.texts.iter().filter(|text| !text.annotation);
    let heads_a_list = |item: &Text| {
        let counts =
            notes().any(|text| (text.at.y - item.at.y).abs() < item.height && QUANTITY.is_match(text.text.trim()));
        let is_listed = |number: usize| {
            notes().any(|text| {
                let offset = (text.at - item.at).abs() / item.height;
                offset.x < COLUMN_PLAY
                    && offset.y < ROW_HEIGHT * (number + 1) as f64
                    && text.text.trim().parse() == Ok(number)
            })
        };
        counts && (1..=FEWEST_ITEMS).all(is_listed)
    };
    notes().any(|text| TITLE.is_match(&text.text) || ITEM.is_match(text.text.trim()) && heads_a_list(text))
}

/// Whether its sections show joints: in one part, no edge has cut material on both sides. That is too weak to
/// refuse a file by, but tells the assembly among the sheets of its parts.
pub fn looks_assembled(linework: &Linework) -> bool {
    let is_hatched =
        |p| linework.hatched.iter().any(|area| area.iter().filter(|ring| plane::encloses(ring, p)).count() % 2 == 1);
    let is_joint = |curve: &Curve2| {
        let (middle, aside) = (curve.point(0.5), curve.direction(0.5).quarter_turn() * linework.touch());
        is_hatched(middle + aside) && is_hatched(middle - aside)
    };
    let visible = linework.select(|mark| mark.role == Role::Visible);
    let joints = linework.length(visible.iter().copied().filter(|&i| is_joint(&linework.marks[i].curve)));
    joints > JOINTS * linework.length(visible)
}

/// The position of the fullest of these views, if it repeats two different others side by side, as they are or mirrored.
pub fn made_of_others(views: &[&[Curve2]]) -> Option<usize> {
    let fullest = (0..views.len()).max_by_key(|&i| views[i].len())?;
    let (whole, length) = (views[fullest], |lines: &[Curve2]| lines.iter().map(Curve2::length).sum::<f64>());
    let bounds = whole.iter().map(Curve2::bounds).reduce(Box2::union)?;
    let (index, reach) =
        (Index2::new(whole.iter().map(Curve2::bounds)), Tolerance::for_size(plane::diagonal(bounds)).loose);
    let is_drawn = |p: Point2| index.overlapping(plane::around(p, reach)).any(|i| whole[i].distance(p) <= reach);
    let is_repeated = |part: &&&[Curve2]| {
        let mut lines = part.to_vec();
        lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let fits = |flip: Vec2, from: Point2, to: Point2| {
            let is_there = |line: &Curve2| {
                [0.25, 0.75].iter().all(|&t| is_drawn(to + (line.point(t) - from).component_mul(&flip)))
            };
            let mut spare = (1.0 - REPEATED) * length(part);
            lines.iter().all(|line| {
                spare -= if is_there(line) { 0.0 } else { line.length() };
                spare >= 0.0
            })
        };
        let is_anchored = |from: Point2| {
            let flips = [Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0), Vec2::new(1.0, -1.0)];
            whole.iter().flat_map(Curve2::ends).any(|to| flips.iter().any(|&flip| fits(flip, from, to)))
        };
        part.len() >= FEWEST_LINES
            && length(part) < REPEATED * length(whole)
            && lines.iter().take(ANCHORS).flat_map(Curve2::ends).any(is_anchored)
    };
    let mut repeated = views.iter().filter(is_repeated).map(|part| length(part));
    let first = repeated.next()?;
    repeated.any(|other| (other - first).abs() > reach).then_some(fullest)
}
