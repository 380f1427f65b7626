//! The symbol for first or third angle (ISO 5456-2): a cone's frustum beside its end view.

use super::{Linework, Role};
use crate::geom::{Box2, Curve2, Vec2, prelude::*};
use crate::settings::Projection;
use crate::sheet::plane;

/// The symbol's circle takes no more of the sheet than this: 15 mm on A4.
const LARGEST: f64 = 0.045;
/// In diameters of that circle: how far the symbol reaches to either side of its middle.
const REACH: f64 = 3.0;
/// More circles than this are not searched.
const MOST_CIRCLES: usize = 64;

/// What a symbol among these marks says. In first angle the narrow end points away from the circles.
pub fn among(linework: &Linework, marks: &[usize]) -> Option<Projection> {
    let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
    let circles =
        Vec::from_iter(curves().filter(|curve| plane::is_circle(curve)).map(Curve2::bounds).take(MOST_CIRCLES));
    let end_of_frustum = |circle: &Box2| {
        let (height, centre) = (circle.size().y, circle.center());
        let upright = curves().filter(|curve| plane::axis_of(curve, linework.touch()) == Some(1));
        let fitting = upright.filter(|line| {
            let offset = (line.point(0.5) - centre).abs();
            (line.length() - height).abs() < 0.15 * height && offset.y < 0.1 * height && offset.x > 0.5 * height
        });
        fitting.map(|line| (line.point(0.5).x - centre.x).abs()).filter(|&away| away < 8.0 * height).reduce(f64::min)
    };
    circles.iter().find_map(|outer| {
        let concentric = |inner: &&Box2| inner.center().distance(outer.center()) < 0.05 * outer.size().y;
        let inner = circles.iter().filter(concentric).find(|inner| inner.size().y < 0.8 * outer.size().y)?;
        Some(if end_of_frustum(inner)? > end_of_frustum(outer)? { Projection::First } else { Projection::Third })
    })
}

/// A symbol may stand outside the title block. It is then a small figure of two circles beside one of four lines,
/// which no dimension measures.
pub fn set_aside_loose(linework: &mut Linework) {
    if linework.symbol.is_some() || linework.frame.is_none() {
        return;
    }
    let groups = linework.groups();
    let count = |marks: &[usize], is_of_kind: fn(&Curve2) -> bool| {
        marks.iter().filter(|&&i| is_of_kind(&linework.marks[i].curve)).count()
    };
    let is_measured =
        |room: Box2| linework.dimensions.iter().flat_map(|one| one.measure.points()).any(|p| room.contains(p));
    let rings = groups
        .iter()
        .filter(|(bounds, marks)| bounds.size().y < LARGEST * linework.span && count(marks, plane::is_circle) == 2);
    let mut symbols = rings.take(MOST_CIRCLES).filter_map(|(bounds, marks)| {
        let reach = Vec2::new(REACH, 1.0) * bounds.size().y;
        let room = Box2 { min: bounds.center() - reach, max: bounds.center() + reach };
        let (_, sides) = groups
            .iter()
            .find(|(other, own)| plane::holds(room, *other) && own.len() == 4 && count(own, plane::is_line) == 4)?;
        let marks = [&marks[..], sides].concat();
        Some((among(linework, &marks).filter(|_| !is_measured(room) && groups.len() > 2)?, marks))
    });
    if let Some((projection, marks)) = symbols.next() {
        linework.symbol = Some(projection);
        linework.assign(marks, Role::Frame);
    }
}
