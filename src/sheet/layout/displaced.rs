//! Views out of projection: arrow views (ISO 128-3), captioned views, and views put wherever there was room.
//!
//! Such a figure is tried from every side and in every turn against the views that stand in line.

use super::figure::{Figure, MOST_FIGURES, cutting_line};
use super::glass_box::{SAME_LENGTH, agreement};
use super::placed::{Layout, Placed, Side, Standing, frame_of, unfolded, view_names};
use super::ruler::Ruler;
use crate::geom::{Frame, Vec2, prelude::*};
use crate::settings::{Projection, ViewName};
use crate::sheet::linework::{Linework, Mark};
use crate::sheet::{captions, plane};

/// In stations: what it counts for that a view stands upright, and in line with the view that it follows from.
const UPRIGHT: f64 = 0.5;
const IN_LINE: f64 = 1.5;
/// In stations: what it counts for that all its lines lie on those of the opposite view.
const SAME_LINES: f64 = 1.0;
/// A view in line is turned only if this many more of its stations then agree.
const TURNING_GAIN: f64 = 3.0;
/// In letter heights: how far the letter of a viewing arrow stands from the arrow's tip.
const LETTER_REACH: f64 = 7.0;
/// A partial view is placed only if this share of its stations is known from other views.
const KNOWN_STATIONS: f64 = 0.6;

const NAMES: [ViewName; 6] =
    [ViewName::Front, ViewName::Top, ViewName::Right, ViewName::Bottom, ViewName::Left, ViewName::Rear];

/// Adds the figures that fit the views so far, wherever they stand.
pub fn attach(linework: &Linework, figures: &[Figure], layout: &mut Layout) {
    turn_upright(linework, figures, layout);
    for (figure, own) in figures.iter().enumerate().take(MOST_FIGURES) {
        if layout.has(figure) || own.is_pictorial() || own.removed {
            continue;
        }
        let named = named_frame(linework, figures, layout, figure).and_then(|frame| {
            [frame, half_turn(frame), quarter_turn(frame), quarter_turn(half_turn(frame))]
                .into_iter()
                .find_map(|frame| fit(linework, figures, layout, figure, frame, true))
        });
        let named = named.map(|(_, placed)| Placed { standing: Standing::Named, ..placed });
        layout.views.extend(named.or_else(|| Some(best(linework, figures, layout, figure)?.1)));
    }
    bring_into_line(linework, figures, layout);
    let reading = usize::from(layout.projection == Projection::Third);
    for view in &mut layout.views {
        if figures[view.figure].caption.name == Some(view_names(view.frame)[reading]) {
            view.standing = Standing::Named;
        }
    }
}

/// A view that was tied to a far one by its length alone may stand in line with one that has been added since.
fn bring_into_line(linework: &Linework, figures: &[Figure], layout: &mut Layout) {
    for i in 1..layout.views.len() {
        if layout.views[i].misalignment > figures[layout.views[i].figure].size() {
            let own = layout.views.remove(i);
            let in_line =
                best(linework, figures, layout, own.figure).filter(|(_, one)| one.standing == Standing::Projected);
            layout.views.insert(i, in_line.map_or(own, |(_, placed)| placed));
        }
    }
}

fn quarter_turn(frame: Frame) -> Frame {
    Frame::new(frame.up, -frame.right)
}

fn half_turn(frame: Frame) -> Frame {
    Frame::new(-frame.right, -frame.up)
}

/// A side view beside the plan may be drawn upright. If it is square, it lines up all the same.
fn turn_upright(linework: &Linework, figures: &[Figure], layout: &mut Layout) {
    for i in 1..layout.views.len() {
        let own = layout.views[i].clone();
        let rulers = &figures[own.figure].rulers;
        let has_opposite = layout.views.iter().any(|view| view.frame.toward == -own.frame.toward);
        if layout.views.len() < 3 || has_opposite || !own.is_principal() || rulers[0].misfit(&rulers[1]) > SAME_LENGTH {
            continue;
        }
        layout.views.remove(i);
        let rate = |frame: Frame| fit(linework, figures, layout, own.figure, frame, false);
        let other_side = Frame::new(own.frame.up, own.frame.right);
        let frames = [quarter_turn(own.frame), half_turn(quarter_turn(own.frame)), other_side, half_turn(other_side)];
        let roughly = |placed: &Placed| -> usize {
            let along = |k: usize| {
                let others = layout.rulers_along(figures, [placed.frame.right, placed.frame.up][k]);
                others.map(|(_, other)| other.rough_matches(&rulers[k], placed.shift[k])).max().unwrap_or(0)
            };
            along(0) + along(1)
        };
        let rated = frames.into_iter().filter_map(rate);
        let turned = rated.max_by(|a, b| a.0.total_cmp(&b.0).then_with(|| roughly(&a.1).cmp(&roughly(&b.1))));
        let better = turned.zip(rate(own.frame)).filter(|(turned, drawn)| turned.0 >= drawn.0 + TURNING_GAIN);
        layout.views.insert(i, better.map_or(own, |(turned, _)| turned.1));
    }
}

/// The frame that a caption, a cutting line or a lettered arrow gives a figure.
fn named_frame(linework: &Linework, figures: &[Figure], layout: &Layout, figure: usize) -> Option<Frame> {
    let caption = &figures[figure].caption;
    let looking = |host: usize, way: Vec2| {
        let (host, axis) = (layout.views.iter().find(|view| view.figure == host)?, way.abs().imax());
        Some(unfolded(host.frame, Side::looking(axis, way[axis].signum(), layout.projection)))
    };
    let by_cutting_line =
        || cutting_line(linework, figures, figure).and_then(|(line, host)| looking(host, *line.sights.first()?));
    let by_arrow = || viewing_arrow(linework, figures, layout, figure).and_then(|(host, way)| looking(host, way));
    let by_name = || {
        let reading = usize::from(layout.projection == Projection::Third);
        let name_of = |frame: Frame| Some(view_names(frame)[reading]);
        // The captions may call another view the front than the layout does.
        let agrees =
            |view: &Placed| figures[view.figure].caption.name.is_none_or(|name| Some(name) == name_of(view.frame));
        NAMES.map(frame_of).into_iter().find(|&frame| name_of(frame) == caption.name && layout.views.iter().all(agrees))
    };
    by_cutting_line().or_else(by_arrow).or_else(by_name)
}

/// The view that an arrow with the figure's letter points at, and the arrow's direction.
fn viewing_arrow(linework: &Linework, figures: &[Figure], layout: &Layout, figure: usize) -> Option<(usize, Vec2)> {
    let letter = figures[figure].caption.letter?;
    let letters = linework.notes().filter(|text| captions::letter(&text.text) == Some(letter));
    let pairs = letters
        .flat_map(|text| linework.arrows.iter().map(move |arrow| (arrow.tip.distance(text.at) / text.height, arrow)));
    let square = pairs.filter(|(heights, arrow)| {
        *heights < LETTER_REACH && plane::in_line(arrow.way, plane::nearest_axis(arrow.way))
    });
    let aimed = square.filter_map(|(heights, arrow)| {
        let gap = |view: &&Placed| plane::distance_to_box(figures[view.figure].core, arrow.tip);
        let host = layout.views.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let core = figures[host.figure].core;
        let points_at_it = (core.center() - arrow.tip).dot(&arrow.way) > 0.0 && gap(&host) < core.size().max();
        points_at_it.then_some((heights, (host.figure, arrow.way)))
    });
    aimed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
}

/// The side and the turn in which most of a figure agrees with the views so far.
fn best(linework: &Linework, figures: &[Figure], layout: &Layout, figure: usize) -> Option<(f64, Placed)> {
    let turns = |frame: Frame| [frame, half_turn(frame), quarter_turn(frame), quarter_turn(half_turn(frame))];
    let is_free = |frame: &Frame| {
        let plain_twin = |view: &Placed| view.frame.toward == frame.toward && !figures[view.figure].hatched;
        figures[figure].hatched || !layout.views.iter().any(plain_twin)
    };
    let fits = NAMES.map(frame_of).into_iter().filter(is_free).flat_map(turns);
    let fits = fits.filter_map(|frame| fit(linework, figures, layout, figure, frame, false));
    let rated = fits.map(|(stations, mut placed)| {
        let in_line = stands_in_line(linework, figures, layout, &placed);
        placed.standing = if in_line { Standing::Projected } else { Standing::Displaced };
        let upright = NAMES.map(frame_of).contains(&placed.frame);
        let place = IN_LINE * f64::from(u8::from(in_line)) + UPRIGHT * f64::from(u8::from(upright));
        (stations + place + SAME_LINES * lines_in_common(linework, figures, layout, &placed), placed)
    });
    rated.reduce(|best, other| if other.0 > best.0 { other } else { best })
}

/// The figure in a frame, and how many of its stations other views have. Unless it may be `partial`, it
/// must be as long and as wide as they say.
fn fit(
    linework: &Linework,
    figures: &[Figure],
    layout: &Layout,
    figure: usize,
    frame: Frame,
    partial: bool,
) -> Option<(f64, Placed)> {
    let slack = 2.0 * linework.slack;
    let along = |axis: usize| {
        let own: &Ruler = &figures[figure].rulers[axis];
        let mut rulers = layout.rulers_along(figures, [frame.right, frame.up][axis]).map(|(_, ruler)| ruler).peekable();
        if partial && rulers.peek().is_none() {
            return Some((0, -figures[figure].core.min[axis], false));
        }
        let fits = rulers.map(|ruler| ruler.fit(own, false, slack)).filter(|fit| {
            let is_part = partial && fit.within[1] && fit.share >= KNOWN_STATIONS && fit.matches > 1;
            is_part || agreement(fit, own.length(), slack).is_some_and(|_| partial || fit.flush_ends == 2)
        });
        fits.max_by_key(|fit| fit.matches)
            .map(|fit| (fit.matches, fit.offset, agreement(&fit, own.length(), slack).is_none()))
    };
    let (x, y) = (along(0)?, along(1)?);
    let placed = Placed {
        standing: Standing::Displaced,
        partial: x.2 || y.2,
        ..Placed::new(figure, frame, Vec2::new(x.1, y.1))
    };
    Some(((x.0 + y.0) as f64, placed))
}

/// Whether the projection would put it where it stands, were there nothing in between.
fn stands_in_line(linework: &Linework, figures: &[Figure], layout: &Layout, placed: &Placed) -> bool {
    layout.views.iter().any(|view| {
        let away = figures[placed.figure].core.center() - figures[view.figure].core.center();
        let axis = away.abs().imax();
        unfolded(view.frame, Side { axis, sign: away[axis].signum() }) == placed.frame
            && (placed.shift - view.shift)[1 - axis].abs() <= linework.touch()
    })
}

/// The share of its lines that a view along the same line of sight has too, as it has outlines and holes.
fn lines_in_common(linework: &Linework, figures: &[Figure], layout: &Layout, placed: &Placed) -> f64 {
    let parallel = |view: &&Placed| view.is_principal() && view.frame.toward.dot(&placed.frame.toward).abs() > 0.5;
    let Some(other) = layout.views.iter().find(parallel) else { return 0.0 };
    let (own, edges) = (&figures[placed.figure], linework.index(Mark::is_edge));
    let points = own.curves(linework).map(|curve| placed.frame.lift(curve.point(0.5) + placed.shift, 0.0));
    let there = points.map(|p| other.frame.project(p) - other.shift);
    there.filter(|&p| linework.near(&edges, p, linework.touch()).next().is_some()).count() as f64
        / own.marks.len() as f64
}
