//! Seeded properties: a fixture that is restyled as another office would draw it gives the same solid.

use super::fixture;
use crate::geom::{Curve2, Point2, Vec2};
use crate::goal::Goal;
use crate::read::{self, Document, Entity, Measure};
use crate::search::search;
use crate::settings::Settings;
use crate::sheet;
use fastrand::Rng;

const SHEETS: [&str; 12] = [
    "auxiliary-view.dxf",
    "bracket.dxf",
    "broken-out-section.dxf",
    "detail-view.dxf",
    "half-section.dxf",
    "half-view.dxf",
    "laser-plate.dxf",
    "offset-section.dxf",
    "rib-section.dxf",
    "roller.dxf",
    "six-views.dxf",
    "thread.dxf",
];

/// Volume, area and size must stay within `share` of those of the part that the fixture was drawn from.
#[track_caller]
fn assert_same_solid(share: f64, restyle: impl Fn(&mut Document, &mut Rng)) {
    let miss = |(name, seed): (&str, u64)| {
        let (bytes, expected) = fixture(name);
        let mut document = read::read(&bytes).unwrap();
        restyle(&mut document, &mut Rng::with_seed(seed));
        let Ok(readings) = sheet::analyse(&document, &Settings::default()).readings else {
            return Some(format!("{name}: no views"));
        };
        let outcome = search(&readings, &Goal::default());
        let is_same = outcome.solutions.first().is_some_and(|first| expected.fits(&first.solid, share));
        (!is_same).then(|| format!("{name}: {}", outcome.message))
    };
    let misses = Vec::from_iter(SHEETS.into_iter().zip(0..).filter_map(miss));
    assert!(misses.is_empty(), "{misses:#?}");
}

fn move_points(document: &mut Document, mut moved: impl FnMut(Point2) -> Point2) {
    for entity in &mut document.entities {
        match &mut entity.curve {
            Curve2::Line(a, b) => (*a, *b) = (moved(*a), moved(*b)),
            Curve2::Arc { center, .. } => *center = moved(*center),
            Curve2::Free(points) => points.iter_mut().for_each(|p| *p = moved(*p)),
        }
    }
}

/// Puts in the place of each entity the curves that `pieces` gives for it, if any.
fn explode(document: &mut Document, mut pieces: impl FnMut(&Entity) -> Option<Vec<Curve2>>) {
    for entity in std::mem::take(&mut document.entities) {
        let curves = pieces(&entity).unwrap_or_else(|| vec![entity.curve.clone()]);
        document.entities.extend(curves.into_iter().map(|curve| Entity { curve, ..entity.clone() }));
    }
}

/// All that is drawn grows by `factor`, and the dimensions still show the same figures.
fn enlarge(document: &mut Document, factor: f64) {
    let Document { entities, pens, texts, dimensions, angles, leaders, hatches, fills, .. } = document;
    entities.iter_mut().for_each(|entity| entity.curve = sheet::plane::moved(&entity.curve, Vec2::zeros(), factor));
    pens.iter_mut().flat_map(|pen| &mut pen.pattern).for_each(|dash| *dash *= factor);
    texts.iter_mut().for_each(|text| (text.at, text.height) = (text.at * factor, text.height * factor));
    for dimension in dimensions {
        dimension.factor /= factor;
        match &mut dimension.measure {
            Measure::Length { ends: [a, b], .. }
            | Measure::Diameter { ends: [a, b] }
            | Measure::Radius { center: a, rim: b } => (*a, *b) = (*a * factor, *b * factor),
        }
    }
    let of_angles = angles.iter_mut().flat_map(|angle| angle.sides.iter_mut().flatten().chain([&mut angle.on_arc]));
    let rings = hatches.iter_mut().flat_map(|hatch| &mut hatch.loops).chain(fills);
    let paths = leaders.iter_mut().map(|leader| &mut leader.path).chain(rings);
    paths.flatten().chain(of_angles).for_each(|p| *p *= factor);
}

fn merge_layers(document: &mut Document) {
    document.pens.iter_mut().for_each(|pen| (pen.layer, pen.linetype) = ("0".to_owned(), "LT".to_owned()));
}

fn explode_annotation(document: &mut Document) {
    document.entities.iter_mut().for_each(|entity| (entity.annotation, entity.block) = (false, None));
    (document.dimensions, document.angles, document.leaders) = Default::default();
}

#[test]
fn all_on_one_layer() {
    assert_same_solid(2e-4, |document, _| merge_layers(document));
}

#[test]
fn numbered_layers_without_line_weights_in_any_order() {
    assert_same_solid(2e-4, |document, rng| {
        document.pens.iter_mut().for_each(|pen| (pen.layer, pen.weight) = (rng.u8(..).to_string(), None));
        rng.shuffle(&mut document.entities);
    });
}

#[test]
fn annotation_exploded() {
    assert_same_solid(2e-4, |document, _| explode_annotation(document));
}

#[test]
fn annotation_exploded_onto_the_layer_of_the_edges() {
    assert_same_solid(2e-4, |document, _| {
        merge_layers(document);
        explode_annotation(document);
    });
}

#[test]
fn hidden_lines_drawn_dash_by_dash() {
    assert_same_solid(2e-4, |document, rng| {
        let is_dashed = Vec::from_iter(document.pens.iter().map(|pen| pen.pattern.len() == 2));
        let period = 1.5 + rng.f64();
        explode(document, |entity| {
            let count = (entity.curve.length() / period).round().max(3.0);
            let dash = |i: u32| entity.curve.part(f64::from(i) / (count - 0.3), (f64::from(i) + 0.7) / (count - 0.3));
            is_dashed[entity.pen].then(|| (0..count as u32).map(dash).collect())
        });
        for (pen, _) in document.pens.iter_mut().zip(is_dashed).filter(|(_, is_dashed)| *is_dashed) {
            (pen.layer, pen.linetype, pen.pattern) = ("0".to_owned(), String::new(), Vec::new());
        }
    });
}

#[test]
fn coordinates_rounded_to_a_hundredth() {
    assert_same_solid(3e-3, |document, _| move_points(document, |p| (p * 100.0).map(f64::round) / 100.0));
}

#[test]
fn ends_that_miss_each_other_slightly() {
    assert_same_solid(3e-3, |document, rng| {
        move_points(document, |p| p + Vec2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 0.004);
    });
}

#[test]
fn drawn_at_another_scale() {
    assert_same_solid(2e-4, |document, rng| {
        // Without dimensions, nothing would tell the scale.
        if !document.dimensions.is_empty() {
            enlarge(document, [0.2, 0.5, 2.0, 5.0][rng.usize(..4)]);
        }
    });
}

#[test]
fn stored_in_inches_with_its_figures_in_millimetres() {
    assert_same_solid(2e-4, |document, _| {
        if document.unit_code == 4 && !document.dimensions.is_empty() {
            enlarge(document, 1.0 / 25.4);
            document.unit_code = 1;
        }
    });
}

#[test]
fn traced_by_hand() {
    assert_same_solid(0.02, |document, rng| {
        move_points(document, |p| p + Vec2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 0.06);
    });
}
