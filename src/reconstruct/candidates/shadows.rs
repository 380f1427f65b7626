use super::wire_frame::WireFrame;
use crate::geom::{ASKEW, Curve2, Frame, Point2, Vec3, parallel};
use crate::solid::Coedge;
use std::cell::OnceCell;

/// The candidate edges as each camera sees them, worked out when first asked for. The cameras are
/// the drawing's views, in order, and then the principal directions that it lacks.
pub struct Shadows {
    cameras: Vec<(Frame, Vec<OnceCell<Option<Curve2>>>)>,
    same: f64,
}

impl Shadows {
    pub fn frames(views: impl Iterator<Item = Frame>) -> Vec<Frame> {
        let mut frames: Vec<Frame> = views.collect();
        for frame in [Frame::FRONT, Frame::TOP, Frame::RIGHT] {
            if !frames.iter().any(|known| parallel(known.toward, frame.toward)) {
                frames.push(frame);
            }
        }
        frames
    }

    pub fn new(frames: &[Frame], edge_count: usize, same: f64) -> Self {
        Self { cameras: frames.iter().map(|&frame| (frame, vec![OnceCell::new(); edge_count])).collect(), same }
    }

    pub fn frame(&self, camera: usize) -> &Frame {
        &self.cameras[camera].0
    }

    /// The camera that looks most squarely at a face with this normal.
    pub fn facing(&self, normal: Vec3) -> usize {
        let squareness = |camera: usize| self.frame(camera).toward.dot(&normal).abs();
        (0..self.cameras.len()).max_by(|&a, &b| squareness(a).total_cmp(&squareness(b))).unwrap_or(0)
    }

    pub fn of(&self, wire_frame: &WireFrame, camera: usize, edge: usize) -> Option<&Curve2> {
        let (frame, shadows) = &self.cameras[camera];
        shadows[edge].get_or_init(|| wire_frame.edges[edge].span.shadow(frame, self.same)).as_ref()
    }

    /// Calls `found` with each distance along [`ASKEW`] from `p` at which the loop is crossed.
    pub fn crossings(
        &self,
        wire_frame: &WireFrame,
        camera: usize,
        ring: &[Coedge],
        p: Point2,
        found: &mut impl FnMut(f64),
    ) {
        for shadow in ring.iter().filter_map(|coedge| self.of(wire_frame, camera, coedge.edge)) {
            shadow.line_crossings(p, ASKEW, found);
        }
    }

    pub fn encloses(&self, wire_frame: &WireFrame, camera: usize, ring: &[Coedge], p: Point2) -> bool {
        let mut inside = false;
        self.crossings(wire_frame, camera, ring, p, &mut |t| inside ^= t > 0.0);
        inside
    }
}
