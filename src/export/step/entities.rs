//! Geometry in the notation of ISO 10303-21, in the form that truck asks for.

use super::Point;
use crate::geom::{Point3, Vec3};
use std::fmt::{Display, Formatter, Result};
use truck_stepio::out::{DisplayByStep, StepCurve, StepLength, StepSurface};

/// An entity and those that it refers to, before they have numbers.
pub struct Entities {
    /// Each `@` stands for the next of `parts`.
    text: String,
    parts: Vec<Entities>,
    /// Whether the face or edge that uses it has its sense.
    pub same_sense: bool,
}

impl Entities {
    pub fn new(text: impl Into<String>, parts: impl Into<Vec<Entities>>) -> Self {
        Self { text: text.into(), parts: parts.into(), same_sense: true }
    }

    pub fn point(p: Point3) -> Self {
        Self::triple("CARTESIAN_POINT", p.coords)
    }

    pub fn direction(way: Vec3) -> Self {
        Self::triple("DIRECTION", way.normalize())
    }

    pub fn placement(origin: Point3, axis: Vec3, zero: Vec3) -> Self {
        Self::new(
            "AXIS2_PLACEMENT_3D('', @, @, @)",
            [Self::point(origin), Self::direction(axis), Self::direction(zero)],
        )
    }

    /// A conic or an elementary surface.
    pub fn placed(kind: &str, placement: Self, sizes: &[f64]) -> Self {
        let sizes: String = sizes.iter().map(|&size| format!(", {}", Real(size))).collect();
        Self::new(format!("{kind}('', @{sizes})"), [placement])
    }

    fn triple(kind: &str, p: Vec3) -> Self {
        Self::new(format!("{kind}('', ({}, {}, {}))", Real(p.x), Real(p.y), Real(p.z)), [])
    }
}

impl DisplayByStep for Entities {
    fn fmt(&self, id: usize, f: &mut Formatter<'_>) -> Result {
        let ids =
            self.parts.iter().scan(id + 1, |next, part| Some(std::mem::replace(next, *next + part.step_length())));
        let mut references = ids.clone();
        write!(f, "#{id} = ")?;
        for text in self.text.split('@') {
            f.write_str(text)?;
            references.next().map_or(Ok(()), |id| write!(f, "#{id}"))?;
        }
        f.write_str(";\n")?;
        self.parts.iter().zip(ids).try_for_each(|(part, id)| part.fmt(id, f))
    }
}

impl StepLength for Entities {
    fn step_length(&self) -> usize {
        1 + self.parts.iter().map(Self::step_length).sum::<usize>()
    }
}

impl StepCurve for Entities {}

impl StepSurface for Entities {
    fn same_sense(&self) -> bool {
        self.same_sense
    }
}

impl DisplayByStep for Point {
    fn fmt(&self, id: usize, f: &mut Formatter<'_>) -> Result {
        Entities::point(self.0).fmt(id, f)
    }
}

/// A number with the decimal point and the capital E that the standard demands.
pub struct Real(pub f64);

impl Display for Real {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        // Below 1e-14 there is only the noise of rounding, and minus zero.
        let text = format!("{:?}", if self.0.abs() < 1e-14 { 0.0 } else { self.0 });
        match text.split_once('e') {
            Some((digits, exponent)) if digits.contains('.') => write!(f, "{digits}E{exponent}"),
            Some((digits, exponent)) => write!(f, "{digits}.E{exponent}"),
            None => f.write_str(&text),
        }
    }
}

/// A string literal, in ASCII whatever the text.
pub fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\'' | '\\' => format!("{c}{c}"),
        ' '..='~' => c.to_string(),
        '\0'..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
    });
    format!("'{}'", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_always_have_a_point() {
        assert_eq!([1e16, -2.5e-7, 3.0, -0.0].map(|x| Real(x).to_string()), ["1.E16", "-2.5E-7", "3.0", "0.0"]);
    }

    #[test]
    fn text_stays_text() {
        assert_eq!(quoted("a');\n\\é"), r"'a'');\X2\000A\X0\\\\X2\00E9\X0\'");
    }
}
