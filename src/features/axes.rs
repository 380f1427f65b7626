//! The axes that a part or a feature may be round about.

use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Curve2, Point3, Vec3, clusters, parallel, prelude::*, sorted};
use crate::sheet::Form;

/// An arc of less than this, in radians, is a fillet and gives no axis.
const LEAST_SWEEP: f64 = 1.7;
/// A centre line placed by eye passes this near to its axis, as a share of the part.
const BY_EYE: f64 = 0.002;
/// Regions that are narrower than this share of the part are alike by chance, as the bands of chamfers are.
const THINNEST_STEP: f64 = 0.03;

#[derive(Clone, Debug)]
pub struct Axis {
    /// Its point nearest to the origin, so that heights along parallel axes agree.
    pub origin: Point3,
    pub direction: Vec3,
    /// Of the circles drawn about it, or the walls that a section shows, rising.
    pub radii: Vec<f64>,
    /// Whether a centre line runs along it.
    pub marked: bool,
    /// Whether the part as a whole is known to be turned about it.
    pub is_main: bool,
    /// Whether it is known only as the middle of a hollow in a section.
    pub is_hollow: bool,
}

impl Axis {
    fn new(through: Point3, direction: Vec3, radii: Vec<f64>, marked: bool) -> Self {
        let direction = direction * direction[direction.iamax()].signum();
        Self {
            origin: through.coords.reject_from_normalized(direction).into(),
            direction,
            radii,
            marked,
            is_main: false,
            is_hollow: false,
        }
    }

    /// Whether a circle is drawn about it, or the part is turned about it.
    pub fn is_certain(&self) -> bool {
        (!self.radii.is_empty() && !self.is_hollow) || self.is_main
    }

    /// Whether the two belong to one pattern of holes or bosses.
    pub fn is_like(&self, other: &Self, reach: f64) -> bool {
        parallel(self.direction, other.direction)
            && !self.radii.is_empty()
            && self.radii.len() == other.radii.len()
            && self.radii.iter().zip(&other.radii).all(|(a, b)| (a - b).abs() <= reach)
    }
}

/// Those of circles come first, since they are the most exact.
pub fn find(survey: &Survey) -> Vec<Axis> {
    let mut axes: Vec<Axis> = survey.views.iter().flat_map(of_circles).collect();
    if let Form::Turned { origin, axis } = survey.drawing.form {
        axes.insert(0, Axis { is_main: true, ..Axis::new(origin, axis, Vec::new(), true) });
    }
    let drawn = axes.clone();
    axes.extend(survey.views.iter().flat_map(|one| of_centre_lines(one, &drawn, survey)));
    axes.extend(survey.views.iter().flat_map(|one| of_like_outlines(one, survey)));
    axes.extend(survey.views.iter().flat_map(|one| of_slanted_hollows(one, survey)));
    let reach = (BY_EYE * survey.size).max(2.0 * survey.same);
    let groups = clusters(
        &axes,
        |axis| axis.origin.coords.dot(&Vec3::new(0.31, 0.53, 0.79)),
        reach,
        |a, b| a.direction.distance(b.direction) < 1e-3 && a.origin.distance(b.origin) <= reach,
    );
    let merged = |group: &Vec<usize>| Axis {
        radii: sorted(group.iter().flat_map(|&i| axes[i].radii.clone()), 2.0 * survey.same),
        marked: group.iter().any(|&i| axes[i].marked),
        is_hollow: group.iter().any(|&i| axes[i].is_hollow),
        ..axes[group[0]].clone()
    };
    groups.iter().map(merged).collect()
}

fn of_circles(one: &Surveyed) -> Vec<Axis> {
    let axis = |(curve, _): &(Curve2, _)| match *curve {
        Curve2::Arc { center, radius, sweep: LEAST_SWEEP.., .. } => {
            Some(Axis::new(one.frame.lift(center, 0.0), one.frame.toward, vec![radius], false))
        }
        _ => None,
    };
    one.lines.iter().filter_map(axis).collect()
}

/// A centre line gives all but the axis's height under the view. That comes from the circles in line with
/// it, or else from the cutting plane, a centre line in another view, or the middle of the part.
fn of_centre_lines(one: &Surveyed, drawn: &[Axis], survey: &Survey) -> Vec<Axis> {
    let mut axes = Vec::new();
    for line in one.view.centre_lines.iter().filter(|line| matches!(line, Curve2::Line(..))) {
        let (middle, way) = (line.point(0.5), line.direction(0.0));
        let way = if way.abs().min() < BY_EYE { way.map(f64::round) } else { way };
        let direction = one.frame.lift_vector(way);
        let is_under = |axis: &&Axis| {
            parallel(axis.direction, direction)
                && way.perp(&(one.frame.project(axis.origin) - middle)).abs() <= BY_EYE * survey.size
        };
        let mut heights: Vec<f64> = drawn.iter().filter(is_under).map(|axis| one.frame.height(axis.origin)).collect();
        let marks_a_circle = drawn.iter().any(|axis| {
            parallel(axis.direction, one.frame.toward)
                && one.frame.project(axis.origin).distance(middle) < 0.1 * line.length()
        });
        heights.extend(one.cut_height(middle));
        if heights.is_empty() && !marks_a_circle {
            heights.push(one.frame.height(survey.stock.center()));
            for other in survey.beside(one.frame) {
                let lifted =
                    other.view.centre_lines.iter().map(|line| line.ends().map(|end| other.frame.lift(end, 0.0)));
                let along = lifted.filter(|[a, b]| parallel((b - a).normalize(), direction));
                heights.extend(along.map(|[a, _]| one.frame.height(a)));
            }
        }
        axes.extend(
            heights.into_iter().map(|height| Axis::new(one.frame.lift(middle, height), direction, Vec::new(), true)),
        );
    }
    axes
}

/// A hole at a slant shows in a section as a hollow between two parallel walls.
fn of_slanted_hollows(one: &Surveyed, survey: &Survey) -> Vec<Axis> {
    let Some(section) = &one.view.section else { return Vec::new() };
    let axis = |area: &Area| {
        let height = one.cut_height(area.inner_point().filter(|&p| !section.is_hatched(p))?)?;
        let mut walls: Vec<&Curve2> =
            area.sides().map(|side| &side.curve).filter(|curve| matches!(curve, Curve2::Line(..))).collect();
        walls.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let (first, way) = walls.first().map(|wall| (wall.point(0.5), wall.direction(0.0)))?;
        let is_opposite = |wall: &&&Curve2| {
            wall.direction(0.0).perp(&way).abs() < BY_EYE
                && way.perp(&(wall.point(0.5) - first)).abs() > 8.0 * survey.same
        };
        let second = walls.iter().find(is_opposite).filter(|_| way.abs().min() > BY_EYE)?.point(0.5);
        let radius = way.perp(&(second - first)).abs() / 2.0;
        let through = one.frame.lift(first.midpoint(second), height);
        Some(Axis { is_hollow: true, ..Axis::new(through, one.frame.lift_vector(way), vec![radius], false) })
    };
    one.visible.areas.iter().filter_map(axis).collect()
}

/// A step that two views show abreast and equally wide is round, unless a third shows otherwise.
fn of_like_outlines(one: &Surveyed, survey: &Survey) -> Vec<Axis> {
    let (mut axes, reach) = (Vec::new(), 4.0 * survey.same);
    for other in survey.beside(one.frame) {
        let direction = one.frame.toward.cross(&other.frame.toward);
        let spans = |own: &Surveyed, across: Vec3| -> Vec<[[f64; 2]; 2]> {
            let ways = [direction, across].map(|way| own.frame.project_vector(way));
            own.visible.areas.iter().map(|area| ways.map(|way| area.range_along(way))).collect()
        };
        let theirs = spans(other, one.frame.toward);
        for [length, [left, right]] in spans(one, other.frame.toward)
            .into_iter()
            .filter(|[_, [left, right]]| right - left > THINNEST_STEP * survey.size)
        {
            let is_like = |[along, [near, far]]: &&[[f64; 2]; 2]| {
                (0..2).all(|end| (along[end] - length[end]).abs() <= reach)
                    && (far - near - right + left).abs() <= reach
            };
            axes.extend(theirs.iter().filter(is_like).map(|[_, [near, far]]| {
                let through = other.frame.toward * left.midpoint(right) + one.frame.toward * near.midpoint(*far);
                Axis::new(through.into(), direction, Vec::new(), false)
            }));
        }
    }
    axes
}
