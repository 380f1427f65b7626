//! Roles by dash pattern, and by the names of linetypes, layers and blocks.

use super::{Linework, Mark, Role, Selection};
use crate::read::{Document, Entity, Pen};
use crate::settings::{LineRole, Settings};
use crate::sheet::plane::is_circle;
use crate::sheet::words::spaced;

/// Stems, with `|` between them, that are sought in a name's words. Each word has a space on either side, so a stem
/// that could hide in an unrelated one (table, eje, mitte) is tied to a word's start or end. Every sheet needs these,
/// and as patterns they would take longer to compile than a small sheet takes to sort.
struct Stems(&'static str);

const HIDDEN: Stems = Stems(
    "hidden| hid |invisib|dashed|dashline| dash |dotted|verdeckt|unsichtbar|gestrichelt| caché| cache | cachee| caches \
     | ocult|nascost|verborgen|niewidoczn| skryt|невидим|штрихов |штриховая|虚线|虛線|隐藏|隱藏|隠れ|かくれ|破線|숨은|은선",
);
const CENTRE: Stems = Stems(
    " center | centers | centerx | centre | centres | centrex | centro | centros | sldcenter | sldcenterx \
     |centerline|centreline|centermark|centremark| axis | axe | axes | eje | ejes | eixo | eixos | asse | assi \
     |achse |achsen | mittel| mitten| mitte |hartlijn|dashdot|dash dot|phantom| cl | osa | osy | střed| осев| оси | ось \
     |中心|点画|点划|鎖線|중심",
);
const ANNOTATION: Stems = Stems(
    " dim | dims |dimension|annot| text | texts | texte | textes | texto | textos | note | notes | leader | leaders \
     |symbol |symbols |symbole |symboles | border | borders | borderline | borderlines | title | titles | titleblock \
     | construct|projector|projection line|defpoints|bemass|bemaß|hilfslin|schriftfeld| cota| cotes |cartouche| quote \
     |wymiar| kót|размер|рамка|вспомог|标注|尺寸|图框|辅助|寸法|치수",
);
const MARKING: Stems = Stems(
    " engrav| etch | etched | etching | marking | scribe | score | scoring | raster | gravur| гравир|刻字|雕刻|打标|彫刻",
);
const SYMBOL_BLOCK: Stems = Stems(
    "symbol |symbols | note | notes |balloon| datum|gtol|roughness|surffin| table | tables | tableannotation \
     | bomtable| holetable| revtable|titleblock|title block",
);
const CENTRE_BLOCK: Stems =
    Stems("centermark|centremark|centerline|centreline|center mark|centre mark|center line|centre line");
/// The last word says what a thing is: `CENTER_HOLE` is a hole, and `HOLE_CENTER` a centre mark.
const FEATURES: [&str; 13] =
    ["hole", "bore", "slot", "pocket", "boss", "cutout", "groove", "keyway", "notch", "window", "rib", "plate", "leg"];

impl Stems {
    fn is_match(&self, words: &str) -> bool {
        self.0.split('|').any(|stem| words.contains(stem))
    }
}

/// Whether the name is of that kind, and not that of a feature of the part.
fn names(name: &str, kind: &Stems) -> bool {
    let words = spaced(name);
    let last = words.split_whitespace().next_back().unwrap_or_default();
    kind.is_match(&words) && !FEATURES.iter().any(|feature| matches!(last.strip_prefix(feature), Some("" | "s")))
}

/// Whether the layer holds what a laser only marks.
pub fn is_for_marking(layer: &str) -> bool {
    names(layer, &MARKING) && !names(layer, &CENTRE)
}

pub fn marks(document: &Document, settings: &Settings, selection: Selection) -> Vec<Mark> {
    let roles: Vec<(Role, bool)> = (0..document.pens.len()).map(|i| role(document, i, settings, selection)).collect();
    let block_roles: Vec<Option<Role>> = document.blocks.iter().map(|name| block_role(name)).collect();
    let mark = |(i, entity): (usize, &Entity)| {
        let pen = &document.pens[entity.pen];
        let block = entity.block.filter(|_| selection != Selection::Everything);
        let by_block =
            block.and_then(|b| block_roles[b]).filter(|_| settings.role(&pen.layer, &pen.linetype).is_none());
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
    if let Some(role) = role_given(pen, settings) {
        return (given_role(role), false);
    }
    if pen.off && selection != Selection::Everything {
        return (Role::Ignored, false);
    }
    if is_for_marking(&pen.layer) {
        return (Role::Annotation, false);
    }
    let suspect = match selection {
        Selection::Everything => false,
        Selection::WithoutPen(other) if document.pens[other] == *pen => true,
        _ => names(&pen.layer, &ANNOTATION),
    };
    // On a layer whose lines are dashed, a continuous one was made so on purpose.
    let dashed_layer = || document.pens.iter().any(|other| other.layer == pen.layer && by_linetype(other).is_some());
    let hidden_layer = is_for_hidden(pen);
    match by_linetype(pen) {
        // The patterns of a plot may have been made out from its dashes, and its layers are surer.
        _ if hidden_layer && document.paper.is_some() && !suspect => (Role::Hidden, false),
        Some(Role::Centre) => (Role::Centre, false),
        _ if names(&pen.layer, &CENTRE) && !hidden_layer => (Role::Centre, false),
        Some(_) if suspect => (Role::Annotation, false),
        Some(role) => (role, false),
        None if hidden_layer && !dashed_layer() => (Role::Hidden, false),
        None if suspect => (Role::Annotation, true),
        None => (Role::Visible, false),
    }
}

/// The role that the user gave a pen's lines, singly or by the settings.
pub fn role_given(pen: &Pen, settings: &Settings) -> Option<LineRole> {
    pen.role.or_else(|| settings.role(&pen.layer, &pen.linetype))
}

fn given_role(role: LineRole) -> Role {
    match role {
        LineRole::Visible => Role::Visible,
        LineRole::Hidden => Role::Hidden,
        LineRole::Centre => Role::Centre,
        LineRole::Ignore => Role::Ignored,
    }
}

/// A line that was given its role singly keeps it, whatever a rule took it for.
pub fn restore_given(linework: &mut Linework) {
    for mark in &mut linework.marks {
        if let Some(role) = linework.document.pens[mark.pen].role {
            (mark.role, mark.doubtful) = (given_role(role), false);
        }
    }
}

pub fn is_for_hidden(pen: &Pen) -> bool {
    // AutoCAD's SOLPROF and SOLDRAW put hidden lines on layers PH-… and …-HID.
    HIDDEN.is_match(&spaced(&pen.layer)) || pen.layer.to_lowercase().starts_with("ph-")
}

pub fn is_for_annotation(pen: &Pen) -> bool {
    names(&pen.layer, &ANNOTATION)
}

/// Whether a pen is one for the part's own lines or hatching, not for annotation or what is left out.
pub fn draws_the_part(document: &Document, pen: usize, settings: &Settings) -> bool {
    matches!(role(document, pen, settings, Selection::Shown).0, Role::Visible | Role::Hidden)
}

/// One length of dash is a hidden line, and several are a centre line. `None` if continuous.
fn by_linetype(pen: &Pen) -> Option<Role> {
    if pen.pattern.iter().any(|&length| length < 0.0) {
        let dashes = || pen.pattern.iter().copied().filter(|&length| length >= 0.0);
        let mixed = dashes().fold(0.0, f64::max) > 1.3 * dashes().fold(f64::INFINITY, f64::min);
        return Some(if mixed { Role::Centre } else { Role::Hidden });
    }
    [(&CENTRE, Role::Centre), (&HIDDEN, Role::Hidden)]
        .into_iter()
        .find_map(|(kind, role)| kind.is_match(&spaced(&pen.linetype)).then_some(role))
}

fn block_role(name: &str) -> Option<Role> {
    [(&CENTRE_BLOCK, Role::Centre), (&SYMBOL_BLOCK, Role::Annotation)]
        .into_iter()
        .find_map(|(kind, role)| names(name, kind).then_some(role))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_matches_as_a_word() {
        for name in ["ADJUSTABLE_SLOT", "TURNTABLE", "TABLE_SLOT", "NOTEBOOK", "DatumHole"] {
            assert_eq!(block_role(name), None, "{name}");
        }
        for name in ["SW_TABLEANNOTATION_0", "BomTable", "SW_NOTE_3", "Title Block"] {
            assert_eq!(block_role(name), Some(Role::Annotation), "{name}");
        }
        for name in ["EJECTOR", "TRANSMITTER", "CENTERING", "CENTER_HOLE", "TEXTURE", "UNTITLED", "BORDERED"] {
            assert!(!names(name, &CENTRE) && !names(name, &ANNOTATION), "{name}");
        }
        for name in ["CENTERX2", "HOLE_CENTERS", "Mittellinie", "Symmetrieachse", "3中心线层"] {
            assert!(names(name, &CENTRE), "{name}");
        }
    }
}
