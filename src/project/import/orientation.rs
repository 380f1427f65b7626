//! Tori, whose sense each system writes in its own way.

use crate::geom::{Map, Point2, Senses, Surface};
use crate::solid::{Face, Patch, Solid};

/// Systems differ on which way the inner sheet of a torus faces. No face covers both of its tips.
pub fn face_inner_sheets(solid: &mut Solid) {
    let same = solid.tolerance().same;
    for index in 0..solid.faces.len() {
        if matches!(solid.faces[index].surface, Surface::Torus { major, .. } if major < 0.0) {
            let patch = Patch::new(solid, &solid.faces[index], same);
            let covered = |y: &f64| patch.encloses(patch.chart.point(Point2::new(0.0, 0.999 * y)));
            solid.faces[index].outward ^= !patch.border.is_empty() && patch.chart.poles().iter().all(covered);
        }
    }
}

/// Reverses the loops of the faces that disagree with the rest of their shell, as OpenCascade writes some.
pub fn mend(shell: &mut [Face]) {
    let borders: Vec<_> = shell.iter().map(Face::border).collect();
    let mut uses: Map<usize, Vec<(usize, bool)>> = Map::default();
    for (face, border) in borders.iter().enumerate() {
        border.iter().for_each(|coedge| uses.entry(coedge.edge).or_default().push((face, coedge.forward)));
    }
    let mut senses = Senses::new(shell.len());
    for uses in uses.values() {
        if let [a, b] = uses[..] {
            senses.tie(a.0, b.0, a.1 != b.1);
        }
    }
    let agrees: Vec<Option<bool>> = (0..shell.len()).map(|face| senses.are_alike(0, face)).collect();
    let votes = |side: bool| {
        let voters = shell.iter().zip(&agrees).filter(|(face, _)| !matches!(face.surface, Surface::Torus { .. }));
        voters.filter(|(_, agrees)| **agrees == Some(side)).count()
    };
    let wrong = Some(votes(true) < votes(false));
    shell.iter_mut().zip(agrees).filter(|(_, agrees)| *agrees == wrong).for_each(|(face, _)| face.reverse_loops());
}
