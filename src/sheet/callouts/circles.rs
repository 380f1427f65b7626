//! The concentric circles of the views, each set of which may be a hole seen from its end.

use super::grammar::HoleCallout;
use crate::geom::{Curve2, Index2, Point2, UnionFind};
use crate::sheet::{Slant, Style, View, plane};
use std::f64::consts::TAU;

/// A half view shows half of a circle, and no hole shows much less.
const LEAST_SWEEP: f64 = 0.45 * TAU;
/// The arc of a thread is open by a quarter (ISO 6410).
const WHOLE_SWEEP: f64 = 0.93 * TAU;

#[derive(Clone, Debug)]
pub struct Ring {
    pub diameter: f64,
    pub visible: bool,
    pub whole: bool,
    pub handles: Vec<u64>,
}

#[derive(Clone, Debug)]
pub struct Circles {
    pub view: usize,
    pub center: Point2,
    /// Smallest first, and never empty.
    pub rings: Vec<Ring>,
    /// If it is one ellipse.
    pub slant: Option<Slant>,
}

pub fn of_view(index: usize, view: &View, slack: f64) -> Vec<Circles> {
    let arcs = Vec::from_iter(view.strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, radius, sweep, .. } => Some((center, radius, sweep, stroke)),
        _ => None,
    }));
    let centres = Index2::new(arcs.iter().map(|arc| plane::around(arc.0, slack)));
    let mut sets = UnionFind::new(arcs.len());
    for (i, arc) in arcs.iter().enumerate() {
        centres.overlapping(plane::around(arc.0, 0.0)).for_each(|j| sets.join(i, j));
    }
    let concentric = |mut members: Vec<usize>| {
        members.sort_by(|&a, &b| arcs[a].1.total_cmp(&arcs[b].1));
        let mut center = None;
        let rings =
            Vec::from_iter(members.chunk_by(|&a, &b| arcs[b].1 - arcs[a].1 <= slack / 2.0).filter_map(|ring| {
                let sweep: f64 = ring.iter().map(|&i| arcs[i].2).sum();
                let strokes = || ring.iter().map(|&i| arcs[i].3);
                (sweep >= LEAST_SWEEP).then(|| {
                    center.get_or_insert(arcs[ring[0]].0);
                    Ring {
                        diameter: 2.0 * arcs[ring[0]].1,
                        visible: strokes().any(|stroke| stroke.style == Style::Visible),
                        whole: sweep >= WHOLE_SWEEP,
                        handles: strokes().flat_map(|stroke| stroke.handles.iter().copied()).collect(),
                    }
                })
            }));
        Some(Circles { view: index, center: center?, rings, slant: None })
    };
    sets.groups(0..arcs.len()).into_iter().filter_map(concentric).collect()
}

impl Circles {
    pub fn ring(&self, diameter: f64, slack: f64) -> Option<&Ring> {
        self.rings.iter().find(|ring| (ring.diameter - diameter).abs() <= slack)
    }

    /// The ring that is the callout's bore, if one has its size. That of a thread is the nearest to its drill.
    pub fn bore(&self, callout: &HoleCallout, slack: f64) -> Option<&Ring> {
        let Some(drill) = callout.bore.map(|bore| bore.mm).or(callout.thread.as_ref().map(|thread| thread.tap_drill()))
        else {
            let has_recess = self.rings.iter().any(|ring| callout.admits(ring.diameter, slack));
            return self.rings.first().filter(|_| has_recess);
        };
        let admitted = self.rings.iter().filter(|ring| callout.admits_bore(ring.diameter, slack));
        admitted.min_by(|a, b| (a.diameter - drill).abs().total_cmp(&(b.diameter - drill).abs()))
    }

    /// Whether the two have the same rings from one diameter to another.
    pub fn is_like(&self, other: &Self, [from, to]: [f64; 2], slack: f64) -> bool {
        let covers = |a: &Self, b: &Self| {
            let mut within = a.rings.iter().filter(|ring| (from - slack..=to + slack).contains(&ring.diameter));
            within.all(|ring| {
                b.ring(ring.diameter, slack).is_some_and(|own| (own.visible, own.whole) == (ring.visible, ring.whole))
            })
        };
        covers(self, other) && covers(other, self)
    }
}
