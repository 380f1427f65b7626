//! Gears and splines drawn by convention (ISO 2203, GB/T 4459.2, GOST 2.402): a tip line, a chain-dotted pitch
//! line, and in a section a root line, with the tooth left unhatched. The solid is the blank at the tip diameter.

use super::linework::{Faces, Linework};
use super::words::{self, figure};
use super::{Cut, Projection, Stroke, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve2, Point2, Tolerance, Vec2, prelude::*};
use crate::read::Text;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

#[rustfmt::skip]
const GEAR_WORDS: &[&str] = &[
    " modul", " teeth ", "diametral pitch", "pressure angle", "helix angle", "zähnezahl", "eingriffswinkel", "модуль",
    "зубьев", "zębów", "模数", "齿数", "压力角", "螺旋角", "齿形角", "モジュール", "歯数",
];
/// The addendum is one module, and a gear has ten teeth or more.
const DEEPEST_ADDENDUM: f64 = 0.2;
/// The dedendum over the addendum: 1.25 on a standard tooth, and less or more with a profile shift.
const DEDENDUM: Range<f64> = 0.6..2.2;
const STANDARD_DEDENDUM: f64 = 1.25;
/// In addenda: how far the lines of two views, or of a sample tooth, may differ.
const PLAY: f64 = 0.15;
/// In letter heights: the length of a row of the data table.
const ROW_LENGTH: f64 = 30.0;

/// A ring of teeth, as a view from the side shows it.
#[derive(Clone)]
struct Teeth {
    view: usize,
    /// The view's axis that the gear's axis runs along, and a point of the latter.
    along: usize,
    centre: Point2,
    /// The stretch of that axis that the tips take.
    face: [f64; 2],
    tip: f64,
    pitch: f64,
    /// If a section shows it.
    root: Option<f64>,
}

impl Teeth {
    fn addendum(&self) -> f64 {
        (self.tip - self.pitch).abs()
    }

    fn root(&self) -> f64 {
        self.root.unwrap_or(self.pitch - STANDARD_DEDENDUM * (self.tip - self.pitch))
    }

    fn radius(&self, p: Point2) -> f64 {
        (p - self.centre)[1 - self.along].abs()
    }

    fn is_at(&self, radius: f64, wanted: f64) -> bool {
        (radius - wanted).abs() <= PLAY * self.addendum()
    }

    /// The point in the middle of the face, at a signed distance from the axis.
    fn point(&self, offset: f64) -> Point2 {
        let mut p = self.centre + Vec2::AXES[1 - self.along] * offset;
        p[self.along] = self.face[0].midpoint(self.face[1]);
        p
    }
}

/// Takes the teeth off the views, and names each gear.
pub fn blank(linework: &Linework, views: &mut [View], tolerance: Tolerance, projection: Projection) -> Vec<Finding> {
    let table = data_table(linework);
    let mut found: Vec<Teeth> = (0..views.len()).flat_map(|view| in_side_view(views, view, tolerance)).collect();
    found.retain(|teeth| is_conventional(views, teeth, !table.is_empty(), tolerance));
    let mut findings = Vec::new();
    for teeth in &found {
        let side = &views[teeth.view];
        let (frame, name) = (side.frame, side.name(projection));
        let data = if table.is_empty() { String::new() } else { format!("; its data: {}", table.join("; ")) };
        let message = format!(
            "the teeth in the {name} view were left uncut, at the tip diameter {}{data}",
            figure(2.0 * teeth.tip)
        );
        let place = [teeth.tip, -teeth.tip].map(|offset| side.to_sheet.transform_point(&teeth.point(offset)));
        findings.push(Finding::new(Kind::Gear, Severity::Warning, message).in_view(name).at(place));
        clear_side_view(&mut views[teeth.view], teeth, tolerance);
        let axis = frame.lift_vector(Vec2::AXES[teeth.along]);
        for view in views.iter_mut().filter(|view| view.frame.toward.dot(&axis).abs() > 0.5) {
            if let Some(centre) = face_centre(view, teeth) {
                clear_face_view(view, teeth, centre);
            }
        }
    }
    findings
}

/// The rows of the sheet that name a gear's data, each as it reads from left to right.
fn data_table(linework: &Linework) -> Vec<String> {
    let row = |head: &Text| {
        let in_row = |text: &&Text| {
            let offset = (text.at - head.at) / head.height;
            offset.y.abs() < 0.5 && (0.0..ROW_LENGTH).contains(&offset.x)
        };
        let mut cells: Vec<&Text> = linework.notes().filter(in_row).collect();
        cells.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
        cells.iter().map(|cell| cell.text.trim()).collect::<Vec<_>>().join(" ")
    };
    let mut heads: Vec<&Text> = linework.notes().filter(|text| words::mentions(&text.text, GEAR_WORDS)).collect();
    heads.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
    heads.into_iter().map(row).filter(|row| row.contains(|c: char| c.is_ascii_digit())).collect()
}

fn in_side_view(views: &[View], index: usize, tolerance: Tolerance) -> Vec<Teeth> {
    let (view, mut found) = (&views[index], Vec::<Teeth>::new());
    let level = |line: &Curve2| plane::axis_of(line, tolerance.loose).map(|along| (along, line.point(0.5)[1 - along]));
    let middle = view.outline_bounds().center();
    let lines: Vec<(&Curve2, (usize, f64))> =
        view.centre_lines.iter().filter_map(|line| Some((line, level(line)?))).collect();
    for &(pitch_line, (along, at)) in &lines {
        let is_axis = |(_, (axis, level)): &&(&Curve2, (usize, f64))| {
            *axis == along && (level - middle[1 - along]).abs() < DEEPEST_ADDENDUM * (at - level).abs() / 2.0
        };
        let Some((axis, _)) = lines.iter().find(is_axis) else { continue };
        let teeth = [1.0, -1.0]
            .into_iter()
            .find_map(|outward| beside(view, index, pitch_line, axis, along, outward, tolerance));
        let is_new = |teeth: &Teeth| {
            !found.iter().any(|known| {
                known.along == along
                    && known.is_at(known.tip, teeth.tip)
                    && known.face[0] < teeth.face[1]
                    && teeth.face[0] < known.face[1]
            })
        };
        match teeth {
            Some(teeth) if is_new(&teeth) => found.push(teeth),
            // One side of a half section shows the root.
            Some(teeth) => found
                .iter_mut()
                .filter(|known| known.is_at(known.tip, teeth.tip))
                .for_each(|known| known.root = known.root.or(teeth.root)),
            None => {}
        }
    }
    found
}

/// The teeth about a pitch line, which point outwards (1) or, on an internal gear, inwards (-1).
fn beside(
    view: &View,
    index: usize,
    pitch_line: &Curve2,
    axis: &Curve2,
    along: usize,
    outward: f64,
    tolerance: Tolerance,
) -> Option<Teeth> {
    let (middle, centre) = (pitch_line.point(0.5), axis.point(0.5));
    let offset = (middle - centre)[1 - along];
    let way = Vec2::AXES[1 - along] * offset.signum() * outward;
    let abreast =
        view.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve).filter(
            |line| {
                plane::axis_of(line, tolerance.loose) == Some(along)
                    && (line.bounds().min[along]..line.bounds().max[along]).contains(&middle[along])
            },
        );
    let heights: Vec<(f64, &Curve2)> = abreast.map(|line| ((line.point(0.5) - middle).dot(&way), line)).collect();
    let &(addendum, tip_line) =
        heights.iter().filter(|line| line.0 > tolerance.loose).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let dedendum = heights.iter().map(|line| -line.0).filter(|&depth| depth > tolerance.loose).reduce(f64::min);
    let is_hatched = |height: f64| view.section.as_ref().is_some_and(|cut| cut.is_hatched(middle + way * height));
    let margin = PLAY * addendum;
    let root = dedendum.filter(|&depth| DEDENDUM.contains(&(depth / addendum)) && is_hatched(-depth - margin));
    let is_outline = outward > 0.0 && heights.iter().all(|line| line.0 <= addendum + tolerance.loose);
    let stands_free = !is_hatched(0.0) && !is_hatched(addendum + margin) && (is_outline || root.is_some());
    (stands_free && addendum <= DEEPEST_ADDENDUM * offset.abs()).then(|| Teeth {
        view: index,
        along,
        centre,
        face: [tip_line.bounds().min[along], tip_line.bounds().max[along]],
        tip: offset.abs() + outward * addendum,
        pitch: offset.abs(),
        root: root.map(|depth| offset.abs() - outward * depth),
    })
}

/// A slot at the rim looks the same from the side, and so does a gear whose every tooth is drawn. The view
/// along the axis tells them apart; without one, a table or a root line must.
fn is_conventional(views: &[View], teeth: &Teeth, has_table: bool, tolerance: Tolerance) -> bool {
    let axis = views[teeth.view].frame.lift_vector(Vec2::AXES[teeth.along]);
    let mut faces =
        views.iter().filter(|view| view.frame.toward.dot(&axis).abs() > 0.5 && view.section.is_none()).peekable();
    if faces.peek().is_none() {
        return has_table || teeth.root.is_some() && views.len() == 1 && teeth.tip > teeth.pitch;
    }
    faces.any(|view| {
        let Some(centre) = face_centre(view, teeth) else { return false };
        let on_pitch_circle = |curve: &Curve2| {
            matches!(*curve, Curve2::Arc { center, radius, .. }
            if center.distance(centre) <= tolerance.loose && teeth.is_at(radius, teeth.pitch))
        };
        let is_hole = |stroke: &Stroke| {
            matches!(stroke.curve, Curve2::Arc { center, sweep, .. }
            if sweep >= PI && teeth.is_at(center.distance(centre), teeth.pitch))
        };
        has_table
            || teeth.root.is_some()
                && view.centre_lines.iter().any(on_pitch_circle)
                && !view.strokes.iter().any(is_hole)
    })
}

/// The centre of the tip circle, if a good part of it is drawn in one piece.
fn face_centre(view: &View, teeth: &Teeth) -> Option<Point2> {
    view.strokes.iter().find_map(|stroke| match stroke.curve {
        Curve2::Arc { center, radius, sweep, .. } if sweep >= FRAC_PI_2 && teeth.is_at(radius, teeth.tip) => {
            Some(center)
        }
        _ => None,
    })
}

/// Hatches the teeth, and takes away the root lines and the three slanted lines that give a helix's hand.
fn clear_side_view(view: &mut View, teeth: &Teeth, tolerance: Tolerance) {
    if let (Some(section), Some(root)) = (&mut view.section, teeth.root) {
        let outline = view.strokes.iter().filter(|stroke| stroke.style == Style::Visible && !stroke.optional);
        let faces =
            Faces::of(&outline.map(|stroke| &stroke.curve).collect::<Vec<_>>(), tolerance.loose, tolerance.same);
        let under_root = root + PLAY * (root - teeth.pitch);
        let cut_sides = [1.0, -1.0].into_iter().filter(|side| section.is_hatched(teeth.point(side * under_root)));
        let tooth_faces: Vec<usize> = cut_sides.filter_map(|side| faces.at(teeth.point(side * teeth.pitch))).collect();
        for outlines in tooth_faces.into_iter().map(|face| faces.outlines(face)) {
            // A broken-out section was taken to end with its hatching.
            let tooth = Box2::around(outlines[0].iter().copied()).grown(tolerance.loose);
            let covers = |cut: &Cut| cut.region.as_ref().is_none_or(|region| plane::encloses(region, tooth.center()));
            let height = section.cuts.first().and_then(|cut| cut.height);
            let cut = (!section.cuts.iter().any(covers)).then(|| Cut { region: Some(plane::corners(tooth)), height });
            section.cuts.extend(cut);
            section.hatched.push(outlines);
        }
    }
    let [from, to] = teeth.face;
    let on_face = |line: &Curve2| (from..to).contains(&line.point(0.5)[teeth.along]);
    let is_at = |line: &Curve2, radius: f64| {
        plane::axis_of(line, tolerance.loose) == Some(teeth.along)
            && on_face(line)
            && teeth.is_at(teeth.radius(line.point(0.5)), radius)
    };
    let is_slanted = |line: &&Curve2| {
        plane::is_line(line)
            && plane::axis_of(line, tolerance.loose).is_none()
            && on_face(line)
            && line.length() > (to - from) / 4.0
    };
    let slanted: Vec<Curve2> = view.strokes.iter().map(|stroke| &stroke.curve).filter(is_slanted).cloned().collect();
    let is_helix_mark = |line: &Curve2| {
        let beside = |other: &&Curve2| {
            plane::in_line(other.direction(0.0), line.direction(0.0))
                && other.distance(line.point(0.5)) < (to - from) / 4.0
        };
        slanted.contains(line) && slanted.iter().filter(beside).count() >= 3
    };
    view.centre_lines.retain(|line| !is_at(line, teeth.pitch));
    // Some draw the pitch line unbroken, or the crest of a tooth behind. The blank has no edge there.
    let flank = teeth.root().min(teeth.tip) + tolerance.loose..teeth.root().max(teeth.tip) - tolerance.loose;
    let is_on_flank = |line: &Curve2| {
        let radius = teeth.radius(line.point(0.5));
        flank.contains(&radius) && is_at(line, radius)
    };
    view.strokes.iter_mut().for_each(|stroke| stroke.optional |= is_on_flank(&stroke.curve));
    view.strokes.retain(|stroke| !is_at(&stroke.curve, teeth.root()) && !is_helix_mark(&stroke.curve));
}

/// Takes away the root circle and the sample teeth, and closes the circles that those interrupt.
fn clear_face_view(view: &mut View, teeth: &Teeth, centre: Point2) {
    let play = PLAY * teeth.addendum();
    let ring = teeth.tip.min(teeth.root()) - play..teeth.tip.max(teeth.root()) + play;
    let in_ring = |curve: &Curve2| [0.0, 0.5, 1.0].iter().all(|&t| ring.contains(&curve.point(t).distance(centre)));
    let mut circles: Vec<f64> = Vec::new();
    view.strokes.retain_mut(|stroke| match stroke.curve {
        _ if !in_ring(&stroke.curve) => true,
        Curve2::Arc { center, radius, sweep, .. } if center.distance(centre) <= play && sweep >= FRAC_PI_2 => {
            let is_edge = !teeth.is_at(radius, teeth.root()) && !circles.contains(&radius);
            stroke.optional |= teeth.is_at(radius, teeth.pitch);
            stroke.curve = Curve2::circle(center, radius);
            circles.push(radius);
            is_edge
        }
        _ => false,
    });
}
