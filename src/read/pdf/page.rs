//! What a page paints, to a sheet.

use super::chords::{self, Chords};
use super::pieces::Run;
use super::recorder::{Recording, Stroke};
use super::trace::{JOINED, Segment, Trace};
use super::{beziers, dashes, drawn_text, fills, grain, lettering, masks};
use crate::geom::{Box2, Curve2, Point2, UnionFind, prelude::*};
use crate::read::document::{Document, Entity, Paper, Pen, Source, Unread};
use std::ops::RangeFrom;

/// The value of `$INSUNITS` for millimetres.
const MILLIMETRES: i16 = 4;
/// A picture that takes this share of its page is a scan, with at most a stamp or a frame drawn over it.
const SCAN: f64 = 0.7;
const MOST_CURVES_ON_A_SCAN: usize = 20;

pub fn document(mut recording: Recording, handles: &mut RangeFrom<u64>) -> Document {
    masks::apply(&mut recording);
    let grain = grain::of(&recording.strokes);
    let (fills, hatches) = fills::sort(&mut recording);
    drawn_text::recognise(&mut recording);
    let tones = fills::tones(&recording.fills);
    let Recording { page, mut pens, strokes, letters, comments, pictures, .. } = recording;
    let mut curves = curves(&chained(strokes), &mut pens, grain);
    curves.retain(|(curve, _)| curve.bounds().overlaps(&page) && curve.length() > JOINED);
    let entity = |((curve, pen), handle)| Entity {
        curve,
        pen,
        source: Source { handle, inserts: Vec::new() },
        block: None,
        annotation: false,
    };
    let entities = curves.into_iter().zip(&mut *handles).map(entity).collect();
    let mut texts = [lettering::texts(&letters), comments].concat();
    texts.iter_mut().zip(handles).for_each(|(text, handle)| text.handle = handle);
    lettering::number_paragraphs(&mut texts);
    texts.iter().for_each(|text| log::trace!("text {:?} at {:.1?}", text.text, text.at));
    pens.iter_mut().for_each(name);
    let unread = Vec::from_iter(whole_pictures(&pictures).into_iter().map(unread));
    let has_guessed_figures = letters.iter().any(|letter| letter.is_guessed && letter.text.contains(char::is_numeric));
    let paper = Some(Paper { bounds: page, grain, pages: 1 });
    Document {
        entities,
        pens,
        texts,
        fills,
        hatches,
        tones,
        unread,
        paper,
        has_guessed_figures,
        unit_code: MILLIMETRES,
        ..Document::default()
    }
}

/// Whether a page has lines of its own.
pub fn is_drawing(page: &Document) -> bool {
    let area = |bounds: Box2| bounds.size().product();
    let is_scan = page
        .paper
        .is_some_and(|paper| page.unread.iter().any(|picture| area(picture.place) > SCAN * area(paper.bounds)));
    page.entities.len() > if is_scan { MOST_CURVES_ON_A_SCAN } else { 0 }
}

pub fn pen_index(pens: &mut Vec<Pen>, pen: Pen) -> usize {
    pens.iter().position(|known| *known == pen).unwrap_or_else(|| {
        pens.push(pen);
        pens.len() - 1
    })
}

/// A pen on no layer is put on one that is named for its width, so that settings can speak of it.
fn name(pen: &mut Pen) {
    // DXF allows none of these in a name.
    pen.layer = pen.layer.replace(|letter: char| letter.is_control() || "<>/\\\":;?*|=`,".contains(letter), "_");
    if pen.layer.is_empty() {
        pen.layer = format!("{:.2} mm", f64::from(pen.weight.unwrap_or(0)) / 100.0);
    }
    let lengths = Vec::from_iter(pen.pattern.iter().map(|length| length.abs().to_string()));
    pen.linetype = if lengths.is_empty() { "Continuous".to_owned() } else { lengths.join("_") };
}

/// Some programs stroke each chord or cubic of a curve by itself.
fn chained(strokes: Vec<Stroke>) -> Vec<Stroke> {
    let (mut chains, mut is_piecemeal): (Vec<Stroke>, bool) = (Vec::new(), false);
    for stroke in strokes {
        let is_single = stroke.trace.segments.len() == 1;
        let goes_on =
            |last: &&mut Stroke| last.pen == stroke.pen && last.trace.end().distance(stroke.trace.start) <= JOINED;
        match chains.last_mut().filter(|last| is_piecemeal && is_single && goes_on(last)) {
            Some(last) => last.trace.segments.extend(stroke.trace.segments),
            None => chains.push(stroke),
        }
        is_piecemeal = is_single;
    }
    chains
}

/// Each with its pen.
fn curves(strokes: &[Stroke], pens: &mut Vec<Pen>, grain: f64) -> Vec<(Curve2, usize)> {
    let mut rows = dashes::find(strokes, pens, grain).into_iter().peekable();
    let (mut curves, mut their_pens, mut next) = (Vec::new(), Vec::new(), 0);
    while let Some(Stroke { trace, pen, clip }) = strokes.get(next) {
        let (own, pen, shortfall, count) = match rows.next_if(|row| row.strokes.start == next) {
            Some(row) => {
                let dashed = row.pen(&pens[*pen]);
                (row.curves(strokes, grain), pen_index(pens, dashed), row.shortfall(), row.strokes.len())
            }
            None => (curves_of(trace, grain), *pen, 0.0, 1),
        };
        curves.extend(own.into_iter().flat_map(|curve| clip.parts(curve)).map(|curve| (curve, shortfall)));
        their_pens.resize(curves.len(), pen);
        next += count;
    }
    // A hidden line ends on another, or on a line that is heavier than itself.
    let lightest = curves
        .iter()
        .zip(&their_pens)
        .filter(|((_, shortfall), _)| *shortfall > 0.0)
        .map(|(_, &pen)| pens[pen].weight)
        .min();
    let is_edge = |i: usize| {
        pens[their_pens[i]].pattern.len() == 2
            || pens[their_pens[i]].pattern.is_empty() && Some(pens[their_pens[i]].weight) > lightest
    };
    dashes::lead_on(&mut curves, is_edge, grain);
    curves.into_iter().map(|(curve, _)| curve).zip(their_pens).collect()
}

fn curves_of(trace: &Trace, grain: f64) -> Vec<Curve2> {
    let is_line = |segment: &Segment| matches!(segment, Segment::Line(_));
    let (mut curves, mut start) = (Vec::new(), trace.start);
    for alike in trace.segments.chunk_by(|a, b| is_line(a) == is_line(b)) {
        let part = Trace { start, segments: alike.to_vec() };
        let (mut points, mut are_chords) = (part.points(), is_line(&alike[0]));
        if !are_chords && beziers::are_mere_chords(&Run { points: &points, grain }) {
            (points, are_chords) = (part.corners().collect(), true);
        }
        if are_chords && part.is_closed() {
            start_at_a_corner(&mut points);
        }
        let run = Run { points: &points, grain };
        let pieces = if are_chords { chords::pieces(&run, Chords::Plain) } else { beziers::pieces(&run) };
        curves.extend(run.curves(&pieces));
        start = part.end();
    }
    curves
}

/// A closed chain may start in the middle of an arc, but not within its longest chord.
fn start_at_a_corner(points: &mut Vec<Point2>) {
    let length = |i: &usize| points[*i].distance(points[i + 1]);
    let longest = (0..points.len() - 1).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
    points.pop();
    points.rotate_left(longest);
    points.push(points[0]);
}

/// Print drivers cut a picture into strips.
fn whole_pictures(strips: &[Box2]) -> Vec<Box2> {
    let mut sets = UnionFind::new(strips.len());
    (1..strips.len()).filter(|&i| strips[i].grown(0.1).overlaps(&strips[i - 1])).for_each(|i| sets.join(i, i - 1));
    let whole = |group: Vec<usize>| group.into_iter().fold(Box2::EMPTY, |all, i| all.union(strips[i]));
    sets.groups(0..strips.len()).into_iter().map(whole).collect()
}

fn unread(place: Box2) -> Unread {
    let remedy = "export the sheet with its views as lines, not shaded";
    Unread { what: "a picture".to_owned(), remedy, place, anywhere: false, pen: None, handle: 0 }
}
