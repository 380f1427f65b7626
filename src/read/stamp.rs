//! The comment at the head of a DXF file that was made from a plot, by which it is read as that plot again.

use super::document::Paper;
use crate::geom::{Box2, Point2};

const START: &str = "999\nPlot (pages, width, height and step in mm): ";

impl Paper {
    pub fn stamp(&self) -> String {
        format!("{START}{} {} {} {}\n", self.pages, self.bounds.max.x, self.bounds.max.y, self.grain)
    }

    pub(super) fn stamped_on(dxf: &[u8]) -> Option<Self> {
        let line = dxf.strip_prefix(START.as_bytes())?.split(|byte| *byte == b'\n').next()?;
        let numbers = str::from_utf8(line).ok()?.split_whitespace().map(|number| number.parse().ok());
        let [pages, width, height, grain] = numbers.collect::<Option<Vec<f64>>>()?[..] else { return None };
        let bounds = Box2::around([Point2::origin(), Point2::new(width, height)]);
        (grain > 0.0 && grain < 1.0).then_some(Self { bounds, grain, pages: pages as usize })
    }
}
