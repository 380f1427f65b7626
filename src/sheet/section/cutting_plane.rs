//! Cutting-plane lines: where another view says that a section is taken.

use crate::geom::{Box2, Point2, prelude::*};
use crate::read::Text;
use crate::sheet::linework::{Linework, Role};
use crate::sheet::{Cut, View, plane};

/// A view in which the cutting plane is seen edge-on, as a line along one axis of the sheet.
struct Witness<'a> {
    linework: &'a Linework<'a>,
    view: &'a View,
    /// On the sheet.
    bounds: Box2,
    axis: usize,
    /// The lines that may be part of the cutting-plane line.
    lines: Vec<usize>,
}

/// One end of a cutting-plane line.
#[derive(Clone, Copy)]
struct Terminal {
    mark: usize,
    at: Point2,
    weight: f64,
}

pub fn cuts(linework: &Linework, views: &[View], section: usize) -> Option<Vec<Cut>> {
    let own = &views[section];
    let letters = match caption(linework, own) {
        Some(letter) => vec![Some(letter)],
        None => linework.notes().filter_map(letter_of).take(52).map(Some).chain([None]).collect(),
    };
    let witnesses: Vec<Witness> = views.iter().filter_map(|view| Witness::new(linework, view, own)).collect();
    let traces = witnesses.iter().flat_map(|witness| {
        letters
            .iter()
            .filter_map(move |&letter| Some((witness, [witness.terminal(0, letter)?, witness.terminal(1, letter)?])))
    });
    let weight = |(_, ends): &(&Witness, [Terminal; 2])| ends[0].weight + ends[1].weight;
    let (witness, ends) = traces.max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
    witness.cuts(own, ends)
}

fn letter_of(text: &Text) -> Option<char> {
    let mut letters = text.text.trim_end_matches(['\'', '′']).chars();
    letters.next().filter(|letter| letter.is_alphabetic() && letters.next().is_none())
}

/// The letter of the nearest caption such as `A-A` or `SECTION AA`.
fn caption(linework: &Linework, view: &View) -> Option<char> {
    let bounds = on_sheet(view);
    let doubled = |text: &Text| {
        text.text.replace(" - ", "-").split_whitespace().find_map(|word| {
            let letters: Vec<char> = word.chars().filter(|c| c.is_alphanumeric()).collect();
            matches!(letters[..], [a, b] if a == b && a.is_alphabetic() && word != "mm" && word != "MM")
                .then(|| letters[0])
        })
    };
    let captions = linework.notes().filter_map(|text| Some((plane::distance_to_box(bounds, text.at), doubled(text)?)));
    let near = captions.filter(|(distance, _)| *distance < 0.6 * plane::diagonal(bounds));
    near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, letter)| letter)
}

fn on_sheet(view: &View) -> Box2 {
    Box2::around([view.bounds().min, view.bounds().max].map(|corner| view.to_sheet.transform_point(&corner)))
}

impl<'a> Witness<'a> {
    fn new(linework: &'a Linework<'a>, view: &'a View, section: &View) -> Option<Self> {
        let sight = view.frame.project_vector(section.frame.toward).abs();
        let axis = (sight.max() > 0.999).then_some(usize::from(sight.x > sight.y))?;
        let bounds = on_sheet(view);
        let mut room = bounds.grown(linework.touch());
        (room.min[axis], room.max[axis]) =
            (room.min[axis] - plane::diagonal(bounds), room.max[axis] + plane::diagonal(bounds));
        let lines = linework.select(|mark| {
            let loose = match mark.role {
                Role::Centre => true,
                Role::Annotation => !linework.document.entities[mark.entities[0]].annotation,
                Role::Visible | Role::Hidden => !plane::holds(bounds.grown(linework.touch()), mark.curve.bounds()),
                _ => false,
            };
            loose && plane::is_line(&mark.curve) && room.contains(mark.curve.point(0.5))
        });
        Some(Self { linework, view, bounds, axis, lines })
    }

    fn runs_along(&self, mark: usize, axis: usize) -> bool {
        plane::axis_of(&self.linework.marks[mark].curve, self.linework.touch()) == Some(axis)
    }

    /// The line end on the low (0) or high (1) side of the view that a letter or an arrow best marks.
    fn terminal(&self, side: usize, letter: Option<char>) -> Option<Terminal> {
        let linework = self.linework;
        let letters: Vec<&Text> =
            linework.notes().filter(|text| letter.is_some() && letter_of(text) == letter).collect();
        let rate = |mark: usize| {
            let bounds = linework.marks[mark].curve.bounds();
            let at = [bounds.min, bounds.max][side];
            if (at[self.axis] > self.bounds.center()[self.axis]) != (side == 1) {
                return None;
            }
            let nearness = letters.iter().map(|text| text.at.distance(at) / text.height).reduce(f64::min);
            let lettered = nearness.filter(|&heights| heights < 7.0).map(|heights| 1.0 / (1.0 + heights));
            // The arrow stands on the line's end and points away, or, in the ISO style, points at it.
            let arrowed = linework.arrows.iter().filter(|arrow| arrow.way[self.axis].abs() < 0.02).map(|arrow| {
                let (reach, back) = (arrow.tip - at, (arrow.tip - at).dot(&arrow.way));
                let stands = reach[self.axis].abs() < 0.05 * arrow.length
                    && (0.9 * arrow.length..6.0 * arrow.length).contains(&back);
                let points = back.abs() < 0.05 * arrow.length && reach.norm() < 2.0 * arrow.length;
                let stemmed = || self.has_stem(at, arrow.tip - arrow.way * arrow.length);
                if stands && stemmed() { 2.0 } else { 0.05 * f64::from(u8::from(points)) }
            });
            let arrowed = arrowed.fold(0.0, f64::max);
            // An ordinary centre line may end near the letter too, but the cutting plane has a pen of its own.
            let Role::Centre = linework.marks[mark].role else {
                return Some(Terminal { mark, at, weight: lettered? + arrowed + 0.1 });
            };
            let weight = if letter.is_some() { lettered? + arrowed } else { (arrowed > 1.0).then_some(arrowed)? };
            Some(Terminal { mark, at, weight })
        };
        let along = self.lines.iter().copied().filter(|&mark| self.runs_along(mark, self.axis));
        along.filter_map(rate).max_by(|a, b| a.weight.total_cmp(&b.weight))
    }

    /// Whether a line that is no native annotation starts at `foot` and reaches `head`.
    fn has_stem(&self, foot: Point2, head: Point2) -> bool {
        let reach = self.linework.touch();
        let starts_at_foot =
            |curve: &crate::geom::Curve2| curve.ends().iter().any(|end| end.distance(foot) <= reach / 4.0);
        foot.distance(head) <= reach / 4.0
            || self.linework.marks.iter().any(|mark| starts_at_foot(&mark.curve) && mark.curve.distance(head) <= reach)
    }

    fn cuts(&self, section: &View, ends: [Terminal; 2]) -> Option<Vec<Cut>> {
        let (axis, across) = (self.axis, 1 - self.axis);
        let in_space = |p: Point2| self.view.frame.lift(self.view.to_sheet.inverse().transform_point(&p), 0.0);
        let height = |p: Point2| Some(section.frame.height(in_space(p)));
        let mut corners = self.corners(self.linework.marks[ends[0].mark].pen);
        corners.retain(|corner| ends[0].at[axis] < corner[axis] && corner[axis] < ends[1].at[axis]);
        // Each step starts at the level that the one before it reached.
        let mut path = vec![ends[0].at];
        while let Some(&from) = path.last() {
            let level = |corner: &&Point2| {
                (corner[across] - from[across]).abs() <= self.linework.touch()
                    && corner[axis] > from[axis] + self.linework.touch()
            };
            let Some(turn) = corners.iter().filter(level).min_by(|a, b| a[axis].total_cmp(&b[axis])) else { break };
            let opposite = |corner: &&Point2| {
                (corner[axis] - turn[axis]).abs() <= self.linework.touch()
                    && corner.distance(*turn) > self.linework.touch()
            };
            let Some(mut next) = corners.iter().find(opposite).copied() else { break };
            next[axis] = turn[axis];
            path.push(next);
        }
        if (path[path.len() - 1][across] - ends[1].at[across]).abs() > self.linework.touch() {
            return None;
        }
        if let [only] = path[..] {
            return Some(vec![Cut { region: None, height: height(only) }]);
        }
        let room = section.bounds().grown(plane::diagonal(section.bounds()));
        let way = section.frame.project_vector([self.view.frame.right, self.view.frame.up][axis]);
        let lateral = usize::from(way.y.abs() > way.x.abs());
        let place = |step: usize| match step {
            0 => room.center()[lateral] - way[lateral] * room.size()[lateral] / 2.0,
            _ if step == path.len() => room.center()[lateral] + way[lateral] * room.size()[lateral] / 2.0,
            _ => section.frame.project(in_space(path[step]))[lateral],
        };
        let step = |i: usize| {
            let mut strip = room;
            (strip.min[lateral], strip.max[lateral]) = (place(i).min(place(i + 1)), place(i).max(place(i + 1)));
            Cut { region: Some(super::polygon(strip)), height: height(path[i]) }
        };
        Some((0..path.len()).map(step).collect())
    }

    /// Where a line of the pen turns a right angle, as an offset cutting plane does.
    fn corners(&self, pen: usize) -> Vec<Point2> {
        let ends_along = |axis: usize| -> Vec<Point2> {
            let lines = self
                .lines
                .iter()
                .copied()
                .filter(|&mark| self.linework.marks[mark].pen == pen && self.runs_along(mark, axis));
            lines.flat_map(|mark| self.linework.marks[mark].curve.ends()).take(1000).collect()
        };
        let (mut along, across) = (ends_along(self.axis), ends_along(1 - self.axis));
        along.retain(|end| across.iter().any(|other| other.distance(*end) <= self.linework.slack));
        along
    }
}
