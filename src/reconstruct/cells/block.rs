//! The stock as the lines of sight pass through it, and how far it is from giving the views.

use super::agreement::{Hit, fill_cost, probe_cost};
use super::probes::{Between, ProbeId, Probes, Sight, SightId};
use super::surface_table::{FaceId, SurfaceTable};
use crate::effort::Effort;
use crate::features::{Depth, Survey};
use crate::geom::{Box2, Box3, Frame, Point2, Ray, Vec3, Volume};
use std::ops::Range;

/// Each surface that the solid has, in the unit of [`crate::features`]. It makes holes go through.
const SURFACE: f64 = 0.004;
/// A cut that takes less than this share of the tolerance takes nothing: that is rounding.
const GRAZING: f64 = 1e-6;

/// A volume as some of the lines of sight pass through it: a tool, or the material that a cut leaves.
#[derive(Default)]
pub struct Passages {
    sights: Vec<(SightId, Range<u32>)>,
    hits: Vec<Hit>,
}

pub struct Block<'a> {
    survey: &'a Survey<'a>,
    effort: &'a Effort,
    probes: Probes,
    surfaces: SurfaceTable,
    stock: Vec<Vec<Hit>>,
    material: Vec<Vec<Hit>>,
    /// How many hits lie on each surface.
    uses: Vec<i32>,
    probe_costs: Vec<f64>,
    /// For each sight, its position in the change that is being weighed.
    changed: Vec<Option<u32>>,
    use_changes: Vec<i32>,
}

/// For each view, the points at which something is wrong and what that costs.
pub struct Troubles(Vec<(Frame, Vec<(Point2, f64)>)>);

impl Passages {
    fn push(&mut self, sight: SightId, from: usize) {
        self.sights.push((sight, from as u32..self.hits.len() as u32));
    }

    fn hits(&self, range: &Range<u32>) -> &[Hit] {
        &self.hits[range.start as usize..range.end as usize]
    }

    fn on(&self, sight: SightId) -> &[Hit] {
        let found = self.sights.binary_search_by_key(&sight.index(), |(own, _)| own.index());
        found.map_or(&[], |i| self.hits(&self.sights[i].1))
    }

    pub fn is_empty(&self) -> bool {
        self.sights.is_empty()
    }
}

impl<'a> Block<'a> {
    pub fn new(survey: &'a Survey<'a>, effort: &'a Effort) -> Self {
        let probes = Probes::new(survey);
        let (count, surfaces) = (probes.sights.len(), SurfaceTable::new(survey.stock, survey.same));
        effort.spend(count);
        let (probe_costs, changed) = (vec![0.0; probes.probes.len()], vec![None; count]);
        let (material, [uses, use_changes]) = (vec![Vec::new(); count], Default::default());
        let mut block = Self {
            survey,
            effort,
            probes,
            surfaces,
            stock: Vec::new(),
            material,
            uses,
            probe_costs,
            changed,
            use_changes,
        };
        for (i, probe) in block.probes.probes.iter().enumerate() {
            block.probe_costs[i] =
                probe_cost(probe, &block.probes.sights, [&[], &[]], &mut block.surfaces, survey.same);
        }
        let stock = block.tool(&Volume::block(survey.stock));
        block.commit(&stock);
        block.stock = block.material.clone();
        block
    }

    pub fn tool(&mut self, volume: &Volume) -> Passages {
        let (same, room) = (self.survey.same, self.survey.stock.grown(4.0 * self.survey.same));
        let (bounds, mut walls, mut tool) = (volume.bounds(room), Vec::new(), Passages::default());
        if bounds.is_empty() {
            return tool;
        }
        volume.walls(room, same, &mut walls);
        let mut faces: Vec<Option<FaceId>> = vec![None; walls.len()];
        let mut traced = 0;
        for (one, sights) in self.survey.views.iter().zip(&self.probes.by_view) {
            let window = bounds.seen_in(&one.frame);
            for i in sights.clone().filter(|&i| window.contains(self.probes.sights[i].point)) {
                let ray = Ray { origin: one.frame.lift(self.probes.sights[i].point, 0.0), direction: one.frame.toward };
                let from = tool.hits.len();
                for crossing in volume.passages(&ray, same) {
                    let wall = &walls[crossing.wall];
                    let mut face = FaceId::VOID;
                    if !wall.domain.is_empty() && crossing.t.is_finite() {
                        face = *faces[crossing.wall].get_or_insert_with(|| self.surfaces.face_of(wall));
                        let faces_viewer = !wall.surface.is_plane()
                            && wall.surface.normal(ray.point(crossing.t)).dot(&ray.direction) > 0.0;
                        face = if faces_viewer { face.other_side() } else { face };
                    }
                    tool.hits.push(Hit { height: crossing.t, face });
                }
                if tool.hits.len() > from {
                    tool.push(SightId::at(i), from);
                }
                traced += 1;
            }
        }
        self.effort.spend(self.probes.sights.len() / 300 + walls.len() / 4 + traced * (14 + walls.len().min(60)) / 45);
        tool
    }

    /// As much of the tool as lies within the depth.
    pub fn limited(&mut self, tool: &Passages, direction: Vec3, depth: Depth) -> Passages {
        let floors = depth.range.map(|offset| self.surfaces.level(direction, offset));
        let slopes = Vec::from_iter(
            self.survey.views.iter().map(|one| (one.frame.project_vector(direction), one.frame.toward.dot(&direction))),
        );
        let mut limited = Passages::default();
        for (sight, range) in &tool.sights {
            let (own, from) = (&self.probes.sights[sight.index()], limited.hits.len());
            let (start, climb) = (own.point.coords.dot(&slopes[own.view].0), slopes[own.view].1);
            if climb.abs() > 1e-9 {
                let [a, b] = [0, 1].map(|end| Hit { height: (depth.range[end] - start) / climb, face: floors[end] });
                let [low, high] = if climb > 0.0 { [a, b] } else { [b, a] };
                for w in
                    tool.hits(range).chunks_exact(2).filter(|w| w[0].height < high.height && w[1].height > low.height)
                {
                    limited.hits.push(if w[0].height < low.height { low } else { w[0] });
                    limited.hits.push(if w[1].height > high.height { high } else { w[1] });
                }
            } else if (depth.range[0]..depth.range[1]).contains(&start) {
                limited.hits.extend(tool.hits(range));
            }
            if limited.hits.len() > from {
                limited.push(*sight, from);
            }
        }
        self.effort.spend(1 + tool.sights.len() / 100);
        limited
    }

    /// The material that a cut would leave, where it changes.
    pub fn after(&self, cut: &Passages) -> Passages {
        let mut change = Passages::default();
        for (sight, range) in &cut.sights {
            let (material, from) = (&self.material[sight.index()], change.hits.len());
            subtract(material, cut.hits(range), 2.0 * self.survey.same, &mut change.hits);
            if change.hits[from..] == material[..] { change.hits.truncate(from) } else { change.push(*sight, from) }
        }
        self.effort.spend(1 + cut.sights.len() / 50);
        change
    }

    /// The material if a cut were undone, where it changes. `others` are all the rest.
    pub fn without(&self, cut: &Passages, others: &[&Passages]) -> Passages {
        let (mut change, mut left, mut next) = (Passages::default(), Vec::new(), Vec::new());
        for &(sight, _) in &cut.sights {
            left.clone_from(&self.stock[sight.index()]);
            for hits in others.iter().map(|other| other.on(sight)).filter(|hits| !hits.is_empty()) {
                next.clear();
                subtract(&left, hits, 2.0 * self.survey.same, &mut next);
                std::mem::swap(&mut left, &mut next);
            }
            let is_alike =
                |(a, b): (&Hit, &Hit)| a.face == b.face && (a.height - b.height).abs() <= 2.0 * self.survey.same;
            let material = &self.material[sight.index()];
            if left.len() != material.len() || !left.iter().zip(material).all(is_alike) {
                change.hits.extend(&left);
                change.push(sight, change.hits.len() - left.len());
            }
        }
        self.effort.spend(1 + cut.sights.len() * (2 + others.len()) / 50);
        change
    }

    /// How much dearer the block would be after the change: in its lines and hatching, and in its surfaces.
    pub fn weigh(&mut self, change: &Passages) -> [f64; 2] {
        self.visit(change, |_, _| {})
    }

    /// Makes the change, and gives what it adds to the cost.
    pub fn commit(&mut self, change: &Passages) -> f64 {
        let mut costs = Vec::new();
        let [lines, surfaces] = self.visit(change, |probe, cost| costs.push((probe, cost)));
        costs.into_iter().for_each(|(probe, cost)| self.probe_costs[probe.index()] = cost);
        for (sight, range) in &change.sights {
            let material = &mut self.material[sight.index()];
            surfaces_of(material).for_each(|surface| self.uses[surface] -= 1);
            *material = change.hits(range).to_vec();
            surfaces_of(material).for_each(|surface| self.uses[surface] += 1);
        }
        lines + surfaces
    }

    fn visit(&mut self, change: &Passages, mut found: impl FnMut(ProbeId, f64)) -> [f64; 2] {
        self.uses.resize(self.surfaces.count(), 0);
        self.use_changes.resize(self.surfaces.count(), 0);
        change.sights.iter().enumerate().for_each(|(i, (sight, _))| self.changed[sight.index()] = Some(i as u32));
        let (mut lines, mut touched, same) = (0.0, Vec::new(), self.survey.same);
        for (id, range) in &change.sights {
            let (sight, before, after) =
                (&self.probes.sights[id.index()], &self.material[id.index()], change.hits(range));
            if sight.fill_weight > 0.0 {
                lines += fill_cost(sight, after, same) - fill_cost(sight, before, same);
            }
            for (surface, step) in
                surfaces_of(before).map(|one| (one, -1)).chain(surfaces_of(after).map(|one| (one, 1)))
            {
                touched.extend((self.use_changes[surface] == 0).then_some(surface));
                self.use_changes[surface] += step;
            }
            for &own in &sight.probes {
                let probe = &self.probes.probes[own.index()];
                // A probe with both sights changed is weighed from its first.
                if probe.sights[0] == *id || self.changed[probe.sights[0].index()].is_none() {
                    let hits = probe.sights.map(|one| match self.changed[one.index()] {
                        Some(i) => change.hits(&change.sights[i as usize].1),
                        None => &self.material[one.index()][..],
                    });
                    let cost = probe_cost(probe, &self.probes.sights, hits, &mut self.surfaces, same);
                    lines += cost - self.probe_costs[own.index()];
                    found(own, cost);
                }
            }
        }
        change.sights.iter().for_each(|(sight, _)| self.changed[sight.index()] = None);
        let added = |surface: usize| {
            let (before, step) = (self.uses[surface], std::mem::take(&mut self.use_changes[surface]));
            f64::from(before + step > 0) - f64::from(before > 0)
        };
        self.effort.spend(1 + change.sights.len() / 8);
        [lines, SURFACE * touched.into_iter().map(added).sum::<f64>()]
    }

    /// From now on, an edge where no line is drawn weighs this many times as much.
    pub fn weigh_blanks(&mut self, factor: f64) {
        for (probe, cost) in self.probes.probes.iter_mut().zip(&mut self.probe_costs) {
            if matches!(probe.between, Between::Nothing | Between::NothingVisible) {
                (probe.weight, *cost) = (probe.weight * factor, *cost * factor);
            }
        }
    }

    pub fn troubles(&self) -> Troubles {
        let trouble = |(sight, material): (&Sight, &Vec<Hit>)| {
            let lines: f64 = sight.probes.iter().map(|probe| self.probe_costs[probe.index()]).sum();
            (sight.point, lines + fill_cost(sight, material, self.survey.same))
        };
        let of_view = |range: &Range<usize>| {
            let sights = self.probes.sights[range.clone()].iter().zip(&self.material[range.clone()]);
            sights.map(trouble).filter(|(_, cost)| *cost > 0.0).collect()
        };
        self.effort.spend(self.material.len() / 60);
        Troubles(self.survey.views.iter().map(|one| one.frame).zip(self.probes.by_view.iter().map(of_view)).collect())
    }

    /// Whether any line of sight through the cut ends on the plane at this height along `direction`.
    pub fn has_floor(&mut self, cut: &Passages, direction: Vec3, floor: f64) -> bool {
        let floor = self.surfaces.level(direction, floor);
        let ends_on_floor = |(sight, range): &(SightId, Range<u32>)| {
            [cut.hits(range), &self.material[sight.index()]].iter().all(|hits| hits.iter().any(|hit| hit.face == floor))
        };
        cut.sights.iter().any(ends_on_floor)
    }
}

impl Troubles {
    /// No cut within these bounds can gain more.
    pub fn within(&self, bounds: Box3) -> f64 {
        let in_view = |window: Box2, spots: &[(Point2, f64)]| -> f64 {
            spots.iter().filter(|(point, _)| window.contains(*point)).map(|(_, cost)| cost).sum()
        };
        self.0.iter().map(|(frame, spots)| in_view(bounds.seen_in(frame), spots)).sum()
    }
}

fn surfaces_of(hits: &[Hit]) -> impl Iterator<Item = usize> {
    hits.iter().filter(|hit| hit.face.is_surface()).map(|hit| hit.face.surface())
}

/// Appends what the cut leaves of the material. What is thinner than `least` is no material and no gap.
fn subtract(material: &[Hit], cut: &[Hit], least: f64, left: &mut Vec<Hit>) {
    for piece in material.chunks_exact(2) {
        let (mut from, mut to) = (piece[0], piece[1]);
        for gap in cut.chunks_exact(2) {
            let depth = gap[1].height.min(to.height) - gap[0].height.max(from.height);
            if depth > least {
                if gap[0].height > from.height + least {
                    left.extend([from, gap[0]]);
                }
                from = gap[1];
            } else if depth > GRAZING * least {
                // Where a round is tangent to a flat it takes next to nothing, and yet the flat is gone.
                if gap[0].height <= from.height + least && gap[1].face != from.face {
                    from = gap[1];
                } else if gap[1].height >= to.height - least && gap[0].face != to.face {
                    to = gap[0];
                }
            }
        }
        if to.height > from.height + least {
            left.extend([from, to]);
        }
    }
}
