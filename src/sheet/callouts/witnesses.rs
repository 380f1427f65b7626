//! Callouts against the circles that they point at, as evidence of the sheet's true size.

use super::Callouts;
use super::grammar::HoleCallout;
use super::leaders::Anchor;
use crate::geom::{Curve2, prelude::*};
use crate::read::Measure;

/// A callout, and the diameters that it touches in the sheet's coordinates.
pub struct Witness<'a> {
    text: &'a str,
    drawn: Vec<f64>,
}

impl Callouts<'_> {
    pub fn witnesses(&self) -> Vec<Witness<'_>> {
        let with_size = self.of_holes.iter().filter(|note| HoleCallout::parse(&note.text, 1.0).has_size());
        let witnesses = with_size.map(|note| Witness {
            text: &note.text,
            drawn: note.anchors.iter().flat_map(|anchor| self.diameters_at(*anchor)).collect(),
        });
        witnesses.filter(|witness| !witness.drawn.is_empty()).collect()
    }

    fn diameters_at(&self, anchor: Anchor) -> Vec<f64> {
        let touched = |curve: &Curve2| match *curve {
            Curve2::Arc { radius, .. } if curve.distance(anchor.point()) <= self.linework.touch() => Some(2.0 * radius),
            _ => None,
        };
        match anchor {
            Anchor::Round { center, rim } => vec![2.0 * center.distance(rim)],
            Anchor::Across { ends, along } => vec![Measure::Length { ends, along }.length()],
            Anchor::Tip(_) => self.linework.marks.iter().filter_map(|mark| touched(&mark.curve)).collect(),
            Anchor::Tag(..) => Vec::new(),
        }
    }
}

impl Witness<'_> {
    /// A thread has its size in any unit, which a figure has not.
    pub fn is_thread(&self) -> bool {
        HoleCallout::parse(self.text, 1.0).thread.is_some()
    }

    pub fn bears_out(&self, mm_per_unit: f64, mm_per_figure: f64) -> bool {
        /// A thread's root lies 1.08 or 1.23 pitches below its crest (ISO 724), and its drill about one.
        const ROOT_IN_PITCHES: std::ops::Range<f64> = 0.85..1.35;
        /// A share of the size, for rounded coordinates.
        const SLACK: f64 = 0.005;
        let callout = HoleCallout::parse(self.text, mm_per_figure);
        self.drawn.iter().map(|drawn| drawn * mm_per_unit).any(|drawn| {
            let mut sizes = callout.recesses.iter().filter_map(|recess| recess.diameter).chain(callout.bore);
            sizes.any(|size| size.is(drawn, SLACK * drawn))
                || callout.thread.as_ref().is_some_and(|thread| {
                    let below = thread.major - drawn;
                    below.abs() <= SLACK * drawn
                        || ROOT_IN_PITCHES.contains(&(below / (thread.major - thread.tap_drill())))
                })
        })
    }
}
