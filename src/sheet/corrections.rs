//! What a reviewer decided about single lines: that they have another role, or are missing.

use super::words::figure;
use super::{omissions, plane};
use crate::geom::intervals::{self, Interval};
use crate::geom::{Box2, Curve2, Index2, Map, Point2, prelude::*};
use crate::read::{Document, Entity, Pen, Source};
use crate::settings::{LineRole, Settings, SheetLine};

/// The share of the sheet's size to which a review page gives the place of a line, with tenfold room.
const AS_GIVEN: f64 = 1e-8;
/// A line that was typed from a message, or belongs to an earlier export, is off by up to this share of the
/// sheet's size (0.1 mm on A3), but by no more than the second share of its own length.
const NEARLY: [f64; 2] = [2e-4, 0.01];
/// The layer of the lines that are added.
const ADDED_LAYER: &str = "added by the settings";

/// The document with a pen of its own for each role that the settings give to single lines.
pub fn corrected(mut document: Document, settings: &Settings) -> Document {
    let Settings { lines, added_lines, ignored_texts, ignored_hatching, .. } = settings;
    if lines.len() + added_lines.len() + ignored_texts.len() + ignored_hatching.len() == 0 {
        return document;
    }
    let (given, lost) = locate(&document.entities, lines);
    let mut pens = Map::default();
    for (position, entity) in std::mem::take(&mut document.entities).into_iter().enumerate() {
        match given.get(&position) {
            None => document.entities.push(entity),
            Some(stretches) => {
                for (stretch, role) in divide(stretches) {
                    let piece = piece(&entity, stretch, role, &mut document.pens, &mut pens);
                    document.entities.push(piece);
                }
            }
        }
    }
    let added_pen = document.pens.len();
    document.pens.push(Pen { layer: ADDED_LAYER.to_owned(), linetype: "Continuous".to_owned(), ..Pen::default() });
    for line in added_lines {
        let (curve, source) = (curve_of(line), Source::default());
        let entity = Entity { curve, pen: added_pen, source, block: None, annotation: false };
        let added = piece(&entity, WHOLE, Some(line.role), &mut document.pens, &mut pens);
        document.entities.push(added);
    }
    document.liberties.insert("the sheet was corrected as the settings say");
    let lost_lines = Vec::from_iter(lost.iter().map(|line| Point2::from(line.from)));
    let lost_others = omissions::omit(&mut document, settings);
    document.assumptions.extend(lost_notice("a line from", &lost_lines));
    document.assumptions.extend(lost_notice("a text or a hatch at", &lost_others));
    document
}

/// An arc whose three points are in line is that line.
pub fn curve_of(line: &SheetLine) -> Curve2 {
    let (from, to) = (Point2::from(line.from), Point2::from(line.to));
    match line.via.map(Point2::from) {
        Some(via) if from == to => Curve2::circle(from.midpoint(via), from.distance(via) / 2.0),
        via => via.and_then(|via| Curve2::arc_through(from, via, to)).unwrap_or(Curve2::Line(from, to)),
    }
}

const WHOLE: Interval = [0.0, 1.0];

/// A stretch of an entity, by its parameter, and the role that it is given.
type Stretch = (Interval, LineRole);

/// The stretches of each entity that the lines name, in their order, and the lines that name none.
fn locate<'a>(entities: &[Entity], lines: &'a [SheetLine]) -> (Map<usize, Vec<Stretch>>, Vec<&'a SheetLine>) {
    let boxes = Vec::from_iter(entities.iter().map(|entity| entity.curve.bounds()));
    let span = boxes.iter().copied().reduce(Box2::union).map_or(0.0, plane::diagonal);
    let index = Index2::new(boxes);
    let (mut given, mut lost) = (Map::<usize, Vec<Stretch>>::default(), Vec::new());
    for line in lines {
        let curve = curve_of(line);
        let reach = (NEARLY[0] * span).min(NEARLY[1] * curve.length()).max(AS_GIVEN * span);
        // A line that is drawn as given leaves alone what merely runs along it, such as a centre line.
        let at_start = index.overlapping(plane::around(line.from.into(), reach));
        let mut found: Vec<(usize, Interval)> = at_start
            .filter(|&i| is_named(&entities[i].curve, line, AS_GIVEN * span, reach))
            .map(|i| (i, WHOLE))
            .collect();
        if found.is_empty() {
            for i in index.overlapping(curve.bounds().grown(reach)) {
                found
                    .extend(stretches_along(&entities[i].curve, &curve, reach).into_iter().map(|stretch| (i, stretch)));
            }
        }
        lost.extend(found.is_empty().then_some(line));
        found.into_iter().for_each(|(i, stretch)| given.entry(i).or_default().push((stretch, line.role)));
    }
    (given, lost)
}

fn is_named(curve: &Curve2, line: &SheetLine, exactly: f64, nearly: f64) -> bool {
    let (from, to, [start, end]) = (Point2::from(line.from), Point2::from(line.to), curve.ends());
    let middle = line.via.map_or(from.midpoint(to), Point2::from);
    let off_ends = start.distance(from).max(end.distance(to)).min(start.distance(to).max(end.distance(from)));
    match curve {
        // Nothing runs along a free curve but itself, and its points may be sampled otherwise another time.
        Curve2::Free(_) if line.via.is_some() => off_ends <= nearly && curve.distance(middle) <= nearly,
        _ => off_ends <= exactly && curve.point(0.5).distance(middle) <= exactly,
    }
}

/// Leaves no crumb at an end, and takes none from a line that only meets the other.
fn stretches_along(curve: &Curve2, other: &Curve2, reach: f64) -> Vec<Interval> {
    let crumb = (2.0 * reach / curve.length()).min(0.5);
    let shared = intervals::union(curve.shared_with(other, reach), 0.0).into_iter();
    let sizable = shared.filter(|[from, to]| to - from > crumb);
    sizable.map(|[from, to]| [if from < crumb { 0.0 } else { from }, if to > 1.0 - crumb { 1.0 } else { to }]).collect()
}

/// The whole of an entity in pieces, each with the last role that was given to it, if any.
fn divide(stretches: &[Stretch]) -> Vec<(Interval, Option<LineRole>)> {
    /// Stops this close are one, which two lines give with their own rounding.
    const SAME_STOP: f64 = 1e-6;
    let mut stops: Vec<f64> = stretches.iter().flat_map(|(stretch, _)| *stretch).chain(WHOLE).collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup_by(|later, earlier| *later - *earlier < SAME_STOP);
    let role_at = |t: f64| stretches.iter().rfind(|([from, to], _)| (*from..=*to).contains(&t)).map(|(_, role)| *role);
    let mut pieces =
        Vec::from_iter(stops.windows(2).map(|pair| ([pair[0], pair[1]], role_at(pair[0].midpoint(pair[1])))));
    pieces.dedup_by(|(later, role), (earlier, same)| {
        if role == same {
            earlier[1] = later[1];
        }
        role == same
    });
    pieces
}

/// `known` holds the pens that were made so far, by the pen that they stand for and their role.
fn piece(
    entity: &Entity,
    stretch @ [from, to]: Interval,
    role: Option<LineRole>,
    pens: &mut Vec<Pen>,
    known: &mut Map<(usize, LineRole), usize>,
) -> Entity {
    let curve = if stretch == WHOLE { entity.curve.clone() } else { entity.curve.part(from, to) };
    let Some(role) = role else { return Entity { curve, ..entity.clone() } };
    let pen = *known.entry((entity.pen, role)).or_insert_with(|| {
        pens.push(Pen { role: Some(role), off: false, ..pens[entity.pen].clone() });
        pens.len() - 1
    });
    Entity { curve, pen, block: None, annotation: false, ..entity.clone() }
}

fn lost_notice(what: &str, places: &[Point2]) -> Option<String> {
    let [x, y] = places.first()?.to_array().map(figure);
    let more = if places.len() > 1 { format!(", and {} more", places.len() - 1) } else { String::new() };
    Some(format!(
        "the settings name {what} ({x}, {y}) that the sheet does not have{more}; it may have been revised since"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn along_x(from: f64, to: f64) -> Curve2 {
        Curve2::Line(Point2::new(from, 0.0), Point2::new(to, 0.0))
    }

    fn correct(curves: &[Curve2], settings: &str) -> Document {
        let entity = |curve: &Curve2| Entity {
            curve: curve.clone(),
            pen: 0,
            source: Source::default(),
            block: None,
            annotation: false,
        };
        let document = Document {
            entities: curves.iter().map(entity).collect(),
            pens: vec![Pen::default()],
            ..Document::default()
        };
        corrected(document, &Settings::from_toml(settings).unwrap())
    }

    fn lengths_and_roles(document: &Document) -> Vec<(f64, Option<LineRole>)> {
        let entry = |entity: &Entity| (entity.curve.length().round(), document.pens[entity.pen].role);
        document.entities.iter().map(entry).collect()
    }

    #[test]
    fn a_line_that_is_drawn_as_given_is_taken_alone() {
        let settings = "lines = [{ role = 'ignore', from = [100, 0], to = [0, 0] }]";
        let document = correct(&[along_x(0.0, 100.0), along_x(20.0, 30.0)], settings);
        assert_eq!(lengths_and_roles(&document), [(100.0, Some(LineRole::Ignore)), (10.0, None)]);
    }

    #[test]
    fn a_stretch_is_cut_out_and_the_last_role_wins() {
        let settings = "lines = [{ role = 'ignore', from = [20, 0.01], to = [99.99, 0] }, \
            { role = 'hidden', from = [50, 0], to = [60, 0] }]";
        let (ignore, hidden) = (Some(LineRole::Ignore), Some(LineRole::Hidden));
        let document = correct(&[along_x(0.0, 100.0)], settings);
        assert_eq!(lengths_and_roles(&document), [(20.0, None), (30.0, ignore), (10.0, hidden), (40.0, ignore)]);
    }

    #[test]
    fn a_circle_is_named_and_added_by_any_diameter() {
        let settings = "lines = [{ role = 'centre', from = [0, 5], to = [0, 5], via = [0, -5] }]\n\
            added-lines = [{ role = 'hidden', from = [2, 0], to = [2, 0], via = [-2, 0] }]";
        let document = correct(&[Curve2::circle(Point2::origin(), 5.0)], settings);
        assert_eq!(lengths_and_roles(&document), [(31.0, Some(LineRole::Centre)), (13.0, Some(LineRole::Hidden))]);
    }

    #[test]
    fn a_line_that_the_sheet_lacks_is_told() {
        let document = correct(&[along_x(0.0, 9.0)], "lines = [{ role = 'ignore', from = [1, 2], to = [1, -3] }]");
        assert!(document.assumptions[0].contains("a line from (1, 2)"), "{:?}", document.assumptions);
    }
}
