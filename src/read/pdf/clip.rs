//! The clipping paths in force.

use super::trace::Trace;
use crate::geom::{Box2, Curve2, Point2};
use crate::read::region::{Region, Side};
use std::rc::Rc;

/// In millimetres. A line on the boundary is half hidden, but is still seen.
const MARGIN: f64 = 0.05;

/// Only what lies on the given side of all its regions is drawn.
#[derive(Clone, Default)]
pub struct Clip(Option<Rc<(Region, Side, Clip)>>);

impl Clip {
    /// The clip within a further path, by the even-odd rule. One that holds the whole page changes nothing.
    pub fn within(&self, outline: &[Trace], page: Box2) -> Self {
        let rings: Vec<Vec<Point2>> = outline.iter().map(Trace::points).collect();
        let bounds = Box2::around(rings.iter().flatten().copied());
        let (is_box, room) = (as_box(outline).is_some(), bounds.grown(MARGIN));
        if is_box && room.contains(page.min) && room.contains(page.max) {
            return self.clone();
        }
        // The way from the first ring to each other and back encloses nothing.
        let joined = rings.iter().flat_map(|ring| ring.iter().copied().chain([ring[0], rings[0][0]]));
        let region = if is_box { Region::new(room.outline()) } else { Region::new(joined) };
        self.and(region, Side::Inside)
    }

    /// The clip without a box.
    pub fn outside(&self, cover: Box2) -> Self {
        self.and(Region::new(cover.grown(-MARGIN).outline()), Side::Outside)
    }

    fn and(&self, region: Option<Region>, side: Side) -> Self {
        region.map_or(self.clone(), |region| Self(Some(Rc::new((region, side, self.clone())))))
    }

    fn regions(&self) -> impl Iterator<Item = (&Region, Side)> {
        let chain = std::iter::successors(self.0.as_deref(), |(.., outer)| outer.0.as_deref());
        chain.map(|(region, side, _)| (region, *side))
    }

    pub fn shows(&self, p: Point2) -> bool {
        self.regions().all(|(region, side)| region.has(side, p))
    }

    pub fn parts(&self, curve: Curve2) -> Vec<Curve2> {
        self.regions().fold(vec![curve], |parts, (region, side)| {
            let left = parts.into_iter().flat_map(|part| region.parts(side, part));
            // What a line that ends on a cover's edge leaves in the margin is no line.
            left.filter(|part| side == Side::Inside || part.length() > 2.0 * MARGIN).collect()
        })
    }

    pub fn crop(&self, bounds: Box2) -> Box2 {
        let inner = self.regions().filter(|(_, side)| *side == Side::Inside);
        inner.fold(bounds, |left, (region, _)| left.intersection(region.bounds))
    }
}

/// The box that a path is, if it is one level rectangle.
pub fn as_box(outline: &[Trace]) -> Option<Box2> {
    let [ring] = outline else { return None };
    let (points, bounds) = (ring.points(), Box2::around(ring.points()));
    let is_near = |a: &Point2, b: &Point2| (a - b).amax() < MARGIN;
    let corners = bounds.outline();
    let is_box = points.iter().all(|p| corners.iter().any(|corner| is_near(corner, p)))
        && corners.iter().all(|corner| points.iter().any(|p| is_near(corner, p)));
    is_box.then_some(bounds)
}
