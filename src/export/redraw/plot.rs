//! A plotted sheet as DXF: its curves, texts and arrowheads, in millimetres on paper.

use crate::export::sheet::{MILLIMETRES, entity, flat};
use crate::geom::{Curve2, Set, Vec2, prelude::*};
use crate::read::{Document, Pen, Text};
use acadrust::entities::{self, EntityType, Solid};
use acadrust::tables::{Layer, LineType, LineTypeElement};
use acadrust::types::{Color, Handle, LineWeight};
use acadrust::{CadDocument, DxfWriter};

/// In hundredths of a millimetre: the only weights that DXF allows.
const WEIGHTS: [i16; 24] =
    [0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];

/// The DXF text, and a sentence for each loss. Curves and texts keep the handles that findings give them.
pub fn as_dxf(sheet: &Document) -> acadrust::Result<(Vec<u8>, Vec<String>)> {
    let mut cad = CadDocument::new();
    (cad.header.insertion_units, cad.header.measurement) = (MILLIMETRES, 1);
    for pen in &sheet.pens {
        add_tables(pen, &mut cad)?;
    }
    // The settings may add a line, which has no handle, or divide one, whose pieces share theirs.
    let handles = sheet.entities.iter().map(|one| one.source.handle).chain(sheet.texts.iter().map(|text| text.handle));
    let (mut spare, mut taken) = (handles.max().unwrap_or(0), Set::from_iter([0]));
    for one in &sheet.entities {
        let is_own = taken.insert(one.source.handle);
        spare += u64::from(!is_own);
        let (mut written, pen) = (curve(&one.curve), &sheet.pens[one.pen]);
        let common = written.common_mut();
        (common.handle, common.layer, common.linetype) =
            (Handle::new(if is_own { one.source.handle } else { spare }), pen.layer.clone(), pen.linetype.clone());
        let weight = WEIGHTS.into_iter().min_by_key(|weight| (weight - pen.weight.unwrap_or(0)).abs());
        common.line_weight = weight.map_or(LineWeight::ByLayer, LineWeight::Value);
        // Black ink would not show on the dark ground of a CAD system.
        common.color =
            pen.colour.filter(|colour| *colour != [0; 3]).map_or(Color::ByLayer, |[r, g, b]| Color::Rgb { r, g, b });
        cad.add_entity(written)?;
    }
    for one in &sheet.texts {
        cad.add_entity(text(one))?;
    }
    for fill in &sheet.fills {
        if let [a, b, c] = fill[..] {
            cad.add_entity(EntityType::Solid(Solid::triangle(flat(a), flat(b), flat(c))))?;
        }
    }
    let loss = "the DXF file holds one page's lines, texts and arrowheads at their size on paper, without pictures and other fills";
    let stamp = sheet.paper.map(|paper| paper.stamp()).unwrap_or_default();
    Ok(([stamp.into_bytes(), DxfWriter::new(&cad).write_to_vec()?].concat(), vec![loss.to_owned()]))
}

fn add_tables(pen: &Pen, cad: &mut CadDocument) -> acadrust::Result<()> {
    if !cad.layers.contains(&pen.layer) {
        let handle = cad.allocate_handle();
        cad.layers.add(Layer { handle, ..Layer::new(&pen.layer) })?;
    }
    if !cad.line_types.contains(&pen.linetype) {
        let mut dashes = LineType::new(&pen.linetype);
        for &length in &pen.pattern {
            dashes.add_element(if length < 0.0 {
                LineTypeElement::space(-length)
            } else {
                LineTypeElement::dash(length)
            });
        }
        (dashes.pattern_length, dashes.handle) =
            (pen.pattern.iter().map(|length| length.abs()).sum(), cad.allocate_handle());
        cad.line_types.add(dashes)?;
    }
    Ok(())
}

/// A free curve keeps its points, so that it reads back as it was.
fn curve(curve: &Curve2) -> EntityType {
    match curve {
        Curve2::Free(points) => {
            EntityType::Spline(entities::Spline::from_control_points(1, points.iter().copied().map(flat).collect()))
        }
        simple => entity(simple),
    }
}

fn text(text: &Text) -> EntityType {
    let along = Vec2::from_angle(text.angle);
    let start = text.at - (along * text.width() + along.quarter_turn() * text.height) / 2.0;
    let mut written = entities::Text::with_value(&text.text, flat(start));
    (written.height, written.rotation, written.width_factor) = (text.height, text.angle, text.stretch);
    written.common.handle = Handle::new(text.handle);
    EntityType::Text(written)
}
