//! Curves, surfaces, intersections and tolerance. Knows nothing of drawings.

mod area;
mod biarcs;
mod bounds;
mod clip;
mod clusters;
mod crossing;
mod curve;
mod curve2;
mod frame;
mod hash;
mod index;
mod interpolation;
pub mod intervals;
mod meeting;
mod nurbs;
mod overlap;
mod profile;
mod ray;
mod regions;
mod senses;
mod side;
mod silhouette;
mod span;
mod spline;
mod spline_fit;
mod surface;
mod swept;
mod tolerance;
mod trace;
mod union_find;
mod vector;
mod volume;

pub use area::{ASKEW, Area};
pub use bounds::{Box2, Box3};
pub use clusters::{clusters, sorted};
pub use curve::Curve;
pub use curve2::Curve2;
pub use frame::Frame;
pub use hash::{Map, Set};
pub use index::{Index2, Index3};
pub use meeting::{PARALLEL, TANGENT, parallel, perpendicular, principal};
pub use nurbs::Nurbs;
pub use profile::Profile;
pub use regions::Regions;
pub use senses::Senses;
pub use side::Side;
pub use span::Span;
pub use spline::{Knot, Spline};
pub use surface::{Surface, basis};
pub use swept::{Sweep, Swept};
pub use tolerance::Tolerance;
pub use union_find::UnionFind;
pub use vector::{Affine2, Affine3, Mat3, Point2, Point3, Rotation3, Vec2, Vec3};
pub use volume::{Bevel, BevelShape, BevelSide, BoundedSurface, Extent, Ray, Volume, drum};

/// The operations on points, vectors and placements that nalgebra lacks.
pub mod prelude {
    pub use super::vector::{
        Coordinates, Direction, PlanePlacement, PlanePoint, PlaneVector, Position, SpacePlacement, SpaceVector,
    };
}
