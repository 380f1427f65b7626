//! Cuts tracks where others cross them, and sends one ray from the nearest wire of each piece.

use super::shadows::{Shadow, accuracy};
use super::tracks::Track;
use super::{Camera, Line};
use crate::geom::intervals::Interval;
use crate::geom::{Box2, Curve2, Index2, Point2, Point3, Tolerance};
use crate::sheet::Style;
use crate::solid::Skin;
use std::f64::consts::TAU;

/// Where in a piece it is judged: off the middle, which symmetry would put on other lines.
const SAMPLE: f64 = 0.4713;
/// Heights that differ by no more than this many tolerances are level.
const LEVEL: f64 = 4.0;

/// A stretch of a track along which nothing changes.
struct Piece {
    range: Interval,
    point: Point2,
    cut: Option<usize>,
    /// The nearest point over it of a wire that must be drawn, and of one that may.
    nearest: [Option<Point3>; 2],
    approximate: bool,
}

pub fn lines(skin: &Skin, camera: &Camera, shadows: &[Shadow], tracks: &[Track], tolerance: Tolerance) -> Vec<Line> {
    let screen = Screen::new(skin, camera);
    let index = Index2::new(tracks.iter().map(|track| track.curve.bounds()));
    let borders: Vec<Curve2> = camera.cuts.iter().filter_map(|cut| cut.border()).collect();
    let slack = |curve: &Curve2| if let Curve2::Free(_) = curve { 2.0 * accuracy(tolerance) } else { tolerance.same };
    let mut lines = Vec::new();
    for (i, track) in tracks.iter().enumerate() {
        let near = index.overlapping(track.curve.bounds().grown(3.0 * accuracy(tolerance))).filter(|&j| j != i);
        let others = near.map(|j| &tracks[j].curve).chain(&borders);
        let breaks = others.flat_map(|other| track.curve.crossings(other, slack(other).max(slack(&track.curve))));
        let mut pieces = pieces(track, breaks.collect(), camera, tolerance.same);
        find_nearest(&mut pieces, track, shadows, camera, tolerance.same);
        let styles: Vec<[Option<Style>; 2]> = pieces.iter().map(|piece| screen.styles(piece)).collect();
        for optional in [false, true] {
            let styled = pieces.iter().zip(&styles).map(|(piece, styles)| (piece, styles[usize::from(optional)]));
            lines.extend(joined(&track.curve, &styled.collect::<Vec<_>>(), optional));
        }
    }
    lines
}

fn pieces(track: &Track, mut breaks: Vec<f64>, camera: &Camera, same: f64) -> Vec<Piece> {
    let shortest = 2.0 * same / track.curve.length();
    breaks.extend(track.sightings.iter().flat_map(|(range, _)| *range));
    breaks.retain(|t| (shortest..1.0 - shortest).contains(t));
    breaks.extend([0.0, 1.0]);
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|next, last| *next - *last < shortest && *next < 1.0);
    let piece = |w: &[f64]| {
        let point = track.curve.point(w[0] + (w[1] - w[0]) * SAMPLE);
        Piece { range: [w[0], w[1]], point, cut: camera.cut_at(point), nearest: [None; 2], approximate: false }
    };
    breaks.windows(2).map(piece).collect()
}

fn find_nearest(pieces: &mut [Piece], track: &Track, shadows: &[Shadow], camera: &Camera, same: f64) {
    let (frame, mut sightings) = (&camera.frame, track.sightings.clone());
    sightings.sort_by(|a, b| shadows[b.1].top.total_cmp(&shadows[a.1].top));
    let sample = |piece: &Piece| piece.range[0] + (piece.range[1] - piece.range[0]) * SAMPLE;
    for ([from, to], shadow) in sightings.into_iter().map(|(range, i)| (range, &shadows[i])) {
        let first = pieces.partition_point(|piece| sample(piece) < from);
        for piece in pieces[first..].iter_mut().take_while(|piece| sample(piece) <= to) {
            let known = &mut piece.nearest[usize::from(shadow.wire.optional)];
            let best = known.map_or(f64::MIN, |p| frame.height(p));
            piece.approximate |= shadow.is_approximate();
            if shadow.top <= best + same || shadow.wire.cut.is_some_and(|cut| Some(cut) != piece.cut) {
                continue;
            }
            let point = shadow.lift(piece.point, frame);
            let ceiling = piece.cut.map_or(f64::MAX, |cut| camera.cuts[cut].height + same);
            if (best..=ceiling).contains(&frame.height(point)) {
                *known = Some(point);
            }
        }
    }
}

/// One line for each run of pieces that have the same style.
fn joined(curve: &Curve2, pieces: &[(&Piece, Option<Style>)], optional: bool) -> Vec<Line> {
    let mut runs: Vec<(Interval, Option<Style>, bool)> = (pieces.chunk_by(|a, b| a.1 == b.1))
        .map(|run| ([run[0].0.range[0], run[run.len() - 1].0.range[1]], run[0].1, run.iter().all(|p| p.0.approximate)))
        .collect();
    let closed = matches!(curve, Curve2::Arc { sweep, .. } if *sweep > TAU - 1e-6);
    if let [first, .., last] = &mut runs[..]
        && closed
        && first.1 == last.1
    {
        last.0[1] += first.0[1];
        runs.remove(0);
    }
    let line = |([from, to], style, approximate): (Interval, Option<Style>, bool)| {
        Some(Line { curve: curve.part(from, to), style: style?, optional, approximate })
    };
    runs.into_iter().filter_map(line).collect()
}

/// The faces that can hide something from a camera.
struct Screen<'a> {
    skin: &'a Skin<'a>,
    camera: &'a Camera,
    index: Index2,
}

impl<'a> Screen<'a> {
    fn new(skin: &'a Skin<'a>, camera: &'a Camera) -> Self {
        let boxes = skin.patches.iter().zip(&skin.boxes).map(|(patch, bounds)| {
            let edge_on = patch.face.surface.is_extruded_along(camera.frame.toward);
            if edge_on { Box2::EMPTY } else { Box2::around(bounds.corners().map(|p| camera.frame.project(p))) }
        });
        Self { skin, camera, index: Index2::new(boxes) }
    }

    /// The style of the line that the piece must have, and of the one that it may have instead.
    fn styles(&self, piece: &Piece) -> [Option<Style>; 2] {
        let style = |p: Point3| Some(if self.hides(p, piece.cut) { Style::Hidden } else { Style::Visible });
        let lead = |a: Point3, b: Point3| (a - b).dot(&self.camera.frame.toward);
        match piece.nearest {
            [Some(must), Some(may)] if lead(may, must) > LEVEL * self.skin.same => [Some(Style::Hidden), style(may)],
            [Some(must), _] => [style(must), None],
            [None, may] => [None, may.and_then(style)],
        }
    }

    fn hides(&self, p: Point3, cut: Option<usize>) -> bool {
        let (frame, level) = (&self.camera.frame, LEVEL * self.skin.same);
        let room = cut.map_or(f64::MAX, |cut| self.camera.cuts[cut].height - frame.height(p) - level);
        let blocks = |face: usize| {
            let patch = &self.skin.patches[face];
            patch.face.surface.hits(p, frame.toward).into_iter().filter(|t| (level..room).contains(t)).any(|t| {
                let hit = p + frame.toward * t;
                // A ray from a silhouette meets its own face again, but never leaves the tangent plane.
                let clear_of_wire = || t * patch.face.normal(hit).dot(&frame.toward).abs() > level;
                self.skin.boxes[face].contains(hit) && clear_of_wire() && patch.covers(hit)
            })
        };
        let behind_cut_face = || cut.is_some() && self.skin.contains(p + frame.toward * room);
        room > 0.0 && (self.index.overlapping(Box2::around([frame.project(p)])).any(blocks) || behind_cut_face())
    }
}
