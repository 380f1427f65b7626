//! What it costs where the material on lines of sight does not give what the view shows.

use super::passages::Hit;
use super::probes::{Between, Fill, Probe, Probes, Sight};
use super::surface_table::{FaceId, SurfaceTable};

/// A hidden line over a visible edge costs this much of one over no edge.
const HIDDEN_FAULT: f64 = 0.4;
/// Material left unhatched costs this much of hatching without material, since ribs are drawn so.
const UNHATCHED: f64 = 0.4;

/// What the viewer sees along a line of sight.
fn first(sight: &Sight, hits: &[Hit], same: f64) -> Hit {
    let face = match hits.iter().rposition(|hit| hit.height <= sight.ceiling + 2.0 * same) {
        None => FaceId::VOID,
        Some(i) if i % 2 == 1 => return hits[i],
        Some(_) if sight.fill == Fill::Hatched => FaceId::HATCHED,
        Some(_) => FaceId::UNHATCHED,
    };
    Hit { height: sight.ceiling, face }
}

pub fn fill_cost(sight: &Sight, hits: &[Hit], same: f64) -> f64 {
    // A face in the plane itself is hatched by some and not by others.
    let is_flush = || hits.iter().any(|hit| (hit.height - sight.ceiling).abs() <= 2.0 * same);
    match first(sight, hits, same).face {
        seen if sight.fill == Fill::Outside => f64::from(seen != FaceId::VOID) * sight.fill_weight,
        seen if matches!(sight.fill, Fill::Inside { .. }) => f64::from(seen == FaceId::VOID) * sight.fill_weight,
        FaceId::HATCHED => 0.0,
        FaceId::UNHATCHED if !is_flush() => UNHATCHED * sight.fill_weight,
        _ if sight.fill == Fill::Hatched && !is_flush() => sight.fill_weight,
        _ => 0.0,
    }
}

pub fn probe_cost(probe: &Probe, probes: &Probes, hits: [&[Hit]; 2], surfaces: &mut SurfaceTable, same: f64) -> f64 {
    // Spelt out, since `map` is not inlined here and this is the carving's innermost step.
    let sights = [&probes.sights[probe.sights[0].index()], &probes.sights[probe.sights[1].index()]];
    let seen = [first(sights[0], hits[0], same), first(sights[1], hits[1], same)];
    let (left, right) = (seen[0].face, seen[1].face);
    let points = || [0, 1].map(|i| probes.frames[sights[i].view].lift(sights[i].point, seen[i].height));
    let mut pairs = hits[0].iter().zip(hits[1]).map(|(a, b)| (a.face, b.face));
    let as_many = hits[0].len() == hits[1].len();
    let share = match probe.between {
        Between::Visible => f64::from(left == right),
        Between::Hidden if as_many && pairs.all(|(a, b)| a == b) => 1.0,
        Between::Hidden => HIDDEN_FAULT * f64::from(!surfaces.run_on_between(left, right, points)),
        _ if !surfaces.run_on_between(left, right, points) => 1.0,
        Between::NothingVisible => 0.0,
        Between::Nothing { hidden } => hidden * f64::from(!as_many || !pairs.all(|(a, b)| surfaces.run_on(a, b))),
    };
    share * probe.weight
}
