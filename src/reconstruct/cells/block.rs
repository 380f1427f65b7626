//! The stock as the lines of sight pass through it, and how far it is from giving the views.

use super::agreement::{fill_cost, probe_cost};
use super::memo::Revisions;
use super::passages::{Hit, Passages, append, subtract};
use super::probes::{Between, Fill, ProbeId, SightId};
use super::tool::{Scene, Stops, Tool};
use crate::effort::Effort;
use crate::features::Survey;
use crate::geom::{Box3, Map, Vec3, Volume, prelude::*};

/// Each surface that the solid has, in the unit of [`crate::features`]. It makes holes go through.
const SURFACE: f64 = 0.004;

pub struct Block {
    pub scene: Scene,
    pub(super) material: Vec<Vec<Hit>>,
    pub(super) probe_costs: Vec<f64>,
    pub(super) fill_costs: Vec<f64>,
    pub(super) revisions: Revisions,
    stock: Passages,
    /// How many hits lie on each surface.
    uses: Vec<i32>,
    use_changes: Vec<i32>,
    /// For each sight, its position in the change that is being weighed.
    changed: Vec<Option<u32>>,
    /// `None` after a change, until they are asked for.
    troubles: Option<Troubles>,
    /// The material as it was when a trial began, where it has changed since.
    before_trial: Option<Map<SightId, Vec<Hit>>>,
}

/// Where the block does not give what a view shows.
#[derive(Default)]
pub struct Troubles {
    pub probes: Vec<ProbeId>,
    pub fills: Vec<SightId>,
}

impl Block {
    pub fn new(survey: &Survey, effort: &Effort) -> Self {
        let mut scene = Scene::new(survey, effort);
        let mut tool = Tool::new(Volume::block(survey.stock), Vec3::Z, survey);
        let stops = tool.stops([f64::NEG_INFINITY, f64::INFINITY], &mut scene);
        let stock = tool.passages(stops, &mut scene);
        let Scene { probes, surfaces, same, .. } = &mut scene;
        let of_nothing = |probe| probe_cost(probe, probes, [&[], &[]], surfaces, *same);
        let mut block = Self {
            probe_costs: probes.probes.iter().map(of_nothing).collect(),
            fill_costs: probes.sights.iter().map(|sight| fill_cost(sight, &[], *same)).collect(),
            material: vec![Vec::new(); probes.sights.len()],
            changed: vec![None; probes.sights.len()],
            revisions: Revisions::new(probes.sights.len()),
            scene,
            stock: Passages::default(),
            uses: Vec::new(),
            use_changes: Vec::new(),
            troubles: None,
            before_trial: None,
        };
        block.commit(&stock);
        Self { stock, ..block }
    }

    /// The material that a cut would leave, where it changes.
    pub fn after(&self, cut: &Passages) -> Passages {
        let mut change = Passages::default();
        for (sight, hits) in cut.iter() {
            change.push_left(sight, &self.material[sight.index()], hits, 2.0 * self.scene.same);
        }
        self.scene.effort.spend(1 + cut.len() / 50);
        change
    }

    /// The material if a cut were undone, where it changes. `others` are all the rest.
    pub fn without(&self, cut: &Passages, others: &[&Passages]) -> Passages {
        let (mut change, mut left, mut next) = (Passages::default(), Vec::new(), Vec::new());
        let least = 2.0 * self.scene.same;
        let (mut in_stock, mut passed) = (0, vec![0; others.len()]);
        for (sight, _) in cut.iter() {
            left.clear();
            append(&mut left, self.stock.on(sight, &mut in_stock));
            let cuts = others.iter().zip(&mut passed).map(|(other, passed)| other.on(sight, passed));
            for hits in cuts.filter(|hits| !hits.is_empty()) {
                next.clear();
                subtract(&left, hits, least, &mut next);
                std::mem::swap(&mut left, &mut next);
            }
            let is_alike = |(a, b): (&Hit, &Hit)| a.face == b.face && (a.height - b.height).abs() <= least;
            let material = &self.material[sight.index()];
            if left.len() != material.len() || !left.iter().zip(material).all(is_alike) {
                change.push(sight, &left);
            }
        }
        self.scene.effort.spend(1 + cut.len() * (2 + others.len()) / 50);
        change
    }

    /// How much dearer the block would be after the change: in its lines and hatching, and in its surfaces.
    pub fn weigh(&mut self, change: &Passages) -> [f64; 2] {
        [self.weigh_lines(change, |_, _| {}), self.weigh_surfaces(change)]
    }

    /// Makes the change, and gives what it adds to the cost.
    pub fn commit(&mut self, change: &Passages) -> f64 {
        let mut costs = Vec::new();
        let added = self.weigh_lines(change, |probe, cost| costs.push((probe, cost))) + self.weigh_surfaces(change);
        let neighbours = costs.iter().flat_map(|(probe, _)| self.scene.probes.probes[probe.index()].sights);
        self.revisions.note(change.iter().map(|(sight, _)| sight).chain(neighbours));
        costs.into_iter().for_each(|(probe, cost)| self.probe_costs[probe.index()] = cost);
        for (sight, hits) in change.iter() {
            let material = &mut self.material[sight.index()];
            if let Some(before) = &mut self.before_trial {
                before.entry(sight).or_insert_with(|| material.clone());
            }
            surfaces_of(material).for_each(|surface| self.uses[surface] -= 1);
            surfaces_of(hits).for_each(|surface| self.uses[surface] += 1);
            hits.clone_into(material);
            self.fill_costs[sight.index()] = fill_cost(&self.scene.probes.sights[sight.index()], hits, self.scene.same);
        }
        self.scene.effort.spend(change.len() / 12);
        self.troubles = None;
        added
    }

    /// The changes from now on can be taken back.
    pub fn begin_trial(&mut self) {
        self.before_trial = Some(Map::default());
    }

    pub fn end_trial(&mut self, is_kept: bool) {
        if let Some(before) = self.before_trial.take().filter(|_| !is_kept) {
            let mut change = Passages::default();
            before.iter().for_each(|(sight, hits)| change.push(*sight, hits));
            self.commit(&change);
        }
    }

    fn weigh_lines(&mut self, change: &Passages, mut found: impl FnMut(ProbeId, f64)) -> f64 {
        let Scene { probes, surfaces, same, effort, .. } = &mut self.scene;
        change.iter().zip(0..).for_each(|((sight, _), i)| self.changed[sight.index()] = Some(i));
        let mut added = 0.0;
        for (id, after) in change.iter() {
            let sight = &probes.sights[id.index()];
            added += fill_cost(sight, after, *same) - self.fill_costs[id.index()];
            for &own in &sight.probes {
                let probe = &probes.probes[own.index()];
                // A probe with both sights changed is weighed from its first.
                if probe.sights[0] == id || self.changed[probe.sights[0].index()].is_none() {
                    let hits = probe.sights.map(|one| match self.changed[one.index()] {
                        Some(i) => change.at(i as usize),
                        None => &self.material[one.index()][..],
                    });
                    let cost = probe_cost(probe, probes, hits, surfaces, *same);
                    added += cost - self.probe_costs[own.index()];
                    found(own, cost);
                }
            }
        }
        change.iter().for_each(|(sight, _)| self.changed[sight.index()] = None);
        effort.spend(1 + change.len() / 10);
        added
    }

    pub(super) fn weigh_surfaces(&mut self, change: &Passages) -> f64 {
        self.uses.resize(self.scene.surfaces.count(), 0);
        self.use_changes.resize(self.scene.surfaces.count(), 0);
        let mut touched = Vec::new();
        for (sight, after) in change.iter() {
            let lost = surfaces_of(&self.material[sight.index()]).map(|one| (one, -1));
            for (surface, step) in lost.chain(surfaces_of(after).map(|one| (one, 1))) {
                touched.extend((self.use_changes[surface] == 0).then_some(surface));
                self.use_changes[surface] += step;
            }
        }
        self.scene.effort.spend(change.len() / 40);
        let added = |surface: usize| {
            let (before, step) = (self.uses[surface], std::mem::take(&mut self.use_changes[surface]));
            (f64::from(before + step > 0) - f64::from(before > 0)) * self.scene.surfaces.share(surface)
        };
        SURFACE * touched.into_iter().map(added).sum::<f64>()
    }

    /// From now on, an edge where no line is drawn weighs `visible` times as much, and a hidden one `hidden`
    /// times as much again.
    pub fn weigh_blanks(&mut self, visible: f64, hidden: f64) {
        self.revisions.note_everywhere();
        let Scene { probes, surfaces, same, .. } = &mut self.scene;
        for (i, cost) in self.probe_costs.iter_mut().enumerate() {
            let probe = &mut probes.probes[i];
            match &mut probe.between {
                Between::Visible | Between::Hidden => continue,
                Between::Nothing { hidden: share } => *share *= hidden,
                Between::NothingVisible => {}
            }
            probe.weight *= visible;
            if *cost > 0.0 {
                let hits = probe.sights.map(|one| &self.material[one.index()][..]);
                *cost = probe_cost(&probes.probes[i], probes, hits, surfaces, *same);
            }
        }
    }

    /// From now on, the material that lies just inside the outlines is kept.
    pub fn guard_outlines(&mut self) {
        self.revisions.note_everywhere();
        let Scene { probes, same, .. } = &mut self.scene;
        for (sight, hits) in probes.sights.iter_mut().zip(&self.material) {
            if let Fill::Inside { weight } = sight.fill {
                sight.fill_weight = weight;
                if fill_cost(sight, hits, *same) > 0.0 {
                    sight.fill_weight = 0.0;
                }
            }
        }
    }

    /// Lends them to `work`.
    pub fn with_troubles<T>(&mut self, work: impl FnOnce(&mut Self, &Troubles) -> T) -> T {
        let troubles = self.troubles.take().unwrap_or_else(|| {
            self.scene.effort.spend(self.probe_costs.len() / 400);
            let dear = |costs: &[f64]| Vec::from_iter((0..costs.len()).filter(|&i| costs[i] > 0.0)).into_iter();
            let (probes, fills) = (dear(&self.probe_costs).map(ProbeId::at), dear(&self.fill_costs).map(SightId::at));
            Troubles { probes: probes.collect(), fills: fills.collect() }
        });
        let result = work(self, &troubles);
        self.troubles = Some(troubles);
        result
    }

    /// What is wrong where the views show these bounds.
    pub fn trouble_within(&mut self, bounds: Box3) -> f64 {
        self.with_troubles(|block, troubles| {
            let Scene { probes, effort, .. } = &block.scene;
            let windows = Vec::from_iter(probes.frames.iter().map(|frame| bounds.seen_in(frame)));
            let is_within = |id: &SightId| {
                let sight = &probes.sights[id.index()];
                windows[sight.view].contains(sight.point)
            };
            let lines =
                troubles.probes.iter().filter(|probe| probes.probes[probe.index()].sights.iter().any(is_within));
            let fills = troubles.fills.iter().filter(|sight| is_within(sight));
            effort.spend(1 + troubles.probes.len() / 200);
            lines.map(|probe| block.probe_costs[probe.index()]).sum::<f64>()
                + fills.map(|sight| block.fill_costs[sight.index()]).sum::<f64>()
        })
    }

    /// Whether any line of sight through the cut ends on one of its floors.
    pub fn has_floor(&self, cut: &Passages, stops: Stops) -> bool {
        let ends_on = |floor, (sight, hits): (SightId, &[Hit])| {
            [hits, &self.material[sight.index()]].iter().all(|hits| hits.iter().any(|hit| hit.face == floor))
        };
        stops.floors.into_iter().filter(|floor| floor.is_surface()).any(|floor| cut.iter().any(|on| ends_on(floor, on)))
    }
}

fn surfaces_of(hits: &[Hit]) -> impl Iterator<Item = usize> {
    hits.iter().filter(|hit| hit.face.is_surface()).map(|hit| hit.face.surface())
}
