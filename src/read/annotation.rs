//! What a sheet says in words and figures: texts, dimensions and leaders.

use crate::geom::{Point2, Vec2, prelude::*};

/// One line of text. It has no formatting codes, and its signs are the characters Ø ⌴ ⌵ ↧ □ ± °.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub text: String,
    /// Its middle, estimated from the number of letters.
    pub at: Point2,
    pub height: f64,
    /// How much wider than usual its letters are.
    pub stretch: f64,
    pub angle: f64,
    /// Whether it is part of a native dimension.
    pub annotation: bool,
    /// A number that the lines of one note share, and no others. They follow each other from the top down.
    pub paragraph: usize,
    /// The tag of the attribute whose value it is.
    pub tag: Option<String>,
    pub handle: u64,
}

impl Text {
    /// A letter's usual advance over its height.
    const LETTER_WIDTH: f64 = 0.8;

    /// A level note.
    pub fn new(text: &str, at: Point2, height: f64) -> Self {
        let text = text.to_owned();
        Self { text, at, height, stretch: 1.0, angle: 0.0, annotation: false, paragraph: 0, tag: None, handle: 0 }
    }

    pub fn width(&self) -> f64 {
        Self::LETTER_WIDTH * self.stretch * self.height * self.text.chars().count() as f64
    }
}

/// A dimension of a length.
#[derive(Clone, Debug)]
pub struct Dimension {
    pub kind: DimensionKind,
    pub measure: Measure,
    /// `DIMLFAC`: the number shown over the length measured.
    pub factor: f64,
    /// What the drafter typed in place of the measurement.
    pub typed: Option<String>,
    /// Whether its own text or its style puts a diameter sign before the measurement.
    pub diametral: bool,
    /// The text as last drawn, or else the measurement with the words that the drafter put round it.
    pub shown: Option<String>,
    pub handle: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DimensionKind {
    Linear,
    Aligned,
    /// Its first end is the origin, and its second the feature.
    Ordinate,
    Radius,
    Diameter,
    /// Drawn with plain lines, arrowheads and text. Its ends are the arrows' tips.
    Exploded,
}

/// What a dimension measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// The distance between two points along a unit vector.
    Length {
        ends: [Point2; 2],
        along: Vec2,
    },
    Radius {
        center: Point2,
        rim: Point2,
    },
    Diameter {
        ends: [Point2; 2],
    },
}

impl Measure {
    pub fn length(&self) -> f64 {
        match *self {
            Self::Length { ends: [a, b], along } => (b - a).dot(&along).abs(),
            Self::Radius { center: a, rim: b } | Self::Diameter { ends: [a, b] } => a.distance(b),
        }
    }

    pub fn points(&self) -> [Point2; 2] {
        match *self {
            Self::Length { ends, .. } | Self::Diameter { ends } => ends,
            Self::Radius { center, rim } => [center, rim],
        }
    }
}

/// A dimension of an angle.
#[derive(Clone, Debug)]
pub struct Angle {
    /// Two points on each of the lines that it lies between.
    pub sides: [[Point2; 2]; 2],
    /// A point on its arc.
    pub on_arc: Point2,
    /// In radians: of the angles between its sides, the one that its arc spans.
    pub measured: f64,
    pub typed: Option<String>,
    pub shown: Option<String>,
    pub handle: u64,
}

/// A leader, or one arrow of a multileader.
#[derive(Clone, Debug)]
pub struct Leader {
    /// From the arrow's tip to the text. Never empty.
    pub path: Vec<Point2>,
    /// The [`Text::paragraph`] of its note, if the file links them.
    pub paragraph: Option<usize>,
    #[allow(dead_code, reason = "findings name the note, not its leader")]
    pub handle: u64,
}
