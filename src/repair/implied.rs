use crate::geom::Curve2;
use crate::sheet::Drawing;

pub fn implied_lines(drawing: &Drawing) -> Vec<Vec<Curve2>> {
    vec![Vec::new(); drawing.views.len()]
}
