//! A proposal's volume as the lines of sight pass through it. Each is traced when it is first needed,
//! since a few suffice to turn down most proposals.

use super::passages::{Hit, Passages, append};
use super::probes::{Probes, SightId};
use super::surface_table::{FaceId, SurfaceTable};
use crate::effort::Effort;
use crate::features::Survey;
use crate::geom::intervals::Interval;
use crate::geom::{BoundedSurface, Box2, Frame, Map, Ray, Vec2, Vec3, Volume};

/// A line of sight that climbs by less than this share of its length is level.
const LEVEL: f64 = 1e-9;
/// Multiples of this, which is 2³² over the golden ratio, fall evenly apart.
const SCATTER: u32 = 0x9E37_79B9;
/// Sights stay together in runs of this many, since neighbours share their probes and their place in memory.
pub const RUN: usize = 8;
const UNTRACED: [u32; 2] = [u32::MAX; 2];

/// The lines of sight, and the surfaces that they have met.
pub struct Scene {
    pub probes: Probes,
    pub surfaces: SurfaceTable,
    pub same: f64,
    pub effort: Effort,
}

pub struct Tool {
    volume: Volume,
    direction: Vec3,
    walls: Vec<BoundedSurface>,
    faces: Vec<Option<FaceId>>,
    /// For each view: the region that it may cover, and how its depth changes across the view and along a sight.
    windows: Vec<(Box2, Vec2, f64)>,
    /// For each run of sights, the positions of their hits. A run at a time, since memory is the bottleneck.
    traced: Map<u32, [[u32; 2]; RUN]>,
    ray_count: usize,
    hits: Vec<Hit>,
    /// Those within the windows, once they are needed.
    sights: Option<Vec<SightId>>,
    floors: Map<u64, FaceId>,
}

/// The depths between which a tool cuts, and the faces that it leaves there.
#[derive(Clone, Copy)]
pub struct Stops {
    range: Interval,
    pub floors: [FaceId; 2],
}

impl Scene {
    pub fn new(survey: &Survey, effort: &Effort) -> Self {
        let probes = Probes::new(survey);
        effort.spend(probes.sights.len());
        let surfaces = SurfaceTable::new(survey);
        Self { probes, surfaces, same: survey.same, effort: effort.clone() }
    }
}

impl Tool {
    /// Depths are measured along `direction`.
    pub fn new(volume: Volume, direction: Vec3, survey: &Survey) -> Self {
        let (room, mut walls) = (survey.stock.grown(4.0 * survey.same), Vec::new());
        let bounds = volume.bounds(room);
        volume.walls(room, survey.same, &mut walls);
        let window = |frame: Frame| {
            let seen = if bounds.is_empty() { Box2::EMPTY } else { bounds.seen_in(&frame) };
            (seen, frame.project_vector(direction), frame.toward.dot(&direction))
        };
        Self {
            faces: vec![None; walls.len()],
            windows: survey.with_pictorial().map(|one| window(one.frame)).collect(),
            volume,
            direction,
            walls,
            traced: Map::default(),
            ray_count: 0,
            hits: Vec::new(),
            sights: None,
            floors: Map::default(),
        }
    }

    pub fn stops(&mut self, range: Interval, scene: &mut Scene) -> Stops {
        let floor = |offset: f64| {
            *self.floors.entry(offset.to_bits()).or_insert_with(|| scene.surfaces.level(self.direction, offset))
        };
        Stops { range, floors: range.map(floor) }
    }

    pub fn may_cover(&self, sight: SightId, scene: &Scene) -> bool {
        let sight = &scene.probes.sights[sight.index()];
        self.windows[sight.view].0.contains(sight.point)
    }

    /// Whether the sight passes through it at any depth.
    pub fn covers(&mut self, sight: SightId, scene: &mut Scene) -> bool {
        self.may_cover(sight, scene) && !self.trace(sight, scene).is_empty()
    }

    /// The sights that it may cover, scattered so that the first few are a fair sample. They are lent to `work`.
    pub fn with_sights<T>(
        &mut self,
        scene: &mut Scene,
        work: impl FnOnce(&mut Self, &mut Scene, &[SightId]) -> T,
    ) -> T {
        let sights = self.sights.take().unwrap_or_else(|| {
            let all = (0..scene.probes.sights.len()).map(SightId::at);
            let within = Vec::from_iter(all.filter(|&sight| self.may_cover(sight, scene)));
            let mut runs = Vec::from_iter(within.chunks(RUN).zip(0_u32..));
            runs.sort_unstable_by_key(|(_, i)| i.wrapping_mul(SCATTER));
            let sights = Vec::from_iter(runs.into_iter().flat_map(|(run, _)| run).copied());
            scene.effort.spend(scene.probes.sights.len() / 300 + sights.len() / 40);
            sights
        });
        let result = work(self, scene, &sights);
        self.sights = Some(sights);
        result
    }

    #[inline]
    fn trace(&mut self, id: SightId, scene: &mut Scene) -> &[Hit] {
        let (run, place) = ((id.index() / RUN) as u32, id.index() % RUN);
        let mut range = self.traced.get(&run).map_or(UNTRACED, |known| known[place]);
        if range == UNTRACED {
            range = self.cast_ray(id, scene);
            self.traced.entry(run).or_insert([UNTRACED; RUN])[place] = range;
        }
        &self.hits[range[0] as usize..range[1] as usize]
    }

    /// Gives the positions of the new hits.
    fn cast_ray(&mut self, id: SightId, scene: &mut Scene) -> [u32; 2] {
        let (sight, from) = (&scene.probes.sights[id.index()], self.hits.len() as u32);
        let frame = &scene.probes.frames[sight.view];
        let ray = Ray { origin: frame.lift(sight.point, 0.0), direction: frame.toward };
        for crossing in self.volume.passages(&ray, scene.same) {
            let wall = &self.walls[crossing.wall];
            let mut face = FaceId::VOID;
            if !wall.domain.is_empty() && crossing.t.is_finite() {
                face = *self.faces[crossing.wall].get_or_insert_with(|| scene.surfaces.face_of(wall));
                let faces_viewer =
                    !wall.surface.is_plane() && wall.surface.normal(ray.point(crossing.t)).dot(&ray.direction) > 0.0;
                face = if faces_viewer { face.other_side() } else { face };
            }
            self.hits.push(Hit { height: crossing.t, face });
        }
        self.ray_count += 1;
        // A ray costs a third of a unit, and more with each wall.
        if self.ray_count % 45 == 1 {
            scene.effort.spend(14 + self.walls.len().min(60));
        }
        [from, self.hits.len() as u32]
    }

    /// Appends where a sight enters and leaves as much of it as lies between the stops.
    #[inline]
    pub fn cut(&mut self, id: SightId, Stops { range, floors }: Stops, scene: &mut Scene, cut: &mut Vec<Hit>) {
        let sight = &scene.probes.sights[id.index()];
        let (window, slope, climb) = self.windows[sight.view];
        let start = sight.point.coords.dot(&slope);
        let is_level = climb.abs() <= LEVEL;
        if !window.contains(sight.point) || (is_level && !(range[0]..range[1]).contains(&start)) {
            return;
        }
        let whole = self.trace(id, scene);
        if is_level || whole.is_empty() {
            return append(cut, whole);
        }
        let stop = |end: usize| Hit { height: (range[end] - start) / climb, face: floors[end] };
        let [low, high] = if climb > 0.0 { [stop(0), stop(1)] } else { [stop(1), stop(0)] };
        for w in whole.chunks_exact(2).filter(|w| w[0].height < high.height && w[1].height > low.height) {
            cut.push(if w[0].height < low.height { low } else { w[0] });
            cut.push(if w[1].height > high.height { high } else { w[1] });
        }
    }

    /// All of it that lies between the stops.
    pub fn passages(&mut self, stops: Stops, scene: &mut Scene) -> Passages {
        let mut sights = self.with_sights(scene, |_, _, sights| sights.to_vec());
        sights.retain(|&sight| self.covers(sight, scene));
        self.sights = Some(sights.clone());
        sights.sort_unstable_by_key(|sight| sight.index());
        scene.effort.spend(1 + sights.len() / 16);
        let (mut passages, mut hits) = (Passages::default(), Vec::new());
        for sight in sights {
            hits.clear();
            self.cut(sight, stops, scene, &mut hits);
            if !hits.is_empty() {
                passages.push(sight, &hits);
            }
        }
        passages
    }
}
