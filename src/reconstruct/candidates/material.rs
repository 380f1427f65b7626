//! Which candidates lie on the boundary of a known piece of material.

use super::carriers::{Carrier, Claim};
use super::wire_frame::{Wire, WireFrame};
use crate::effort::Effort;
use crate::geom::{Point3, Surface, intervals, prelude::*};

/// How far beside an edge its faces are looked for, and how far to each side of a face the material is,
/// in tolerances. The first pair suits sharp corners; the second, surfaces that were merged.
const STEPS: [[f64; 2]; 2] = [[1.0, 0.1], [8.0, 1.5]];
/// Where a needless surface touches a true one, their curves stay together for a little way, and that stub
/// passes for an edge. No true edge is shorter than this many tolerances, a two-thousandth of a clean part.
const SHORTEST_EDGE: f64 = 50.0;
/// In tolerances. The pieces that were lost on random filleted plates were up to 12 long.
const OVERRUN: f64 = 30.0;

pub struct Material<'a> {
    pub contains: &'a dyn Fn(Point3) -> bool,
    /// Whether the surface at this position may bound the material at a point.
    pub is_wall_at: &'a dyn Fn(usize, Point3) -> bool,
    pub same: f64,
    /// Whether short edges are taken for stubs.
    pub drops_stubs: bool,
}

impl Material<'_> {
    /// The part of a wire frame that lies on the boundary. It is cut anew, since the false edges have left
    /// false vertices.
    pub fn outline(
        &self,
        mut all: WireFrame,
        carriers: &[Carrier],
        surfaces: &[Surface],
        effort: &Effort,
    ) -> Option<WireFrame> {
        let trim = |wire_frame: &mut WireFrame| {
            effort.spend(wire_frame.edges.len() * (4 + surfaces.len() / 16));
            wire_frame.edges.retain_mut(|wire| self.trim(wire, surfaces));
        };
        trim(&mut all);
        all.edges.sort_by_key(|wire| wire.carrier);
        let claimed = all
            .edges
            .chunk_by(|a, b| a.carrier == b.carrier)
            .map(|wires| self.claimed(wires, &carriers[wires[0].carrier]));
        let carriers: Vec<Carrier> = claimed.filter(|carrier| !carrier.claims.is_empty()).collect();
        let mut outline = WireFrame::new(&carriers, surfaces, self.same, usize::MAX, effort)?;
        trim(&mut outline);
        Some(outline)
    }

    /// The carrier, as far as these edges of it reach.
    fn claimed(&self, wires: &[Wire], Carrier { curve, .. }: &Carrier) -> Carrier {
        let step = self.same / curve.velocity(wires[0].span.range[0]).norm();
        let runs = intervals::union(wires.iter().map(|wire| wire.span.range).collect(), step);
        let is_stub = |wire: &&Wire| {
            let is_short = |[from, to]: &&[f64; 2]| to - from < SHORTEST_EDGE * step;
            self.drops_stubs
                && runs.iter().filter(is_short).any(|[from, to]| (from..to).contains(&&wire.span.parameter(0.5)))
        };
        let mut claims = Vec::new();
        for Wire { span, surfaces, is_seam, .. } in wires.iter().filter(|wire| !is_stub(wire)) {
            // Where surfaces touch, a short piece of a true edge may have been trimmed off. An excess is cut off later.
            let range = [span.range[0] - OVERRUN * step, span.range[1] + OVERRUN * step];
            for range in curve.period().map_or(vec![range], |period| intervals::wrapped(range, period)) {
                let partners = surfaces.iter().skip(usize::from(!is_seam));
                claims.extend(partners.map(|&other| Claim { range, surfaces: [surfaces[0], other] }));
            }
        }
        Carrier { curve: curve.clone(), claims }
    }

    /// Takes from an edge the surfaces that have no face of the boundary at it. False if that leaves no edge.
    fn trim(&self, wire: &mut Wire, surfaces: &[Surface]) -> bool {
        let (middle, heading) =
            (wire.span.point(0.5), wire.span.curve.velocity(wire.span.parameter(0.5)).normalize_or_zero());
        wire.surfaces.retain(|&i| {
            let aside = surfaces[i].normal(middle).cross(&heading) * self.same;
            (self.is_wall_at)(i, middle)
                && STEPS.iter().any(|[step, depth]| {
                    [1.0, -1.0].iter().any(|side| self.differs(&surfaces[i], middle + aside * *step * *side, *depth))
                })
        });
        // A fillet's seam lies on the plane that it touches, and goes on where only that plane is left.
        wire.is_seam &= wire.surfaces.iter().any(|&i| !surfaces[i].is_plane());
        wire.surfaces.len() > usize::from(!wire.is_seam)
    }

    /// Whether the material ends at this point of the surface.
    pub fn ends_at(&self, surface: &Surface, p: Point3) -> bool {
        self.differs(surface, p, STEPS[1][1])
    }

    fn differs(&self, surface: &Surface, near: Point3, depth: f64) -> bool {
        let (gap, normal) = surface.locate(near);
        let [before, behind] = [depth, -depth].map(|depth| (self.contains)(near + normal * (depth * self.same - gap)));
        before != behind
    }
}
