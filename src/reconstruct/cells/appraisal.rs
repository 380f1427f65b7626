//! What a cut would gain, found out with as few lines of sight as possible.
//!
//! A cut gains only where something is wrong, and those places are few. Everywhere else it can only do
//! harm, so the count stops once the harm outweighs the gain, or a fair sample shows that it will.

use super::agreement::{fill_cost, probe_cost};
use super::block::{Block, Troubles};
use super::memo::{Memo, Version};
use super::passages::{Hit, Passages};
use super::probes::{ProbeId, SightId};
use super::tool::{RUN, Scene, Stops, Tool};

/// A sample tells once this many of its runs of sights are harmed, if it puts the whole harm at this many times what
/// is bearable. By Poisson's law, a cut that does half the bearable harm looks so bad once in a thousand samples.
const TELLING_RUNS: usize = 8;
const TELLING_EXCESS: f64 = 2.5;
/// Nanoseconds to begin an appraisal, to look at a sight, to weigh one that changes, and to recall one. They are
/// estimates, with which a unit takes about a microsecond on the slowest corpus sheets.
const BEGINNING: usize = 300;
const LOOK: usize = 25;
const CHANGE: usize = 70;
const RECALL: usize = 2;

/// The harm that a cut does on the sights that have been looked at.
#[derive(Default)]
struct Sample {
    harm: f64,
    /// That of the worst run, which may hold one long line's whole weight.
    greatest: f64,
    harmed_runs: usize,
    sight_count: usize,
}

impl Sample {
    fn add(&mut self, harm: f64, sight_count: usize) {
        self.harm += harm;
        self.greatest = self.greatest.max(harm);
        self.harmed_runs += usize::from(harm > 0.0);
        self.sight_count += sight_count;
    }

    /// `total` counts the sights that it is a sample of.
    fn exceeds(&self, bearable: f64, total: usize) -> bool {
        let foreseen = (self.harm - self.greatest) * total as f64 / self.sight_count as f64;
        self.harm > bearable || (self.harmed_runs >= TELLING_RUNS && foreseen > TELLING_EXCESS * bearable)
    }
}

/// The material that one cut would leave, on the sights that have been looked at.
pub struct Appraisal {
    change: Passages,
    /// For each sight, the last appraisal that looked at it, and its position in `change` if it changes.
    seen: Vec<(u32, Option<u32>)>,
    number: u32,
    /// Of work that has not been charged yet.
    nanoseconds: usize,
    cut: Vec<Hit>,
}

/// A tool at one depth.
pub struct Setting<'a> {
    pub tool: &'a mut Tool,
    pub stops: Stops,
    pub memo: &'a mut Memo,
}

impl Block {
    /// The troubles that a tool passes through.
    pub fn troubles_under(&mut self, tool: &mut Tool) -> Troubles {
        self.with_troubles(|block, all| {
            let (scene, mut under) = (&mut block.scene, Troubles::default());
            for &probe in &all.probes {
                let sights = scene.probes.probes[probe.index()].sights;
                under.probes.extend(sights.iter().any(|&sight| tool.covers(sight, scene)).then_some(probe));
            }
            under.fills.extend(all.fills.iter().filter(|&&sight| tool.covers(sight, scene)));
            scene.effort.spend(1 + (all.probes.len() + all.fills.len()) / 120 + under.probes.len() / 60);
            under
        })
    }

    pub fn cost_of(&self, troubles: &Troubles) -> f64 {
        troubles.probes.iter().map(|probe| self.probe_costs[probe.index()]).sum::<f64>()
            + troubles.fills.iter().map(|sight| self.fill_costs[sight.index()]).sum::<f64>()
    }
}

impl Appraisal {
    pub fn new(block: &Block) -> Self {
        let seen = vec![(0, None); block.material.len()];
        Self { change: Passages::default(), seen, number: 0, nanoseconds: 0, cut: Vec::new() }
    }

    /// What the cut gains where these troubles are. It can gain no more in all.
    pub fn hope(&mut self, block: &mut Block, Setting { tool, stops, memo }: Setting, troubles: &Troubles) -> f64 {
        self.begin(&block.scene);
        let Block { scene, material, probe_costs, fill_costs, revisions, .. } = block;
        let then = std::mem::replace(&mut memo.gains_version, revisions.now());
        let is_stale = |sight: SightId| revisions.has_since(then, sight);
        memo.gains.retain(|(sight, _)| !is_stale(*sight));
        for &probe in &troubles.probes {
            let sight = scene.probes.probes[probe.index()].sights[0];
            if is_stale(sight)
                && let Some(cost) = self.probe_cost(probe, tool, stops, scene, material)
                && cost != probe_costs[probe.index()]
            {
                memo.gains.push((sight, probe_costs[probe.index()] - cost));
            }
        }
        for &sight in troubles.fills.iter().filter(|&&sight| is_stale(sight)) {
            if let Some(position) = self.look(sight, tool, stops, scene, material) {
                let cost = fill_cost(&scene.probes.sights[sight.index()], self.change.at(position), scene.same);
                memo.gains.push((sight, fill_costs[sight.index()] - cost));
            }
        }
        self.nanoseconds += RECALL * (memo.gains.len() + troubles.probes.len() + troubles.fills.len());
        memo.gains.iter().map(|(_, gain)| gain).sum()
    }

    /// What the cut spoils where nothing is wrong, and what it adds in surfaces. `None` if it spoils more than
    /// is `bearable`, or cuts nothing.
    pub fn harm(
        &mut self,
        block: &mut Block,
        Setting { tool, stops, memo }: Setting,
        bearable: f64,
    ) -> Option<[f64; 2]> {
        self.begin(&block.scene);
        let Block { scene, material, probe_costs, fill_costs, revisions, .. } = block;
        let costs = [&fill_costs[..], &probe_costs[..]];
        let harm = tool.with_sights(scene, |tool, scene, sights| {
            let (mut sample, harms) = (Sample::default(), memo.harms(sights.len()));
            for (i, run) in sights.chunks(RUN).enumerate() {
                if i == harms.len() {
                    harms.push((Version::default(), 0.0));
                }
                if run.iter().any(|&sight| revisions.has_since(harms[i].0, sight)) {
                    let harm = run.iter().map(|&id| self.harm_along(id, tool, stops, scene, material, costs)).sum();
                    harms[i] = (revisions.now(), harm);
                }
                self.nanoseconds += RECALL * run.len();
                sample.add(harms[i].1, run.len());
                if sample.exceeds(bearable, sights.len()) {
                    return None;
                }
            }
            // Its surfaces are counted on all sights, whether recalled or not.
            for &sight in sights {
                self.look(sight, tool, stops, scene, material);
            }
            Some(sample.harm)
        })?;
        (!self.change.is_empty()).then(|| [harm, block.weigh_surfaces(&self.change)])
    }

    /// What the cut spoils along one sight. The costs are those of the fills and of the probes without it.
    fn harm_along(
        &mut self,
        id: SightId,
        tool: &mut Tool,
        stops: Stops,
        scene: &mut Scene,
        material: &[Vec<Hit>],
        [fill_costs, probe_costs]: [&[f64]; 2],
    ) -> f64 {
        let Some(position) = self.look(id, tool, stops, scene, material) else { return 0.0 };
        let mut harm = 0.0;
        if fill_costs[id.index()] == 0.0 {
            harm += fill_cost(&scene.probes.sights[id.index()], self.change.at(position), scene.same);
        }
        for k in 0..scene.probes.sights[id.index()].probes.len() {
            let probe = scene.probes.sights[id.index()].probes[k];
            let first = scene.probes.probes[probe.index()].sights[0];
            // A probe with both sights changed is weighed from its first.
            if probe_costs[probe.index()] == 0.0
                && (first == id || self.look(first, tool, stops, scene, material).is_none())
            {
                harm += self.probe_cost(probe, tool, stops, scene, material).unwrap_or(0.0);
            }
        }
        harm
    }

    /// Also charges for the last.
    fn begin(&mut self, scene: &Scene) {
        self.nanoseconds += BEGINNING + CHANGE * self.change.len();
        scene.effort.spend(self.nanoseconds / 1000);
        self.change.clear();
        (self.number, self.nanoseconds) = (self.number + 1, self.nanoseconds % 1000);
    }

    /// The sight's position in the change, if the cut changes it.
    fn look(
        &mut self,
        sight: SightId,
        tool: &mut Tool,
        stops: Stops,
        scene: &mut Scene,
        material: &[Vec<Hit>],
    ) -> Option<usize> {
        if self.seen[sight.index()].0 != self.number {
            self.nanoseconds += LOOK;
            self.cut.clear();
            let (material, mut position) = (&material[sight.index()], None);
            if !material.is_empty() {
                tool.cut(sight, stops, scene, &mut self.cut);
            }
            if !self.cut.is_empty() {
                position = self.change.push_left(sight, material, &self.cut, 2.0 * scene.same).map(|at| at as u32);
            }
            self.seen[sight.index()] = (self.number, position);
        }
        self.seen[sight.index()].1.map(|position| position as usize)
    }

    /// `None` if the cut changes neither of its sights.
    fn probe_cost(
        &mut self,
        probe: ProbeId,
        tool: &mut Tool,
        stops: Stops,
        scene: &mut Scene,
        material: &[Vec<Hit>],
    ) -> Option<f64> {
        let sights = scene.probes.probes[probe.index()].sights;
        let mut look = |sight| self.look(sight, tool, stops, scene, material);
        let positions = [look(sights[0]), look(sights[1])];
        let left = |i: usize| positions[i].map_or_else(|| &material[sights[i].index()][..], |at| self.change.at(at));
        let Scene { probes, surfaces, same, .. } = scene;
        let probe = &probes.probes[probe.index()];
        (positions != [None; 2]).then(|| probe_cost(probe, probes, [left(0), left(1)], surfaces, *same))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(harms: impl IntoIterator<Item = f64>) -> Sample {
        let mut sample = Sample::default();
        harms.into_iter().for_each(|harm| sample.add(harm, RUN));
        sample
    }

    #[test]
    fn harm_all_over_a_sample_tells_and_harm_in_one_place_does_not() {
        let total = 1000 * RUN;
        assert!(sample([0.01; 10]).exceeds(1.0, total));
        assert!(!sample([1e-6; 9].into_iter().chain([0.1])).exceeds(1.0, total));
        assert!(!sample([0.01; 3]).exceeds(1.0, total));
    }
}
