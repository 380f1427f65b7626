use crate::finding::Kind;
use crate::geom::Curve2;
use crate::sheet::Style;

/// A run of line on which the sheet and the solid disagree.
#[derive(Clone, Debug)]
pub struct Fault {
    pub view: usize,
    pub kind: Kind,
    pub curve: Curve2,
    /// How the line should be drawn; for a stray line, how it is.
    pub style: Style,
    pub handles: Vec<u64>,
    /// Whether a stray line stays close to an edge all along, or a missing one to a line.
    pub is_slight: bool,
    /// Whether it is a missing line of a kind that a drafter may choose to leave out.
    pub may_be_omitted: bool,
}
