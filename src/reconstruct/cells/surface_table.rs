//! One number for each distinct surface that a cut may leave.

use crate::features::{FreeCurve, Survey};
use crate::geom::{BoundedSurface, Box3, Map, Point3, Surface, Sweep, Vec3};

/// Surfaces whose normals are within this sine of each other at a point, six degrees, may touch beside it.
const NEARLY_TANGENT: f64 = 0.1;

/// A surface, and which side of it a line of sight meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FaceId(u32);

impl FaceId {
    /// What a line of sight meets if it meets nothing, or the cutting plane with hatching and without.
    pub const VOID: Self = Self(u32::MAX);
    pub const HATCHED: Self = Self(u32::MAX - 1);
    pub const UNHATCHED: Self = Self(u32::MAX - 2);

    pub fn is_surface(self) -> bool {
        self.0 < Self::UNHATCHED.0
    }

    pub fn surface(self) -> usize {
        (self.0 / 2) as usize
    }

    pub fn other_side(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Contact {
    None,
    /// They are tangent somewhere.
    Touching,
    /// They follow one smooth outline, though arcs of it may lie between them.
    Continued,
}

pub struct SurfaceTable {
    surfaces: Vec<BoundedSurface>,
    by_distance: Map<i64, Vec<usize>>,
    contacts: Map<(usize, usize), Contact>,
    free_curves: Vec<FreeCurve>,
    /// The free curve that a surface follows, if any, and how.
    followed: Map<usize, Option<(usize, Sweep)>>,
    stock: Box3,
    /// A point from which few surfaces are equally far.
    pivot: Point3,
    same: f64,
}

impl SurfaceTable {
    pub fn new(survey: &Survey) -> Self {
        let (stock, same, free_curves) = (survey.stock, survey.same, survey.free_curves().cloned().collect());
        let (surfaces, by_distance, contacts, followed) = Default::default();
        let pivot = stock.center() + stock.size().component_mul(&Vec3::new(0.13, 0.29, 0.41));
        Self { surfaces, by_distance, contacts, free_curves, followed, stock, pivot, same }
    }

    pub fn count(&self) -> usize {
        self.surfaces.len()
    }

    pub fn face_of(&mut self, wall: &BoundedSurface) -> FaceId {
        let bucket = (wall.surface.distance(self.pivot).abs() / (50.0 * self.same)) as i64;
        let near = (-1..=1).filter_map(|step| self.by_distance.get(&bucket.saturating_add(step))).flatten();
        let known = near.copied().find(|&i| self.surfaces[i].holds(wall, self.same));
        let position = known.unwrap_or_else(|| {
            self.by_distance.entry(bucket).or_default().push(self.surfaces.len());
            self.surfaces.push(*wall);
            self.surfaces.len() - 1
        });
        FaceId(2 * position as u32)
    }

    /// That of the plane at this height along a direction.
    pub fn level(&mut self, normal: Vec3, offset: f64) -> FaceId {
        let plane = BoundedSurface { surface: Surface::Plane { normal, offset }, domain: self.stock };
        if offset.is_finite() { self.face_of(&plane) } else { FaceId::VOID }
    }

    /// How much of a surface it counts for. All those that one free curve is revolved into count for one.
    pub fn share(&mut self, surface: usize) -> f64 {
        let followed = if self.free_curves.is_empty() { None } else { self.followed_by(surface) };
        let revolved = followed.filter(|(_, sweep)| matches!(sweep, Sweep::About { .. }));
        revolved.map_or(1.0, |(curve, _)| 1.0 / self.free_curves[curve].arcs.len() as f64)
    }

    /// Whether the two may be neighbours with no line between them.
    pub fn run_on(&mut self, a: FaceId, b: FaceId) -> bool {
        if a == b || !a.is_surface() || !b.is_surface() {
            return a == b || (a != FaceId::VOID && b != FaceId::VOID && a.is_surface() == b.is_surface());
        }
        self.contact(a, b) != Contact::None
    }

    /// Whether they do so between two points, of which one lies on each.
    pub fn run_on_between(&mut self, a: FaceId, b: FaceId, points: impl FnOnce() -> [Point3; 2]) -> bool {
        if a == b || !a.is_surface() || !b.is_surface() || self.contact(a, b) != Contact::Touching {
            return self.run_on(a, b);
        }
        // The one turns from the other in opposite senses on the two sides of where they touch.
        let [first, second] = [a, b].map(|face| &self.surfaces[face.surface()].surface);
        let [here, there] = points().map(|p| first.normal(p).cross(&second.normal(p)));
        here.dot(&there) <= 0.0 || here.norm().min(there.norm()) <= NEARLY_TANGENT
    }

    fn contact(&mut self, a: FaceId, b: FaceId) -> Contact {
        let (i, j) = (a.surface().min(b.surface()), a.surface().max(b.surface()));
        let [first, second] = [i, j].map(|k| self.surfaces[k].surface);
        let are_flat = first.is_plane() && second.is_plane();
        if i == j || (are_flat && self.free_curves.is_empty()) {
            return Contact::None;
        }
        if let Some(&known) = self.contacts.get(&(i, j)) {
            return known;
        }
        let contact = if self.are_continued(i, j) {
            Contact::Continued
        } else if !are_flat && first.touches(&second, self.stock, 2.0 * self.same) {
            Contact::Touching
        } else {
            Contact::None
        };
        *self.contacts.entry((i, j)).or_insert(contact)
    }

    fn are_continued(&mut self, i: usize, j: usize) -> bool {
        let (followed, reach) = ([i, j].map(|k| self.followed_by(k)), 4.0 * self.same);
        let runs_into = |(curve, sweep): (usize, Sweep), other: usize| {
            self.free_curves[curve].runs_into(&self.surfaces[other].surface, sweep, reach)
        };
        match followed {
            [Some((a, _)), Some((b, _))] => a == b || self.free_curves[a].joins(&self.free_curves[b], reach),
            [Some(own), None] => runs_into(own, j),
            [None, Some(own)] => runs_into(own, i),
            [None, None] => false,
        }
    }

    fn followed_by(&mut self, surface: usize) -> Option<(usize, Sweep)> {
        let (own, mut curves) = (&self.surfaces[surface].surface, self.free_curves.iter().enumerate());
        let find = || curves.find_map(|(i, curve)| Some((i, curve.sweep_of(own, self.same)?)));
        *self.followed.entry(surface).or_insert_with(find)
    }
}
