//! Detail views: a circled place, drawn again at a larger scale under the circle's letter.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, intervals, prelude::*};
use crate::read::Text;
use crate::sheet::title;
use crate::sheet::{plane, words};

const DETAIL: &[&str] = &["detail", "détail", "detal", "dettaglio", "einzelheit", "выносн", "详图", "放大", "詳細"];
/// In letter heights: the scale of a detail stands on the next line at most.
const SCALE_REACH: f64 = 3.0;
/// More captions than this are not looked at.
const MOST_DETAILS: usize = 50;
/// How many corners of the detail, and of the circled place, are tried against each other.
const MOST_CORNERS: [usize; 2] = [6, 60];

#[derive(Clone, Copy)]
struct Ring {
    mark: usize,
    center: Point2,
    radius: f64,
}

/// A point of the detail, shifted and then scaled, is that point of the view.
#[derive(Clone, Copy)]
struct Placing {
    shift: Vec2,
    scale: f64,
}

/// Moves into its view what a detail adds, and sets the rest aside. A detail that cannot be placed
/// stays a figure of its own.
pub fn merge(linework: &mut Linework) {
    let captions = linework.notes().filter_map(|text| Some((text, letter(linework, text)?)));
    for (caption, letter) in captions.take(MOST_DETAILS).collect::<Vec<_>>() {
        let Some(marker) = marker(linework, letter) else { continue };
        let Some((bounds, marks)) = captioned(linework, caption, marker) else { continue };
        let border = rings(linework).find(|ring| {
            let ends = marks.iter().flat_map(|&i| plane::loose_ends(&linework.marks[i].curve));
            let on_ring = ends.filter(|end| (end.distance(ring.center) - ring.radius).abs() <= linework.touch());
            plane::holds(plane::around(ring.center, ring.radius + linework.touch()), bounds) && on_ring.count() > 1
        });
        let lines: Vec<usize> = marks.iter().copied().filter(|&i| border.is_none_or(|ring| ring.mark != i)).collect();
        linework.assign([marker.mark], Role::Annotation);
        linework.marks[marker.mark].doubtful = false;
        let edges = linework.index(Mark::is_edge);
        let Some(placing) = place(linework, &edges, &lines, marker, border, caption) else { continue };
        let room = bounds.grown(0.1 * plane::diagonal(bounds));
        linework.dimensions.retain(|dimension| !dimension.measure.points().iter().all(|&p| room.contains(p)));
        let added: Vec<Mark> = lines.iter().flat_map(|&i| additions(linework, &edges, i, placing)).collect();
        linework.assign(marks, Role::Annotation);
        linework.marks.extend(added);
    }
}

/// The letter of a caption such as `DETAIL B` or `B (5:1)`. The scale may have a line of its own.
fn letter<'a>(linework: &Linework, text: &'a Text) -> Option<&'a str> {
    let caption = &text.text;
    let mut tokens = caption.split(|c: char| c.is_whitespace() || "()\"'".contains(c));
    let letter = tokens
        .find(|token| token.chars().count() <= 2 && !token.is_empty() && token.chars().all(char::is_uppercase))?;
    let is_over_a_scale = || caption.trim() == letter && ratios_beside(linework, text).next().is_some();
    (words::mentions(caption, DETAIL) || title::ratio_in(caption).is_some() || is_over_a_scale()).then_some(letter)
}

fn ratios_beside<'a>(linework: &'a Linework, caption: &'a Text) -> impl Iterator<Item = f64> + 'a {
    let beside = linework.notes().filter(|text| text.at.distance(caption.at) < SCALE_REACH * caption.height);
    beside.filter_map(|text| title::ratio_in(&text.text))
}

fn rings<'a>(linework: &'a Linework) -> impl Iterator<Item = Ring> + 'a {
    linework.marks.iter().enumerate().filter_map(|(mark, Mark { curve, .. })| match *curve {
        Curve2::Arc { center, radius, sweep, .. } if sweep > 4.5 => Some(Ring { mark, center, radius }),
        _ => None,
    })
}

/// The circle beside the letter that edges run through, as they run through no circle of the part.
fn marker(linework: &Linework, letter: &str) -> Option<Ring> {
    let edges = linework.index(|mark| mark.role == Role::Visible);
    let is_pierced = |ring: &Ring| {
        let near = edges.overlapping(plane::around(ring.center, ring.radius)).map(|i| &linework.marks[i].curve);
        near.into_iter().any(|curve| {
            let farthest =
                curve.ends().into_iter().chain([curve.point(0.5)]).map(|p| p.distance(ring.center)).fold(0.0, f64::max);
            curve.distance(ring.center) < 0.9 * ring.radius && farthest > 1.05 * ring.radius
        })
    };
    let labels: Vec<&Text> = linework.notes().filter(|text| text.text.trim() == letter).take(MOST_DETAILS).collect();
    let gap = |ring: &Ring| {
        labels
            .iter()
            .map(|text| (text.at.distance(ring.center) - ring.radius).abs() / text.height)
            .fold(f64::MAX, f64::min)
    };
    rings(linework).filter(|ring| gap(ring) < 4.0 && is_pierced(ring)).min_by(|a, b| gap(a).total_cmp(&gap(b)))
}

/// The box and the edges of the figure that a caption stands by.
fn captioned(linework: &Linework, caption: &Text, marker: Ring) -> Option<(Box2, Vec<usize>)> {
    let circled = plane::around(marker.center, marker.radius);
    let groups = linework
        .groups()
        .into_iter()
        .filter(|(bounds, _)| !bounds.overlaps(&circled) && plane::diagonal(*bounds) > marker.radius);
    let gap = |bounds: &Box2| plane::distance_to_box(*bounds, caption.at);
    groups
        .filter(|(bounds, _)| gap(bounds) < plane::diagonal(*bounds) + 4.0 * caption.height)
        .min_by(|a, b| gap(&a.0).total_cmp(&gap(&b.0)))
}

/// The placing at which most of the detail falls on lines of the view, if half of it does.
fn place(
    linework: &Linework,
    edges: &Index2,
    lines: &[usize],
    marker: Ring,
    border: Option<Ring>,
    caption: &Text,
) -> Option<Placing> {
    let curves = || lines.iter().map(|&i| &linework.marks[i].curve);
    let corners = |curves: &mut dyn Iterator<Item = &Curve2>| curves.flat_map(plane::loose_ends).collect::<Vec<_>>();
    let middle = linework.bounds(lines).center();
    let mut own = corners(&mut curves());
    own.sort_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
    let mut theirs =
        corners(&mut edges.overlapping(plane::around(marker.center, marker.radius)).map(|i| &linework.marks[i].curve));
    theirs.retain(|p| p.distance(marker.center) <= marker.radius);
    let ratios = ratios_beside(linework, caption);
    let main = title::scale(linework.document).unwrap_or(1.0);
    let scales =
        ratios.flat_map(|ratio| [main / ratio, 1.0 / ratio]).chain(border.map(|ring| marker.radius / ring.radius));
    let mut pairs = Vec::from_iter(border.map(|ring| (ring.center, marker.center)));
    pairs.extend(
        own.iter().take(MOST_CORNERS[0]).flat_map(|&a| theirs.iter().take(MOST_CORNERS[1]).map(move |&b| (a, b))),
    );
    let agreement = |Placing { shift, scale }: Placing| {
        let on_view = |curve: &Curve2, t: f64| {
            linework.near(edges, (curve.point(t) + shift) * scale, 4.0 * linework.slack).next().is_some()
        };
        let agreeing = |curve: &Curve2| {
            curve.length() * [0.1, 0.4, 0.6, 0.9].iter().filter(|&&t| on_view(curve, t)).count() as f64 / 4.0
        };
        curves().map(agreeing).sum::<f64>() / linework.length(lines.iter().copied())
    };
    let placings =
        scales.flat_map(|scale| pairs.iter().map(move |(from, to)| Placing { shift: to / scale - from, scale }));
    let scored = placings.map(|placing| (agreement(placing), placing)).filter(|(share, _)| *share >= 0.5);
    scored.reduce(|best, next| if next.0 > best.0 + 1e-9 { next } else { best }).map(|(_, placing)| placing)
}

/// The parts of a detail's line that its view lacks. A freehand line is the detail's own border.
fn additions(linework: &Linework, edges: &Index2, line: usize, Placing { shift, scale }: Placing) -> Vec<Mark> {
    let (mark, touch) = (&linework.marks[line], linework.touch());
    let curve = plane::moved(&mark.curve, shift, scale);
    let near = edges.overlapping(curve.bounds().grown(touch)).map(|i| &linework.marks[i].curve);
    let shown = near.flat_map(|other| curve.shared_with(other, 4.0 * linework.slack)).collect();
    let parts = intervals::complement(&intervals::union(shown, 0.0), [0.0, 1.0])
        .into_iter()
        .map(|[from, to]| curve.part(from, to));
    let parts = parts.filter(|part| part.length() > touch * scale && !matches!(part, Curve2::Free(_)));
    parts.map(|curve| Mark { curve, ..mark.clone() }).collect()
}
