//! Proxy graphics: the picture of itself that an add-on program's entity saves.

use super::annotation::Text;
use super::blocks::affine;
use super::lettering::plain;
use super::shapes::{self, plane};
use super::text::Setting;
use crate::geom::{Affine3 as Placement, Curve2, Point2, Point3, Vec2, Vec3, prelude::*};
use acadrust::entities::ExtendedEntityData;
use acadrust::types::Matrix4;
use acadrust::{CadDocument, EntityType, Vector3};
use std::f64::consts::TAU;

pub enum Primitive {
    Curves(Vec<Curve2>),
    Fill(Vec<Point2>),
    Note(Vec<Text>),
}

#[derive(Default)]
pub struct Graphics<'a> {
    /// Each with its layer and its linetype, where these are not the entity's.
    pub primitives: Vec<(Primitive, Option<&'a str>, Option<&'a str>)>,
    /// Whether there is a picture, and all of it was understood.
    pub is_complete: bool,
}

// The types of record, as the Open Design Specification for .dwg files numbers them.
const EXTENTS: u32 = 1;
const CIRCLE: u32 = 2;
const CIRCLE_BY_POINTS: u32 = 3;
const ARC: u32 = 4;
const ARC_BY_POINTS: u32 = 5;
const POLYLINE: u32 = 6;
const POLYGON: u32 = 7;
const TEXT: u32 = 10;
const STYLED_TEXT: u32 = 11;
const LAYER: u32 = 16;
const LINETYPE: u32 = 18;
const FILL: u32 = 20;
const PUSH_MATRIX: u32 = 29;
const PUSH_OTHER_MATRIX: u32 = 30;
const POP_MATRIX: u32 = 31;
const POLYLINE_WITH_NORMAL: u32 = 32;
const UNICODE_TEXT: u32 = 36;
const STYLED_UNICODE_TEXT: u32 = 38;
const ELLIPTIC_ARC: u32 = 44;

/// Construction lines, colours, weights, materials and the like.
fn is_shapeless(record: u32) -> bool {
    matches!(record, EXTENTS | 12..=15 | 17 | 19 | 21..=26 | 34 | 35)
}

pub fn graphics<'a>(cad: &'a CadDocument, entity: &EntityType, placement: &Placement) -> Graphics<'a> {
    let mut painter = Painter { cad, placements: vec![*placement], layer: None, linetype: None, fills: false };
    let mut graphics = Graphics { primitives: Vec::new(), is_complete: true };
    let bytes = saved_graphics(entity);
    let Some(records) = records(&bytes) else { return Graphics::default() };
    for (record, mut fields) in records.into_iter().filter(|(record, _)| !is_shapeless(*record)) {
        if painter.set(record, &mut fields.clone()).is_none() {
            let primitive = painter.draw(record, &mut fields);
            graphics.is_complete &= primitive.is_some();
            graphics.primitives.extend(primitive.map(|primitive| (primitive, painter.layer, painter.linetype)));
        }
    }
    // Without its program, some entities show no more than their name.
    graphics.is_complete &= graphics.primitives.iter().any(|(primitive, ..)| !matches!(primitive, Primitive::Note(_)));
    graphics
}

fn saved_graphics(entity: &EntityType) -> Vec<u8> {
    match (entity, &entity.common().graphic_data) {
        (_, Some(bytes)) if !bytes.is_empty() => bytes.clone(),
        (EntityType::Extended(extended), _) => match &extended.data {
            ExtendedEntityData::Proxy(proxy) => proxy.graphics.data(),
            _ => Vec::new(),
        },
        (EntityType::Unknown(unknown), _) => {
            let groups = unknown.raw_dxf_codes.iter().flatten().skip_while(|(code, _)| *code != 310);
            let digits = groups.take_while(|(code, _)| *code == 310).flat_map(|(_, hex)| hex.as_bytes().chunks(2));
            digits.map_while(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok()).collect()
        }
        _ => Vec::new(),
    }
}

/// The size of the whole and a count come first, and each record starts with its size and its type.
fn records(bytes: &[u8]) -> Option<Vec<(u32, Fields<'_>)>> {
    let mut rest = Fields(bytes);
    let (_, count) = (rest.whole()?, rest.whole()?);
    let record = |_| {
        let (size, record) = (rest.whole()? as usize, rest.whole()?);
        Some((record, Fields(rest.0.split_off(..size.checked_sub(8)?)?)))
    };
    (0..count).map(record).collect()
}

#[derive(Clone)]
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn whole(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?))
    }

    fn real(&mut self) -> Option<f64> {
        Some(f64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?))
    }

    fn vector(&mut self) -> Option<Vec3> {
        Some(Vec3::new(self.real()?, self.real()?, self.real()?))
    }

    fn point(&mut self) -> Option<Point3> {
        self.vector().map(Point3::from)
    }

    /// The plane of a normal.
    fn plane(&mut self) -> Option<Placement> {
        self.vector().map(|normal| plane(Vector3::new(normal.x, normal.y, normal.z), 0.0))
    }

    /// A string ends in a null character, and is padded to four bytes.
    fn string(&mut self, is_unicode: bool) -> Option<String> {
        let (encoding, width) = if is_unicode { (encoding_rs::UTF_16LE, 2) } else { (encoding_rs::WINDOWS_1252, 1) };
        let length = width * self.0.chunks(width).position(|letter| letter.iter().all(|&byte| byte == 0))?;
        let padded = self.0.split_off(..(length + width).next_multiple_of(4).min(self.0.len()))?;
        Some(encoding.decode_without_bom_handling(&padded[..length]).0.into_owned())
    }
}

struct Painter<'a> {
    cad: &'a CadDocument,
    /// Never empty.
    placements: Vec<Placement>,
    layer: Option<&'a str>,
    linetype: Option<&'a str>,
    fills: bool,
}

impl Painter<'_> {
    fn placement(&self) -> &Placement {
        &self.placements[self.placements.len() - 1]
    }

    /// `None` unless the record changes how the next ones are drawn.
    fn set(&mut self, record: u32, fields: &mut Fields) -> Option<()> {
        match record {
            LAYER => self.layer = self.cad.layers.iter().nth(fields.whole()? as usize).map(|layer| layer.name.as_str()),
            LINETYPE => {
                let names = self.cad.line_types.iter().map(|linetype| linetype.name.as_str());
                let mut named = names.filter(|name| !["bylayer", "byblock"].contains(&&*name.to_lowercase()));
                self.linetype = named.nth(fields.whole()? as usize);
            }
            FILL => self.fills = fields.whole()? == 1,
            PUSH_MATRIX | PUSH_OTHER_MATRIX => {
                let mut m = [[0.0; 4]; 4];
                m.iter_mut().flatten().try_for_each(|entry| fields.real().map(|value| *entry = value))?;
                self.placements.push(self.placement() * affine(&Matrix4 { m }));
            }
            POP_MATRIX => self.placements.truncate((self.placements.len() - 1).max(1)),
            _ => return None,
        }
        Some(())
    }

    fn draw(&self, record: u32, fields: &mut Fields) -> Option<Primitive> {
        let curves = match record {
            POLYLINE | POLYLINE_WITH_NORMAL | POLYGON => {
                let corners = (0..fields.whole()?).map(|_| Some((self.placement() * fields.point()?).xy()));
                let corners: Vec<Point2> = corners.collect::<Option<_>>()?;
                if record == POLYGON && self.fills {
                    return Some(Primitive::Fill(corners));
                }
                shapes::chain(&corners, record == POLYGON)
            }
            TEXT | STYLED_TEXT | UNICODE_TEXT | STYLED_UNICODE_TEXT => return self.note(record, fields),
            _ => vec![self.conic(record, fields)?],
        };
        Some(Primitive::Curves(curves))
    }

    fn conic(&self, record: u32, fields: &mut Fields) -> Option<Curve2> {
        let placement = self.placement();
        match record {
            CIRCLE => {
                let (center, radius, plane) = (fields.point()?, fields.real()?, fields.plane()?);
                Some(shapes::conic(placement, center, [Vec3::X, Vec3::Y].map(|axis| plane * axis * radius), 0.0, TAU))
            }
            ARC => {
                let (center, radius, normal) = (fields.point()?, fields.real()?, fields.vector()?.try_unit()?);
                let (start, sweep) = (fields.vector()?.try_unit()? * radius, fields.real()?);
                let axes = [start, normal.cross(&start) * sweep.signum()];
                Some(shapes::conic(placement, center, axes, 0.0, sweep.abs().min(TAU)))
            }
            CIRCLE_BY_POINTS | ARC_BY_POINTS => {
                let [a, b, c] = [fields.point()?, fields.point()?, fields.point()?].map(|p| (placement * p).xy());
                match Curve2::arc_through(a, b, c)? {
                    Curve2::Arc { center, radius, .. } if record == CIRCLE_BY_POINTS => {
                        Some(Curve2::circle(center, radius))
                    }
                    arc => Some(arc),
                }
            }
            ELLIPTIC_ARC => {
                let (center, plane, major, minor) = (fields.point()?, fields.plane()?, fields.real()?, fields.real()?);
                let (start, end, tilt) = (fields.real()?, fields.real()?, Vec2::from_angle(fields.real()?));
                let axes = [tilt * major, tilt.quarter_turn() * minor].map(|axis| plane * axis.push(0.0));
                Some(shapes::conic(placement, center, axes, start, shapes::sweep(start, end)))
            }
            _ => None,
        }
    }

    fn note(&self, record: u32, fields: &mut Fields) -> Option<Primitive> {
        let (start, _normal, direction) = (fields.point()?, fields.vector()?, fields.vector()?);
        let is_unicode = record >= UNICODE_TEXT;
        let (words, height, stretch) = if matches!(record, TEXT | UNICODE_TEXT) {
            let (height, stretch, _slant) = (fields.real()?, fields.real()?, fields.real()?);
            (fields.string(is_unicode)?, height, stretch)
        } else {
            let (words, _length, _is_raw) = (fields.string(is_unicode)?, fields.whole()?, fields.whole()?);
            (words, fields.real()?, fields.real()?)
        };
        let (at, run) =
            ((self.placement() * start).xy(), (self.placement() * direction.normalize_or(Vec3::X)).xy() * height);
        Some(Primitive::Note(Setting { at, run, anchor: Vec2::zeros(), stretch }.lines(&plain(&words, ""))))
    }
}
