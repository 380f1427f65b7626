//! The title blocks of GOST 2.104 and GB/T 10609.1, whose cells have fixed places and no labels.

use super::labels::{self, Field};
use crate::geom::{Box2, Point2};
use crate::read::Text;

/// Places are in millimetres from the block's lower left corner.
struct Standard {
    /// Two labels of other cells, each with its middle. They give the block's place and size.
    landmarks: [(&'static str, [f64; 2]); 2],
    /// A label that tells the standard from blocks that only resemble it.
    token: &'static str,
    /// Each field's cell: left, bottom, right and top.
    cells: [(Field, [f64; 4]); 3],
}

const STANDARDS: [Standard; 2] = [
    Standard {
        landmarks: [("дата", [60.0, 32.5]), ("масса", [158.5, 37.5])],
        token: "масштаб",
        cells: [
            (Field::Number, [65.0, 40.0, 185.0, 55.0]),
            (Field::Name, [65.0, 15.0, 135.0, 40.0]),
            (Field::Material, [65.0, 0.0, 135.0, 15.0]),
        ],
    },
    Standard {
        landmarks: [("处数", [15.0, 31.5]), ("比例", [124.0, 23.0])],
        token: "阶段标记",
        cells: [
            (Field::Number, [130.0, 0.0, 180.0, 18.0]),
            (Field::Name, [130.0, 18.0, 180.0, 38.0]),
            (Field::Material, [80.0, 28.0, 130.0, 56.0]),
        ],
    },
];

/// In millimetres, how far from its row a landmark may stand.
const ROW: f64 = 4.0;

/// The texts in the field's cell, if the sheet has a standard block.
pub fn cell<'a>(field: Field, texts: &[&'a Text]) -> Option<Vec<&'a Text>> {
    let spelt = Vec::from_iter(texts.iter().map(|text| (labels::letters(&text.text), text.at)));
    let places = |label: &'static str| spelt.iter().filter(move |(own, _)| own == label).map(|(_, at)| *at);
    STANDARDS.iter().filter(|standard| places(standard.token).next().is_some()).find_map(|standard| {
        let [(left, [x0, y0]), (right, [x1, y1])] = standard.landmarks;
        let anchor = places(right).min_by(|a, b| a.y.total_cmp(&b.y))?;
        let mut units = places(left).map(|at| ((anchor.x - at.x) / (x1 - x0), anchor.y - at.y));
        let (unit, _) = units.find(|(unit, rise)| *unit > 0.0 && (rise / unit - (y1 - y0)).abs() < ROW)?;
        let (_, [low_x, low_y, high_x, high_y]) = standard.cells.iter().find(|(own, _)| *own == field)?;
        let on_sheet = |x: f64, y: f64| anchor + (Point2::new(x, y) - Point2::new(x1, y1)) * unit;
        let cell = Box2 { min: on_sheet(*low_x, *low_y), max: on_sheet(*high_x, *high_y) };
        Some(
            texts
                .iter()
                .copied()
                .filter(|text| cell.contains(text.at) && labels::of_label(&text.text).is_none())
                .collect(),
        )
    })
}
