//! What was found out when a cut was last weighed. Each is weighed dozens of times, and between two of these the
//! block changes in few places.

use super::probes::SightId;

/// A state of the block. They are numbered as they follow each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u32);

/// When anything that bears on each sight's costs last changed.
pub struct Revisions {
    now: Version,
    by_sight: Vec<Version>,
}

impl Revisions {
    /// Everything is newer than a memo that is still blank.
    pub fn new(sight_count: usize) -> Self {
        Self { now: Version(1), by_sight: vec![Version(1); sight_count] }
    }

    pub fn note(&mut self, sights: impl IntoIterator<Item = SightId>) {
        self.now.0 += 1;
        sights.into_iter().for_each(|sight| self.by_sight[sight.index()] = self.now);
    }

    pub fn note_everywhere(&mut self) {
        self.note((0..self.by_sight.len()).map(SightId::at));
    }

    pub fn now(&self) -> Version {
        self.now
    }

    pub fn has_since(&self, version: Version, sight: SightId) -> bool {
        self.by_sight[sight.index()] > version
    }
}

/// Of one offer at one depth.
#[derive(Clone, Default)]
pub struct Memo {
    /// What it gained at each trouble, by a sight of that, where it was not nothing.
    pub gains: Vec<(SightId, f64)>,
    pub gains_version: Version,
    /// What it spoilt on each of the first runs of its sights.
    harms: Vec<(Version, f64)>,
    /// A tool drops the sights that miss it, which makes other runs of the rest.
    sight_count: usize,
}

impl Memo {
    /// One entry for each of the first runs of so many sights.
    pub fn harms(&mut self, sight_count: usize) -> &mut Vec<(Version, f64)> {
        if std::mem::replace(&mut self.sight_count, sight_count) != sight_count {
            self.harms.clear();
        }
        &mut self.harms
    }
}
