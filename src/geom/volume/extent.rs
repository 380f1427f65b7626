//! How much of its surface a wall of a volume covers. A box cannot tell where a fillet runs into the next.

use super::{Volume, in_profile};
use crate::geom::{Curve2, Frame, Point3, Side, Vec3};

#[derive(Clone, Debug)]
pub enum Extent {
    Whole,
    /// What a view shows as this curve.
    Swept {
        frame: Frame,
        curve: Curve2,
    },
    /// What this curve of a profile makes in turning.
    Turned {
        origin: Point3,
        axis: Vec3,
        curve: Curve2,
    },
    /// What a view shows within `width` of a side, and up to `overruns` past its start and its end.
    Abreast {
        frame: Frame,
        side: Side,
        width: f64,
        overruns: [f64; 2],
    },
}

impl Extent {
    /// For a point of the wall's surface.
    pub fn covers(&self, p: Point3, margin: f64) -> bool {
        match self {
            Self::Whole => true,
            Self::Swept { frame, curve } => curve.distance(frame.project(p)) <= margin,
            Self::Turned { origin, axis, curve } => curve.distance(in_profile(p, *origin, *axis)) <= margin,
            Self::Abreast { frame, side, width, overruns } => {
                let p = frame.project(p);
                let is_by_end = |(t, outward, overrun): (f64, f64, f64)| {
                    let (offset, way) = (p - side.point(t), side.direction(t) * outward);
                    (-margin..=overrun + margin).contains(&offset.dot(&way))
                        && (-margin - overrun..=width + overrun + margin).contains(&side.direction(t).perp(&offset))
                };
                let foot = side.curve.nearest(p).0;
                (foot > 0.0 && foot < 1.0)
                    || [(0.0, -1.0, overruns[0]), (1.0, 1.0, overruns[1])].into_iter().any(is_by_end)
            }
        }
    }
}

impl Volume {
    /// Appends that of each of its [`walls`](Self::walls), in their order.
    pub fn extents(&self, extents: &mut Vec<Extent>) {
        match self {
            &Self::Prism { frame, ref area } => {
                extents.extend(area.sides().map(|side| Extent::Swept { frame, curve: side.curve.clone() }));
            }
            Self::Slab { .. } => extents.extend([Extent::Whole, Extent::Whole]),
            &Self::Turned { origin, axis, ref profile } => {
                extents.extend(profile.sides().map(|side| Extent::Turned { origin, axis, curve: side.curve.clone() }));
            }
            Self::Bevel(bevel) => extents.extend(bevel.extents.iter().cloned()),
            Self::Outside(inner) => inner.extents(extents),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.extents(extents)),
        }
    }
}
