//! Auxiliary views: figures projected from a view at a slant, to show a slanted face in its true shape.

use super::figure::{Figure, MOST_FIGURES};
use super::look::Look;
use super::placed::{Layout, Placed, is_auxiliary};
use super::removed::ENLARGEMENTS;
use crate::geom::{Affine2, Curve2, Frame, Point2, Vec2, Vec3, prelude::*, sorted};
use crate::sheet::linework::{Linework, Role};
use crate::sheet::{View, plane};

/// How many of a view's slants are tried, longest first, and how many depths for each.
const MOST_SLANTS: usize = 12;
const MOST_DEPTHS: usize = 400;
/// The share of its straight lines that a view has square to its projectors, with room for slanted ribs and chamfers.
const LEAST_SQUARE: f64 = 0.3;
/// Both sides of a figure may line up by its width alone, so its straight edges vouch for it only if a third does.
const FEWEST_EDGES: usize = 3;

/// Adds the figures that show a view along one of its slants.
pub fn attach(linework: &Linework, figures: &[Figure], layout: &mut Layout) {
    let may_be_one = |figure: &Figure| !figure.removed && figure.look != Look::Pictorial;
    for figure in (0..figures.len().min(MOST_FIGURES)).filter(|&i| may_be_one(&figures[i])) {
        let parents = layout.views.iter().filter(|view| !layout.has(figure) && !is_auxiliary(view.frame));
        let mut ways = parents
            .flat_map(|parent| slants(linework, &figures[parent.figure]).into_iter().map(move |way| (parent, way)));
        let placed = ways.find_map(|(parent, way)| place(linework, figures, layout, parent, figure, way));
        layout.views.extend(placed);
    }
}

/// The directions along and across the slanted lines and axes of a figure.
fn slants(linework: &Linework, figure: &Figure) -> Vec<Vec2> {
    let mut lines: Vec<&Curve2> = curves(linework, figure).filter(|curve| plane::is_line(curve)).collect();
    lines.retain(|line| line.direction(0.0).abs().min() > 0.02);
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut ways: Vec<Vec2> = Vec::new();
    for way in lines.iter().map(|line| line.direction(0.0)) {
        if ways.len() < 2 * MOST_SLANTS && !ways.iter().any(|&known| plane::in_line(known, way)) {
            ways.extend([way, way.quarter_turn()]);
        }
    }
    ways
}

/// A figure's edges and centre lines.
fn curves<'a>(linework: &'a Linework, figure: &'a Figure) -> impl Iterator<Item = &'a Curve2> {
    let axes =
        linework.marks.iter().filter(|mark| mark.role == Role::Centre && figure.bounds.contains(mark.curve.point(0.5)));
    figure.marks.iter().map(|&i| &linework.marks[i]).chain(axes).map(|mark| &mark.curve)
}

/// The coordinates along `way` at which a figure's lines end and its circles turn back.
fn stations(linework: &Linework, figure: &Figure, way: Vec2) -> Vec<f64> {
    let curves = figure.marks.iter().map(|&i| turned(&linework.marks[i].curve, way));
    let exact = curves.filter(|curve| !matches!(curve, Curve2::Free(_)));
    sorted(
        exact.flat_map(|curve| plane::loose_ends(&curve).map(|end| end.x).chain(plane::extremes(&curve, 0))),
        linework.slack,
    )
}

fn place(
    linework: &Linework,
    figures: &[Figure],
    layout: &Layout,
    parent: &Placed,
    figure: usize,
    way: Vec2,
) -> Option<Placed> {
    let (own, reach) = (&figures[figure], 4.0 * linework.slack);
    let away = way * (own.core.center() - figures[parent.figure].core.center()).dot(&way).signum();
    let across = away.quarter_turn();
    if !is_square_to(linework, own, away) {
        return None;
    }
    let (widths, known) = (stations(linework, own, across), stations(linework, &figures[parent.figure], across));
    // A parent without hidden lines shows none of the holes that the figure was drawn for.
    let lines =
        own.curves(linework).filter(|curve| plane::is_line(curve) && plane::in_line(curve.direction(0.0), away));
    let edges = sorted(lines.map(|line| line.point(0.5).coords.dot(&across)), linework.slack);
    let (scale, aside) = alignments(linework, own, &widths, &known).into_iter().find(|&(scale, aside)| {
        [(&widths, 2), (&edges, FEWEST_EDGES)].into_iter().any(|(stations, fewest)| {
            let matches = count_near(&known, &Vec::from_iter(stations.iter().map(|at| at * scale)), aside, reach);
            matches >= fewest && 2 * matches >= stations.len()
        })
    })?;
    // As for any view of the glass box, what is farther from the parent on the sheet is farther from its viewer.
    let depth = -parent.frame.toward;
    let lift = |v: Vec2| parent.frame.lift_vector(across) * v.dot(&across) + depth * v.dot(&away);
    let heights = Vec::from_iter(stations(linework, own, away).into_iter().map(|at| at * scale));
    let offset = depth_offset(&depths(linework, figures, layout, depth), &heights, reach)?;
    let shift = (across * (parent.shift.dot(&across) + aside) + away * offset) / scale;
    Some(Placed { scale, ..Placed::new(figure, Frame::new(lift(Vec2::X), lift(Vec2::Y)), shift) })
}

/// Whether enough of a figure's straight lines run along or across its line of projection. A face that is all round
/// has none.
fn is_square_to(linework: &Linework, figure: &Figure, away: Vec2) -> bool {
    let lines = || figure.curves(linework).filter(|curve| plane::is_line(curve));
    let is_square =
        |line: &&Curve2| [away, away.quarter_turn()].iter().any(|&way| plane::in_line(line.direction(0.0), way));
    lines().filter(is_square).map(Curve2::length).sum::<f64>()
        >= LEAST_SQUARE * lines().map(Curve2::length).sum::<f64>()
}

/// The scales and the sideways shifts that may bring a figure's stations to its parent's. One that is lettered may
/// stand anywhere and be enlarged, but then it must be as wide as its parent.
fn alignments(linework: &Linework, figure: &Figure, own: &[f64], known: &[f64]) -> Vec<(f64, f64)> {
    let mut ways = vec![(1.0, 0.0)];
    if let (Some(_), [first, .., last], [low, .., high]) = (figure.caption.letter, own, known) {
        let is_as_wide = |scale: &f64| ((last - first) * scale - (high - low)).abs() <= 8.0 * linework.slack;
        ways.extend(
            ENLARGEMENTS.map(f64::recip).into_iter().filter(is_as_wide).map(|scale| (scale, low - first * scale)),
        );
    }
    ways
}

/// The stations that the views so far have along a direction of space.
fn depths(linework: &Linework, figures: &[Figure], layout: &Layout, direction: Vec3) -> Vec<f64> {
    let showing = layout.views.iter().filter(|view| view.frame.toward.dot(&direction).abs() < 1e-9);
    let stations = showing.flat_map(|view| {
        let way = view.frame.project_vector(direction);
        stations(linework, &figures[view.figure], way).into_iter().map(move |at| at + view.shift.dot(&way))
    });
    sorted(stations, linework.slack)
}

/// What to add to the figure's stations so that most are known ones. `None` if two offsets are as good.
fn depth_offset(known: &[f64], own: &[f64], reach: f64) -> Option<f64> {
    let (first, last) = (own.first()?, own.last()?);
    if known.is_empty() {
        return Some(-first);
    }
    let offsets = sorted(known.iter().take(MOST_DEPTHS).flat_map(|at| [at - first, at - last]), reach);
    let mut scored: Vec<(usize, f64)> =
        offsets.into_iter().map(|offset| (count_near(known, own, offset, reach), offset)).collect();
    scored.sort_by_key(|(matches, _)| std::cmp::Reverse(*matches));
    let (matches, offset) = scored[0];
    (matches >= 2 && scored.get(1).is_none_or(|runner_up| runner_up.0 < matches)).then_some(offset)
}

fn count_near(known: &[f64], own: &[f64], offset: f64, reach: f64) -> usize {
    own.iter().filter(|&&at| plane::nearest_in(known, at + offset, reach).is_some()).count()
}

/// Turns an auxiliary view so that its x runs along an axis of space. Drafters draw only the slanted
/// face in it, and break the rest off with a freehand line.
pub fn square_up(view: &mut View) {
    let way = view.frame.project_vector(Vec3::AXES[view.frame.toward.abs().imin()]).normalize();
    view.frame = Frame::new(view.frame.lift_vector(way).map(f64::round), view.frame.lift_vector(way.quarter_turn()));
    view.to_sheet *= Affine2::from_angle(way.to_angle());
    for curve in view.strokes.iter_mut().map(|stroke| &mut stroke.curve).chain(&mut view.centre_lines) {
        *curve = turned(curve, way);
    }
    view.strokes.iter_mut().for_each(|stroke| stroke.optional |= matches!(stroke.curve, Curve2::Free(_)));
    view.partial = true;
}

/// The curve in coordinates whose x runs along `way`.
fn turned(curve: &Curve2, way: Vec2) -> Curve2 {
    let place = |p: &Point2| Point2::new(way.dot(&p.coords), way.perp(&p.coords));
    match *curve {
        Curve2::Line(a, b) => Curve2::Line(place(&a), place(&b)),
        Curve2::Arc { center, radius, start, sweep } => {
            Curve2::Arc { center: place(&center), radius, start: start - way.to_angle(), sweep }
        }
        Curve2::Free(ref points) => Curve2::Free(points.iter().map(place).collect()),
    }
}
