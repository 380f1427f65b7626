/// How far apart things may be and still count as one. Derived from a sheet and passed down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// Points, lines and arcs this close are the same.
    pub same: f64,
    /// How far a curve drawn by eye or by a spline may stray from the edge that it stands for.
    pub loose: f64,
}

impl Tolerance {
    /// For a cleanly drawn part whose bounding box has this diagonal.
    pub fn for_size(diagonal: f64) -> Self {
        Self { same: 1e-5 * diagonal, loose: 5e-4 * diagonal }
    }
}
