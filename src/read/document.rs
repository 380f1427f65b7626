//! A sheet as flat 2D entities, in the sheet's own coordinates.

use super::annotation::{Angle, Dimension, Leader, Text};
use crate::geom::{Affine3, Box2, Curve2, Point2};
use crate::settings::LineRole;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The curves, with those of layers that do not plot, which [`Pen::off`] marks. Of all else, only
    /// what plots is here.
    pub entities: Vec<Entity>,
    pub pens: Vec<Pen>,
    /// The block name of each placed block, which [`Entity::block`] refers to.
    pub blocks: Vec<String>,
    pub texts: Vec<Text>,
    /// Texts that have no place on the sheet: those of the layout in use, when the sheet is model space.
    pub remarks: Vec<Text>,
    /// The texts of a layout that shows nothing of model space, when no layout does.
    pub idle_remarks: Vec<Text>,
    pub dimensions: Vec<Dimension>,
    pub angles: Vec<Angle>,
    pub leaders: Vec<Leader>,
    pub hatches: Vec<Hatch>,
    /// The outlines of solid fills, such as arrowheads.
    pub fills: Vec<Vec<Point2>>,
    /// The handle of the block record that the sheet lies in.
    pub space: u64,
    /// How the sheet lies in that space.
    pub lie: Lie,
    /// `$INSUNITS`.
    pub unit_code: i16,
    /// Sheet length over model length, if the sheet is a layout that shows the model through viewports.
    pub viewport_scale: Option<f64>,
    /// The areas that a plot fills with a plain colour, each as rings under the even-odd rule.
    pub tones: Vec<Vec<Vec<Point2>>>,
    /// Set if the sheet is a plot, whose coordinates are millimetres on paper.
    pub paper: Option<Paper>,
    /// Whether any figure is known only by the shapes of its digits.
    pub has_guessed_figures: bool,
    /// How many 3D solids, surfaces and meshes were passed over.
    pub bodies: usize,
    /// How many pictures and external references were passed over.
    pub attachments: usize,
    /// How many blocks hold lines but are placed nowhere. Counted only if the sheet has few lines.
    pub unplaced_blocks: usize,
    pub unread: Vec<Unread>,
    /// The other layouts that have views of their own.
    pub other_sheets: Vec<Document>,
    /// A sentence for each thing that was lost or mended in reading.
    pub damage: Vec<String>,
    /// A sentence for each guess at what the sheet shows.
    pub assumptions: Vec<String>,
    /// A sentence for each way in which the sheet was read otherwise than it may look on screen.
    pub liberties: BTreeSet<&'static str>,
}

/// The page that a sheet was plotted on.
#[derive(Clone, Copy, Debug)]
pub struct Paper {
    pub bounds: Box2,
    /// The step to which coordinates were rounded, or to which they are trusted. Never zero.
    pub grain: f64,
    /// More than one if further pages of the same part have been put beside this one.
    pub pages: usize,
}

/// A sheet that was drawn turned or on edge is read upright. This takes it back.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lie {
    /// A rotation from the sheet to its space.
    pub to_space: Affine3,
    /// The angle of the sheet's X axis in the coordinates that DXF gives its plane.
    pub turn: f64,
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
    /// Whether it is part of a native dimension, leader, table or symbol.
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
    /// Red, green and blue, on a plot. There it may be all that tells two pens apart.
    pub colour: Option<[u8; 3]>,
    /// Whether the layer is off, frozen or set not to plot.
    pub off: bool,
    /// What the settings say that its lines stand for, whatever they look like. No reader sets it.
    pub role: Option<LineRole>,
}

/// A filled area.
#[derive(Clone, Debug)]
pub struct Hatch {
    /// Closed polygons, filled by the even-odd rule.
    pub loops: Vec<Vec<Point2>>,
    pub solid: bool,
    pub pen: usize,
}

/// Something that the plot shows and that could hold shape, but that could not be read.
#[derive(Clone, Debug)]
pub struct Unread {
    /// Such as "a region".
    pub what: String,
    /// What the drafter can do about it.
    pub remedy: &'static str,
    /// Where it is, as far as that is known. May be empty.
    pub place: Box2,
    /// Whether it may reach beyond its place, or be a view by itself.
    pub anywhere: bool,
    pub pen: Option<usize>,
    pub handle: u64,
}
