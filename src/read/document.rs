//! A sheet as flat 2D entities, in the sheet's own coordinates.

use crate::geom::{Curve2, Point2, Vec2, prelude::*};

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub entities: Vec<Entity>,
    pub pens: Vec<Pen>,
    /// The block name of each placed block, which [`Entity::block`] refers to.
    pub blocks: Vec<String>,
    pub texts: Vec<Text>,
    /// Texts that have no place on the sheet: those of a layout, when the sheet is model space.
    pub remarks: Vec<Text>,
    pub dimensions: Vec<Dimension>,
    pub hatches: Vec<Hatch>,
    /// The outlines of solid fills, such as arrowheads.
    pub fills: Vec<Vec<Point2>>,
    /// The handle of the block record whose coordinates are the sheet's own.
    pub space: u64,
    /// `$INSUNITS`.
    pub unit_code: i16,
    /// Sheet length over model length, if the sheet is a layout that shows the model through viewports.
    pub viewport_scale: Option<f64>,
    /// How many 3D solids, surfaces and meshes were passed over.
    pub bodies: usize,
    /// How many pictures and external references were passed over.
    pub attachments: usize,
    /// How many blocks hold lines but are placed nowhere. Counted only if the sheet has few lines.
    pub unplaced_blocks: usize,
    /// A sentence for each thing that was lost or mended in reading.
    pub damage: Vec<String>,
}

/// One curve. A polyline gives one for each segment.
#[derive(Clone, Debug)]
pub struct Entity {
    pub curve: Curve2,
    /// An index into [`Document::pens`].
    pub pen: usize,
    pub source: Source,
    /// The innermost placed block that it belongs to.
    pub block: Option<usize>,
    /// Whether it is part of a native dimension or leader.
    pub annotation: bool,
}

/// Where in the file a curve comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub handle: u64,
    /// The block references that place it, outermost first.
    pub inserts: Vec<u64>,
}

/// How a curve is drawn, with "by layer" and "by block" resolved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pen {
    pub layer: String,
    pub linetype: String,
    /// Dashes are positive, gaps negative and dots zero. Empty for a continuous or an undefined linetype.
    pub pattern: Vec<f64>,
    /// In hundredths of a millimetre, if set.
    pub weight: Option<i16>,
    /// Whether the layer is off or frozen.
    pub off: bool,
}

/// One line of text, without formatting codes.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub text: String,
    /// Its middle, estimated from the number of letters.
    pub at: Point2,
    pub height: f64,
    pub angle: f64,
    /// Whether it is part of a native dimension.
    pub annotation: bool,
}

impl Text {
    /// A letter's usual advance over its height.
    pub const LETTER_WIDTH: f64 = 0.8;

    pub fn width(&self) -> f64 {
        Self::LETTER_WIDTH * self.height * self.text.chars().count() as f64
    }
}

#[derive(Clone, Debug)]
pub struct Dimension {
    pub measure: Measure,
    /// `DIMLFAC`: the number shown over the length measured.
    pub factor: f64,
    /// What the drafter typed in place of the measurement.
    pub typed: Option<String>,
    /// Whether its own text or its style puts a diameter sign before the measurement.
    pub diametral: bool,
    /// The text as last drawn, if the file has it.
    pub shown: Option<String>,
    pub handle: u64,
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

/// A filled area.
#[derive(Clone, Debug)]
pub struct Hatch {
    /// Closed polygons, filled by the even-odd rule.
    pub loops: Vec<Vec<Point2>>,
    pub solid: bool,
    pub pen: usize,
}
