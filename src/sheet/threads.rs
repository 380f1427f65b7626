//! Drawn threads: three quarters of a circle beside a whole one, and the thin lines that go with it.

use super::linework::Linework;
use super::words::{self, figure};
use super::{Drawing, Projection, Stroke, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Index2, Map, Point2, Tolerance, Vec2, perpendicular, prelude::*, sorted};
use crate::read::Measure;
use std::f64::consts::TAU;

/// The root of a metric bolt lies this many pitches below its major diameter (ISO 898-1, `d3`).
const ROOT_PITCHES: f64 = 1.226_87;
/// A circle is a root only if it is this near to that, in millimetres. Tables round to a hundredth.
const ROOT_ROUNDING: f64 = 0.01;

/// The tap drills of ISO 2306 and ASME B1.1, as shares of the major diameter, for all but the finest pitches.
const TAP_DRILL: std::ops::Range<f64> = 0.74..0.9;

/// Lines are square to each other within this cosine, three degrees, which covers the rounding of a short line on a plot.
const SQUARE: f64 = 0.05;

/// The diameters of the threads that the sheet names, rising.
struct Called {
    majors: Vec<f64>,
    roots: Vec<f64>,
    /// The pen of each entity, if any thread is named.
    pens: Map<u64, usize>,
}

struct Thread {
    view: usize,
    stroke: usize,
    center: Point2,
    /// Of the thin arc, and of the whole circle.
    radii: [f64; 2],
}

/// Makes the thread lines optional, which leaves the plain bore or shank, and names each thread.
pub fn set_aside(
    linework: &Linework,
    views: &mut [View],
    tolerance: Tolerance,
    projection: Projection,
) -> Vec<Finding> {
    let called = Called::on(linework);
    let had_dashes = Vec::from_iter(views.iter().map(has_dashes));
    let threads: Vec<Thread> =
        views.iter().enumerate().flat_map(|(i, view)| in_end_view(i, view, &called, tolerance)).collect();
    let mut findings = Vec::new();
    for thread in &threads {
        let end_view = &views[thread.view];
        let (frame, name) = (end_view.frame, end_view.name(projection));
        let Stroke { curve, handles, .. } = &end_view.strokes[thread.stroke];
        let place = curve.polyline(tolerance.loose).into_iter().map(|p| end_view.to_sheet.transform_point(&p));
        findings.push(finding(name, thread.radii).at(place).of_entities(handles.clone()));
        for view in views.iter_mut().filter(|view| view.frame.toward.dot(&frame.toward).abs() < 1e-9) {
            let way = view.frame.project_vector(frame.toward).abs();
            let at = view.frame.project(frame.lift(thread.center, 0.0));
            in_side_view(view, usize::from(way.y > way.x), at, thread.radii, tolerance);
        }
    }
    threads.iter().rev().for_each(|thread| drop(views[thread.view].strokes.remove(thread.stroke)));
    if threads.is_empty() {
        findings.extend(views.iter_mut().flat_map(|view| dimensioned(linework, view, tolerance, projection)));
    }
    findings.extend(views.iter_mut().flat_map(|view| slanted(linework, view, tolerance, projection)));
    discount_dashes(views, had_dashes);
    findings
}

fn has_dashes(view: &View) -> bool {
    view.strokes.iter().any(|stroke| stroke.style == Style::Hidden && !stroke.optional)
}

/// ASME Y14.6 draws a thread dashed, also in a view that has no hidden lines.
fn discount_dashes(views: &mut [View], had_dashes: impl IntoIterator<Item = bool>) {
    views.iter_mut().zip(had_dashes).for_each(|(view, had)| view.shows_hidden &= !had || has_dashes(view));
}

/// The threads of slanted holes in a section, known by the line that marks their limit (ISO 6410-1). It lies across
/// the bore, and reaches as far into the material on both sides.
fn slanted(linework: &Linework, view: &mut View, tolerance: Tolerance, projection: Projection) -> Vec<Finding> {
    if !linework.is_hatched(view.sheet_bounds()) {
        return Vec::new();
    }
    let (index, reach) = (Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds())), tolerance.loose);
    let is_edge = |stroke: &Stroke| stroke.style == Style::Visible && !stroke.optional && plane::is_line(&stroke.curve);
    let radii = |i: usize| {
        let line = &view.strokes[i].curve;
        let others =
            || index.overlapping(line.bounds().grown(reach)).filter(move |&j| j != i).map(|j| &view.strokes[j]);
        let is_open = |end: Point2| others().all(|other| other.optional || other.curve.distance(end) > reach);
        let is_wall =
            |other: &&Stroke| is_edge(other) && other.curve.direction(0.0).dot(&line.direction(0.0)).abs() < SQUARE;
        let walls = sorted(others().filter(is_wall).flat_map(|wall| line.crossings(&wall.curve, tolerance.same)), 0.0);
        let &[near, far] = &walls[..] else { return None };
        let is_centred = (near + far - 1.0).abs() * line.length() <= 2.0 * reach;
        (is_centred && TAP_DRILL.contains(&(far - near)) && line.ends().into_iter().all(is_open))
            .then(|| (i, [1.0, far - near].map(|share| share * line.length() / 2.0)))
    };
    let is_slanted = |&i: &usize| is_edge(&view.strokes[i]) && plane::axis_of(&view.strokes[i].curve, reach).is_none();
    let limits = Vec::from_iter((0..view.strokes.len()).filter(is_slanted).filter_map(radii));
    let set_aside = |(i, radii): (usize, [f64; 2])| {
        view.strokes[i].optional = true;
        let Stroke { curve, handles, .. } = &view.strokes[i];
        let place = curve.ends().map(|end| view.to_sheet.transform_point(&end));
        finding(view.name(projection), radii).at(place).of_entities(handles.clone())
    };
    limits.into_iter().map(set_aside).collect()
}

/// The reading in which a whole circle close round a hole is its thread, as some CAD systems draw it. A side view
/// tells it from a counterbore: the hole's own hidden lines go on between those of the circle.
pub fn drawn_whole(drawing: &Drawing) -> Option<Drawing> {
    let (tolerance, mut reading) = (drawing.tolerance, drawing.clone());
    for (index, view) in drawing.views.iter().enumerate() {
        // From the last, so that the positions of the others hold.
        for thread in close_circles(index, view, tolerance).into_iter().rev() {
            let axis = view.frame.lift(thread.center, 0.0);
            let place = |side: &View| {
                let way = side.frame.project_vector(view.frame.toward).abs();
                (usize::from(way.y > way.x), side.frame.project(axis))
            };
            let is_beside = |side: &View| perpendicular(side.frame.toward, view.frame.toward);
            let shows_it =
                |side: &View| is_beside(side) && has_flanks_abreast(side, place(side), thread.radii, tolerance);
            if drawing.views.iter().any(shows_it) {
                let stroke = reading.views[index].strokes.remove(thread.stroke);
                let outline =
                    stroke.curve.polyline(tolerance.loose).into_iter().map(|p| view.to_sheet.transform_point(&p));
                let found = finding(view.name(drawing.projection), thread.radii).at(outline);
                reading.findings.push(found.of_entities(stroke.handles));
                for side in reading.views.iter_mut().filter(|side| is_beside(side)) {
                    let (along, centre) = place(side);
                    in_side_view(side, along, centre, thread.radii, tolerance);
                }
            }
        }
    }
    discount_dashes(&mut reading.views, drawing.views.iter().map(has_dashes));
    (reading.findings.len() > drawing.findings.len()).then_some(reading)
}

/// Each circle that lies as close round a visible one as a thread round its tap drill.
fn close_circles(index: usize, view: &View, tolerance: Tolerance) -> Vec<Thread> {
    let strokes = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let thread = |(i, stroke): (usize, &Stroke)| {
        let (center, radius) = stroke.curve.as_circle().filter(|_| !stroke.optional)?;
        let within = strokes.overlapping(plane::around(center, 0.0)).map(|j| &view.strokes[j]);
        let circles = within.filter_map(|other| other.curve.as_circle());
        let mut bores = circles.filter(|(own, _)| own.distance(center) <= tolerance.loose).map(|(_, bore)| bore);
        let bore = bores.find(|bore| TAP_DRILL.contains(&(bore / radius)))?;
        Some(Thread { view: index, stroke: i, center, radii: [radius, bore] })
    };
    view.strokes.iter().enumerate().filter_map(thread).collect()
}

/// Whether a hidden line at the thread's radius lies wholly abreast of one at the bore's.
fn has_flanks_abreast(view: &View, (axis, centre): (usize, Point2), radii: [f64; 2], tolerance: Tolerance) -> bool {
    let [thread, bore] = radii.map(|radius| {
        let hidden = view.strokes.iter().filter(|stroke| stroke.style == Style::Hidden).map(|stroke| &stroke.curve);
        let is_flank = |curve: &&Curve2| {
            plane::axis_of(curve, tolerance.same) == Some(axis)
                && ((curve.point(0.5) - centre)[1 - axis].abs() - radius).abs() <= 2.0 * tolerance.same
        };
        Vec::from_iter(hidden.filter(is_flank).map(|curve| curve.range_along(Vec2::AXES[axis])))
    });
    let holds =
        |[from, to]: [f64; 2], [low, high]: [f64; 2]| low > from - tolerance.loose && high < to + tolerance.loose;
    thread.iter().any(|&thread| bore.iter().any(|&bore| holds(bore, thread)))
}

/// The major diameter, in millimetres, of a callout such as `M8x1`, `1/4-20 UNC` or `#10-32 UNF`.
fn major_diameter(text: &str) -> Option<f64> {
    let numbers = words::numbers(text);
    let metric = numbers.iter().find(|number| {
        number
            .before
            .strip_suffix(['M', 'М'])
            .is_some_and(|head| !head.ends_with(|c: char| c.is_alphabetic() && !"xX".contains(c)))
    });
    let unified = numbers.iter().find(|number| {
        number.after.starts_with('-') && words::mentions(number.after, &[" unc", " unf", " unef", " un "])
    });
    let inches =
        unified.map(|number| if number.before.ends_with('#') { 0.06 + 0.013 * number.value } else { number.value });
    metric.map(|number| number.value).or(inches.map(|inches| 25.4 * inches))
}

/// The root diameter of the outside thread that a callout such as `M60x1` gives.
fn root_diameter(text: &str) -> Option<f64> {
    let (major, numbers) = (major_diameter(text)?, words::numbers(text));
    let pair = numbers.windows(2).find(|w| w[0].value == major && w[0].after.starts_with(['x', 'X', '×', 'х']))?;
    Some(major - ROOT_PITCHES * pair[1].value)
}

impl Called {
    fn on(linework: &Linework) -> Self {
        let typed =
            linework.dimensions.iter().filter_map(|dimension| dimension.typed.as_ref().or(dimension.shown.as_ref()));
        let texts = Vec::from_iter(linework.notes().map(|text| &text.text).chain(typed));
        let all = |diameter: fn(&str) -> Option<f64>| sorted(texts.iter().filter_map(|text| diameter(text)), 0.0);
        let majors = all(major_diameter);
        let entities = linework.document.entities.iter().filter(|_| !majors.is_empty());
        let pens = entities.map(|entity| (entity.source.handle, entity.pen)).collect();
        Self { majors, roots: all(root_diameter), pens }
    }

    fn pen_of(&self, stroke: &Stroke) -> Option<&usize> {
        self.pens.get(stroke.handles.first()?)
    }
}

/// The threads that no view shows end-on, known by a dimension across their flanks.
fn dimensioned(linework: &Linework, view: &mut View, tolerance: Tolerance, projection: Projection) -> Vec<Finding> {
    let to_view = view.to_sheet.inverse();
    let mut findings = Vec::new();
    for dimension in &linework.dimensions {
        let text = dimension.typed.as_ref().or(dimension.shown.as_ref());
        let (Measure::Length { ends, along }, Some(_)) =
            (dimension.measure, text.and_then(|text| major_diameter(text)))
        else {
            continue;
        };
        let (across, [a, b]) =
            (usize::from(along.y.abs() > along.x.abs()), ends.map(|end| to_view.transform_point(&end)));
        let (centre, major) = (a.midpoint(b), (b - a)[across].abs() / 2.0);
        let off = |stroke: &Stroke| (stroke.curve.point(0.5) - centre)[across].abs();
        let flanks =
            || view.strokes.iter().filter(|stroke| plane::axis_of(&stroke.curve, tolerance.same) == Some(1 - across));
        let Some(outer) = flanks()
            .filter(|stroke| (off(stroke) - major).abs() <= tolerance.loose)
            .min_by(|p, q| p.curve.distance(a).total_cmp(&q.curve.distance(a)))
        else {
            continue;
        };
        let beside = |stroke: &&Stroke| {
            (0.7 * major..0.98 * major).contains(&off(stroke))
                && outer.curve.distance(stroke.curve.point(0.5)) <= 2.0 * major
        };
        let abreast = |stroke: &&Stroke| {
            stroke.curve.bounds().intersection(outer.curve.bounds()).size()[1 - across]
                > 0.5 * outer.curve.length().min(stroke.curve.length())
        };
        let Some(minor) = flanks().filter(beside).filter(abreast).map(off).reduce(f64::max) else { continue };
        let mut beyond = outer.curve.point(0.5);
        beyond[across] += (beyond - centre)[across].signum() * 4.0 * tolerance.loose;
        let beyond = view.to_sheet.transform_point(&beyond);
        let in_material = linework
            .hatched
            .iter()
            .any(|area| area.iter().filter(|ring| plane::encloses(ring, beyond)).count() % 2 == 1);
        let radii = if outer.style == Style::Hidden || in_material { [major, minor] } else { [minor, major] };
        findings.push(finding(view.name(projection), radii).at(ends).of_entities([dimension.handle]));
        in_side_view(view, 1 - across, centre, radii, tolerance);
    }
    findings
}

fn finding(view: &str, [thin, whole]: [f64; 2]) -> Finding {
    let what = if thin > whole { "bore" } else { "shank" };
    let message = format!("a thread in the {view} view was made a plain {what} of diameter {}", figure(2.0 * whole));
    Finding::new(Kind::Thread, Severity::Warning, message).in_view(view)
}

fn in_end_view(index: usize, view: &View, called: &Called, tolerance: Tolerance) -> Vec<Thread> {
    let strokes = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let thread = |(i, stroke): (usize, &Stroke)| {
        let Curve2::Arc { center, radius, sweep, .. } = stroke.curve else { return None };
        let near = |p: Point2| {
            strokes.overlapping(plane::around(p, tolerance.loose)).filter(move |&j| j != i).map(|j| &view.strokes[j])
        };
        let open = |end: Point2| near(end).all(|other| other.curve.distance(end) > tolerance.loose);
        let open_ends = || stroke.curve.ends().into_iter().filter(|&end| open(end)).count();
        let iso = (0.65 * TAU..0.92 * TAU).contains(&sweep) && open_ends() + usize::from(stroke.optional) >= 2;
        // ASME draws a dashed circle, which only the callout tells from a counterbore at the back.
        let dashed = plane::is_circle(&stroke.curve) && (stroke.style == Style::Hidden || stroke.optional);
        let asme = dashed && plane::nearest_in(&called.majors, 2.0 * radius, 0.004 * radius).is_some();
        // CAD systems draw an outside thread as a whole circle at its root, which some of them dash.
        let is_root =
            plane::is_circle(&stroke.curve) && plane::nearest_in(&called.roots, 2.0 * radius, ROOT_ROUNDING).is_some();
        // Others draw it whole, in a colour of its own.
        let is_in_own_pen = plane::is_circle(&stroke.curve)
            && plane::nearest_in(&called.majors, 2.0 * radius, tolerance.loose).is_some()
            && {
                let within = strokes.overlapping(plane::around(center, 0.0)).map(|j| &view.strokes[j]);
                let is_bore = |(own, bore): (Point2, f64)| {
                    own.distance(center) <= tolerance.loose && TAP_DRILL.contains(&(bore / radius))
                };
                within
                    .filter(|other| other.curve.as_circle().is_some_and(is_bore))
                    .any(|bore| bore.style == stroke.style && called.pen_of(bore) != called.pen_of(stroke))
            };
        let (asme, dashed) = (asme || is_in_own_pen, dashed || is_in_own_pen);
        if !iso && !dashed && !is_root {
            return None;
        }
        // A thin arc is a thread even round a hole that is hidden, or that opens on a curved face.
        let is_thin = iso && (stroke.optional || stroke.style == Style::Hidden);
        let within = strokes.overlapping(plane::around(center, radius)).map(|j| &view.strokes[j]);
        let radii =
            within.filter(|other| other.style == Style::Visible || is_thin).filter_map(|other| match &other.curve {
                Curve2::Arc { center: own, radius, .. } if plane::is_circle(&other.curve) => {
                    (own.distance(center) <= tolerance.loose).then_some(*radius)
                }
                Curve2::Free(points) if is_thin => {
                    let own = points[0].distance(center);
                    points.iter().all(|p| (p.distance(center) - own).abs() <= 4.0 * tolerance.loose).then_some(own)
                }
                _ => None,
            });
        // The minor diameter of a standard thread is 0.75 to 0.97 of the major.
        let is_standard = |whole: f64| (0.7..0.98).contains(&(whole.min(radius) / whole.max(radius)));
        let is_major = |whole: f64| plane::nearest_in(&called.majors, 2.0 * whole, ROOT_ROUNDING).is_some();
        // Of the dashed circles within an outside thread, only the widest can be its root.
        let is_widest_within = |whole: f64| {
            let circles =
                strokes.overlapping(plane::around(center, whole)).filter_map(|j| view.strokes[j].curve.as_circle());
            let mut concentric = circles.filter(|(own, _)| own.distance(center) <= tolerance.loose);
            !concentric.any(|(_, other)| other > radius && other < whole)
        };
        let fitting = radii.filter(|&whole| {
            ((is_root || (dashed && is_standard(whole) && is_widest_within(whole)))
                && whole > radius
                && is_major(whole))
                || (is_standard(whole) && (iso || (asme && whole < radius)))
        });
        // An arc at the diameter that is called for lies round its bore, whatever clearance hole is in line with it.
        let misfit = |whole: &f64| (is_major(radius) && *whole > radius, (whole - radius).abs());
        let whole = fitting.min_by(|a, b| misfit(a).partial_cmp(&misfit(b)).unwrap_or(std::cmp::Ordering::Equal))?;
        Some(Thread { view: index, stroke: i, center, radii: [radius, whole] })
    };
    view.strokes.iter().enumerate().filter_map(thread).collect()
}

/// Seen from the side, a thread is a line along each flank and one across where it ends.
fn in_side_view(view: &mut View, axis: usize, centre: Point2, [thin, whole]: [f64; 2], tolerance: Tolerance) {
    let off = |p: Point2| (p[1 - axis] - centre[1 - axis]).abs();
    let is_flank = |curve: &Curve2| {
        plane::axis_of(curve, tolerance.same) == Some(axis) && (off(curve.point(0.5)) - thin).abs() <= tolerance.loose
    };
    let flanks = view.strokes.iter().map(|stroke| &stroke.curve).filter(|curve| is_flank(curve));
    let stops = sorted(flanks.flat_map(Curve2::ends).map(|end| end[axis]), 0.0);
    for stroke in view.strokes.iter_mut().filter(|stroke| plane::is_line(&stroke.curve)) {
        let within = stroke.curve.ends().iter().all(|&end| off(end) <= thin.max(whole) + tolerance.loose);
        let at_stop =
            stroke.curve.ends().iter().any(|end| plane::nearest_in(&stops, end[axis], tolerance.loose).is_some());
        stroke.optional |=
            is_flank(&stroke.curve) || within && at_stop && plane::axis_of(&stroke.curve, tolerance.same) != Some(axis);
    }
}
