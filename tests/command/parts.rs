//! The parts that the tests convert.

use crate::sheets::{HIDDEN, Sheet, VISIBLE, circle, line};
use std::f64::consts::PI;

pub const ANGLE_VOLUME: f64 = 40.0 * (80.0 * 10.0 + 30.0 * 20.0) - PI * 8.0 * 8.0 * 10.0;

/// An L-shaped block, 80 by 40 by 30, with a hole through its foot.
pub fn angle() -> Sheet {
    let mut sheet = Sheet::default();
    sheet.polygon(&[[0.0, 0.0], [80.0, 0.0], [80.0, 10.0], [30.0, 10.0], [30.0, 30.0], [0.0, 30.0]]);
    sheet.rectangle([0.0, 50.0], [80.0, 40.0]);
    sheet.line(VISIBLE, [30.0, 50.0], [30.0, 90.0]);
    sheet.entities.push(circle(VISIBLE, [55.0, 70.0], 8.0));
    sheet.rectangle([100.0, 0.0], [40.0, 30.0]);
    sheet.line(VISIBLE, [100.0, 10.0], [140.0, 10.0]);
    for x in [47.0, 63.0, 112.0, 128.0] {
        sheet.line(HIDDEN, [x, 0.0], [x, 10.0]);
    }
    sheet
}

/// The angle with one entity replaced by others.
pub fn angle_with(old: &str, new: &[String]) -> Sheet {
    let mut sheet = angle();
    let position = sheet.entities.iter().position(|entity| entity == old).unwrap();
    sheet.entities.splice(position..=position, new.iter().cloned());
    sheet
}

/// The angle without one side of its hole in the front view.
pub fn angle_missing_a_line() -> Sheet {
    angle_with(&line(HIDDEN, [47.0, 0.0], [47.0, 10.0]), &[])
}

/// A sheet that fits 35 solids under [`AS_WIRE_FRAME`].
pub const OCTAHEDRON: &str = include_str!("../../fixtures/puzzles/octahedron.dxf");
pub const AS_WIRE_FRAME: &str = "--wireframe --non-manifold";
