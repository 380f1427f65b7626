//! A name for a solid's shape that outlasts a rerun.

use super::{Face, Solid};
use crate::geom::{Box3, Point3, prelude::*};
use siphasher::sip::SipHasher13;

/// Lengths count to the micrometre: below what is machined, and far above what rounding changes.
const STEP: f64 = 1e-3;
/// The volume only has to tell a face from the rest of its surface, so a thousandth of it will do.
const VOLUME_STEP: f64 = 1e-3;
/// The steps fall at this share of the way between round figures, where no drawn length lies.
const OFFSET: f64 = 0.381_966;
/// A surface is known by its distances from these points, however it is stored. They are in no plane of symmetry.
const PROBES: [Point3; 4] = [
    Point3::new(-113.7, 71.3, 29.9),
    Point3::new(191.3, -57.1, 83.3),
    Point3::new(43.7, 167.9, -101.3),
    Point3::new(-19.1, -131.9, -179.3),
];

impl Solid {
    /// Sixteen hexadecimal digits. They depend on where each face lies, and not on the order of faces, on seams,
    /// or on how curves are approximated. Stored choices and sign-offs hold them, so they must never change.
    pub fn fingerprint(&self) -> String {
        let mut faces = Vec::from_iter(self.faces.iter().map(|face| self.marks_of(face)));
        faces.sort_unstable();
        let numbers = faces.into_iter().flatten().chain([steps(self.volume().ln(), VOLUME_STEP)]);
        format!("{:016x}", SipHasher13::new().hash(&Vec::from_iter(numbers.flat_map(i64::to_le_bytes))))
    }

    fn marks_of(&self, face: &Face) -> Vec<i64> {
        let side = if face.outward { 1.0 } else { -1.0 };
        let spans = face.border().into_iter().map(|coedge| self.edges[coedge.edge].span());
        let Box3 { min, max } =
            spans.filter(|span| !span.is_traced()).fold(Box3::EMPTY, |all, span| all.union(span.bounds()));
        let distances = PROBES.map(|probe| side * face.surface.distance(probe));
        distances.into_iter().chain(min.to_array()).chain(max.to_array()).map(|length| steps(length, STEP)).collect()
    }
}

fn steps(value: f64, step: f64) -> i64 {
    (value / step + OFFSET).floor() as i64
}
