//! Roles by dash pattern, and by the names of linetypes, layers and blocks.

use super::{Mark, Role, Selection};
use crate::read::{Document, Entity, Pen};
use crate::settings::{LineRole, Settings};
use crate::sheet::plane::is_circle;
use crate::sheet::words::mentions;

#[rustfmt::skip]
const HIDDEN: &[&str] = &[
    "hidden", " hid ", "invisib", "dashed", "dashline", " dash ", "dotted", "verdeckt", "unsichtbar", "gestrichelt",
    " cach", "ocult", "nascost", "verborgen", "niewidoczn", "skryt", "невидим", "штрихов ", "штриховая", "虚线", "虛線",
    "隐藏", "隱藏", "隠れ", "かくれ", "破線", "숨은", "은선",
];
#[rustfmt::skip]
const CENTRE: &[&str] = &[
    "center", "centre", "centro", " axis", " axe ", " axes ", " eje", " eixo", " asse ", " assi ", "achse", "mitte",
    "hartlijn", "dashdot", "phantom", " cl ", "осев", " оси ", " ось ", "中心", "点画", "点划", "鎖線", "중심",
];
#[rustfmt::skip]
const ANNOTATION: &[&str] = &[
    " dim ", " dims ", "dimension", "annot", " text", " note", "leader", "symbol", "border", "title", "construct",
    "projector", "projection line", "defpoints", "bemass", "bemaß", "hilfslin", "schriftfeld", " cota", " cotes ",
    "cartouche", " quote ", "wymiar", "размер", "рамка", "вспомог", "标注", "尺寸", "图框", "辅助", "寸法", "치수",
];
const SYMBOL_BLOCKS: &[&str] =
    &["symbol", " note", "balloon", "datum", "gtol", "roughness", "surffin", "table", "titleblock", "title block"];

pub fn marks(document: &Document, settings: &Settings, selection: Selection) -> Vec<Mark> {
    let roles: Vec<(Role, bool)> = (0..document.pens.len()).map(|i| role(document, i, settings, selection)).collect();
    let mark = |(i, entity): (usize, &Entity)| {
        let pen = &document.pens[entity.pen];
        let block = entity.block.filter(|_| selection != Selection::Everything).map(|block| &document.blocks[block]);
        let by_block = block.filter(|_| settings.role(&pen.layer, &pen.linetype).is_none()).and_then(|b| block_role(b));
        let (role, doubtful) = match (roles[entity.pen], by_block) {
            _ if entity.annotation => (Role::Annotation, false),
            ((Role::Visible | Role::Hidden, _), Some(role)) => {
                (role, role == Role::Annotation && is_circle(&entity.curve))
            }
            (role, _) => role,
        };
        Mark { curve: entity.curve.clone(), role, pen: entity.pen, entities: vec![i], doubtful }
    };
    document.entities.iter().enumerate().map(mark).collect()
}

/// The role of a pen's lines, and whether they are set aside on suspicion only.
fn role(document: &Document, index: usize, settings: &Settings, selection: Selection) -> (Role, bool) {
    let pen = &document.pens[index];
    if let Some(role) = settings.role(&pen.layer, &pen.linetype) {
        let role = match role {
            LineRole::Visible => Role::Visible,
            LineRole::Hidden => Role::Hidden,
            LineRole::Centre => Role::Centre,
            LineRole::Ignore => Role::Ignored,
        };
        return (role, false);
    }
    if is_off(document, index) && selection != Selection::Everything {
        return (Role::Ignored, false);
    }
    let suspect = match selection {
        Selection::Everything => false,
        Selection::WithoutPen(other) if document.pens[other] == *pen => true,
        _ => mentions(&pen.layer, ANNOTATION),
    };
    // On a layer whose lines are dashed, a continuous one was made so on purpose.
    let dashed_layer = || document.pens.iter().any(|other| other.layer == pen.layer && by_linetype(other).is_some());
    // AutoCAD's SOLPROF and SOLDRAW put hidden lines on layers PH-… and …-HID.
    let hidden_layer = mentions(&pen.layer, HIDDEN) || pen.layer.to_lowercase().starts_with("ph-");
    match by_linetype(pen) {
        Some(Role::Centre) => (Role::Centre, false),
        _ if mentions(&pen.layer, CENTRE) && !hidden_layer => (Role::Centre, false),
        Some(_) if suspect => (Role::Annotation, false),
        Some(role) => (role, false),
        None if hidden_layer && !dashed_layer() => (Role::Hidden, false),
        None if suspect => (Role::Annotation, true),
        None => (Role::Visible, false),
    }
}

/// Some programs save every layer as off, which then means nothing.
pub fn is_off(document: &Document, pen: usize) -> bool {
    document.pens[pen].off && document.pens.iter().any(|pen| !pen.off)
}

/// One length of dash is a hidden line, and several are a centre line. `None` if continuous.
fn by_linetype(pen: &Pen) -> Option<Role> {
    if pen.pattern.iter().any(|&length| length < 0.0) {
        let dashes = || pen.pattern.iter().copied().filter(|&length| length >= 0.0);
        let mixed = dashes().fold(0.0, f64::max) > 1.3 * dashes().fold(f64::INFINITY, f64::min);
        return Some(if mixed { Role::Centre } else { Role::Hidden });
    }
    [(CENTRE, Role::Centre), (HIDDEN, Role::Hidden)]
        .into_iter()
        .find_map(|(names, role)| mentions(&pen.linetype, names).then_some(role))
}

fn block_role(name: &str) -> Option<Role> {
    if mentions(name, &["centermark", "centremark", "center mark", "centre mark", "centerline", "centreline"]) {
        return Some(Role::Centre);
    }
    mentions(name, SYMBOL_BLOCKS).then_some(Role::Annotation)
}
