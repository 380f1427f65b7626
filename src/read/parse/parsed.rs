//! What a parser gives.

use acadrust::CadDocument;

/// A file's database, and a sentence for each thing that may have been lost in reading it.
pub struct Parsed {
    pub cad: CadDocument,
    pub damage: Vec<String>,
}

/// Whether losing an object of this type, which is no entity, can change what a plot shows.
pub fn bears_on_the_plot(object_type: &str) -> bool {
    matches!(object_type, "DICTIONARY" | "SPATIAL_FILTER" | "SORTENTSTABLE" | "MLINESTYLE")
}
