//! Finds the circles that each callout means: by its leader, then by its count and its sizes.

use super::circles::{self, Circles, Ring};
use super::ellipses;
use super::grammar::{HoleCallout, Recess};
use super::leaders::Anchor;
use super::notes::Note;
use super::side_view::{self, Flanks};
use crate::geom::{Curve2, Point2, Tolerance, Vec2, prelude::*};
use crate::read::Measure;
use crate::sheet::linework::Linework;
use crate::sheet::words::figure;
use crate::sheet::{HoleDepth, View, plane};
use std::f64::consts::TAU;

/// A place in [`Binder::circles`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CirclesId(usize);

/// What a callout points at.
#[derive(Debug)]
pub enum Target {
    /// With the diameter of the ring that is touched.
    Circles(Vec<(CirclesId, f64)>),
    /// A shank, or a hole that no view faces. With what the lines say against the callout, if anything.
    Elsewhere(Option<String>),
    Nothing,
}

pub struct Binder<'a> {
    pub linework: &'a Linework<'a>,
    pub views: &'a [View],
    pub mm_per_unit: f64,
    /// Sizes and places this close are the same, in true millimetres.
    pub slack: f64,
    /// How exactly a circle gives its diameter.
    pub precision: f64,
    circles: Vec<Circles>,
}

impl std::ops::Index<CirclesId> for Binder<'_> {
    type Output = Circles;

    fn index(&self, id: CirclesId) -> &Circles {
        &self.circles[id.0]
    }
}

impl<'a> Binder<'a> {
    pub fn new(linework: &'a Linework<'a>, views: &'a [View], mm_per_unit: f64, tolerance: Tolerance) -> Self {
        let slack = tolerance.loose;
        let is_coarse = linework.document.paper.is_some() || linework.scatter.is_some();
        let precision = if is_coarse { slack } else { 2.0 * tolerance.same.max(linework.grain * mm_per_unit) };
        let of_view = |(i, view)| [circles::of_view(i, view, slack), ellipses::of_view(i, view, slack)].concat();
        let circles = views.iter().enumerate().flat_map(of_view).collect();
        Self { linework, views, mm_per_unit, slack, precision, circles }
    }

    /// Without the ellipses, which are holes only where a callout points at one.
    pub fn ids(&self) -> impl Iterator<Item = CirclesId> {
        self.with_ellipses().filter(|&id| self[id].slant.is_none())
    }

    pub fn with_ellipses(&self) -> impl Iterator<Item = CirclesId> + use<> {
        (0..self.circles.len()).map(CirclesId)
    }

    /// How far an arrow may miss what it points at.
    pub fn reach(&self) -> f64 {
        (2.0 * self.linework.touch() * self.mm_per_unit).max(self.slack)
    }

    pub fn in_view(&self, view: usize, on_sheet: Point2) -> Point2 {
        self.views[view].to_sheet.inverse_transform_point(&on_sheet)
    }

    pub fn target(&self, note: &Note, callout: &HoleCallout) -> Target {
        let mut touched = Vec::from_iter(note.anchors.iter().filter_map(|anchor| self.touched(*anchor, callout)));
        touched.dedup_by_key(|(id, _)| *id);
        let fits = |(id, _): &(CirclesId, f64)| self[*id].bore(callout, self.slack).is_some();
        if touched.iter().any(fits) {
            touched.retain(fits);
        }
        if !touched.is_empty() {
            return Target::Circles(touched);
        }
        note.anchors.iter().find_map(|anchor| self.seen_from_side(*anchor, callout)).unwrap_or(Target::Nothing)
    }

    /// The circles that an anchor touches. Those of the callout's size are preferred.
    pub fn touched(&self, anchor: Anchor, callout: &HoleCallout) -> Option<(CirclesId, f64)> {
        let misses = self.with_ellipses().filter_map(|id| {
            let fits = self[id].bore(callout, self.slack).is_some();
            if self[id].slant.is_some() && !(fits && callout.tells_shape()) {
                return None;
            }
            let (miss, diameter) = self.miss(anchor, &self[id], fits.then(|| callout.width()))?;
            Some((!fits, miss, id, diameter))
        });
        misses.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, _, id, diameter)| (id, diameter))
    }

    /// How far an anchor misses the circles, if it means them, and the ring that it is nearest to.
    /// `width` is the callout's, if they have its size.
    fn miss(&self, anchor: Anchor, circles: &Circles, width: Option<f64>) -> Option<(f64, f64)> {
        let away = |p: Point2| self.in_view(circles.view, p).distance(circles.center);
        let nearest = |diameter: f64| {
            let rings = circles.rings.iter().map(|ring| ring.diameter);
            rings.min_by(|a, b| (a - diameter).abs().total_cmp(&(b - diameter).abs())).unwrap_or(diameter)
        };
        let reach = self.reach();
        match anchor {
            Anchor::Round { center, rim } => (away(center) <= reach).then(|| (away(center), nearest(2.0 * away(rim)))),
            Anchor::Across { ends, along } => {
                let (ring, middle) = (nearest(self.length(ends, along)), anchor.point());
                let on_rim = ends.iter().all(|&end| (away(end) - ring / 2.0).abs() <= reach);
                (away(middle) <= reach && (on_rim || width.is_some())).then(|| (away(middle), ring))
            }
            Anchor::Tip(tip) => {
                let ring = nearest(2.0 * away(tip));
                let miss = (away(tip) - ring / 2.0).abs();
                (miss.min(away(tip)) <= reach || width.is_some_and(|width| away(tip) <= width / 2.0 + reach))
                    .then_some((miss, ring))
            }
            Anchor::Tag(tag, farthest) => {
                let miss = away(tag) - width.unwrap_or(circles.rings[0].diameter) / 2.0;
                (miss <= farthest * self.mm_per_unit).then_some((miss, circles.rings[0].diameter))
            }
        }
    }

    fn length(&self, ends: [Point2; 2], along: Vec2) -> f64 {
        Measure::Length { ends, along }.length() * self.mm_per_unit
    }

    fn seen_from_side(&self, anchor: Anchor, callout: &HoleCallout) -> Option<Target> {
        let width = callout.width();
        // A diameter that finds no circle is on an ellipse, or in a figure that is not one of the views.
        if let Anchor::Round { rim, .. } = anchor {
            let is_placed = |i: usize| self.views[i].bounds().grown(self.reach()).contains(self.in_view(i, rim));
            let is_oblique = (0..self.views.len()).any(is_placed) && self.is_shown_by_lines(callout);
            return is_oblique.then_some(Target::Elsewhere(None));
        }
        for (i, view) in self.views.iter().enumerate() {
            let p = self.in_view(i, anchor.point());
            let mut flanks = side_view::flanks(view, callout, self.slack);
            flanks.retain(|flanks| match anchor {
                // The arrows of an exploded dimension stand off the part, in line with the flanks.
                Anchor::Across { along, .. } => {
                    flanks.along.dot(&along).abs() < 0.01
                        && flanks.along.perp(&(p - flanks.middle)).abs() <= self.reach()
                }
                _ => flanks.are_at(p, width),
            });
            flanks.sort_by(|a, b| a.middle.distance(p).total_cmp(&b.middle.distance(p)));
            if let Some(nearest) = flanks.first() {
                return Some(match self.end_view_of(i, nearest, callout) {
                    Some(found) => Target::Circles(vec![found]),
                    None => Target::Elsewhere(self.depth_drawn_otherwise(&flanks, callout)),
                });
            }
            if side_view::is_at_ellipse(view, p, width) && self.is_shown_by_lines(callout) {
                return Some(Target::Elsewhere(None));
            }
        }
        let Anchor::Across { ends, along } = anchor else { return None };
        let drawn = self.length(ends, along);
        // A half view gives a diameter from its axis.
        let agrees = [drawn, 2.0 * drawn].iter().any(|&length| callout.admits(length, self.slack));
        let is_placed = (0..self.views.len())
            .any(|i| self.views[i].bounds().grown(self.reach()).contains(self.in_view(i, ends[0])));
        let is_on_a_line = |(i, view): (usize, &View)| {
            let mut curves = view.strokes.iter().map(|stroke| &stroke.curve);
            curves.any(|curve| ends.iter().any(|&end| curve.distance(self.in_view(i, end)) <= self.reach()))
        };
        match agrees {
            true => Some(Target::Elsewhere(None))
                .filter(|_| !callout.tells_shape() || self.views.iter().enumerate().any(is_on_a_line)),
            false => (is_placed && callout.has_size())
                .then(|| Target::Elsewhere(Some(format!("what it measures is drawn {}", figure(drawn))))),
        }
    }

    /// Whether all that the callout says is also drawn, somewhere, from the side.
    pub fn is_shown_by_lines(&self, callout: &HoleCallout) -> bool {
        !callout.tells_shape()
            || self.views.iter().any(|view| {
                let flanks = side_view::flanks(view, callout, self.slack);
                // Any two lines may be a bore's width apart, so each recess must have its own. A cone has none.
                let has_flanks = |recess: &Recess| {
                    !recess.conical
                        && recess.diameter.is_some_and(|size| flanks.iter().any(|own| size.is(own.apart, self.slack)))
                };
                flanks.iter().any(|own| callout.admits_bore(own.apart, self.slack))
                    && callout.recesses.iter().all(has_flanks)
                    && self.depth_drawn_otherwise(&flanks, callout).is_none()
            })
    }

    fn depth_drawn_otherwise(&self, flanks: &[Flanks], callout: &HoleCallout) -> Option<String> {
        let HoleDepth::Blind(depth) = callout.depth else { return None };
        let bores = Vec::from_iter(flanks.iter().filter(|flanks| callout.admits_bore(flanks.apart, self.slack)));
        let recess = callout.recesses.iter().filter_map(|recess| recess.depth).fold(0.0, f64::max);
        // A chamfer or a curved face at the mouth shortens the flanks by up to the radius.
        let fits =
            |flanks: &&Flanks| (depth - recess - callout.width() / 2.0..=depth + self.reach()).contains(&flanks.length);
        let drawn = bores.first().filter(|_| !bores.iter().any(fits))?;
        Some(format!("its hole is drawn {} deep", figure(drawn.length)))
    }

    /// The circles in another view that the flanks of a hole line up with.
    fn end_view_of(&self, side: usize, flanks: &Flanks, callout: &HoleCallout) -> Option<(CirclesId, f64)> {
        let frame = self.views[side].frame;
        let in_line = self.ids().filter_map(|id| {
            let (own, bore) = (self.views[self[id].view].frame, self[id].bore(callout, self.slack)?);
            let is_end_view = own.toward.dot(&frame.lift_vector(flanks.along)).abs() > 0.999;
            let off = flanks.along.perp(&(frame.project(own.lift(self[id].center, 0.0)) - flanks.middle)).abs();
            // From the side, nothing but the callout tells a hole from a shank.
            let is_hole = callout
                .inside
                .unwrap_or(callout.tells_shape() || callout.thread.is_some() && self.is_tapped(&self[id], callout));
            (is_end_view && off <= self.reach() && is_hole).then_some((id, bore))
        });
        in_line.min_by_key(|(_, bore)| !bore.visible).map(|(id, bore)| (id, bore.diameter))
    }

    /// Whether the circles are a bore within a thread whose major diameter is no visible edge.
    fn is_tapped(&self, circles: &Circles, callout: &HoleCallout) -> bool {
        let is_major = |ring: &Ring| (ring.diameter - callout.width()).abs() <= self.slack;
        circles.bore(callout, self.slack).is_some_and(|bore| !is_major(bore) && bore.whole)
            && !circles.rings.iter().any(|ring| is_major(ring) && ring.whole && ring.visible)
    }

    /// Whether the circles are those of a shank: the view's outline, or the crest round a thread's open arc.
    pub fn is_shank(&self, circles: &Circles, diameter: f64, callout: &HoleCallout) -> bool {
        if let Some(inside) = callout.inside {
            return !inside;
        }
        let view = &self.views[circles.view];
        let outer = circles
            .rings
            .iter()
            .filter(|ring| ring.visible && ring.whole && callout.admits_bore(ring.diameter, self.slack));
        let outer = outer.map(|ring| ring.diameter).fold(diameter, f64::max);
        let is_outline = view.bounds().size().max() <= outer + self.reach();
        let on_sheet = view.to_sheet.transform_point(&circles.center);
        let has_root_arc = || {
            self.linework.marks.iter().any(|mark| match mark.curve {
                Curve2::Arc { center, radius, sweep, .. } if !plane::is_circle(&mark.curve) => {
                    let root = 2.0 * radius * self.mm_per_unit;
                    let is_root = callout.admits_bore(root, self.slack) && root < outer - self.slack;
                    is_root && sweep > 0.6 * TAU && center.distance(on_sheet) <= self.linework.touch()
                }
                _ => false,
            })
        };
        let is_drilled = callout.depth != HoleDepth::Unstated || !callout.recesses.is_empty();
        is_outline || callout.thread.is_some() && !is_drilled && has_root_arc()
    }
}
