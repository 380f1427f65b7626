//! Projector lines left between the views in the outline's own pen.

use super::{Linework, Mark, Role};
use crate::geom::{Set, intervals};
use crate::sheet::plane;

/// Sets aside the lines that cross an otherwise empty band of the sheet, if the figures on either
/// side are whole without them.
pub fn set_aside(linework: &mut Linework) {
    const MOST_BANDS: usize = 12;
    let (edges, index) = (linework.select(Mark::is_edge), linework.index(Mark::is_edge));
    let curve = |i: usize| &linework.marks[i].curve;
    let is_mitre = |i: usize| {
        let size = curve(i).bounds().size();
        plane::is_line(curve(i)) && (size.x - size.y).abs() <= linework.touch() && size.x > 0.1 * linework.span
    };
    let mut projectors = Vec::new();
    for axis in 0..2 {
        let (along, others): (Vec<usize>, Vec<usize>) =
            edges.iter().partition(|&&i| plane::axis_of(curve(i), linework.touch()) == Some(axis));
        let stretch = |i: usize| [curve(i).bounds().min[axis], curve(i).bounds().max[axis]];
        let taken =
            intervals::union(others.iter().filter(|&&i| !is_mitre(i)).map(|&i| stretch(i)).collect(), linework.touch());
        let mut bands: Vec<[f64; 2]> = taken.windows(2).map(|pair| [pair[0][1], pair[1][0]]).collect();
        bands.sort_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        for [from, to] in bands.into_iter().take(MOST_BANDS) {
            let middle = (from + to) / 2.0;
            let crossing: Set<usize> =
                along.iter().copied().filter(|&i| stretch(i)[0] < middle && middle < stretch(i)[1]).collect();
            let depends = |i: usize, end| {
                let near: Vec<usize> = linework.near(&index, end, linework.touch()).filter(|&j| j != i).collect();
                !near.is_empty() && near.iter().all(|j| crossing.contains(j))
            };
            let needed = others.iter().any(|&i| !is_mitre(i) && plane::loose_ends(curve(i)).any(|end| depends(i, end)));
            if crossing.len() >= 2 && !needed && crossing.iter().all(|&i| linework.marks[i].role == Role::Visible) {
                projectors.extend(crossing);
            }
        }
    }
    linework.assign(projectors, Role::Annotation);
}
