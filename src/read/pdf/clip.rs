//! The clipping paths in force.

use super::trace::Trace;
use crate::geom::{Box2, Curve2, Point2};
use crate::read::region::{Region, Side};
use std::rc::Rc;

/// In millimetres. A line on the boundary is half hidden, but is still seen.
const MARGIN: f64 = 0.05;

/// Only what lies inside all its regions is drawn.
#[derive(Clone, Default)]
pub struct Clip(Option<Rc<(Region, Clip)>>);

impl Clip {
    /// The clip within a further path, by the even-odd rule. One that holds the whole page changes nothing.
    pub fn within(&self, outline: &[Trace], page: Box2) -> Self {
        let rings: Vec<Vec<Point2>> = outline.iter().map(Trace::points).collect();
        let bounds = Box2::around(rings.iter().flatten().copied());
        let is_corner = |p: &Point2| bounds.outline().iter().any(|corner| (corner - p).amax() < MARGIN);
        let is_box = matches!(&rings[..], [ring] if ring.len() > 3 && ring.iter().all(is_corner));
        let room = bounds.grown(MARGIN);
        if is_box && room.contains(page.min) && room.contains(page.max) {
            return self.clone();
        }
        // The way from the first ring to each other and back encloses nothing.
        let joined = rings.iter().flat_map(|ring| ring.iter().copied().chain([ring[0], rings[0][0]]));
        let region = if is_box { Region::new(room.outline()) } else { Region::new(joined) };
        region.map_or(self.clone(), |region| Self(Some(Rc::new((region, self.clone())))))
    }

    fn regions(&self) -> impl Iterator<Item = &Region> {
        std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref()).map(|(region, _)| region)
    }

    pub fn shows(&self, p: Point2) -> bool {
        self.regions().all(|region| region.has(Side::Inside, p))
    }

    pub fn parts(&self, curve: Curve2) -> Vec<Curve2> {
        self.regions().fold(vec![curve], |parts, region| {
            parts.into_iter().flat_map(|part| region.parts(Side::Inside, part)).collect()
        })
    }

    pub fn crop(&self, bounds: Box2) -> Box2 {
        self.regions().fold(bounds, |left, region| left.intersection(region.bounds))
    }
}
