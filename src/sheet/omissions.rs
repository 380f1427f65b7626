//! The texts and the hatching that a reviewer decided to leave out.

use super::plane;
use crate::geom::{Point2, Vec2, prelude::*};
use crate::read::{Dimension, Document, Hatch, Text};
use crate::settings::Settings;

/// Takes them out of the document, and gives the points at which there is nothing to take.
pub fn omit(document: &mut Document, settings: &Settings) -> Vec<Point2> {
    let (mut texts, mut hatches, mut lost) = (Vec::new(), Vec::new(), Vec::new());
    for point in settings.ignored_texts.iter().copied().map(Point2::from) {
        let covering = document.texts.iter().filter(|text| covers(text, point));
        match covering.min_by(|a, b| a.at.distance(point).total_cmp(&b.at.distance(point))) {
            Some(text) => texts.push(text.clone()),
            None => lost.push(point),
        }
    }
    for point in settings.ignored_hatching.iter().copied().map(Point2::from) {
        let is_hatched = document.hatches.iter().any(|hatch| fills(hatch, point));
        if is_hatched { &mut hatches } else { &mut lost }.push(point);
    }
    for text in texts.iter().filter(|text| text.annotation) {
        if let Some(own) = dimension_of(text, &document.dimensions) {
            document.dimensions.remove(own);
        }
    }
    document.texts.retain(|text| !texts.contains(text));
    document.hatches.retain(|hatch| !hatches.iter().any(|&point| fills(hatch, point)));
    lost
}

/// A text's width is only estimated, so it is given a letter's height to spare.
fn covers(text: &Text, point: Point2) -> bool {
    let (offset, along) = (point - text.at, Vec2::from_angle(text.angle));
    offset.dot(&along).abs() <= text.width() / 2.0 + text.height && along.perp(&offset).abs() <= text.height
}

fn fills(hatch: &Hatch, point: Point2) -> bool {
    hatch.loops.iter().filter(|ring| plane::encloses(ring, point)).count() % 2 == 1
}

/// The nearest of the native dimensions that show this figure.
fn dimension_of(figure: &Text, dimensions: &[Dimension]) -> Option<usize> {
    let shows = |i: &usize| dimensions[*i].shown.as_ref().is_some_and(|shown| shown.contains(figure.text.trim()));
    let gap = |i: &usize| Point2::mean(dimensions[*i].measure.points()).distance(figure.at);
    (0..dimensions.len()).filter(shows).min_by(|a, b| gap(a).total_cmp(&gap(b)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Box2;
    use crate::read::{DimensionKind, Measure};

    #[test]
    fn a_figure_takes_its_dimension_with_it_and_a_hatch_goes_whole() {
        let figure = |x: f64| Text { annotation: true, ..Text::new("20", Point2::new(x + 10.0, 8.0), 3.0) };
        let dimension = |x: f64| Dimension {
            kind: DimensionKind::Linear,
            measure: Measure::Length { ends: [Point2::new(x, 0.0), Point2::new(x + 20.0, 0.0)], along: Vec2::X },
            factor: 1.0,
            typed: None,
            diametral: false,
            shown: Some("20".to_owned()),
            handle: x as u64,
        };
        let square = |x: f64| plane::corners(Box2::around([Point2::new(x, -9.0), Point2::new(x + 8.0, -1.0)]));
        let hatch = |x: f64| Hatch { loops: vec![square(x), square(x + 10.0)], solid: false, pen: 0 };
        let places = [0.0, 30.0];
        let (texts, dimensions, hatches) =
            (places.map(figure).into(), places.map(dimension).into(), places.map(hatch).into());
        let mut document = Document { texts, dimensions, hatches, ..Document::default() };
        let settings =
            Settings::from_toml("ignored-texts = [[41, 9], [70, 9]]\nignored-hatching = [[32, -5]]").unwrap();
        assert_eq!(omit(&mut document, &settings), [Point2::new(70.0, 9.0)]);
        assert_eq!(
            (document.texts, document.dimensions.len(), document.dimensions[0].handle),
            (vec![figure(0.0)], 1, 0)
        );
        assert_eq!(Vec::from_iter(document.hatches.iter().map(|hatch| hatch.loops[0].clone())), [square(0.0)]);
    }
}
