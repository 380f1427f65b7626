//! The coordinates that the views have in common, along each axis of space.

use super::share::GROUP;
use crate::geom::{Frame, Point2};
use crate::sheet::plane::nearest_in;

/// Sorted coordinates along X, Y and Z. Those added first are trusted most, and never move.
#[derive(Default)]
pub struct Graduation([Vec<f64>; 3]);

/// The axis of space that an axis of a view runs along, and which way. `None` in a slanted view.
pub fn space_axis(frame: Frame, axis: usize) -> Option<(usize, f64)> {
    let direction = [frame.right, frame.up][axis];
    (0..3).find(|&k| direction[k].abs() > 1.0 - 1e-12).map(|k| (k, direction[k].signum()))
}

impl Graduation {
    /// Adds the values, each given with its view and axis, that are not within `width` of a known one.
    /// Those within `width` of each other become one, and a round number if one is within `rounding`.
    pub fn add(&mut self, values: impl IntoIterator<Item = (Frame, usize, f64)>, width: f64, rounding: f64) {
        let mut fresh: [Vec<(f64, Frame)>; 3] = Default::default();
        for (frame, axis, value) in values {
            if let Some((k, sign)) = space_axis(frame, axis)
                && nearest_in(&self.0[k], value * sign, width).is_none()
            {
                fresh[k].push((value * sign, frame));
            }
        }
        for (known, mut fresh) in self.0.iter_mut().zip(fresh) {
            fresh.sort_by(|a, b| a.0.total_cmp(&b.0));
            let chains = chains(&fresh, width);
            let mut groups: Vec<&[f64]> = chains.iter().map(Vec::as_slice).collect();
            while let Some(group) = groups.pop() {
                let gap = |i: &usize| group[*i] - group[*i - 1];
                match (1..group.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))) {
                    Some(widest) if group[group.len() - 1] - group[0] > GROUP * width => {
                        groups.extend([&group[..widest], &group[widest..]]);
                    }
                    _ => known.push(rounded(consensus(group, 1e-3 * width), rounding)),
                }
            }
            known.sort_by(f64::total_cmp);
        }
    }

    pub fn snap(&self, frame: Frame, axis: usize, value: f64, width: f64) -> f64 {
        let known =
            space_axis(frame, axis).and_then(|(k, sign)| Some(sign * nearest_in(&self.0[k], value * sign, width)?));
        known.unwrap_or(value)
    }

    pub fn snap_point(&self, frame: Frame, p: Point2, width: f64) -> Point2 {
        Point2::new(self.snap(frame, 0, p.x, width), self.snap(frame, 1, p.y, width))
    }
}

/// Sorted values that follow each other within `width`. A station that only one view has is likelier to be the next
/// one, which that view lacks, than a feature that no other view shows. So those may lie further apart.
fn chains(values: &[(f64, Frame)], width: f64) -> Vec<Vec<f64>> {
    let close = Vec::from_iter(values.chunk_by(|a, b| b.0 - a.0 <= width));
    let belong_together = |a: &&[(f64, Frame)], b: &&[(f64, Frame)]| {
        b[b.len() - 1].0 - a[0].0 <= GROUP * width && a.iter().all(|one| b.iter().all(|other| one.1 != other.1))
    };
    close.chunk_by(belong_together).map(|chain| chain.concat().iter().map(|(value, _)| *value).collect()).collect()
}

/// The value that most of a sorted group have exactly, or else their mean.
fn consensus(group: &[f64], exact: f64) -> f64 {
    let commonest = group.chunk_by(|a, b| b - a <= exact).max_by_key(|alike| alike.len());
    let voters = commonest.filter(|alike| alike.len() > 1).unwrap_or(group);
    voters.iter().sum::<f64>() / voters.len() as f64
}

/// The nearby round number, if round numbers are too far apart for one to be near by chance.
pub fn rounded(value: f64, reach: f64) -> f64 {
    let coarsest = 10_f64.powf((-(12.0 * reach).log10()).floor()).min(1e6);
    let near =
        |per_unit: f64| Some((value * per_unit).round() / per_unit).filter(|round| (round - value).abs() <= reach);
    near(coarsest).or_else(|| near(2.0 * coarsest)).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stations_of_two_views_are_joined_from_further_apart_than_those_of_one() {
        let stations = |second: Frame| {
            let mut graduation = Graduation::default();
            graduation.add([(Frame::FRONT, 0, 0.0), (second, 0, 0.012)], 0.01, 0.0);
            graduation.0[0].len()
        };
        assert_eq!([Frame::TOP, Frame::FRONT].map(stations), [1, 2]);
    }
}
