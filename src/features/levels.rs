//! The heights along a line of sight at which the other views show something.

use super::survey::Survey;
use crate::geom::intervals::Interval;
use crate::geom::{Area, Curve2, Frame, Vec3, clusters};

/// A region is tried at no more than this many levels, those whose lines are most like it in length.
const MAX_LEVELS: usize = 12;

/// A line of a neighbouring view, by where it lies along the line of sight and across it.
struct Station {
    heights: Interval,
    /// The direction that the two views share.
    across: Vec3,
    span: Interval,
    is_line: bool,
    is_circle: bool,
}

/// A height at which a pocket may end.
#[derive(Clone, Copy)]
pub struct Floor {
    pub height: f64,
    /// Whether a line lies there, and not just the middle of an arc.
    pub is_drawn: bool,
    /// Whether it is the middle of a circle that spans the area, and so may lie in a bore.
    pub is_in_circle: bool,
}

pub struct Levels {
    frame: Frame,
    /// The lines that may be floors, and the middles of arcs, where a cross hole may end.
    floors: Vec<Station>,
    /// The lines that may be walls.
    walls: Vec<Station>,
    /// The stock's bottom and top.
    pub ends: Interval,
    reach: f64,
}

impl Levels {
    pub fn along(frame: Frame, survey: &Survey) -> Self {
        let (mut floors, mut walls, reach) = (Vec::new(), Vec::new(), 2.0 * survey.same);
        for other in survey.beside(frame) {
            let across = frame.toward.cross(&other.frame.toward);
            let [up, aside] = [frame.toward, across].map(|direction| other.frame.project_vector(direction));
            for (curve, _) in &other.lines {
                let (heights, span) = (curve.range_along(up), curve.range_along(aside));
                let line = Station { heights, across, span, is_line: true, is_circle: false };
                match curve {
                    Curve2::Arc { center, sweep: 1.6.., .. } => {
                        let (heights, is_circle) = ([center.coords.dot(&up); 2], curve.as_circle().is_some());
                        floors.push(Station { heights, across, span, is_line: false, is_circle });
                    }
                    _ if heights[1] - heights[0] <= reach => floors.push(line),
                    _ if span[1] - span[0] <= reach => walls.push(line),
                    _ => {}
                }
            }
        }
        Self { frame, floors, walls, ends: survey.stock.range_along(frame.toward), reach }
    }

    fn span_of(&self, area: &Area, across: Vec3) -> Interval {
        area.range_along(self.frame.project_vector(across))
    }

    fn is_inside(&self, height: f64) -> bool {
        (self.ends[0] + self.reach..self.ends[1] - self.reach).contains(&height)
    }

    /// Where a floor under the area may lie, the highest first.
    pub fn under(&self, area: &Area) -> Vec<Floor> {
        let mut found: Vec<(f64, Floor)> = Vec::new();
        for stations in self.floors.chunk_by(|a, b| a.across == b.across) {
            let [from, to] = self.span_of(area, stations[0].across);
            for Station { heights: [height, _], span, is_line, is_circle, .. } in
                stations.iter().filter(|one| self.is_inside(one.heights[0]))
            {
                let (shared, both) = (to.min(span[1]) - from.max(span[0]), to.max(span[1]) - from.min(span[0]));
                let is_in_circle = *is_circle && shared >= to - from - self.reach;
                let floor = Floor { height: *height, is_drawn: *is_line, is_in_circle };
                found.extend((shared > self.reach).then_some((shared / both, floor)));
            }
        }
        found.sort_by(|a, b| b.1.is_drawn.cmp(&a.1.is_drawn).then(b.0.total_cmp(&a.0)));
        let groups =
            clusters(&found, |one| one.1.height, self.reach, |a, b| (a.1.height - b.1.height).abs() <= self.reach);
        let merged = |group: &Vec<usize>| Floor {
            is_in_circle: group.iter().any(|&i| found[i].1.is_in_circle),
            ..found[group[0]].1
        };
        let mut floors: Vec<Floor> = groups.iter().take(MAX_LEVELS).map(merged).collect();
        floors.sort_by(|a, b| b.height.total_cmp(&a.height));
        floors
    }

    /// The stretches, open to neither end, over which a wall is drawn at a side of the area.
    pub fn walls_of(&self, area: &Area) -> Vec<Interval> {
        let mut stretches: Vec<Interval> = Vec::new();
        for stations in self.walls.chunk_by(|a, b| a.across == b.across) {
            let sides = self.span_of(area, stations[0].across);
            let at_side = |wall: &&Station| sides.iter().any(|side| (side - wall.span[0]).abs() <= self.reach);
            let ranges = stations.iter().filter(at_side).map(|wall| wall.heights);
            stretches.extend(ranges.filter(|range| range.iter().all(|&end| self.is_inside(end))));
        }
        let groups = clusters(
            &stretches,
            |range| range[0],
            self.reach,
            |a, b| (0..2).all(|k| (a[k] - b[k]).abs() <= self.reach),
        );
        groups.iter().take(MAX_LEVELS / 2).map(|group| stretches[group[0]]).collect()
    }

    /// The height of the nearest line within `reach` that a view draws across, or else the height itself.
    pub fn drawn_near(&self, height: f64, reach: f64) -> f64 {
        let drawn = self.floors.iter().filter(|floor| floor.is_line).map(|floor| floor.heights[0]);
        let gap = |other: &f64| (other - height).abs();
        drawn.filter(|other| gap(other) <= reach).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(height)
    }

    /// Whether some view draws a line across at this height.
    pub fn has(&self, height: f64) -> bool {
        self.floors.iter().any(|floor| (floor.heights[0] - height).abs() <= 2.0 * self.reach)
    }
}
