use super::{Point2, Vec2, prelude::*};

/// An untrimmed line or circle: what an extruded or a turned surface is made from.
#[derive(Clone, Copy, Debug)]
pub enum Profile {
    Line { normal: Vec2, offset: f64 },
    Circle { center: Point2, radius: f64 },
}

impl Profile {
    /// The common points. Profiles within `same` of touching have exactly one; equal ones have none.
    pub fn meet(&self, other: &Self, same: f64) -> Vec<Point2> {
        match (*self, *other) {
            (Self::Line { normal: m, offset: c }, Self::Line { normal: n, offset: d }) => {
                let sine = m.perp(&n);
                if sine.abs() < super::PARALLEL {
                    Vec::new()
                } else {
                    vec![Point2::from((m.quarter_turn() * d - n.quarter_turn() * c) / sine)]
                }
            }
            (Self::Line { normal, offset }, Self::Circle { center, radius })
            | (Self::Circle { center, radius }, Self::Line { normal, offset }) => {
                let reach = offset - center.coords.dot(&normal);
                chord_ends(center + normal * reach, normal.quarter_turn(), radius, reach, reach.abs() - radius, same)
            }
            (Self::Circle { center: p, radius: r }, Self::Circle { center: q, radius: s }) => {
                let apart = p.distance(q);
                if apart < same {
                    return Vec::new();
                }
                let way = (q - p) / apart;
                let gap = (apart - r - s).max((r - s).abs() - apart);
                let reach = ((apart * apart + r * r - s * s) / (2.0 * apart)).clamp(-r, r);
                let reach = if gap.abs() <= same { r.copysign(reach) } else { reach };
                chord_ends(p + way * reach, way.quarter_turn(), r, reach, gap, same)
            }
        }
    }
}

fn chord_ends(middle: Point2, along: Vec2, radius: f64, reach: f64, gap: f64, same: f64) -> Vec<Point2> {
    if gap > same {
        Vec::new()
    } else if gap >= -same {
        vec![middle]
    } else {
        let half = along * (radius * radius - reach * reach).sqrt();
        vec![middle + half, middle - half]
    }
}
