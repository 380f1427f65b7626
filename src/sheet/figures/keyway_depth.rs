//! The depth of a keyway in a hub is gauged from the far side of the bore (ISO 773, DIN 6885, GB/T 1095). A drafter
//! who picks the circle of the bore's chamfer instead, and draws the floor to suit, leaves no room for the key.

use super::binding::{Binder, Subject};
use super::sizing::{Sizing, Source, Standing};
use crate::finding::Severity;
use crate::geom::Point2;
use crate::sheet::keyways::{self, Rim};
use crate::sheet::words::figure;

/// The widths of parallel keys, and how deep each goes into its hub, in millimetres (ISO 773).
#[rustfmt::skip]
const DEPTHS: [(f64, f64); 20] = [
    (2.0, 1.0), (3.0, 1.4), (4.0, 1.8), (5.0, 2.3), (6.0, 2.8), (8.0, 3.3), (10.0, 3.3), (12.0, 3.3), (14.0, 3.8),
    (16.0, 4.3), (18.0, 4.4), (20.0, 4.9), (22.0, 5.4), (25.0, 5.4), (28.0, 6.4), (32.0, 7.4), (36.0, 8.4), (40.0, 9.4),
    (45.0, 10.4), (50.0, 11.4),
];
/// Half of the table's last place.
const ROUNDING: f64 = 0.05;

/// The figure as gauged from the bore, if it ends on the chamfer's circle and is the standard's for that bore.
pub fn from_the_bore(sizing: &Sizing, binder: &Binder) -> Option<Sizing> {
    let Subject::Between(ends) = sizing.subject else { return None };
    let (skeleton, view) = (binder.skeleton, binder.view);
    if matches!(sizing.standing, Standing::Reference(_)) {
        return None;
    }
    let is_standard = |bore: &&Rim| {
        let own = [bore.width, sizing.target - bore.diameter];
        DEPTHS.iter().any(|&(width, depth)| (own[0] - width).abs().max((own[1] - depth).abs()) <= ROUNDING)
    };
    let far_side = |rim: &Rim| {
        let way = view.frame.project_vector(rim.way);
        let level = Point2::from(way * (rim.crest - rim.diameter));
        skeleton.station_at(binder.own, way.iamax(), level, skeleton.tolerance.loose)
    };
    let rims = keyways::rims(view, 4.0 * skeleton.tolerance.same);
    let (mouth, picked) =
        rims.iter().find_map(|rim| Some((rim, ends.iter().position(|&end| far_side(rim) == Some(end))?)))?;
    let is_within = |bore: &&Rim| {
        let leg = (mouth.diameter - bore.diameter) / 2.0;
        bore.way == mouth.way && leg > ROUNDING && (mouth.crest - bore.crest - leg).abs() <= ROUNDING
    };
    let mut gauged = ends;
    gauged[picked] = far_side(rims.iter().filter(is_within).find(is_standard)?)?;
    let subject = Subject::Between(gauged);
    let quantity = subject.quantity(skeleton);
    let drawn = quantity.value(&skeleton.drawn);
    let measures = format!("{} from the far side of the bore", figure(drawn / sizing.source.unit));
    let is_met = (drawn - sizing.target).abs() <= ROUNDING;
    let standing = if is_met { Standing::Agrees } else { Standing::Differs(Severity::Error) };
    Some(Sizing {
        subject,
        quantity,
        drawn,
        target: sizing.target,
        standing,
        source: Source { measures, ..sizing.source.clone() },
    })
}
