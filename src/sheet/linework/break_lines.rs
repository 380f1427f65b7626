//! Views that are broken off (ISO 128-3): a freehand line closes the outline where the rest is left out.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2};
use crate::sheet::plane;

/// Finds the break lines, and sets them aside. Returns the box round each.
pub fn find(linework: &mut Linework) -> Vec<Box2> {
    let is_freehand = |mark: &Mark| {
        (mark.role == Role::Visible || mark.doubtful)
            && matches!(&mark.curve, Curve2::Free(points) if plane::is_wavy(points))
    };
    let lines = linework.select(is_freehand);
    let groups = if lines.is_empty() { Vec::new() } else { linework.groups() };
    let mut found = Vec::new();
    for line in lines {
        let bounds = linework.marks[line].curve.bounds();
        let Some((view, marks)) = groups.iter().find(|(view, _)| view.grown(linework.touch()).overlaps(&bounds)) else {
            continue;
        };
        let marks: Vec<usize> = marks.iter().copied().filter(|&i| i != line).collect();
        if !linework.is_hatched(*view) && breaks_off(linework, line, &marks) {
            linework.set_aside([line]);
            found.push(bounds);
        }
    }
    found
}

/// Whether a wavy line runs right across the end of a view, and cuts its lines short.
fn breaks_off(linework: &Linework, line: usize, marks: &[usize]) -> bool {
    let (own, touch) = (&linework.marks[line], linework.touch());
    let (band, view) = (own.curve.bounds().grown(touch), linework.bounds(marks));
    let across = band.size().imin();
    let at_the_end = view.min[across] >= band.min[across] || view.max[across] <= band.max[across];
    let stumps = marks.iter().map(|&i| &linework.marks[i]).filter(|mark| mark.role == Role::Visible).flat_map(|mark| {
        let resting = plane::loose_ends(&mark.curve).filter(|&end| own.curve.distance(end) <= touch);
        resting.map(|_| matches!(mark.curve, Curve2::Arc { sweep, .. } if sweep > std::f64::consts::FRAC_PI_2))
    });
    let (stumps, round) = stumps.fold((0, 0), |(all, round), is_round| (all + 1, round + usize::from(is_round)));
    // In the outline's own pen it may be an edge, unless it cuts several circles open.
    at_the_end && band.size().max() > view.size()[1 - across] / 2.0 && (own.doubtful && stumps >= 2 || round >= 4)
}
