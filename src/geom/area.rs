use super::intervals::Interval;
use super::{Box2, Curve2, Point2, Side, Vec2, prelude::*};

/// The direction of the rays that test whether a point is inside a loop. Nothing on a drawing lines
/// up with it, so they miss the vertices.
pub const ASKEW: Vec2 = Vec2::new(0.914_816_394_537_436_7, 0.403_869_984_375_818_3);

/// A part of the plane, bounded by loops of lines and arcs and filled by the even-odd rule.
#[derive(Clone, Debug)]
pub struct Area {
    loops: Vec<Loop>,
    pub bounds: Box2,
}

#[derive(Clone, Debug)]
struct Loop {
    sides: Vec<Side>,
    /// Each closes the gap, within the tolerance of a drawing, after the side at that position.
    bridges: Vec<(usize, Curve2)>,
    bounds: Box2,
}

impl Loop {
    fn new(sides: Vec<Side>) -> Self {
        let bounds = sides.iter().fold(Box2::EMPTY, |all, side| all.union(side.curve.bounds()));
        let bridge = |i: usize| {
            let (from, to) = (sides[i].end(), sides[(i + 1) % sides.len()].start());
            (from.distance(to) > 1e-12 * bounds.size().norm()).then_some((i, Curve2::Line(from, to)))
        };
        Self { bridges: (0..sides.len()).filter_map(bridge).collect(), sides, bounds }
    }

    fn crossings(&self, origin: Point2, way: Vec2, found: &mut impl FnMut(f64, usize)) {
        let (half, middle) = (self.bounds.size() / 2.0, self.bounds.center());
        if way.perp(&(middle - origin)).abs() > way.x.abs() * half.y + way.y.abs() * half.x {
            return;
        }
        let sides = self.sides.iter().map(|side| &side.curve).enumerate();
        for (i, curve) in sides.chain(self.bridges.iter().map(|(i, bridge)| (*i, bridge))) {
            curve.line_crossings(origin, way, &mut |t| found(t, i));
        }
    }
}

impl Area {
    pub fn new(loops: impl IntoIterator<Item = Vec<Side>>) -> Self {
        let loops: Vec<Loop> = loops.into_iter().map(Loop::new).collect();
        Self { bounds: loops.iter().fold(Box2::EMPTY, |all, ring| all.union(ring.bounds)), loops }
    }

    pub fn polygon(corners: &[Point2]) -> Self {
        let next = corners.iter().cycle().skip(1);
        Self::new([corners.iter().zip(next).filter(|(a, b)| a != b).map(|(&a, &b)| Side::line(a, b)).collect()])
    }

    /// Two half circles and the lines between them. The centres must differ.
    pub fn slot([a, b]: [Point2; 2], radius: f64) -> Self {
        let half = |from: Point2, center: Point2| {
            let aside = (from - center).normalize().quarter_turn() * radius;
            let curve = Curve2::Arc { center, radius, start: aside.to_angle(), sweep: std::f64::consts::PI };
            [Side::line(from + aside, center + aside), Side { curve, forward: true }]
        };
        Self::new([[half(a, b), half(b, a)].concat()])
    }

    pub fn rectangle(Box2 { min, max }: Box2) -> Self {
        Self::polygon(&[min, Point2::new(max.x, min.y), max, Point2::new(min.x, max.y)])
    }

    pub fn disc(center: Point2, radius: f64) -> Self {
        Self::new([vec![Side { curve: Curve2::circle(center, radius), forward: true }]])
    }

    pub fn loops(&self) -> impl ExactSizeIterator<Item = &[Side]> {
        self.loops.iter().map(|ring| &ring.sides[..])
    }

    pub fn sides(&self) -> impl Iterator<Item = &Side> {
        self.loops().flatten()
    }

    pub fn side_count(&self) -> usize {
        self.loops().map(<[Side]>::len).sum()
    }

    /// The first loop alone.
    pub fn filled(&self) -> Self {
        Self::new(self.loops().take(1).map(<[Side]>::to_vec))
    }

    /// Holes count against it if they run clockwise.
    pub fn size(&self) -> f64 {
        self.sides().map(|side| side.swept_area(self.bounds.min)).sum()
    }

    /// The least and the greatest `point · way`.
    pub fn range_along(&self, way: Vec2) -> Interval {
        let ranges = self.sides().map(|side| side.curve.range_along(way));
        ranges.fold([f64::INFINITY, f64::NEG_INFINITY], |all, own| [all[0].min(own[0]), all[1].max(own[1])])
    }

    pub fn perimeter(&self) -> f64 {
        self.sides().map(|side| side.curve.length()).sum()
    }

    pub fn contains(&self, p: Point2) -> bool {
        let mut inside = false;
        for ring in self.loops.iter().filter(|ring| ring.bounds.contains(p)) {
            ring.crossings(p, ASKEW, &mut |t, _| inside ^= t > 0.0);
        }
        inside
    }

    /// Calls `found` wherever the line `origin + way * t` crosses a side, with `t` and the side's
    /// position in [`Area::sides`]. `way` is a unit vector.
    pub fn crossings(&self, origin: Point2, way: Vec2, found: &mut impl FnMut(f64, usize)) {
        let mut before = 0;
        for ring in &self.loops {
            ring.crossings(origin, way, &mut |t, side| found(t, before + side));
            before += ring.sides.len();
        }
    }

    /// A point well inside, unless the area is empty.
    pub fn inner_point(&self) -> Option<Point2> {
        let widest_through = |side: &Side| {
            let (start, way) = (side.point(0.437), side.direction(0.437).quarter_turn());
            let mut stops = Vec::new();
            self.crossings(start, way, &mut |t, _| stops.push(t));
            stops.sort_by(f64::total_cmp);
            let stretches = stops.chunks_exact(2).map(|w| (w[1] - w[0], start + way * w[0].midpoint(w[1])));
            stretches.max_by(|a, b| a.0.total_cmp(&b.0))
        };
        self.sides().take(4).filter_map(widest_through).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_gap_between_sides_lets_no_ray_through() {
        let [a, b, c] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0]].map(Point2::from);
        let area = Area::new([vec![Side::line(a, b), Side::line(b + Vec2::Y * 0.1, c), Side::line(c, a)]]);
        let mut count = 0;
        area.crossings(Point2::new(-1.0, 0.05), Vec2::X, &mut |_, _| count += 1);
        assert_eq!(count, 2);
    }
}
