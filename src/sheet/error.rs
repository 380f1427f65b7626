//! Why a sheet gives no views to reconstruct from.

use crate::read::Document;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SheetError {
    #[error("the drawing has no views: it holds no lines, arcs or curves")]
    Blank,
    #[error(
        "the drawing has no views of a part: it holds {0} 3D solids or surfaces, which a CAD system can export directly"
    )]
    ThreeDimensional(usize),
    #[error("the drawing has no views of its own: it only refers to pictures or other files; trace or bind them first")]
    OnlyAttachments,
    #[error(
        "the views cannot be placed: model space is empty, and {0} blocks hold lines but are inserted nowhere; \
         insert them, or export the sheet again"
    )]
    UnplacedBlocks(usize),
    #[error("the drawing has no views that can be read: it holds {0}; {1}")]
    Unread(String, &'static str),
    #[error(
        "the drawing has no views: none of its lines enclose an area, apart from frames and annotation; \
         if layers were misread, give their roles with --layer"
    )]
    NoOutline,
    #[error(
        "the drawing has only one view, with no thickness note and no axis to turn it about; \
         if it is the outline of a plate, give --thickness"
    )]
    OneView,
    #[error(
        "no two of the {0} figures on the sheet line up as views of one part; if they are views, \
         say where with --view; if one is the outline of a plate, give its --view and --thickness"
    )]
    NothingLinesUp(usize),
    #[error(
        "the sheet is an assembly drawing, which gives none of its parts in full; \
         if it does show one part, say where its views are with --view"
    )]
    Assembly,
    #[error("the region given for the {0} view holds no outline")]
    EmptyRegion(&'static str),
}

impl SheetError {
    /// The likeliest reason why no outline was found.
    pub(super) fn of_empty(document: &Document) -> Self {
        if let Some(unread) = document.unread.iter().find(|unread| unread.anywhere && document.bodies == 0) {
            return Self::Unread(unread.what.clone(), unread.remedy);
        }
        match document {
            Document { unplaced_blocks: count @ 1.., .. } => Self::UnplacedBlocks(*count),
            Document { bodies: count @ 1.., .. } => Self::ThreeDimensional(*count),
            Document { attachments: 1.., .. } => Self::OnlyAttachments,
            _ if document.entities.is_empty() => Self::Blank,
            _ => Self::NoOutline,
        }
    }
}
