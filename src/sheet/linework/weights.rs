//! Thin lines: where the outline is drawn heavy, they are threads, tangent edges and annotation.

use super::{Linework, Role};
use crate::geom::{Index2, Map};

/// The weight that CAD systems give a line that has none, in hundredths of a millimetre.
const DEFAULT_WEIGHT: i16 = 25;

/// Sets aside, on suspicion, the thin lines of a group whose heavy lines are an outline of their own.
pub fn demote_thin(linework: &mut Linework, edges: &Index2, group: &[usize]) {
    let weight = |i: usize| linework.document.pens[linework.marks[i].pen].weight.unwrap_or(DEFAULT_WEIGHT);
    let visible: Vec<usize> = group.iter().copied().filter(|&i| linework.marks[i].role == Role::Visible).collect();
    let mut lengths: Map<i16, f64> = Map::default();
    visible.iter().for_each(|&i| *lengths.entry(weight(i)).or_default() += linework.marks[i].curve.length());
    let total: f64 = lengths.values().sum();
    let Some(heavy) = lengths.iter().filter(|(_, length)| **length > 0.3 * total).map(|(weight, _)| *weight).max()
    else {
        return;
    };
    let (thin, rest): (Vec<usize>, Vec<usize>) =
        visible.iter().partition(|&&i| f64::from(weight(i)) <= 0.6 * f64::from(heavy));
    if thin.is_empty() || rest.is_empty() {
        return;
    }
    let heavy_meets =
        |i: usize, end| linework.near(edges, end, linework.touch()).any(|j| j != i && rest.binary_search(&j).is_ok());
    let open = |&&i: &&usize| crate::sheet::plane::loose_ends(&linework.marks[i].curve).any(|end| !heavy_meets(i, end));
    if 10 * rest.iter().filter(open).count() <= rest.len() {
        for i in thin {
            (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Annotation, true);
        }
    }
}
