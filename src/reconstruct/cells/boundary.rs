//! The exact boundary of what the chosen cuts leave of the stock.

use super::carving::Cut;
use crate::effort::{Effort, UNITS_PER_SECOND};
use crate::features::Survey;
use crate::geom::{BoundedSurface, Box3, Point3, Tolerance, Volume};
use crate::reconstruct::assemble::assemble;
use crate::reconstruct::candidates::{Candidates, Material};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::shells;
use crate::reconstruct::surfaces::distinct;
use crate::solid::Solid;

/// The tolerances that are tried, as multiples of the drawing's. Surfaces that nearly meet are told
/// apart by a finer one, or taken as one by a coarser.
/// With each goes whether short edges are dropped.
const TOLERANCES: [(f64, bool); 4] = [(1.0, true), (1.0, false), (0.1, false), (5.0, true)];
/// A cut is to blame for a defect within this many tolerances of one of its surfaces.
const BLAME: f64 = 20.0;
/// A shell that spans less of the stock is a crumb. Of a part that has fallen in two, one piece spans more.
const LEAST_GIRTH: f64 = 0.4;
/// When the effort has run out, each further try gets this much, with fewer cuts than the last.
const LAST_TRIES: u64 = UNITS_PER_SECOND / 10;

/// Where a boundary does not close, if that is known.
struct Leak(Option<Point3>);

/// A valid solid, and the cuts that had to be taken out of `cuts` for it. A cut that fails costs only itself.
pub fn with_what_fits(cuts: &mut Vec<Cut>, survey: &Survey, effort: &Effort) -> Option<(Solid, Vec<Cut>)> {
    let (mut left_out, tolerance) = (Vec::new(), survey.drawing.tolerance);
    loop {
        let is_last = effort.is_exhausted();
        let (allowance, mut first_leak) = (effort.at_least(LAST_TRIES), None);
        for (factor, drops_stubs) in
            TOLERANCES.into_iter().take(if left_out.is_empty() && !is_last { TOLERANCES.len() } else { 1 })
        {
            match boundary(
                cuts,
                survey,
                Tolerance { same: tolerance.same * factor, ..tolerance },
                drops_stubs,
                &allowance,
            ) {
                Ok(solid) => return Some((solid, left_out)),
                Err(Leak(place)) => first_leak = first_leak.or(place),
            }
        }
        let culprit = first_leak.and_then(|place| cuts.iter().rposition(|cut| is_at(cut, place, survey)));
        log::debug!("the boundary leaks at {first_leak:.4?}; cut {culprit:?} of {} is left out", cuts.len());
        match culprit {
            _ if cuts.is_empty() => return None,
            Some(i) if !is_last => left_out.push(cuts.remove(i)),
            _ => left_out.extend(cuts.split_off(if is_last { cuts.len() / 2 } else { cuts.len() * 3 / 4 })),
        }
    }
}

fn is_at(cut: &Cut, place: Point3, survey: &Survey) -> bool {
    let (reach, mut walls) = (BLAME * survey.same, Vec::new());
    cut.volume.walls(survey.stock.grown(reach), survey.same, &mut walls);
    walls.iter().any(|wall| wall.domain.grown(reach).contains(place) && wall.surface.distance(place).abs() <= reach)
}

fn boundary(
    cuts: &[Cut],
    survey: &Survey,
    tolerance: Tolerance,
    drops_stubs: bool,
    effort: &Effort,
) -> Result<Solid, Leak> {
    let (stock, same) = (survey.stock, tolerance.same);
    let evidence = Evidence::of_any_edge(survey.drawing, stock, tolerance, effort);
    let mut walls: Vec<BoundedSurface> = Vec::new();
    for volume in [&Volume::block(stock)].into_iter().chain(cuts.iter().map(|cut| &cut.volume)) {
        volume.walls(evidence.bounds, survey.same, &mut walls);
    }
    walls.retain(|wall| !wall.domain.is_empty() && wall.domain.size().max() > 12.0 * same);
    walls.iter_mut().for_each(|wall| wall.domain = wall.domain.grown(4.0 * same).intersection(evidence.bounds));
    let rooms: Vec<Box3> = cuts.iter().map(|cut| cut.bounds.grown(same)).collect();
    let is_material = |p: Point3| {
        stock.contains(p) && !cuts.iter().zip(&rooms).any(|(cut, room)| room.contains(p) && cut.volume.contains(p))
    };
    let candidates = Candidates::bounding(
        distinct(walls, &evidence),
        &evidence,
        &Material { contains: &is_material, same, drops_stubs },
    )
    .ok_or(Leak(None))?;
    let all: Vec<usize> = (0..candidates.faces.len()).collect();
    let girth = |shell: &Vec<usize>| {
        shell.iter().fold(Box3::EMPTY, |all, &face| all.union(candidates.faces[face].bounds)).size().norm()
    };
    // Pieces that fall off and hollows that no view shows are no part of the plainest solid.
    let shell = shells::connected(&candidates, &all, true)
        .into_iter()
        .max_by(|a, b| girth(a).total_cmp(&girth(b)))
        .filter(|shell| girth(shell) >= LEAST_GIRTH * survey.size)
        .ok_or(Leak(None))?;
    let uses = shells::uses_among(&candidates, &shell);
    let length = |edge: usize| candidates.edge(edge).span.bounds().size().norm();
    let open = uses.iter().filter(|(_, faces)| faces.len() != 2).map(|(&edge, _)| edge);
    if let Some(edge) = open.min_by(|&a, &b| length(a).total_cmp(&length(b))) {
        log::debug!(
            "{} faces at an edge of {:.4} on {:.4?}",
            uses[&edge].len(),
            length(edge),
            Vec::from_iter(candidates.edge(edge).surfaces.iter().map(|&i| candidates.surfaces[i]))
        );
        return Err(Leak(Some(candidates.edge(edge).span.point(0.5))));
    }
    let solid = assemble(&candidates, &shell).ok_or(Leak(None))?;
    effort.spend(20 * solid.faces.len());
    solid
        .check_strictly(tolerance)
        .inspect_err(|defect| log::debug!("{defect}"))
        .map_err(|defect| Leak(defect.place()))?;
    Ok(solid)
}
