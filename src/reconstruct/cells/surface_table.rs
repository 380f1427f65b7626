//! One number for each distinct surface that a cut may leave.

use crate::geom::{BoundedSurface, Box3, Map, Point3, Surface, Vec3};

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

pub struct SurfaceTable {
    surfaces: Vec<BoundedSurface>,
    by_distance: Map<i64, Vec<usize>>,
    touching: Map<(usize, usize), bool>,
    stock: Box3,
    /// A point from which few surfaces are equally far.
    pivot: Point3,
    same: f64,
}

impl SurfaceTable {
    pub fn new(stock: Box3, same: f64) -> Self {
        let pivot = stock.center() + stock.size().component_mul(&Vec3::new(0.13, 0.29, 0.41));
        Self { surfaces: Vec::new(), by_distance: Map::default(), touching: Map::default(), stock, pivot, same }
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

    /// Whether the two may be neighbours with no line between them.
    pub fn run_on(&mut self, a: FaceId, b: FaceId) -> bool {
        if a == b || !a.is_surface() || !b.is_surface() {
            return a == b || (a != FaceId::VOID && b != FaceId::VOID && a.is_surface() == b.is_surface());
        }
        let (i, j) = (a.surface().min(b.surface()), a.surface().max(b.surface()));
        let [first, second] = [i, j].map(|k| &self.surfaces[k].surface);
        i != j
            && !(first.is_plane() && second.is_plane())
            && *self.touching.entry((i, j)).or_insert_with(|| first.touches(second, self.stock, 2.0 * self.same))
    }
}
