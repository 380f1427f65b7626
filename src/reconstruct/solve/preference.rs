//! Which of several solids that fit an engineer would expect: the simplest, with like features alike.

use super::edges::Edges;
use super::logic::{Lit, Logic};
use super::objective::Objective;
use crate::geom::intervals::Interval;
use crate::geom::principal;
use crate::geom::{Box3, Curve2, Map, Set, Surface, Vec2, Vec3, prelude::*, sorted};
use crate::reconstruct::candidates::{Region, Wire};
use crate::reconstruct::evidence::Evidence;

// What each trait of a solid costs. Only the proportions matter.
const UNLIKELY_PROJECTION: u64 = 400;
/// Drafters forget lines more often than they invent them.
const STRAY_LINE: u64 = 100;
const GUESSED_SURFACE: u64 = 60;
/// No tool leaves a knife edge or a crevice, so a fillet is likelier than a groove with the same lines.
const CUSP: u64 = 40;
/// Fillets that meet are more often blended than mitred.
const MITRE: u64 = 32;
const UNEXPLAINED_OPTIONAL_LINE: u64 = 24;
const ODD_ONE_OUT: u64 = 32;
const SLIP: u64 = 8;
const SURFACE: u64 = 8;
const ASYMMETRY: u64 = 8;
const CURVE: u64 = 2;
const FLAT_FACE: u64 = 6;
/// Two lines that fit a chamfer or a fillet are more likely sharp edges, which must be drawn.
const CURVATURE: u64 = 1;
/// Taken off for a plane at 30 degrees, since lines are seldom spaced for one by chance.
const HEXAGONAL: u64 = 4;
/// A sine this near to a half is that of 30 degrees, for a flat a few hundred tolerances wide.
const HEXAGON_PLAY: f64 = 1e-3;

/// What the drawing has to say about a solid, beyond that it fits.
pub struct Doubts<'a> {
    pub unlikely_projection: Lit,
    pub strays: &'a [Lit],
    pub slips: &'a [Lit],
    /// For each optional line, whether it is explained.
    pub optional: &'a [Lit],
    pub evidence: &'a Evidence<'a>,
}

pub fn objective(logic: &mut Logic, edges: &Edges, doubts: &Doubts) -> Objective {
    let mut objective = Objective::default();
    objective.charge(logic, doubts.unlikely_projection, UNLIKELY_PROJECTION);
    doubts.strays.iter().for_each(|&stray| objective.charge(logic, stray, STRAY_LINE));
    doubts.slips.iter().for_each(|&slip| objective.charge(logic, slip, SLIP));
    doubts.optional.iter().for_each(|&explained| objective.charge(logic, !explained, UNEXPLAINED_OPTIONAL_LINE));
    if edges.faces.iter().any(|&face| logic.known(face).is_none()) {
        charge_complexity(&mut objective, logic, edges);
        charge_blind_holes(&mut objective, logic, edges, doubts.evidence);
        charge_asymmetry(&mut objective, logic, edges, doubts.evidence);
        charge_odd_ones_out(&mut objective, logic, edges);
    }
    objective
}

fn charge_complexity(objective: &mut Objective, logic: &mut Logic, edges: &Edges) {
    let candidates = edges.candidates;
    let (mut on_surface, mut flat): (Map<usize, Vec<Lit>>, Set<Lit>) = Default::default();
    for (face, &lit) in candidates.faces.iter().zip(&edges.faces) {
        on_surface.entry(face.surface).or_default().push(lit);
        if is_disc(face, edges) {
            flat.insert(lit);
        }
    }
    // This makes a hole go through, where nothing else decides.
    flat.into_iter().for_each(|lit| objective.charge(logic, lit, FLAT_FACE));
    for (surface, lits) in on_surface {
        let (used, weight) = (logic.or(lits), if surface < candidates.first_guess { SURFACE } else { GUESSED_SURFACE });
        let weight = match candidates.surfaces[surface] {
            Surface::Plane { normal, .. } if normal.iter().any(|part| (part.abs() - 0.5).abs() < HEXAGON_PLAY) => {
                weight - HEXAGONAL
            }
            Surface::Plane { .. } => weight,
            _ => weight + CURVATURE,
        };
        objective.charge(logic, used, weight);
    }
    let mut on_carrier: Map<(usize, u64), Vec<Lit>> = Map::default();
    for edge in 0..candidates.uses.len() {
        if edges.possible(logic, edge) {
            let weight = if is_mitre(candidates.edge(edge), edges) { MITRE } else { CURVE };
            on_carrier.entry((candidates.edge(edge).carrier, weight)).or_default().push(edges.real(logic, edge));
            on_carrier.entry((candidates.edge(edge).carrier, CUSP)).or_default().push(edges.is_cusp(logic, edge));
        }
    }
    for ((_, weight), lits) in on_carrier {
        let used = logic.or(lits);
        objective.charge(logic, used, weight);
    }
}

/// Each face that closes off the inside of a circle, where no hidden lines tell. A floor may be in several pieces, or
/// part of a round face, and is then no disc.
fn charge_blind_holes(objective: &mut Objective, logic: &mut Logic, edges: &Edges, evidence: &Evidence) {
    /// Beside the centre, where seams and the tips of cones lie, in radii.
    const ASIDE: Vec2 = Vec2::new(0.137, 0.071);
    let candidates = edges.candidates;
    if evidence.views.iter().any(|indexed| indexed.complete) {
        return;
    }
    for (camera, indexed) in evidence.views.iter().enumerate() {
        let circles = Vec::from_iter(indexed.curves().filter_map(Curve2::as_circle));
        if circles.is_empty() {
            continue;
        }
        let open = (0..edges.faces.len()).filter(|&face| logic.known(edges.faces[face]).is_none());
        let cover = candidates.cover(camera, open.filter(|&face| !is_disc(&candidates.faces[face], edges)));
        let across = circles.iter().flat_map(|(center, radius)| cover.at(center + ASIDE * *radius));
        let mut lits = Vec::from_iter(across.map(|(face, _)| edges.faces[face]));
        lits.sort_unstable();
        lits.dedup();
        lits.into_iter().for_each(|lit| objective.charge(logic, lit, FLAT_FACE / 2));
    }
}

/// A curve in which two cylinders cross.
fn is_mitre(wire: &Wire, edges: &Edges) -> bool {
    let cylinders = wire.surfaces.iter().filter(|&&i| matches!(edges.candidates.surfaces[i], Surface::Cylinder { .. }));
    wire.span.is_traced() && cylinders.count() > 1
}

/// A flat face with no hole in it and nothing but arcs around it.
fn is_disc(face: &Region, edges: &Edges) -> bool {
    let round = |edge: usize| edges.candidates.edge(edge).span.curve.radius().is_some();
    edges.candidates.surfaces[face.surface].is_plane()
        && matches!(&face.loops[..], [ring] if ring.iter().all(|coedge| round(coedge.edge)))
}

/// Numbers on a grid coarse enough for equal lengths to round alike.
fn rounded<const N: usize>(numbers: [f64; N], edges: &Edges) -> [i64; N] {
    numbers.map(|number| (number / (37.3 * edges.candidates.tolerance.same) + 0.377).floor() as i64)
}

/// A face that lacks its mirror image about the part's middle, where that could be a face.
fn charge_asymmetry(objective: &mut Objective, logic: &mut Logic, edges: &Edges, evidence: &Evidence) {
    let candidates = edges.candidates;
    let middle = candidates.bounds.center();
    let key = |face: &Region, flip: Vec3| {
        let Box3 { min, max } =
            Box3::around([face.bounds.min, face.bounds.max].map(|p| (p - middle).component_mul(&flip).into()));
        let surface = &candidates.surfaces[face.surface];
        let gap = surface
            .distance(
                face.bounds.center()
                    + face.bounds.size().component_mul(&Vec3::new(0.11, 0.23, 0.37)).component_mul(&flip),
            )
            .abs();
        (rounded([min.x, min.y, min.z, max.x, max.y, max.z, gap], edges), std::mem::discriminant(surface))
    };
    let faces = || candidates.faces.iter().zip(edges.faces.iter().copied());
    let by_place: Map<_, Lit> = faces().map(|(face, lit)| (key(face, Vec3::repeat(1.0)), lit)).collect();
    for axis in Vec3::AXES.into_iter().filter(|&axis| evidence.looks_symmetrical(axis)) {
        let twins =
            faces().filter_map(|(face, lit)| Some((lit, *by_place.get(&key(face, Vec3::repeat(1.0) - 2.0 * axis))?)));
        let mut pairs: Vec<(Lit, Lit)> = twins.filter(|(a, b)| a < b).collect();
        pairs.sort_unstable();
        pairs.dedup();
        // On a part that is plainly not symmetrical, a chance likeness means nothing.
        let settled = |agree: bool| {
            pairs
                .iter()
                .filter(|&&(a, b)| {
                    logic.known(a).zip(logic.known(b)).is_some_and(|(a, b)| (a || b) && (a == b) == agree)
                })
                .count()
        };
        if settled(false) <= settled(true) {
            for (a, b) in pairs {
                let differ = logic.odd([a, b]);
                objective.charge(logic, differ, ASYMMETRY);
            }
        }
    }
}

/// One of a pattern of holes or bosses that has no wall at a height where another has.
fn charge_odd_ones_out(objective: &mut Objective, logic: &mut Logic, edges: &Edges) {
    // Holes are of one pattern only if the widest circles about them are alike.
    let place = |surface: &Surface| {
        let (origin, axis) = surface.axis();
        (rounded(origin.coords.reject_from_normalized(axis).to_array(), edges), principal(axis))
    };
    let mut widest: Map<_, f64> = Map::default();
    for surface in &edges.candidates.surfaces {
        if let Surface::Cylinder { radius, .. } = *surface {
            widest.entry(place(surface)).and_modify(|known| *known = known.max(radius)).or_insert(radius);
        }
    }
    let mut patterns: Map<_, Vec<(usize, Interval, Lit)>> = Map::default();
    for (face, &lit) in edges.candidates.faces.iter().zip(&edges.faces).filter(|(_, lit)| logic.possible(**lit)) {
        let surface = &edges.candidates.surfaces[face.surface];
        let (origin, axis) = surface.axis();
        let Some(k) = principal(axis) else { continue };
        let profile = match *surface {
            Surface::Cylinder { radius, .. } => [radius, 0.0, 0.0],
            Surface::Cone { slope, .. } => [0.0, slope * axis[k], origin[k]],
            Surface::Torus { major, minor, .. } => [major, minor, origin[k]],
            Surface::Plane { .. } | Surface::Sphere { .. } => continue,
        };
        let around = widest.get(&place(surface)).map(|&radius| rounded([radius], edges));
        let walls = patterns.entry((rounded(profile, edges), around, k, std::mem::discriminant(surface))).or_default();
        walls.push((face.surface, [face.bounds.min[k], face.bounds.max[k]], lit));
    }
    for walls in patterns.into_values() {
        let levels = sorted(walls.iter().flat_map(|wall| wall.1), edges.candidates.tolerance.loose);
        let members = || walls.chunk_by(|a, b| a.0 == b.0);
        let used: Vec<Lit> = members().map(|own| logic.or(own.iter().map(|wall| wall.2))).collect();
        let mut gaps = vec![Vec::new(); used.len()];
        for level in levels.windows(2).map(|w| w[0].midpoint(w[1])).filter(|_| used.len() > 1) {
            let reaches = |wall: &&(usize, Interval, Lit)| (wall.1[0]..wall.1[1]).contains(&level);
            let present: Vec<Lit> =
                members().map(|own| logic.or(own.iter().filter(reaches).map(|wall| wall.2))).collect();
            let any = logic.or(present.iter().copied());
            gaps.iter_mut().zip(present).for_each(|(gaps, present)| gaps.push(logic.and([any, !present])));
        }
        for (used, gaps) in used.into_iter().zip(gaps) {
            let falls_short = logic.or(gaps);
            let is_odd = logic.and([used, falls_short]);
            objective.charge(logic, is_odd, ODD_ONE_OUT);
        }
    }
}
