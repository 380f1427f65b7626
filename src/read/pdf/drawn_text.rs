//! Text that is drawn and not set in a font: as filled outlines, or with the strokes of a plotter font.

use super::lettering::Letter;
use super::likeness::GOOD;
use super::recorder::{Fill, Recording, Stroke};
use super::spelling::{self, Shape, Spelt};
use super::trace::Trace;
use crate::geom::{Box2, Curve2, Index2, Point2, Set};
use std::ops::Range;

/// In millimetres. ISO 3098 has letters from 1.8 high, which a plot on smaller paper halves, and no figure is larger.
const HEIGHTS: Range<f64> = 0.8..12.0;
/// In millimetres: strokes this near each other are joined.
const TOUCH: f64 = 0.03;
/// In sizes of the larger shape: the widest gap within a text, and one that is too narrow to end it.
const WIDEST_GAP: f64 = 1.3;
const WITHIN_WORD: f64 = 0.3;
/// A page with more shapes or points in them is prose. No row has more shapes, and no letter more strokes.
const MOST_SHAPES: usize = 10_000;
const MOST_POINTS: usize = 1_000_000;
const MOST_IN_A_ROW: usize = 200;
const MOST_STROKES: usize = 100;
/// How often a row that is no text is parted at its widest gap, to be rid of what else was drawn beside one.
const MOST_PARTINGS: usize = 3;
/// Small holes, slots, dashes and corners of the part look like these.
const LIKE_EDGES: &str = "0OoQDIil1JjLTtUuVvWwCcEFHXxYZzNnMmr.,:;-_=+/()[]<>!'\"*°⌴⌵↧Ø\u{FFFD}";
/// A plotter font is in use if so many texts of one pen have so many letters that no edge looks like.
const FEWEST_TEXTS: usize = 2;
const FEWEST_TELLING: usize = 2;
/// Letters within this share of each other are of one height.
const UNEVEN: f64 = 0.08;

/// A text, with the positions of its shapes.
struct Row {
    shapes: Range<usize>,
    spelt: Spelt,
}

impl Row {
    fn text(&self) -> String {
        self.spelt.letters.iter().map(|letter| letter.text.as_str()).collect()
    }

    /// How many different letters it has that no edge looks like.
    fn telling(&self) -> usize {
        Set::from_iter(self.text().chars().filter(|letter| !LIKE_EDGES.contains(*letter))).len()
    }

    /// Some programs lay an invisible text or a comment over the one that they draw.
    fn lies_under(&self, texts: &Index2) -> bool {
        let is_under = |letter: &&Letter| texts.overlapping(Box2::around([letter.start])).next().is_some();
        2 * self.spelt.letters.iter().filter(is_under).count() > self.spelt.letters.len()
    }

    fn is_sure(&self) -> bool {
        self.telling() >= FEWEST_TELLING && self.spelt.likeness >= GOOD
    }
}

/// Adds the letters to those of the page, and takes their strokes out.
pub fn recognise(recording: &mut Recording) {
    let set = recording.letters.iter().map(|letter| Box2::around([letter.start]).grown(letter.height));
    let commented = recording.comments.iter().map(|text| Box2::around([text.at]).grown(text.width() / 2.0));
    let known = Index2::new(set.chain(commented));
    let mut filled = rows(&within_limits(recording.fills.iter().flat_map(outlines), |shape| shape), |_, _| true);
    let (strokes, shapes): (Vec<Range<usize>>, Vec<Shape>) =
        within_limits(joined(&recording.strokes), |(_, shape)| shape).into_iter().unzip();
    let pen = |shape: usize| recording.strokes[strokes[shape].start].pen;
    let mut stroked = rows(&shapes, |a, b| strokes[a].end == strokes[b].start && pen(a) == pen(b));
    [&mut filled, &mut stroked].into_iter().for_each(|rows| rows.retain(|row| !row.lies_under(&known)));
    let stroked = in_plotter_font(stroked, pen);
    // What could not be read may be a piece of the part.
    let whole = stroked.iter().filter(|row| !row.text().contains(char::REPLACEMENT_CHARACTER));
    let mut kept = vec![true; recording.strokes.len()];
    whole.flat_map(|row| &strokes[row.shapes.clone()]).for_each(|own| kept[own.clone()].fill(false));
    let mut kept = kept.into_iter();
    recording.strokes.retain(|_| kept.next().unwrap_or(true));
    recording.letters.extend(filled.into_iter().chain(stroked).flat_map(|row| row.spelt.letters));
}

/// The first of the items, up to the most shapes and points that are read.
fn within_limits<T>(items: impl IntoIterator<Item = T>, shape: impl Fn(&T) -> &Shape) -> Vec<T> {
    let mut points = 0;
    let has_room = |item: &T| {
        points += shape(item).lines.iter().map(Vec::len).sum::<usize>();
        points <= MOST_POINTS
    };
    items.into_iter().take(MOST_SHAPES).take_while(has_room).collect()
}

fn is_small(shape: &Shape) -> bool {
    shape.bounds.size().max() < HEIGHTS.end
}

fn outlines(fill: &Fill) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::new();
    for ring in &fill.rings {
        let own = Shape::of(vec![[ring.points(), vec![ring.start]].concat()]);
        let holds = |outer: Box2, inner: Box2| outer.contains(inner.min) && outer.contains(inner.max);
        match shapes.last_mut().filter(|last| holds(last.bounds, own.bounds) || holds(own.bounds, last.bounds)) {
            Some(last) => last.take_in(own),
            // A triangle is an arrowhead.
            None if ring.is_straight_sided() && ring.segments.len() + usize::from(!ring.is_closed()) < 4 => {}
            None => shapes.push(own),
        }
    }
    shapes.retain(is_small);
    shapes
}

/// The small shapes that strokes make which follow and touch each other, each with its strokes.
fn joined(strokes: &[Stroke]) -> Vec<(Range<usize>, Shape)> {
    let touches = |shape: &Shape, trace: &Trace| {
        let mut chords = shape.lines.iter().flat_map(|line| line.windows(2)).map(|pair| Curve2::Line(pair[0], pair[1]));
        chords.any(|chord| chord.distance(trace.start).min(chord.distance(trace.end())) <= TOUCH)
    };
    let mut shapes: Vec<(Range<usize>, Shape)> = Vec::new();
    for (i, Stroke { trace, pen, .. }) in strokes.iter().enumerate() {
        let own = Shape::of(vec![trace.points()]);
        let goes_on = |(last, shape): &&mut (Range<usize>, Shape)| {
            last.len() < MOST_STROKES && strokes[last.start].pen == *pen && is_small(shape) && touches(shape, trace)
        };
        match shapes.last_mut().filter(goes_on) {
            Some((last, shape)) => {
                last.end = i + 1;
                shape.take_in(own);
            }
            None => shapes.push((i..i + 1, own)),
        }
    }
    shapes.retain(|(_, shape)| is_small(shape));
    shapes
}

/// The texts among shapes in the order of drawing. `follows` tells whether two neighbours may be of one text.
fn rows(shapes: &[Shape], follows: impl Fn(usize, usize) -> bool) -> Vec<Row> {
    let ends_a_row =
        |&next: &usize| next == shapes.len() || !follows(next - 1, next) || gap_before(shapes, next) > WIDEST_GAP;
    let (mut rows, mut start) = (Vec::new(), 0);
    for end in (1..=shapes.len()).filter(ends_a_row) {
        read(shapes, start..end, MOST_PARTINGS, &mut rows);
        start = end;
    }
    rows
}

/// In sizes of the largest shape thereabouts, since a dot or a hyphen has none to speak of.
fn gap_before(shapes: &[Shape], next: usize) -> f64 {
    let around = shapes[next.saturating_sub(2)..shapes.len().min(next + 2)].iter();
    let (before, after) = (shapes[next - 1].bounds, shapes[next].bounds);
    let gap = (after.min - before.max).sup(&(before.min - after.max)).sup(&Point2::origin().coords).norm();
    gap / around.map(|shape| shape.bounds.size().max()).fold(0.0, f64::max)
}

fn read(shapes: &[Shape], row: Range<usize>, partings: usize, rows: &mut Vec<Row>) {
    // Dashes and hatch lines are many, and no text.
    let is_bare_line = |shape: &Shape| matches!(&shape.lines[..], [line] if line.len() == 2);
    if row.len() > MOST_IN_A_ROW || shapes[row.clone()].iter().all(is_bare_line) {
        return;
    }
    if let Some(spelt) = spelling::read(&shapes[row.clone()]).filter(|spelt| HEIGHTS.contains(&spelt.letters[0].height))
    {
        return rows.push(Row { shapes: row, spelt });
    }
    let gaps = (row.start + 1..row.end).map(|next| (next, gap_before(shapes, next)));
    if let Some((next, _)) =
        gaps.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, gap)| partings > 0 && *gap > WITHIN_WORD)
    {
        read(shapes, row.start..next, partings - 1, rows);
        read(shapes, next..row.end, partings - 1, rows);
    }
}

/// Leaves out what may as well be edges of the part or hatching: all but the texts in a pen and a height that others
/// bear out.
fn in_plotter_font(mut rows: Vec<Row>, pen: impl Fn(usize) -> usize) -> Vec<Row> {
    let style = |row: &Row| (pen(row.shapes.start), row.spelt.letters[0].height);
    let sure = Vec::from_iter(rows.iter().filter(|row| row.is_sure()).map(style));
    let has_font = |pen: usize| sure.iter().filter(|other| other.0 == pen).count() >= FEWEST_TEXTS;
    rows.retain(|row| {
        let (pen, height) = style(row);
        let is_usual = || sure.iter().any(|other| other.0 == pen && (other.1 / height - 1.0).abs() <= UNEVEN);
        // A 1 with its flag is no bare line.
        let is_figure = row.text().starts_with('1') && row.text().chars().all(|letter| "10O.".contains(letter));
        has_font(pen) && (row.telling() > 0 || is_figure) && is_usual()
    });
    rows.iter().for_each(|row| log::debug!("{:?} is drawn with lines", row.text()));
    rows
}

#[cfg(test)]
mod tests {
    use super::super::clip::Clip;
    use super::super::trace::Segment;
    use super::super::{lettering, specimen, stroke_alphabet};
    use super::*;
    use crate::geom::{Vec2, prelude::*};

    type Lines = Vec<Vec<Point2>>;

    fn trace(points: &[Point2]) -> Trace {
        Trace { start: points[0], segments: points[1..].iter().copied().map(Segment::Line).collect() }
    }

    /// A text 3 mm high, narrower than its font, and turned about its start at this height.
    fn set(text: &str, letter: impl Fn(char) -> Lines, [y, turn, lean]: [f64; 3]) -> Vec<Lines> {
        let (along, mut x) = (Vec2::from_angle(turn), 0.0);
        let glyphs = text.chars().filter_map(|one| {
            let lines = if one == ' ' { Vec::new() } else { letter(one) };
            let bounds = Box2::around(lines.iter().flatten().copied());
            let start = x - bounds.min.x;
            x += if one == ' ' { 0.6 } else { bounds.size().x + 0.25 };
            let place = |p: Point2| {
                Point2::new(50.0, y) + 3.0 * (along * (0.85 * (start + p.x) + lean * p.y) + along.quarter_turn() * p.y)
            };
            (one != ' ').then(|| lines.into_iter().map(|line| line.into_iter().map(place).collect()).collect())
        });
        glyphs.collect()
    }

    fn printed(letter: char) -> Lines {
        let rings = specimen::outlines("Helvetica", &letter.to_string()).remove(0);
        rings.iter().map(|ring| ring.points().into_iter().map(|p| p / 720.0).collect()).collect()
    }

    fn penned(letter: char) -> Lines {
        stroke_alphabet::letters().find(|(known, _)| *known == letter).unwrap().1
    }

    /// The texts, and how many strokes are left.
    fn read(outlines: Vec<Lines>, lines: Lines) -> (Vec<String>, usize) {
        let fill =
            |rings: Lines| Fill { rings: rings.iter().map(|ring| trace(ring)).collect(), pen: 0, is_patterned: false };
        let strokes = lines.iter().flat_map(|line| line.windows(2));
        let mut recording = Recording {
            fills: outlines.into_iter().map(fill).collect(),
            strokes: strokes.map(|ends| Stroke { trace: trace(ends), pen: 0, clip: Clip::default() }).collect(),
            ..Recording::blank(Box2::EMPTY)
        };
        recognise(&mut recording);
        (lettering::texts(&recording.letters).into_iter().map(|text| text.text).collect(), recording.strokes.len())
    }

    #[test]
    fn outlines_are_read_at_any_slant() {
        for (text, turn) in [("1234.5", 0.0), ("R67890", 1.57), ("4X M10 DEEP 8,5", 0.6), ("Drill 6 holes", 0.0)] {
            assert_eq!(read(set(text, printed, [50.0, turn, 0.0]), Vec::new()).0, [text]);
        }
    }

    #[test]
    fn a_plotter_font_is_read_and_its_strokes_are_no_lines() {
        let texts = ["SCALE 2:5", "4X Ø6 ↧12", "10", "R35"];
        for lean in [0.0, 0.27] {
            let rows = texts.iter().zip([20.0, 40.0, 60.0, 80.0]).map(|(text, y)| set(text, penned, [y, 0.0, lean]));
            assert_eq!(read(Vec::new(), rows.flatten().flatten().collect()), (texts.map(str::to_owned).to_vec(), 0));
        }
    }

    #[test]
    fn a_slot_is_no_letter_and_nor_is_a_shape_on_a_sheet_without_a_plotter_font() {
        let lines = |texts: &[&str]| {
            let rows = texts.iter().zip([20.0, 40.0, 60.0]).flat_map(|(text, y)| set(text, penned, [y, 0.0, 0.0]));
            Vec::from_iter(rows.flatten())
        };
        assert!(read(Vec::new(), lines(&["25", "0"])).0.is_empty());
        let (texts, left) = read(Vec::new(), lines(&["25", "0", "R8"]));
        assert_eq!((texts, left), (vec!["25".to_owned(), "R8".to_owned()], penned('0')[0].len() - 1));
    }
}
