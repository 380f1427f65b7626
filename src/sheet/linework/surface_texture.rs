//! Surface texture symbols (ISO 1302, GB/T 131, GOST 2.309): a tick of two legs that stands on a surface.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Index2, Point2, prelude::*};
use crate::sheet::plane;
use std::ops::Range;

/// The legs are at 60 degrees.
const ANGLE: Range<f64> = 55.0..65.0;
/// The standard's long leg is a little over twice the short one, and longer under several lines of text.
const LONG_LEG: Range<f64> = 1.7..3.5;
/// The standard's short leg is 1.6 letter heights.
const SHORT_LEG: Range<f64> = 0.5..3.0;
/// In long legs: the longest bar that carries a text.
const LONGEST_BAR: f64 = 5.0;

pub fn set_aside(linework: &mut Linework) {
    let is_drawn = |mark: &Mark| mark.role == Role::Visible || mark.doubtful;
    let (index, texts) = (linework.index(is_drawn), &linework.document.texts);
    let mut symbols = Vec::new();
    for text in
        texts.iter().filter(|text| text.text.contains(|c: char| c.is_ascii_digit()) || text.text.starts_with('R'))
    {
        let near = index.overlapping(plane::around(text.at, text.width() / 2.0 + 2.0 * text.height));
        for long in near.filter(|&i| plane::is_line(&linework.marks[i].curve)) {
            let [a, b] = linework.marks[long].curve.ends();
            symbols
                .extend([[a, b], [b, a]].into_iter().flat_map(|leg| symbol(linework, &index, long, leg, text.height)));
        }
    }
    linework.set_aside(symbols);
}

/// The marks of the symbol whose long leg runs from `tip` to `top`, if there is one.
fn symbol(linework: &Linework, index: &Index2, long: usize, [tip, top]: [Point2; 2], letter: f64) -> Vec<usize> {
    let (touch, curve) = (linework.touch(), |i: usize| &linework.marks[i].curve);
    let arms = |at: Point2| linework.lines_from(index, at).filter(|&(i, _)| i != long);
    let short = arms(tip).find(|(_, end)| {
        ANGLE.contains(&(top - tip).angle_to(end - tip).abs().to_degrees())
            && LONG_LEG.contains(&(tip.distance(top) / tip.distance(*end)))
            && SHORT_LEG.contains(&(tip.distance(*end) / letter))
    });
    let Some((short, end)) = short else { return Vec::new() };
    let on_long = tip + (top - tip).normalize() * tip.distance(end);
    let room = Box2::around([tip, end, on_long]).grown(touch);
    // The bar or the circle between the legs, and not the edges of a groove that the symbol stands in.
    let is_between = |p: Point2| {
        let sides = [[tip, end], [on_long, tip]].map(|[a, b]| (b - a).normalize().perp(&(p - a)));
        sides.iter().all(|side| side * (end - tip).perp(&(top - tip)).signum() >= -touch)
    };
    let is_within = |&i: &usize| plane::holds(room, curve(i).bounds()) && curve(i).ends().into_iter().all(is_between);
    let within: Vec<usize> = index.overlapping(room).filter(is_within).collect();
    // The short leg of a notch in an outline would go on.
    if linework
        .near(index, end, touch)
        .any(|i| !within.contains(&i) && plane::loose_ends(curve(i)).any(|p| p.distance(end) <= touch))
    {
        return Vec::new();
    }
    let level = (on_long - end).normalize();
    let bar = arms(top).filter(|(_, far)| {
        plane::in_line((far - top).normalize(), level) && far.distance(top) < LONGEST_BAR * tip.distance(top)
    });
    bar.map(|(i, _)| i).chain(within).chain([long, short]).collect()
}
