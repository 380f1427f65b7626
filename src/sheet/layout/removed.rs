//! Removed and revolved sections (ISO 128-3): cross-sections that stand outside the glass box.
//!
//! A removed section is tied to its view by a lettered cutting line, or by standing on the cutting
//! plane's own line. A revolved one is turned in place, over the view.

use super::figure::{Caption, Figure};
use super::placed::{Layout, Placed, Side, unfolded};
use crate::geom::{Box2, Curve2, Frame, Index2, Point2, UnionFind, Vec2, Vec3};
use crate::settings::Projection;
use crate::sheet::linework::{Linework, Mark, Role};
use crate::sheet::title;
use crate::sheet::{plane, turned};

/// The share by which a section may differ from the width that its view has at the cut.
const WIDTH_PLAY: f64 = 0.02;
/// The enlargements of ISO 5455.
pub(super) const ENLARGEMENTS: [f64; 6] = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0];
/// The share of its length by which a section in line with its view may stick out past it.
const OUT_OF_LINE: f64 = 0.15;
/// A cross-section takes less than this share of the length of the view that it is drawn in or under.
const LONGEST: f64 = 0.5;

/// A section, and the place in another figure where it is taken.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub figure: usize,
    host: usize,
    /// The axis of the sheet along which the host is cut through.
    axis: usize,
    /// The cutting line's place on the other axis.
    station: f64,
    /// Which way the arrows point along that other axis.
    sight: Option<f64>,
}

/// Finds the removed and revolved sections. Those that lie within another figure's box become figures
/// of their own.
pub fn find(linework: &Linework, figures: &mut Vec<Figure>) -> Vec<Tie> {
    let mut ties = detach(linework, figures);
    if !ties.is_empty() {
        super::figure::read_captions(linework, figures);
        ties.iter_mut().for_each(|tie| *tie = by_letter(linework, figures, tie.figure).unwrap_or(*tie));
    }
    let hatched = (0..figures.len()).filter(|&i| figures[i].hatched && ties.iter().all(|tie| tie.figure != i));
    let tied = hatched.filter_map(|i| by_letter(linework, figures, i).or_else(|| by_position(linework, figures, i)));
    let (in_line, apart): (Vec<Tie>, Vec<Tie>) = tied.partition(|tie| is_in_line(figures, tie));
    // A section may stand in line with another view than the one that it is marked in.
    let siblings: Vec<Tie> = in_line.iter().chain(&apart).copied().collect();
    let is_projected = |tie: &Tie| {
        let is_sibling =
            |i: usize| siblings.iter().any(|other| (other.figure, other.host, other.axis) == (i, tie.host, tie.axis));
        let mut others = (0..figures.len()).filter(|&i| i != tie.host && !is_sibling(i) && !figures[i].is_pictorial());
        others.any(|i| is_abreast(figures[i].core, figures[tie.figure].core))
    };
    ties.extend(apart.into_iter().filter(|tie| !is_projected(tie)));
    // Sections in a row at the end of a shaft are no end views, unless one shows the whole width.
    let is_tied = |i: usize| ties.iter().chain(&in_line).any(|tie| tie.figure == i || tie.host == i);
    let alone =
        (0..figures.len()).all(|i| is_tied(i) || figures[i].is_pictorial() || !figures[i].is_sizable(&figures[0]));
    let several = in_line.len() > 1;
    let is_slice = |tie: &Tie| {
        let (own, host) = (&figures[tie.figure], &figures[tie.host]);
        let narrower = own.core.size()[tie.axis] < (1.0 - WIDTH_PLAY) * host.core.size()[tie.axis];
        alone && own.rim(linework).is_some() && own.is_cut_face_only(linework) && (narrower || several)
    };
    let slices: Vec<Tie> = in_line.iter().copied().filter(is_slice).collect();
    ties.extend(slices);
    let sections: Vec<usize> = ties.iter().map(|tie| tie.figure).collect();
    ties.retain(|tie| !sections.contains(&tie.host));
    ties.iter().for_each(|tie| figures[tie.figure].removed = true);
    ties
}

fn is_in_line(figures: &[Figure], tie: &Tie) -> bool {
    let (own, host) = (figures[tie.figure].core, figures[tie.host].core);
    let play = OUT_OF_LINE * own.size()[tie.axis].max(host.size()[tie.axis]);
    own.min[tie.axis] >= host.min[tie.axis] - play && own.max[tie.axis] <= host.max[tie.axis] + play
}

/// Whether two boxes start and end together, along one axis of the sheet.
fn is_abreast(a: Box2, b: Box2) -> bool {
    (0..2).any(|k| (a.min[k] - b.min[k]).abs().max((a.max[k] - b.max[k]).abs()) <= WIDTH_PLAY * a.size()[k])
}

fn by_letter(linework: &Linework, figures: &[Figure], figure: usize) -> Option<Tie> {
    let (line, host) = super::figure::cutting_line(linework, figures, figure)?;
    let axis = line.axis()?;
    Some(Tie { figure, host, axis, station: line.path[0][1 - axis], sight: line.sight_along(1 - axis) })
}

/// Without letters, a section stands on the line of its cutting plane, and is as wide as the view is there.
fn by_position(linework: &Linework, figures: &[Figure], figure: usize) -> Option<Tie> {
    let own = &figures[figure];
    let mut hosts =
        (0..figures.len()).filter(|&host| figures[host].size() > own.size() && !figures[host].is_pictorial());
    let tie = hosts.find_map(|host| (0..2).find_map(|axis| fitting(linework, own, figure, &figures[host], host, axis)));
    tie.filter(|_| own.is_cut_face_only(linework))
}

fn fitting(linework: &Linework, own: &Figure, figure: usize, view: &Figure, host: usize, axis: usize) -> Option<Tie> {
    let outline = own.whole_outline(linework);
    let station = outline.center()[1 - axis];
    let crossings = view.crossings(linework, axis, station);
    let width = crossings.last()? - crossings.first()?;
    let fits = (outline.size()[axis] / width - 1.0).abs() <= WIDTH_PLAY
        && outline.size()[1 - axis] < LONGEST * view.core.size()[1 - axis];
    let marked = own.rim(linework).is_some() || has_centre_line(linework, outline, axis);
    (fits && marked).then_some(Tie { figure, host, axis, station, sight: None })
}

fn has_centre_line(linework: &Linework, outline: Box2, axis: usize) -> bool {
    let through_middle = |mark: &Mark| mark.curve.distance(outline.center()) <= linework.touch();
    let along = |mark: &&Mark| mark.role == Role::Centre && plane::axis_of(&mark.curve, linework.touch()) == Some(axis);
    linework.marks.iter().filter(along).any(through_middle)
}

/// Takes out of each figure the cross-sections that are drawn over it, or beside its narrower part.
fn detach(linework: &Linework, figures: &mut Vec<Figure>) -> Vec<Tie> {
    let (mut ties, edges) = (Vec::new(), linework.index(Mark::is_edge));
    for face in cut_faces(linework) {
        let room = face.grown(WIDTH_PLAY * face.size().min());
        let is_host = |view: &Figure| {
            !view.is_pictorial()
                && view.bounds.contains(room.center())
                && room.size().min() < LONGEST * view.core.size().max()
        };
        let Some(host) = figures.iter().position(is_host) else { continue };
        let drawn = |mark: &Mark| mark.role == Role::Visible || mark.doubtful;
        let mut marks = linework.select(|mark| drawn(mark) && plane::holds(room, mark.curve.bounds()));
        if marks.iter().any(|&i| linework.marks[i].is_edge()) {
            marks.retain(|&i| linework.marks[i].is_edge());
        }
        let rest: Vec<usize> = figures[host].marks.iter().copied().filter(|i| !marks.contains(i)).collect();
        if marks.is_empty()
            || rest.is_empty()
            || marks.iter().any(|&i| matches!(linework.marks[i].curve, Curve2::Free(_)))
        {
            continue;
        }
        let (own, mut view) = (Figure::new(linework, &edges, marks), Figure::new(linework, &edges, rest));
        view.caption = figures[host].caption;
        let axis = view.core.size().imin();
        let Some(tie) = fitting(linework, &own, figures.len(), &view, host, axis) else { continue };
        let passes = view.core.min[1 - axis] < room.min[1 - axis] && room.max[1 - axis] < view.core.max[1 - axis];
        view.hatched =
            linework.hatched.iter().flatten().any(|other| view.bounds.contains(other[0]) && !room.contains(other[0]));
        // The view is whole without a section that is drawn over it.
        let is_extra = view.caption.section.is_none() && view.closure > figures[host].closure - WIDTH_PLAY;
        let revolved = !view.hatched && has_centre_line(linework, own.whole_outline(linework), axis);
        let crossings = view.crossings(linework, axis, tie.station);
        let beside = crossings.iter().all(|at| !(room.min[axis]..room.max[axis]).contains(at));
        if passes && own.is_cut_face_only(linework) && (revolved && is_extra || beside && own.rim(linework).is_some()) {
            figures[host] = Figure { caption: Caption::default(), ..view };
            figures.push(own);
            ties.push(tie);
        }
    }
    ties
}

/// The box round each hatched face. Centre lines often divide its hatching.
fn cut_faces(linework: &Linework) -> Vec<Box2> {
    let rings: Vec<Box2> = linework.hatched.iter().flatten().map(|ring| Box2::around(ring.iter().copied())).collect();
    let (index, mut faces) = (Index2::new(rings.iter().copied()), UnionFind::new(rings.len()));
    for (i, ring) in rings.iter().enumerate() {
        index.overlapping(ring.grown(linework.touch())).for_each(|j| faces.join(i, j));
    }
    faces
        .groups(0..rings.len())
        .iter()
        .map(|face| face.iter().fold(Box2::EMPTY, |all, &i| all.union(rings[i])))
        .collect()
}

/// Adds the sections whose views the layout has.
pub fn attach(linework: &Linework, figures: &[Figure], ties: &[Tie], layout: &mut Layout) {
    for tie in ties {
        let Some(host) = layout.views.iter().find(|view| view.figure == tie.host) else { continue };
        let is_shaft = turned::has_diameter(linework, figures[tie.host].core, 1 - tie.axis)
            || ties.iter().any(|other| other.host == tie.host && figures[other.figure].rim(linework).is_some());
        let placed = place(linework, figures, layout, host, tie, is_shaft);
        layout.views.push(placed);
    }
}

fn place(linework: &Linework, figures: &[Figure], layout: &Layout, host: &Placed, tie: &Tie, is_shaft: bool) -> Placed {
    let (own, view, axis) = (&figures[tie.figure], &figures[tie.host], tie.axis);
    let (outline, crossings) = (own.whole_outline(linework), view.crossings(linework, axis, tie.station));
    let [low, high] = [crossings.first(), crossings.last()].map(|at| at.copied().unwrap_or(view.core.center()[axis]));
    let scale = scale(linework, own, outline.size()[axis], high - low);
    let mut middle = Point2::origin();
    (middle[axis], middle[1 - axis]) = ((low + high) / 2.0, tie.station);
    if own.rim(linework).is_some() {
        middle[axis] = axis_level(linework, middle, 1 - axis, (high - low) / 4.0).unwrap_or(middle[axis]);
    }
    let depth = layout.ruler_along(figures, host.frame.toward).map(|(_, ruler)| ruler);
    let centre = host.frame.lift(middle + host.shift, depth.as_ref().map_or(0.0, |ruler| ruler.middle()));
    // Keyways show in the view as lines between its two outlines.
    let viewer = host.frame.toward * if layout.projection == Projection::Third { 1.0 } else { -1.0 };
    let keyway = notch(linework, own).filter(|_| crossings.len() > 2).map(|notch| (notch, viewer));
    let frame = frame(host.frame, tie, layout.projection, keyway);
    let mut shift = frame.project(centre).coords / scale - outline.center().coords;
    let cut_face_only = own.is_cut_face_only(linework);
    if !is_shaft {
        let as_wide = (outline.size()[axis] * scale / (high - low) - 1.0).abs() <= WIDTH_PLAY;
        for k in (0..2).filter(|&k| k != axis || !as_wide) {
            if let Some((_, ruler)) = layout.ruler_along(figures, [frame.right, frame.up][k]) {
                shift[k] = ruler.fit(&own.rulers[k].placed(scale, 0.0), false, 2.0 * linework.slack).offset / scale;
            }
        }
    }
    // The one section of a bar is all that shows its depth, and stands for its end view.
    let partial = is_shaft || cut_face_only && depth.is_some();
    Placed { scale, partial, cut_through: Some(centre), ..Placed::new(tie.figure, frame, shift) }
}

/// The length in the view of a unit length in the section.
fn scale(linework: &Linework, own: &Figure, drawn: f64, width: f64) -> f64 {
    let sheet = title::scale(linework.document).unwrap_or(1.0);
    let stated: Vec<f64> = own.caption.ratio.into_iter().flat_map(|ratio| [sheet / ratio, 1.0 / ratio]).collect();
    let candidates = stated.iter().copied().chain(ENLARGEMENTS.map(f64::recip));
    let fitting = candidates.into_iter().find(|scale| (drawn * scale / width - 1.0).abs() <= WIDTH_PLAY);
    fitting.or(stated.first().copied()).unwrap_or(1.0)
}

/// The level of the nearest centre line that runs along `axis` within `reach` of a point.
fn axis_level(linework: &Linework, near: Point2, axis: usize, reach: f64) -> Option<f64> {
    let lines = linework.marks.iter().filter(|mark| mark.role == Role::Centre).map(|mark| &mark.curve);
    let along =
        lines.filter(|line| plane::axis_of(line, linework.touch()) == Some(axis) && line.distance(near) <= reach);
    along.min_by(|a, b| a.distance(near).total_cmp(&b.distance(near))).map(|line| line.point(0.5)[1 - axis])
}

/// The direction from the centre of a round section to its keyway or flat, if it has just one.
fn notch(linework: &Linework, own: &Figure) -> Option<Vec2> {
    let (centre, radius) = own.rim(linework)?;
    let lines = own.curves(linework).filter(|curve| plane::is_line(curve));
    let (moment, length) = lines.fold((Vec2::zeros(), 0.0), |(moment, length), line| {
        (moment + (line.point(0.5) - centre) * line.length(), length + line.length())
    });
    (moment.norm() > radius * length / 3.0).then(|| plane::nearest_axis(moment))
}

/// The frame that the arrows give, or the nearest to it in which the keyway points the wanted way.
fn frame(host: Frame, tie: &Tie, projection: Projection, keyway: Option<(Vec2, Vec3)>) -> Frame {
    let side = Side::looking(1 - tie.axis, tie.sight.unwrap_or(1.0), projection);
    let [seen, opposite] = [side, side.opposite()].map(|side| unfolded(host, side));
    let frames = [seen, opposite, Frame::new(seen.up, -seen.right), Frame::new(-seen.up, seen.right)];
    let shows_it = |frame: &Frame| keyway.is_none_or(|(notch, wanted)| frame.lift_vector(notch).dot(&wanted) > 0.5);
    frames.into_iter().find(shows_it).unwrap_or(seen)
}
