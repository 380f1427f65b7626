//! Entities to views: line roles, annotation set aside, layout, units and scale.

mod drawing;

pub use drawing::{Cut, Drawing, Form, Projection, Section, Stroke, Style, View};
