//! The planes at which a section is cut, from the cutting line in another view.

use crate::geom::{Box2, Point2, Point3, prelude::*};
use crate::sheet::linework::{CuttingLine, Linework};
use crate::sheet::{Cut, View, plane};

/// The cuts of the view with this index, whose caption has this letter.
pub fn cuts(linework: &Linework, views: &[View], section: usize, letter: Option<char>) -> Option<Vec<Cut>> {
    let named = |line: &&CuttingLine| letter.is_none() || line.letter.is_none() || line.letter == letter;
    linework.cutting_lines.iter().filter(named).find_map(|line| {
        let length_in = |view: &&View| line.length_in(view.sheet_bounds());
        let crossed = views.iter().filter(|view| length_in(view) > 0.0);
        along(line, crossed.max_by(|a, b| length_in(a).total_cmp(&length_in(b)))?, &views[section])
    })
}

/// One cut for each leg of the line that the section looks at squarely.
fn along(line: &CuttingLine, crossed: &View, section: &View) -> Option<Vec<Cut>> {
    let sight = crossed.frame.project_vector(section.frame.toward).try_unit().filter(|way| way.norm() > 0.0)?;
    if crossed.frame.toward.dot(&section.frame.toward).abs() > 1e-9 || sight.abs().min() > 1e-9 {
        return None;
    }
    let (to_view, room) = (crossed.to_sheet.inverse(), section.bounds().grown(plane::diagonal(section.bounds())));
    let mut path: Vec<Point2> = line.path.iter().map(|p| to_view.transform_point(p)).collect();
    // The plane goes on beyond the strokes that mark it.
    let last = path.len() - 1;
    for (end, next) in [(0, 1), (last, last - 1)] {
        let outward = plane::nearest_axis(path[end] - path[next]);
        path[end] += outward * plane::diagonal(room);
    }
    let facing = path.windows(2).filter(|leg| plane::nearest_axis(leg[1] - leg[0]).dot(&sight).abs() < 0.5);
    let cut = |leg: &[Point2]| {
        let ends = [leg[0], leg[1]].map(|p| crossed.frame.lift(p, 0.0));
        Cut { region: (last > 1).then(|| strip(section, ends, room)), height: Some(section.frame.height(ends[0])) }
    };
    Some(facing.map(cut).collect()).filter(|cuts: &Vec<Cut>| !cuts.is_empty())
}

/// The part of `room` that lies between the two ends of a leg.
fn strip(section: &View, ends: [Point3; 2], mut room: Box2) -> Vec<Point2> {
    let span = Box2::around(ends.map(|end| section.frame.project(end)));
    let axis = span.size().imax();
    (room.min[axis], room.max[axis]) = (span.min[axis].max(room.min[axis]), span.max[axis].min(room.max[axis]));
    plane::corners(room)
}
