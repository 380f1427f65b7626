//! Sets a sheet upright that was drawn in a turned plane, or in one that stands on edge.

use super::document::Lie;
use super::shapes::{plane, vec2, vec3};
use super::{blocks, text};
use crate::geom::{Affine3 as Placement, Point3, Vec2, Vec3, prelude::*};
use acadrust::{BlockRecord, CadDocument, EntityType, Vector3};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

/// So many entities, and blocks so deep, tell how a sheet lies.
const SAMPLE: usize = 20_000;
const DEEPEST: usize = 4;
/// In radians: directions this close are one.
const PARALLEL: f64 = 1e-4;
/// The share of a sheet's directions that may leave its plane, as a stray line does.
const STRAYS: f64 = 0.02;
/// A sheet is turned only if that makes so many times as much of its length level, since a saved view or
/// a UCS may be left over from drawing an auxiliary view.
const GAIN: f64 = 4.0;
/// Where nothing saved says how to turn it, the share of its length that must become level, and the gain.
const UNAIDED_SHARE: f64 = 0.6;
const UNAIDED_GAIN: f64 = 20.0;

pub struct Upright {
    /// A rotation from model space to the sheet.
    pub placement: Placement,
    /// Whether it is a guess from which side the sheet is seen.
    pub side_is_guessed: bool,
}

/// The rotation from the world to the picture of a camera that `direction` points at.
pub fn camera(direction: Vector3, twist: f64) -> Placement {
    let sight = vec3(direction).normalize_or(Vec3::Z);
    let right = Vec3::Z.cross(&sight).try_unit().unwrap_or(plane(direction, 0.0) * Vec3::X);
    Placement::from_rotation_z(twist) * frame(right, sight)
}

/// The rotation that takes two unit vectors at right angles to X and to Z.
fn frame(right: Vec3, toward: Vec3) -> Placement {
    let rows = [right, toward.cross(&right), toward];
    let [x, y, z] = [0, 1, 2].map(|i| Vec3::new(rows[0][i], rows[1][i], rows[2][i]));
    Placement::from_cols(x, y, z, Point3::origin())
}

/// `cameras` are those of the viewports that show model space.
pub fn of(cad: &CadDocument, models: &[&BlockRecord], cameras: impl Iterator<Item = Placement>) -> Upright {
    let mut sample = Sample::default();
    models.iter().for_each(|model| sample.gather(cad, model, &Placement::identity(), 0));
    let views = cad.vports.iter().filter(|view| view.name.eq_ignore_ascii_case("*active"));
    let views: Vec<Placement> = cameras.chain(views.map(|view| camera(view.view_direction, view.view_twist))).collect();
    let ucs = spanned(vec3(cad.header.model_space_ucs_x_axis), vec3(cad.header.model_space_ucs_y_axis));
    let normal = sample.normal().unwrap_or(Vec3::Z);
    let faces = |frame: &Placement, normal: Vec3| (frame * normal).z > 1.0 - PARALLEL * PARALLEL;
    let saved = || views.iter().copied().chain(ucs).chain(sample.lettering);
    let facing = if normal.xy().norm() > PARALLEL {
        saved().find(|frame| faces(frame, normal) || faces(frame, -normal))
    } else {
        // A look at the sheet from below counts only if it was drawn from there too.
        let from_below = ucs.filter(|ucs| faces(ucs, Vec3::NEG_Z) && views.iter().any(|view| faces(view, Vec3::NEG_Z)));
        from_below.or(Some(Placement::identity()))
    };
    // AutoCAD's front and right views.
    let guess = normal * if normal.x - normal.y < 0.0 { -1.0 } else { 1.0 };
    let square_on = facing.unwrap_or_else(|| camera(Vector3::new(guess.x, guess.y, guess.z), 0.0));
    let toward = square_on.try_inverse().unwrap_or_default() * Vec3::Z;
    let hinted = saved()
        .filter(|frame| faces(frame, toward))
        .find(|frame| sample.level(frame) > GAIN * sample.level(&square_on));
    let placement = hinted.or_else(|| sample.levelled(&square_on)).unwrap_or(square_on);
    Upright { placement, side_is_guessed: facing.is_none() }
}

/// How a sheet lies in its space, given the rotation that set it upright.
pub fn lie(upright: &Placement) -> Lie {
    let to_space = upright.try_inverse().unwrap_or_default();
    let (along, normal) = (to_space * Vec3::X, to_space * Vec3::Z);
    let own = plane(Vector3::new(normal.x, normal.y, normal.z), 0.0);
    Lie { to_space, turn: along.dot(&(own * Vec3::Y)).atan2(along.dot(&(own * Vec3::X))) }
}

/// The frame whose X and Y axes these are.
fn spanned(x: Vec3, y: Vec3) -> Option<Placement> {
    Some(frame(x.try_unit()?, x.cross(&y).try_unit()?))
}

#[derive(Default)]
struct Sample {
    /// From start to end of each straight line.
    lines: Vec<Vec3>,
    /// Other directions in the planes of the curves.
    others: Vec<Vec3>,
    /// The frame of the first text.
    lettering: Option<Placement>,
    visited: usize,
}

impl Sample {
    fn gather(&mut self, cad: &CadDocument, block: &BlockRecord, placement: &Placement, depth: usize) {
        for entity in cad.entities_in_block(&block.name) {
            self.visited += 1;
            if self.visited > SAMPLE {
                return;
            }
            match entity {
                EntityType::Insert(insert) if depth < DEEPEST && insert.view_rep_handle.is_none() => {
                    if let Some(inner) = cad.block_records.get(&insert.block_name) {
                        self.gather(cad, inner, &(placement * blocks::placement(insert, inner, 0, 0)), depth + 1);
                    }
                }
                _ => self.add(entity, placement),
            }
        }
    }

    fn add(&mut self, entity: &EntityType, placement: &Placement) {
        let own = |normal: Vector3| placement * plane(normal, 0.0);
        let chords =
            |own: Placement, corners: Vec<Vec3>| Vec::from_iter(corners.windows(2).map(|w| own * (w[1] - w[0])));
        let axes = |own: Placement| [own * Vec3::X, own * Vec3::Y];
        match entity {
            EntityType::Line(line) => self.lines.push(placement * (vec3(line.end) - vec3(line.start))),
            EntityType::LwPolyline(it) => {
                self.lines
                    .extend(chords(own(it.normal), it.vertices.iter().map(|v| vec2(v.location).push(0.0)).collect()));
            }
            EntityType::Polyline2D(it) => {
                self.lines.extend(chords(
                    own(it.normal),
                    it.vertices.iter().map(|v| vec3(v.location).xy().push(0.0)).collect(),
                ));
            }
            EntityType::Polyline3D(it) => {
                self.lines.extend(chords(*placement, it.vertices.iter().map(|v| vec3(v.position)).collect()));
            }
            EntityType::Spline(it) => {
                self.others.extend(chords(*placement, it.control_points.iter().map(|&p| vec3(p)).collect()))
            }
            EntityType::Circle(circle) => self.others.extend(axes(own(circle.normal))),
            EntityType::Arc(arc) => self.others.extend(axes(own(arc.normal))),
            EntityType::Text(text) if self.lettering.is_none() => {
                let [x, y] = axes(own(text.normal) * Placement::from_rotation_z(text.rotation));
                self.lettering = spanned(x, y);
            }
            EntityType::MText(text) if self.lettering.is_none() => {
                let run = text::direction(text);
                self.lettering = spanned(placement * run, placement * vec3(text.normal).cross(&run));
            }
            _ => {}
        }
    }

    /// The normal of the plane that nearly all curves lie in or parallel to.
    fn normal(&self) -> Option<Vec3> {
        let ways: Vec<Vec3> = self.lines.iter().chain(&self.others).filter_map(|way| way.try_unit()).collect();
        let spread = ways.iter().step_by(ways.len().div_ceil(16).max(1));
        let mut normals = spread.filter_map(|way| {
            ways.iter()
                .map(|other| way.cross(other))
                .find(|normal| normal.norm() > 0.1)
                .map(|normal| normal.normalize())
        });
        let strays = |normal: &Vec3| ways.iter().filter(|way| way.dot(normal).abs() > PARALLEL).count();
        normals.find(|normal| strays(normal) as f64 <= STRAYS * ways.len() as f64)
    }

    /// The length of the lines that are level or upright in a frame.
    fn level(&self, frame: &Placement) -> f64 {
        let seen = self.lines.iter().map(|line| (frame * line).xy());
        seen.filter(|line| line.abs().min() <= PARALLEL * line.norm()).map(|line| line.norm()).sum()
    }

    /// The frame turned by the least angle that makes most lines level, unless the lettering is level as it is.
    fn levelled(&self, frame: &Placement) -> Option<Placement> {
        let seen = self.lines.iter().map(|line| (frame * line).xy());
        let longest: Vec2 = seen.clone().max_by(|a, b| a.norm().total_cmp(&b.norm()))?;
        let turned =
            Placement::from_rotation_z(FRAC_PI_4 - (longest.to_angle() + FRAC_PI_4).rem_euclid(FRAC_PI_2)) * frame;
        let is_lettered = self.lettering.is_some_and(|text| {
            (frame * (text.try_inverse().unwrap_or_default() * Vec3::X)).xy().abs().min() <= PARALLEL
        });
        let least = (UNAIDED_SHARE * seen.map(|line| line.norm()).sum::<f64>()).max(UNAIDED_GAIN * self.level(frame));
        (!is_lettered && self.level(&turned) > least).then_some(turned)
    }
}
