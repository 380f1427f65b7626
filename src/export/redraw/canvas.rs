//! Adds entities to a drawing, in the sheet's own coordinates.

use crate::geom::{Curve2, Point2};
use crate::read::Document;
use acadrust::entities::{Arc, Circle, Line, LwPolyline, Text};
use acadrust::tables::LineTypeElement;
use acadrust::{CadDocument, Color, EntityType, Handle, Layer, LineType, Vector2, Vector3};
use std::f64::consts::TAU;

/// A layer and a linetype.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Look {
    pub layer: String,
    pub linetype: String,
}

pub struct Canvas<'a> {
    pub cad: &'a mut CadDocument,
    /// The model space or layout that was read.
    space: Handle,
}

impl<'a> Canvas<'a> {
    pub fn new(cad: &'a mut CadDocument, document: &Document) -> Self {
        Self { cad, space: Handle::new(document.space) }
    }

    /// Leaves a layer of that name as it is.
    pub fn provide_layer(&mut self, name: &str, colour: i16) -> acadrust::Result<()> {
        if self.cad.layers.contains(name) {
            return Ok(());
        }
        let handle = self.cad.allocate_handle();
        self.cad.layers.add(Layer { handle, ..Layer::with_color(name, Color::from_index(colour)) })
    }

    /// The name of a linetype with dashes of this length on the sheet.
    pub fn provide_dashes(&mut self, length: f64) -> acadrust::Result<String> {
        let name = "ORTHOSOLID-HIDDEN";
        if !self.cad.line_types.contains(name) {
            let scale = self.cad.header.linetype_scale;
            let dash = length / if scale > 0.0 { scale } else { 1.0 };
            let elements = vec![LineTypeElement::dash(dash), LineTypeElement::space(dash / 2.0)];
            let handle = self.cad.allocate_handle();
            self.cad.line_types.add(LineType {
                handle,
                elements,
                pattern_length: 1.5 * dash,
                ..LineType::new(name)
            })?;
        }
        Ok(name.to_owned())
    }

    pub fn draw(&mut self, curve: &Curve2, look: &Look) -> acadrust::Result<()> {
        let entity = match *curve {
            Curve2::Line(from, to) => EntityType::Line(Line::from_points(lifted(from), lifted(to))),
            Curve2::Arc { center, radius, sweep, .. } if sweep >= TAU - 1e-9 => {
                EntityType::Circle(Circle::from_center_radius(lifted(center), radius))
            }
            Curve2::Arc { center, radius, start, sweep } => {
                let [start, end] = [start, start + sweep].map(|angle| angle.rem_euclid(TAU));
                EntityType::Arc(Arc::from_center_radius_angles(lifted(center), radius, start, end))
            }
            Curve2::Free(ref points) => {
                EntityType::LwPolyline(LwPolyline::from_points(points.iter().map(|p| Vector2::new(p.x, p.y)).collect()))
            }
        };
        self.add(entity, look)
    }

    pub fn write(&mut self, text: &str, at: Point2, height: f64, look: &Look) -> acadrust::Result<()> {
        let one_line: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        self.add(EntityType::Text(Text::with_value(one_line, lifted(at)).with_height(height)), look)
    }

    fn add(&mut self, mut entity: EntityType, look: &Look) -> acadrust::Result<()> {
        let is_the_layers = |layer: &Layer| layer.line_type.eq_ignore_ascii_case(&look.linetype);
        let common = entity.common_mut();
        common.layer.clone_from(&look.layer);
        common.owner_handle = self.space;
        if !self.cad.layers.get(&look.layer).is_some_and(is_the_layers) {
            common.linetype.clone_from(&look.linetype);
        }
        self.cad.add_entity(entity).map(drop)
    }
}

fn lifted(point: Point2) -> Vector3 {
    Vector3::new(point.x, point.y, 0.0)
}
