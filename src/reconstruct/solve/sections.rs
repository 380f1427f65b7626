//! What a section view says of the cutting plane: hatching is where the material is.

use super::edges::{Drawn, Edges};
use super::logic::{Lit, Logic};
use crate::geom::{Curve2, Point2, Tolerance, Vec2, Vec3, prelude::*};
use crate::sheet::Section;

pub struct Cutaway<'a> {
    pub section: &'a Section,
    pub tolerance: Tolerance,
    /// Whether material may be cut and yet left unhatched, as a rib is.
    pub ribs: bool,
    /// Whether the edges behind the plane need no lines.
    pub is_sparse: bool,
}

/// The cut at one point of a line.
#[derive(Clone, Copy)]
pub struct CutAt {
    pub height: f64,
    /// On how many sides of the line there is hatching.
    pub hatched_sides: usize,
}

pub struct CutRules {
    pub hatching_agrees: Lit,
    /// Whether the edges in the cutting plane call for a line.
    pub drawn: Drawn,
}

impl Cutaway<'_> {
    /// The cut at a point of a line, if the view is cut there. On the border of
    /// a cut, drafters follow no one rule, and the result is an error.
    pub fn at(&self, line: &Curve2, t: f64) -> Result<Option<CutAt>, ()> {
        let (point, way) = (line.point(t), line.direction(t));
        let sides = |reach: f64| [1.0, -1.0].map(|side| point + way.quarter_turn() * side * reach);
        let cut_at = |p: Point2| self.section.cut_at(p).map(|(position, _)| position);
        let [left, right] = sides(self.tolerance.loose).map(cut_at);
        if left != right {
            return Err(());
        }
        let Some(height) = left.and_then(|i| self.section.cuts[i].height) else { return Ok(None) };
        Ok(Some(CutAt { height, hatched_sides: self.hatched_sides(line, point, way) }))
    }

    /// A hatch's boundary only approximates a curved line, so it is sought across the line.
    fn hatched_sides(&self, line: &Curve2, point: Point2, way: Vec2) -> usize {
        let (mut nearest, mut inside) = (f64::INFINITY, false);
        let mut crossings = Vec::new();
        for area in &self.section.hatched {
            let before = crossings.len();
            for (a, b) in area.iter().flat_map(|ring| sides_of(ring)) {
                let is_chord = |t: f64| {
                    t.abs() < 0.15 * a.distance(b)
                        && [a, b].iter().all(|&end| line.distance(end) <= self.tolerance.loose)
                };
                Curve2::Line(a, b).line_crossings(point, way.quarter_turn(), &mut |t| {
                    crossings.push(if is_chord(t) { 0.0 } else { t })
                });
            }
            inside |= crossings[before..].iter().filter(|&&t| t > 0.0).count() % 2 == 1;
        }
        crossings.iter().for_each(|&t| nearest = if t.abs() < nearest.abs() { t } else { nearest });
        let on_boundary = crossings.iter().filter(|&&t| (t - nearest).abs() <= 2.0 * self.tolerance.same).count();
        match on_boundary {
            _ if nearest.abs() > self.tolerance.loose / 4.0 => 2 * usize::from(inside),
            count if count % 2 == 1 => 1,
            _ => 2,
        }
    }

    /// `edges` lie in the cutting plane at the point, and `behind` says which lie beyond it.
    pub fn judge(
        &self,
        logic: &mut Logic,
        rules: &Edges,
        cut: CutAt,
        edges: &[usize],
        toward: Vec3,
        behind: &[Lit],
    ) -> CutRules {
        let (mut outlines, mut flush, mut touching) = (Vec::new(), Vec::new(), Vec::new());
        for &edge in edges {
            let (candidates, uses) = (rules.candidates, &rules.candidates.uses[edge]);
            let in_plane = |i: usize| {
                let size = candidates.faces[uses[i].face].bounds.size();
                candidates.surface_of(uses[i].face).is_plane() && size.dot(&toward.abs()) <= 4.0 * self.tolerance.same
            };
            // The plane has split every face that crossed it, so each lies to one side.
            let recedes = |i: usize| {
                let face = &candidates.faces[uses[i].face];
                !in_plane(i) && (face.bounds.center() - candidates.edge(edge).span.point(0.5)).dot(&toward) < 0.0
            };
            outlines.push(logic.odd((0..uses.len()).filter(|&i| recedes(i)).map(|i| rules.faces[uses[i].face])));
            flush.push(rules.has(logic, edge, in_plane));
            touching.push(rules.has(logic, edge, |i| recedes(i) || in_plane(i)));
        }
        let (outline, flush) = (logic.or(outlines), logic.or(flush));
        let rib_joint = match self.ribs && cut.hatched_sides == 1 {
            true => rib_joint(logic, rules, edges, behind),
            false => !logic.always,
        };
        // A face in the plane itself is hatched by some and not by others.
        let hatching_agrees = match cut.hatched_sides {
            1 => logic.or([outline, flush, rib_joint]),
            0 if self.ribs => logic.always,
            _ => logic.or([!outline, flush]),
        };
        let may = logic.or(touching.into_iter().chain([rib_joint]));
        CutRules { hatching_agrees, drawn: Drawn { must: outline, may } }
    }
}

/// Hatching stops at a rib where the wall that bears it would be: over an edge behind the cut, or in line
/// with the silhouette of a round boss.
fn rib_joint(logic: &mut Logic, rules: &Edges, on_cut: &[usize], behind: &[Lit]) -> Lit {
    let wires = &rules.candidates.wire_frame.edges;
    let is_round = |&&edge: &&usize| wires[edge].surfaces.iter().any(|&i| !rules.candidates.surfaces[i].is_plane());
    let carriers: Vec<usize> = on_cut.iter().filter(is_round).map(|&edge| wires[edge].carrier).collect();
    let in_line = (0..wires.len()).filter(|&edge| carriers.contains(&wires[edge].carrier));
    let walls: Vec<Lit> = in_line.map(|edge| rules.has(logic, edge, |_| true)).collect();
    logic.or(walls.into_iter().chain(behind.iter().copied()))
}

fn sides_of(ring: &[Point2]) -> impl Iterator<Item = (Point2, Point2)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}
