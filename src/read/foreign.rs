//! Entities that a plot shows but that cannot be read: what they are called, and where they lie.

use super::document::Unread;
use super::shapes::{plane, seen};
use crate::geom::{Affine3 as Placement, Box2};
use acadrust::entities::{AcisData, ExtendedEntityData as Extended, Insert};
use acadrust::{BlockRecord, CadDocument, EntityType, Vector3};
use regex::Regex;
use std::sync::LazyLock;

const EXPLODE: &str = "explode it into lines and arcs in the CAD system";

pub fn is_body(entity: &EntityType) -> bool {
    use EntityType::*;
    matches!(entity, Solid3D(_) | Body(_) | Surface(_) | Mesh(_) | Face3D(_) | PolyfaceMesh(_) | PolygonMesh(_))
}

pub fn is_attachment(entity: &EntityType) -> bool {
    matches!(entity, EntityType::RasterImage(_) | EntityType::Underlay(_))
}

/// The class of an entity that an add-on program defines.
pub fn class_of(cad: &CadDocument, entity: &EntityType) -> Option<String> {
    match entity {
        EntityType::Unknown(unknown) => Some(unknown.dxf_name.clone()),
        EntityType::Extended(extended) => match &extended.data {
            Extended::Proxy(proxy) => {
                let class = cad.classes.iter().find(|class| i32::from(class.class_number) == proxy.class_id);
                let class = class.filter(|class| class.is_an_entity);
                Some(class.map_or("ACAD_PROXY_ENTITY", |class| &class.dxf_name).to_owned())
            }
            Extended::RegisteredClass(own) => Some(own.dxf_name.clone()),
            Extended::Arch(own) => Some(own.dxf_name.clone()),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the class is one of notes, symbols or bookkeeping. Class names run their words together.
pub fn is_annotation(class: &str) -> bool {
    static ANNOTATION: LazyLock<Regex> = LazyLock::new(|| {
        let kinds = "(?i)NOTE|DIMENSION|LEADER|BALLOON|FCFRAME|DATUM|SURF(ACE)?TEX|SURFSYM|WELD|SYMBOL|PARTLIST|PARTREF\
                     |TITLE|TEXT$|MARK$|PERSSUBENT";
        Regex::new(kinds).expect("the pattern is well formed")
    });
    ANNOTATION.is_match(class)
}

fn unread_at(what: impl Into<String>, remedy: &'static str, place: Box2, anywhere: bool) -> Unread {
    Unread { what: what.into(), remedy, place, anywhere: anywhere || place.is_empty(), pen: None, handle: 0 }
}

/// A reference to another file, or to a block that the file does not define.
pub fn missing_block(insert: &Insert, block: Option<&BlockRecord>, placement: &Placement) -> Unread {
    let place = Box2::around([seen(&(placement * plane(insert.normal, 0.0)), insert.insert_point)]);
    let name = block.map(|block| &block.xref_path).filter(|path| !path.is_empty()).unwrap_or(&insert.block_name);
    match block {
        Some(_) => unread_at(format!("the external reference {name:?}"), "bind it in the CAD system", place, true),
        None => {
            unread_at(format!("the undefined block {name:?}"), "save the drawing again with its blocks", place, true)
        }
    }
}

/// `None` for an entity that is read, or that holds no shape.
pub fn unread(cad: &CadDocument, entity: &EntityType, placement: &Placement) -> Option<Unread> {
    let around = |points: Vec<Vector3>| Box2::around(points.into_iter().map(|p| seen(placement, p)));
    let centre = |data: &AcisData| around(Vec::from_iter(data.geometry_centre()));
    let body = |place| unread_at("a 3D solid, surface or mesh", "flatten it, or move it off the views", place, false);
    Some(match entity {
        EntityType::Region(region) => unread_at("a region", EXPLODE, centre(&region.acis_data), true),
        EntityType::Solid3D(solid) if solid.acis_data.has_data() => body(centre(&solid.acis_data)),
        EntityType::Body(own) if own.acis_data.has_data() => body(centre(&own.acis_data)),
        EntityType::Surface(own) if own.acis_data.has_data() => body(centre(&own.acis_data)),
        EntityType::Mesh(mesh) => body(around(mesh.vertices.clone())),
        EntityType::Face3D(it) => {
            body(around(vec![it.first_corner, it.second_corner, it.third_corner, it.fourth_corner]))
        }
        EntityType::PolyfaceMesh(mesh) => body(around(mesh.vertices.iter().map(|vertex| vertex.location).collect())),
        EntityType::PolygonMesh(mesh) => body(around(mesh.vertices.iter().map(|vertex| vertex.location).collect())),
        EntityType::Shape(shape) => {
            let place = Box2::around([seen(placement, shape.insertion_point)]);
            unread_at("a shape from a shape file", "redraw it with lines and arcs", place, false)
        }
        EntityType::RasterImage(image) => {
            let far = image.insertion_point + image.u_vector * image.size.x + image.v_vector * image.size.y;
            unread_at(
                "a picture",
                "trace it, or move it off the views",
                around(vec![image.insertion_point, far]),
                false,
            )
        }
        EntityType::Underlay(underlay) => {
            let place = around(vec![underlay.insertion_point]);
            unread_at("an underlay from an external file", "import its lines, or detach it", place, true)
        }
        _ => {
            let what = match class_of(cad, entity)? {
                class if class == "ACAD_PROXY_ENTITY" => "a proxy entity".to_owned(),
                class => format!("an unknown or proxy entity of type {class}"),
            };
            unread_at(what, "explode it in the program that made it", around(stated_points(entity)?), false)
        }
    })
}

/// The points among the groups of an unknown entity: none if its data is packed, and `None` if it has
/// neither points nor packed data, and so no geometry.
fn stated_points(entity: &EntityType) -> Option<Vec<Vector3>> {
    let EntityType::Unknown(unknown) = entity else { return Some(Vec::new()) };
    let groups = unknown.raw_dxf_codes.as_deref().unwrap_or_default();
    let point = |pair: &[(i32, String)]| match pair {
        [(code @ 10..=18, x), (next, y)] if *next == code + 10 => {
            Some(Vector3::new(x.parse().ok()?, y.parse().ok()?, 0.0))
        }
        _ => None,
    };
    let points: Vec<Vector3> = groups.windows(2).filter_map(point).collect();
    let is_packed = unknown.raw_dwg_data.is_some() || groups.iter().any(|(code, _)| *code == 310);
    (is_packed || !points.is_empty()).then_some(points)
}
