//! A projected sheet as DXF or SVG.

use crate::geom::{Curve2, Point2};
use crate::project::Sheet;
use crate::sheet::Style;
use acadrust::entities::{Arc, Circle, EntityType, Line, Spline};
use acadrust::tables::{Layer, LineType, LineTypeElement};
use acadrust::types::Vector3;
use acadrust::{CadDocument, DxfWriter};
use std::f64::consts::TAU;

/// The value of `$INSUNITS` for millimetres.
pub(super) const MILLIMETRES: i16 = 4;

/// The sheet on the layers VISIBLE and HIDDEN.
pub fn sheet_dxf(sheet: &Sheet) -> String {
    let written = document(sheet).and_then(|document| DxfWriter::new(&document).write_to_vec());
    String::from_utf8_lossy(&written.expect("a new document takes these tables and entities")).into_owned()
}

fn document(sheet: &Sheet) -> acadrust::Result<CadDocument> {
    let mut document = CadDocument::new();
    let (header, bounds) = (&mut document.header, sheet.bounds());
    (header.insertion_units, header.measurement) = (MILLIMETRES, 1);
    (header.model_space_extents_min, header.model_space_extents_max) = (flat(bounds.min), flat(bounds.max));
    let mut dashes = LineType::new("HIDDEN");
    dashes.add_element(LineTypeElement::dash(sheet.dash()));
    dashes.add_element(LineTypeElement::space(sheet.dash() / 2.0));
    (dashes.pattern_length, dashes.handle) = (1.5 * sheet.dash(), document.allocate_handle());
    document.line_types.add(dashes)?;
    for (name, line_type) in [("VISIBLE", "Continuous"), ("HIDDEN", "HIDDEN")] {
        let handle = document.allocate_handle();
        document.layers.add(Layer { handle, line_type: line_type.to_owned(), ..Layer::new(name) })?;
    }
    for (curve, style) in &sheet.lines {
        let mut entity = entity(curve);
        entity.common_mut().layer = if *style == Style::Hidden { "HIDDEN" } else { "VISIBLE" }.to_owned();
        document.add_entity(entity)?;
    }
    Ok(document)
}

pub(super) fn entity(curve: &Curve2) -> EntityType {
    match *curve {
        Curve2::Line(a, b) => EntityType::Line(Line::from_points(flat(a), flat(b))),
        Curve2::Arc { center, radius, sweep, .. } if sweep > TAU - 1e-6 => {
            EntityType::Circle(Circle::from_center_radius(flat(center), radius))
        }
        Curve2::Arc { center, radius, start, sweep } => {
            let [from, to] = [start, start + sweep].map(|angle| angle.rem_euclid(TAU));
            EntityType::Arc(Arc::from_center_radius_angles(flat(center), radius, from, to))
        }
        // The points are so close together that they serve as the control points.
        Curve2::Free(ref points) => {
            let degree = if points.len() > 2 { 2 } else { 1 };
            EntityType::Spline(Spline::from_control_points(degree, points.iter().copied().map(flat).collect()))
        }
    }
}

pub(super) fn flat(p: Point2) -> Vector3 {
    Vector3::new(p.x, p.y, 0.0)
}

/// The sheet as a picture that prints at true size.
pub fn sheet_svg(sheet: &Sheet) -> String {
    let dash = sheet.dash();
    let page = sheet.bounds().grown(4.0 * dash);
    let [width, height] = page.size().into();
    let place = |p: Point2| format!("{:.4} {:.4}", p.x - page.min.x, page.max.y - p.y);
    let path = |curve: &Curve2| match curve {
        // In halves, since an SVG arc cannot close.
        Curve2::Arc { radius, .. } => {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|t| place(curve.point(t)));
            format!("M{from}A{radius:.4} {radius:.4} 0 0 0 {middle}A{radius:.4} {radius:.4} 0 0 0 {to}")
        }
        _ => format!("M{}", curve.polyline(dash).into_iter().map(place).collect::<Vec<_>>().join("L")),
    };
    let [visible, hidden] = [Style::Visible, Style::Hidden].map(|wanted| {
        let curves = sheet.lines.iter().filter(|(_, style)| *style == wanted);
        curves.map(|(curve, _)| format!("<path d=\"{}\"/>\n", path(curve))).collect::<String>()
    });
    let (thick, thin, space) = (dash / 5.0, dash / 10.0, dash / 2.0);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.4}mm" height="{height:.4}mm" viewBox="0 0 {width:.4} {height:.4}" fill="none" stroke="black">
<rect width="100%" height="100%" fill="white" stroke="none"/>
<g id="hidden" stroke-width="{thin:.4}" stroke-dasharray="{dash:.4} {space:.4}">
{hidden}</g>
<g id="visible" stroke-width="{thick:.4}" stroke-linecap="round">
{visible}</g>
</svg>
"#
    )
}
