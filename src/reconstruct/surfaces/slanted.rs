use super::Sheath;
use crate::reconstruct::evidence::Evidence;

pub fn cylinders(_evidence: &Evidence) -> Vec<Sheath> {
    Vec::new()
}
