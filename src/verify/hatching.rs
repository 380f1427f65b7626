//! Hatching is where the cutting plane passes through material.

use crate::geom::{Box2, Curve2, Point2, Vec2};
use crate::project::Camera;
use crate::sheet::{Section, View};
use crate::solid::Skin;

/// A section is sampled on a grid of this many steps each way, which finds a wall of a twentieth of the view.
const STEPS: usize = 24;
/// Off the middle of each step, which symmetry would put on lines.
const SAMPLE: f64 = 0.4713;

/// Where a section's hatching and the solid disagree.
#[derive(Default)]
pub struct Hatching {
    /// Hatched, but outside the material.
    pub over_nothing: Vec<Point2>,
    /// In the material, but not hatched, as a rib or a shaft is.
    pub left_blank: Vec<Point2>,
    /// How many points were hatched or in the material.
    pub samples: usize,
}

/// Points within `margin` of a line do not count, since a hatch only follows its boundary roughly.
pub fn compare(view: &View, section: &Section, camera: &Camera, skin: &Skin, margin: f64) -> Hatching {
    let (bounds, mut found) = (view.bounds(), Hatching::default());
    let rings =
        section.hatched.iter().flatten().map(|ring| Curve2::Free(ring.iter().chain(ring.first()).copied().collect()));
    let borders: Vec<Curve2> = rings.chain(camera.cuts.iter().filter_map(|cut| cut.border())).collect();
    for p in grid(bounds) {
        let Some(height) = camera.cut_at(p).map(|cut| camera.cuts[cut].height) else { continue };
        let is_material = |side: f64| skin.contains(camera.frame.lift(p, height + side * 4.0 * skin.same));
        let (hatched, behind) = (section.is_hatched(p), is_material(-1.0));
        found.samples += usize::from(hatched || behind);
        let mut lines = view.strokes.iter().map(|stroke| &stroke.curve).chain(&borders);
        // A face in the plane itself is hatched by some and not by others.
        if hatched != behind && is_material(1.0) == behind && lines.all(|line| line.distance(p) > margin) {
            if hatched { &mut found.over_nothing } else { &mut found.left_blank }.push(p);
        }
    }
    found
}

fn grid(bounds: Box2) -> impl Iterator<Item = Point2> {
    let share = |step: usize| (step as f64 + SAMPLE) / STEPS as f64;
    (0..STEPS * STEPS)
        .map(move |i| bounds.min + bounds.size().component_mul(&Vec2::new(share(i % STEPS), share(i / STEPS))))
}
