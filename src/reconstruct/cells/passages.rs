//! Where lines of sight enter and leave a volume.

use super::probes::SightId;
use super::surface_table::FaceId;
use std::ops::Range;

/// A cut that takes less than this share of the tolerance takes nothing: that is rounding.
const GRAZING: f64 = 1e-6;

/// Where a line of sight enters or leaves, by its height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub height: f64,
    pub face: FaceId,
}

/// A volume as some of the lines of sight pass through it: a cut, or the material that it leaves.
#[derive(Default)]
pub struct Passages {
    sights: Vec<(SightId, Range<u32>)>,
    hits: Vec<Hit>,
}

impl Passages {
    /// Sights are added in rising order, if they are to be found by [`Self::on`].
    pub fn push(&mut self, sight: SightId, hits: &[Hit]) {
        let from = self.hits.len() as u32;
        append(&mut self.hits, hits);
        self.sights.push((sight, from..self.hits.len() as u32));
    }

    /// Adds what the cut leaves of a sight's material, if that is less, and gives its position.
    #[inline]
    pub fn push_left(&mut self, sight: SightId, material: &[Hit], cut: &[Hit], least: f64) -> Option<usize> {
        let from = self.hits.len();
        subtract(material, cut, least, &mut self.hits);
        if self.hits[from..] == *material {
            self.hits.truncate(from);
            return None;
        }
        self.sights.push((sight, from as u32..self.hits.len() as u32));
        Some(self.sights.len() - 1)
    }

    pub fn at(&self, position: usize) -> &[Hit] {
        let range = &self.sights[position].1;
        &self.hits[range.start as usize..range.end as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (SightId, &[Hit])> {
        self.sights.iter().enumerate().map(|(position, (sight, _))| (*sight, self.at(position)))
    }

    /// For sights in rising order. `passed` counts those that come before the last one asked for.
    pub fn on(&self, sight: SightId, passed: &mut usize) -> &[Hit] {
        let is_before = |(own, _): &(SightId, _)| own.index() < sight.index();
        if self.sights.get(*passed).is_some_and(is_before) {
            let rest = &self.sights[*passed + 1..];
            *passed += 1 + if rest.first().is_some_and(is_before) { rest.partition_point(is_before) } else { 0 };
        }
        if self.sights.get(*passed).is_some_and(|(own, _)| *own == sight) { self.at(*passed) } else { &[] }
    }

    pub fn len(&self) -> usize {
        self.sights.len()
    }

    pub fn is_empty(&self) -> bool {
        self.sights.is_empty()
    }

    pub fn clear(&mut self) {
        self.sights.clear();
        self.hits.clear();
    }
}

/// For the few hits of one sight, this is quicker than a call that copies memory.
#[inline]
pub fn append(all: &mut Vec<Hit>, hits: &[Hit]) {
    hits.iter().for_each(|&hit| all.push(hit));
}

/// Appends what the cut leaves of the material. What is thinner than `least` is no material and no gap.
#[inline]
pub fn subtract(material: &[Hit], cut: &[Hit], least: f64, left: &mut Vec<Hit>) {
    for piece in material.chunks_exact(2) {
        let (mut from, mut to) = (piece[0], piece[1]);
        for gap in cut.chunks_exact(2) {
            let depth = gap[1].height.min(to.height) - gap[0].height.max(from.height);
            if depth > least {
                if gap[0].height > from.height + least {
                    left.extend([from, gap[0]]);
                }
                from = gap[1];
            } else if depth > GRAZING * least {
                // Where a round is tangent to a flat it takes next to nothing, and yet the flat is gone.
                if gap[0].height <= from.height + least && gap[1].face != from.face {
                    from = gap[1];
                } else if gap[1].height >= to.height - least && gap[0].face != to.face {
                    to = gap[0];
                }
            }
        }
        if to.height > from.height + least {
            left.extend([from, to]);
        }
    }
}
