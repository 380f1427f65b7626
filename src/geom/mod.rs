//! Curves, surfaces, intersections and tolerance. Knows nothing of drawings.

mod bounds;
mod clip;
mod clusters;
mod crossing;
mod curve;
mod curve2;
mod frame;
mod hash;
mod index;
pub mod intervals;
mod meeting;
mod profile;
mod ray;
mod silhouette;
mod span;
mod spline;
mod surface;
mod tolerance;
mod trace;
mod union_find;

pub use bounds::{Box2, Box3};
pub use clusters::clusters;
pub use curve::Curve;
pub use curve2::Curve2;
pub use frame::Frame;
pub use glam::{DAffine2 as Affine2, DVec2 as Vec2, DVec3 as Vec3};
pub use hash::{Map, Set};
pub use index::{Index2, Index3};
pub use meeting::{PARALLEL, parallel, perpendicular};
pub use profile::Profile;
pub use span::Span;
pub use spline::{Knot, Spline};
pub use surface::Surface;
pub use tolerance::Tolerance;
pub use union_find::UnionFind;
