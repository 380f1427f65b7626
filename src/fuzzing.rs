//! What `scripts/fuzz` feeds with bytes. Each function says whether they were accepted, and none may panic or hang.

use crate::geom::{Curve2, Point2, Vec2};
use crate::read::{self, Dimension, DimensionKind, Document, Entity, Leader, Measure, Pen, Source, Text};
use crate::settings::Settings;
use crate::{project, sheet};

/// Each line of the text goes on the sheet of a plate: on a dimension, on a leader to its hole, and then as notes.
pub fn words(bytes: &[u8]) -> bool {
    let (text, mut document) = (String::from_utf8_lossy(bytes), plate());
    let mut lines = text.lines().map(|line| read::plain(line, ""));
    let measure = Measure::Length { ends: [Point2::origin(), Point2::new(80.0, 0.0)], along: Vec2::x() };
    let (kind, typed) = (DimensionKind::Linear, lines.next());
    let shown = typed.clone();
    document.dimensions.push(Dimension { kind, measure, factor: 1.0, typed, diametral: false, shown, handle: 0 });
    let path = vec![Point2::new(73.0, 80.0), Point2::new(99.0, 100.0)];
    document.leaders.push(Leader { path, paragraph: None, handle: 0 });
    for (line, row) in lines.zip(0..8) {
        let mut text = Text::new(&line, Point2::new(100.0, 100.0 - 4.0 * f64::from(row * row)), 2.5);
        text.at.x += text.width() / 2.0;
        document.texts.push(text);
    }
    sheet::analyse(&document, &Settings::default()).readings.is_ok()
}

fn plate() -> Document {
    let rectangle = |low: f64, high: f64| {
        let corners = [[0.0, low], [80.0, low], [80.0, high], [0.0, high]].map(Point2::from);
        (0..4).map(move |i| Curve2::Line(corners[i], corners[(i + 1) % 4]))
    };
    let curves =
        rectangle(0.0, 12.0).chain(rectangle(40.0, 90.0)).chain([Curve2::circle(Point2::new(70.0, 80.0), 3.0)]);
    let entity = |curve| Entity { curve, pen: 0, source: Source::default(), block: None, annotation: false };
    Document { entities: curves.map(entity).collect(), pens: vec![Pen::default()], unit_code: 4, ..Document::default() }
}

/// A DXF, DWG or PDF file.
pub fn drawing(bytes: &[u8]) -> bool {
    read::read(bytes).is_ok()
}

/// The drawing operators of a PDF's page, which is then read as a sheet. Changes to a whole file seldom get that far.
pub fn plot(bytes: &[u8]) -> bool {
    let document = read::read(&read::page_of(&String::from_utf8_lossy(bytes), "Helvetica"));
    document.is_ok_and(|document| sheet::analyse(&document, &Settings::default()).readings.is_ok())
}

/// A STEP file.
pub fn model(bytes: &[u8]) -> bool {
    project::import_step(bytes).is_ok()
}

/// A settings file.
pub fn settings(bytes: &[u8]) -> bool {
    Settings::from_toml(&String::from_utf8_lossy(bytes)).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_target_takes_its_own_kind_of_input() {
        assert!(words(include_bytes!("../scripts/fuzz/words.txt")));
        assert!(drawing(include_bytes!("../fixtures/puzzles/cube.dxf")));
        assert!(plot(include_bytes!("../scripts/fuzz/plot.txt")));
        assert!(model(include_bytes!("../fixtures/models/button.step")));
        assert!(settings(b"scale = \"1:2\""));
    }
}
