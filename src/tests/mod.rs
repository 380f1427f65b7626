//! Tests that run through several stages.

mod fixtures;
mod models;
mod plots;
mod properties;
mod puzzles;
mod random_part;
mod restyled;

use crate::geom::prelude::*;
use crate::goal::Goal;
use crate::search::search;
use crate::settings::Settings;
use crate::solid::Solid;
use crate::verify::Outcome;
use crate::{read, sheet};
use serde::Deserialize;
use std::collections::BTreeMap;

/// A row of fixtures/expected.json, which OpenCascade measured.
#[derive(Deserialize)]
struct Expected {
    status: Option<crate::verify::Status>,
    volume: f64,
    area: f64,
    size: [f64; 3],
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The content of a file in fixtures/, and what it shows.
fn fixture(name: &str) -> (Vec<u8>, Expected) {
    let mut rows: BTreeMap<String, Expected> = serde_json::from_slice(&bytes("expected.json")).unwrap();
    (bytes(name), rows.remove(name).unwrap())
}

fn convert(bytes: &[u8]) -> Outcome {
    convert_with(bytes, &Goal::default())
}

fn convert_with(bytes: &[u8], goal: &Goal) -> Outcome {
    let analysis = sheet::analyse(&read::read(bytes).unwrap(), &Settings::default());
    search(&analysis.readings.unwrap(), goal)
}

impl Expected {
    fn of(solid: &Solid) -> Self {
        Self { status: None, volume: solid.volume(), area: solid.area(), size: solid.bounds().size().to_array() }
    }

    /// Whichever way up the solid stands.
    fn fits(&self, solid: &Solid, share: f64) -> bool {
        let numbers = |&Self { volume, area, mut size, .. }: &Self| {
            size.sort_by(f64::total_cmp);
            [volume, area].into_iter().chain(size)
        };
        numbers(self).zip(numbers(&Self::of(solid))).all(|(wanted, found)| (found / wanted - 1.0).abs() <= share)
    }
}
