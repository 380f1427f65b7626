//! A file for a laser or a router says by its layers which lines are not cut through.

use super::linework::{is_for_marking, role_given};
use super::words::mentions;
use crate::finding::{Finding, Kind, Severity};
use crate::read::{Document, Pen};
use crate::settings::Settings;

#[rustfmt::skip]
const NOT_THROUGH: &[&str] = &[
    "pocket", "recess", "groove", "counters", "counterbor", "csk ", "cbore", "blind ", "emboss", "bend ", "bends ", "fold ",
    "tasche", "senkung", "biege", "карман", "гиб ", "折弯", "ポケット", "曲げ",
];

/// A warning if lines were set aside as marks on the surface.
pub fn marking(document: &Document, settings: &Settings) -> Option<Finding> {
    let so = "were taken for marks on the surface, and not cut; --layer gives them another role";
    of_layer(document, settings, is_for_marking, so)
}

/// A warning if a plate was cut through along lines that may mean less.
pub fn cut_through(document: &Document, settings: &Settings) -> Option<Finding> {
    let so = "were taken for cuts through the plate, though the name says otherwise; --layer gives them a role";
    of_layer(document, settings, |layer| mentions(layer, NOT_THROUGH), so)
}

fn of_layer(document: &Document, settings: &Settings, is_named: fn(&str) -> bool, so: &str) -> Option<Finding> {
    let is_meant = |pen: &Pen| !pen.off && role_given(pen, settings).is_none() && is_named(&pen.layer);
    let meant = Vec::from_iter(document.pens.iter().map(is_meant));
    let first = document.entities.iter().find(|entity| meant[entity.pen] && !entity.annotation)?;
    let message = format!("the lines on layer {:?} {so}", document.pens[first.pen].layer);
    Some(
        Finding::new(Kind::Assumption, Severity::Warning, message)
            .at(first.curve.ends())
            .of_entities([first.source.handle]),
    )
}
