//! OpenCascade writes the loops of some tori backwards, and mends them when it reads. So do we.

use crate::geom::{Map, Surface};
use crate::solid::Face;

/// Reverses the loops of the faces that disagree with the rest of their shell.
pub fn mend(shell: &mut [Face]) {
    let borders: Vec<_> = shell.iter().map(Face::border).collect();
    let mut uses: Map<usize, Vec<(usize, bool)>> = Map::default();
    for (face, border) in borders.iter().enumerate() {
        border.iter().for_each(|coedge| uses.entry(coedge.edge).or_default().push((face, coedge.forward)));
    }
    let mut agrees: Vec<Option<bool>> = vec![None; shell.len()];
    let mut pending = Vec::from_iter((!shell.is_empty()).then_some((0, true)));
    while let Some((face, agreeing)) = pending.pop() {
        if agrees[face].is_some() {
            continue;
        }
        agrees[face] = Some(agreeing);
        for coedge in &borders[face] {
            if let [a, b] = uses[&coedge.edge][..] {
                pending.push((if a.0 == face { b.0 } else { a.0 }, agreeing == (a.1 != b.1)));
            }
        }
    }
    let votes = |side: bool| {
        let voters = shell.iter().zip(&agrees).filter(|(face, _)| !matches!(face.surface, Surface::Torus { .. }));
        voters.filter(|(_, agrees)| **agrees == Some(side)).count()
    };
    let wrong = Some(votes(true) < votes(false));
    shell.iter_mut().zip(agrees).filter(|(_, agrees)| *agrees == wrong).for_each(|(face, _)| face.reverse_loops());
}
