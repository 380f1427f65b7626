//! Binary STL.

use crate::geom::prelude::*;
use crate::solid::Solid;

/// How far the triangles may stray from the faces, as a share of the part's diagonal: 0.01 mm on a
/// part of 100 mm, which is finer than printers resolve.
const ACCURACY: f64 = 1e-4;

/// The solid as watertight triangles, in millimetres.
pub fn stl(solid: &Solid, name: &str) -> Vec<u8> {
    let mesh = solid.mesh(ACCURACY * solid.bounds().size().norm());
    // The header must not start with "solid", which announces the text format.
    let title = format!("orthosolid {name}");
    let mut bytes: Vec<u8> = title.chars().map(|c| if c.is_ascii_graphic() { c as u8 } else { b' ' }).collect();
    bytes.resize(80, b' ');
    bytes.extend((mesh.triangles.len() as u32).to_le_bytes());
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|i| mesh.points[i as usize]);
        let numbers = [(b - a).cross(&(c - a)).normalize_or_zero(), a.coords, b.coords, c.coords]
            .into_iter()
            .flat_map(|p| p.to_array());
        bytes.extend(numbers.flat_map(|number| (number as f32).to_le_bytes()));
        bytes.extend([0, 0]);
    }
    bytes
}
