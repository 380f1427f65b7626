//! Lines that have a width: traces, multilines and tapering polylines.

use super::shapes::{plane, point2, point3, vec3};
use crate::geom::{Affine3 as Placement, Curve2, Point2, Point3, prelude::*};
use acadrust::entities::{MLine, MLineFlags, MLineVertex};
use acadrust::objects::{MLineStyle, ObjectType};
use acadrust::{CadDocument, EntityType};

/// The middle line of a trace, whose corners are given in turn from its start. `None` if it ends in a point.
pub fn trace([a, b, c, d]: [Point2; 4]) -> Option<Curve2> {
    (a != b && c != d).then(|| Curve2::Line(a.midpoint(b), c.midpoint(d)))
}

/// The triangles of a polyline's straight segments that taper to a point.
pub fn arrowheads(entity: &EntityType, placement: &Placement) -> Vec<Vec<Point2>> {
    let (own, vertices): (Placement, Vec<(Point2, f64, [f64; 2])>) = match entity {
        EntityType::LwPolyline(line) => (
            plane(line.normal, line.elevation),
            line.vertices.iter().map(|v| (point2(v.location), v.bulge, [v.start_width, v.end_width])).collect(),
        ),
        EntityType::Polyline2D(line) => {
            let widths = |own: [f64; 2]| if own == [0.0; 2] { [line.start_width, line.end_width] } else { own };
            let vertices = line.vertices.iter();
            let vertices = vertices.map(|v| (point3(v.location).xy(), v.bulge, widths([v.start_width, v.end_width])));
            (plane(line.normal, line.elevation), vertices.collect())
        }
        _ => return Vec::new(),
    };
    let arrowhead = |segment: &[(Point2, f64, [f64; 2])]| {
        let (tip, base, width) = match *segment {
            [(tip, 0.0, [0.0, width]), (base, ..)] | [(base, 0.0, [width, 0.0]), (tip, ..)] if width > 0.0 => {
                (tip, base, width)
            }
            _ => return None,
        };
        let half = (tip - base).try_unit()?.quarter_turn() * width / 2.0;
        Some([tip, base + half, base - half].map(|p| (placement * own * p.extend(0.0)).xy()).to_vec())
    };
    vertices.windows(2).filter_map(arrowhead).collect()
}

/// The curves of each of a multiline's elements, with any linetype that its style gives them, and its caps.
pub fn multiline<'a>(cad: &'a CadDocument, line: &MLine, placement: &Placement) -> Vec<(Option<&'a str>, Vec<Curve2>)> {
    let style = style_of(cad, line);
    let closed = line.flags.contains(MLineFlags::CLOSED);
    let count = if closed { line.vertices.len() } else { line.vertices.len().saturating_sub(1) };
    let element = |element: usize| {
        let linetype = style.and_then(|style| style.elements.get(element)).map(|element| element.linetype.as_str());
        let stretches = (0..count).flat_map(|i| {
            strokes(&line.vertices[i], &line.vertices[(i + 1) % line.vertices.len()], element).unwrap_or_default()
        });
        let curves = stretches.map(|[from, to]| Curve2::Line((placement * from).xy(), (placement * to).xy()));
        (linetype.filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("bylayer")), curves.collect())
    };
    let mut elements: Vec<_> =
        (0..line.vertices.first().map_or(0, |first| first.segments.len())).map(element).collect();
    elements.extend(style.map(|style| (None, caps_and_joints(line, style, placement))));
    elements
}

fn style_of<'a>(cad: &'a CadDocument, line: &MLine) -> Option<&'a MLineStyle> {
    let styles = || {
        cad.objects.values().filter_map(|it| if let ObjectType::MLineStyle(style) = it { Some(style) } else { None })
    };
    let by_name = || {
        styles()
            .filter(|style| style.name.eq_ignore_ascii_case(&line.style_name))
            .min_by_key(|style| style.handle.value())
    };
    styles().find(|style| Some(style.handle) == line.style_handle).or_else(by_name)
}

/// Where an element crosses the mitre at a vertex.
fn on_mitre(vertex: &MLineVertex, element: usize) -> Option<Point3> {
    Some(point3(vertex.position) + vec3(vertex.miter) * *vertex.segments.get(element)?.parameters.first()?)
}

/// After the offset along the mitre come the distances at which the element starts and stops in turn.
fn strokes(from: &MLineVertex, to: &MLineVertex, element: usize) -> Option<Vec<[Point3; 2]>> {
    let (start, end) = (on_mitre(from, element)?, on_mitre(to, element)?);
    let way = (end - start).try_unit()?;
    let distances = &from.segments[element].parameters[1..];
    let mut stops: Vec<Point3> = distances.iter().map(|distance| start + way * *distance).collect();
    stops.extend(stops.is_empty().then_some(start));
    stops.push(end);
    Some(stops.chunks_exact(2).map(|stroke| [stroke[0], stroke[1]]).collect())
}

fn caps_and_joints(line: &MLine, style: &MLineStyle, placement: &Placement) -> Vec<Curve2> {
    let (flags, last) = (&style.flags, line.vertices.len().saturating_sub(1));
    let has_cap = |suppressed: MLineFlags| !line.flags.intersects(MLineFlags::CLOSED | suppressed);
    let mut curves = Vec::new();
    for (i, vertex) in line.vertices.iter().enumerate() {
        let (square, round, inner, outward) = match i {
            0 if has_cap(MLineFlags::NO_START_CAPS) => {
                (flags.start_square_cap, flags.start_round_cap, flags.start_inner_arcs_cap, -1.0)
            }
            _ if i == last && has_cap(MLineFlags::NO_END_CAPS) => {
                (flags.end_square_cap, flags.end_round_cap, flags.end_inner_arcs_cap, 1.0)
            }
            _ => (
                flags.display_joints && (line.flags.contains(MLineFlags::CLOSED) || i > 0 && i < last),
                false,
                false,
                0.0,
            ),
        };
        let mut across: Vec<Point3> =
            (0..vertex.segments.len()).filter_map(|element| on_mitre(vertex, element)).collect();
        across.sort_by(|a, b| a.coords.dot(&vec3(vertex.miter)).total_cmp(&b.coords.dot(&vec3(vertex.miter))));
        let outward = (placement * vec3(vertex.direction)).xy() * outward;
        for pair in 0..across.len() / 2 {
            let [a, b] = [pair, across.len() - 1 - pair].map(|element| (placement * across[element]).xy());
            curves.extend((square && pair == 0).then_some(Curve2::Line(a, b)));
            let rise = (b - a).quarter_turn() / 2.0;
            let arc = Curve2::arc_through(a, a.midpoint(b) + rise * rise.dot(&outward).signum(), b);
            curves.extend(arc.filter(|_| if pair == 0 { round } else { inner }));
        }
    }
    curves
}
