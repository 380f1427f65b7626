//! What is drawn round a text or leads to it: boxes, balloons, underlines and plain leaders.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*};
use crate::read::Text;
use crate::sheet::plane;

pub fn set_aside(linework: &mut Linework) {
    let index = linework.index(|mark| mark.role == Role::Visible);
    let mut boxes = Vec::new();
    for text in linework.notes() {
        boxes.extend(
            box_round(linework, &index, text).into_iter().flat_map(|sides| with_cells(linework, &index, text, sides)),
        );
        for i in balloons(linework, &index, text) {
            (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Annotation, true);
        }
    }
    linework.assign(boxes, Role::Annotation);
    let edges = linework.index(Mark::is_edge);
    let reach = |text: &Text| plane::around(text.at, 2.0 * text.height + text.width() / 2.0);
    let notes: Vec<&Text> = linework.notes().collect();
    let places = Index2::new(notes.iter().map(|text| reach(text)));
    for i in linework.select(|mark| mark.role == Role::Visible && plane::is_line(&mark.curve)) {
        for end in linework.marks[i].curve.ends() {
            let beside = |text: &Text| baseline(text).distance(end) <= 1.8 * text.height;
            if linework.marks[i].is_edge() && places.overlapping(Box2::around([end])).any(|k| beside(notes[k])) {
                let leader = leader_from(linework, &edges, i, end);
                linework.assign(leader, Role::Annotation);
            }
        }
    }
}

fn baseline(text: &Text) -> Curve2 {
    let half = Vec2::from_angle(text.angle) * text.width() / 2.0;
    Curve2::Line(text.at - half, text.at + half)
}

/// The four short lines that fit snugly round a text, as round a datum letter or a basic dimension.
fn box_round(linework: &Linework, index: &Index2, text: &Text) -> Option<[usize; 4]> {
    let upright = usize::from(text.angle.sin().abs() > 0.7);
    let side = |axis: usize, sign: f64| {
        let (reach, longest) = match axis == upright {
            true => (text.width() / 2.0 + 1.5 * text.height, 3.0 * text.height),
            false => (1.6 * text.height, text.width() + 12.0 * text.height),
        };
        let ray = Box2::around([text.at, text.at + Vec2::AXES[axis] * sign * reach]);
        index.overlapping(ray).find(|&i| {
            let curve = &linework.marks[i].curve;
            plane::axis_of(curve, linework.slack) == Some(1 - axis) && curve.length() <= longest
        })
    };
    let sides = [side(0, 1.0)?, side(0, -1.0)?, side(1, 1.0)?, side(1, -1.0)?];
    (linework.bounds(&sides).size()[1 - upright] <= 3.0 * text.height).then_some(sides)
}

/// The sides of a box, and what lies in the cell before it, as the sign in a tolerance frame does (ISO 1101).
fn with_cells(linework: &Linework, index: &Index2, text: &Text, sides: [usize; 4]) -> Vec<usize> {
    let room = linework.bounds(&sides).grown(linework.touch());
    // The rules of a frame may be drawn in one piece, or cell by cell.
    let before = -plane::nearest_axis(Vec2::from_angle(text.angle)) * room.size().min();
    let room = room.union(Box2 { min: room.min + before, max: room.max + before });
    index.overlapping(room).filter(|&i| plane::holds(room, linework.marks[i].curve.bounds())).collect()
}

fn balloons(linework: &Linework, index: &Index2, text: &Text) -> Vec<usize> {
    let is_balloon = |&i: &usize| match linework.marks[i].curve {
        Curve2::Arc { center, radius, .. } if plane::is_circle(&linework.marks[i].curve) => {
            center.distance(text.at) < 0.4 * text.height && (0.7 * text.height..1.8 * text.height).contains(&radius)
        }
        _ => false,
    };
    index.overlapping(Box2::around([text.at])).filter(is_balloon).collect()
}

/// The lines that run from an open end, bend by bend, until they meet the part or stop.
fn leader_from(linework: &Linework, edges: &Index2, first: usize, start: Point2) -> Vec<usize> {
    const MOST_BENDS: usize = 3;
    let others = |at: Point2, own: usize| -> Vec<usize> {
        linework.near(edges, at, linework.touch()).filter(|&j| j != own && linework.marks[j].is_edge()).collect()
    };
    // A line that only just misses another is a sloppy edge.
    let gap = 4.0 * linework.touch();
    if linework.near(edges, start, gap).any(|j| j != first && linework.marks[j].is_edge()) {
        return Vec::new();
    }
    let (mut leader, mut at) = (vec![first], start);
    while leader.len() <= MOST_BENDS {
        let own = leader[leader.len() - 1];
        let [a, b] = linework.marks[own].curve.ends();
        at = if a.distance(at) < b.distance(at) { b } else { a };
        let [next] = others(at, own)[..] else { return leader };
        let Mark { curve, pen, .. } = &linework.marks[next];
        if !plane::is_line(curve)
            || *pen != linework.marks[first].pen
            || curve.ends().iter().all(|end| end.distance(at) > linework.touch())
        {
            return leader;
        }
        leader.push(next);
    }
    Vec::new()
}
