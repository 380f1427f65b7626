//! STEP AP214. truck writes the topology; the geometry, the header and the product are ours.

mod bounds;
mod curve;
mod entities;
mod seams;
mod spheres;
mod surface;
mod swept;
#[cfg(test)]
mod tests;
mod uncertainty;

use crate::geom::{Map, Point3};
use crate::solid::{Smooth, Solid, Support};
use entities::{Entities, Real, quoted};
use truck_stepio::out::StepModels;
use truck_topology::compress::{CompressedEdge, CompressedEdgeIndex, CompressedFace, CompressedShell, CompressedSolid};
use uncertainty::uncertainty;

/// How many entities truck numbers before the shape. Our preamble takes their place.
const PRODUCT_ENTITIES: usize = 15;

type Shell = CompressedShell<Point, Entities, Entities>;

#[derive(Clone, Copy)]
struct Point(Point3);

/// The text of a STEP file that holds the solid as a product called `name`, in millimetres.
pub fn described_step(solid: &Solid, name: &str, description: &str) -> String {
    let smooth = &as_written(solid);
    let solid = &smooth.solid;
    let faces_by_edge = solid.faces_by_edge();
    let mut outer_bounds = bounds::outer_bounds(smooth).into_iter();
    let lumps = solid.lumps.iter().filter(|lump| !lump.outer.is_empty()).map(|lump| {
        let voids = lump.voids.iter().map(|faces| shell(smooth, faces, true, &faces_by_edge));
        let outer = shell(smooth, &lump.outer, false, &faces_by_edge);
        CompressedSolid { boundaries: std::iter::once(outer).chain(voids).collect() }
    });
    let lumps: Vec<_> = lumps.collect();
    let written = lumps.iter().collect::<StepModels<_, _, _>>().to_string();
    let first = format!("#{} = ", PRODUCT_ENTITIES + 1);
    let (mut body, mut items, mut last_id) = (String::new(), Vec::new(), PRODUCT_ENTITIES);
    for line in written.lines().skip_while(|line| !line.starts_with(&first)) {
        let (id, entity) = line.split_once(" = ").unwrap_or(("", line));
        let entity = match entity.split_once('(') {
            Some(("FACE_SURFACE", rest)) => format!("ADVANCED_FACE({rest}"),
            Some(("FACE_BOUND", rest)) if outer_bounds.next() == Some(true) => format!("FACE_OUTER_BOUND({rest}"),
            Some(("ORIENTED_CLOSED_SHELL", _)) => entity.replace(".T.", ".F."),
            Some(("MANIFOLD_SOLID_BREP" | "BREP_WITH_VOIDS", _)) => {
                items.push(id);
                entity.replacen("''", &quoted(name), 1)
            }
            _ => entity.to_owned(),
        };
        body.extend([id, " = ", &entity, "\n"]);
        last_id = last_id.max(id.trim_start_matches('#').parse().unwrap_or(0));
    }
    body += &format!("#{} = PRODUCT_RELATED_PRODUCT_CATEGORY('part', $, (#7));\n", last_id + 1);
    preamble(&quoted(name), &quoted(description), &items.join(", "), uncertainty(smooth))
        + &body
        + "ENDSEC;\nEND-ISO-10303-21;\n"
}

/// How many faces the file has.
pub fn face_count(solid: &Solid) -> usize {
    if solid.free_forms.is_empty() { solid.faces.len() } else { as_written(solid).faces().count() }
}

fn as_written(solid: &Solid) -> Smooth {
    let mut solid = solid.clone();
    solid.blunt_cusps();
    seams::unseam(&mut solid);
    Smooth::of(solid)
}

/// A product without a description.
#[cfg(test)]
pub fn step(solid: &Solid, name: &str) -> String {
    described_step(solid, name, "")
}

/// AP214 wants the shell of a void written as if it were material, and then reversed as a whole.
fn shell(smooth: &Smooth, faces: &[usize], is_void: bool, faces_by_edge: &[Vec<usize>]) -> Shell {
    let solid = &smooth.solid;
    let mut shell = Shell { vertices: Vec::new(), edges: Vec::new(), faces: Vec::new() };
    let (mut vertex_slots, mut edge_slots) = (Map::default(), Map::default());
    let mut add_edge = |index: usize| {
        let edge = &solid.edges[index];
        let [from, to] = edge.vertices.map(|vertex| {
            *vertex_slots.entry(vertex).or_insert_with(|| {
                shell.vertices.push(Point(solid.vertices[vertex]));
                shell.vertices.len() - 1
            })
        });
        let surfaces: Vec<_> =
            faces_by_edge[index].iter().filter_map(|&face| smooth.support(face).analytic()).collect();
        shell.edges.push(CompressedEdge { vertices: (from, to), curve: curve::entities(edge, &surfaces) });
        shell.edges.len() - 1
    };
    for (face, support) in faces.iter().map(|&face| (&solid.faces[face], smooth.support(face))) {
        let boundaries = face.loops.iter().filter(|ring| !ring.is_empty()).map(|ring| {
            let indices = ring.iter().map(|coedge| CompressedEdgeIndex {
                index: *edge_slots.entry(coedge.edge).or_insert_with(|| add_edge(coedge.edge)),
                orientation: coedge.forward,
            });
            indices.collect()
        });
        let surface = match support {
            Support::Analytic(_) => surface::entities(solid, face),
            Support::Swept(swept) => swept::entities(solid, face, swept),
        };
        shell.faces.push(CompressedFace { boundaries: boundaries.collect(), orientation: !is_void, surface });
    }
    shell
}

/// There is no time stamp, so that the same input gives the same bytes.
fn preamble(name: &str, description: &str, items: &str, uncertainty: f64) -> String {
    let (version, uncertainty) = (env!("CARGO_PKG_VERSION"), Real(uncertainty));
    format!(
        "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('Solid reconstructed from a drawing'), '2;1');
FILE_NAME({name}, '', (''), (''), 'orthosolid {version}', 'orthosolid {version}', '');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;
#1 = APPLICATION_PROTOCOL_DEFINITION('international standard', 'automotive_design', 2000, #2);
#2 = APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#3 = SHAPE_DEFINITION_REPRESENTATION(#4, #10);
#4 = PRODUCT_DEFINITION_SHAPE('', '', #5);
#5 = PRODUCT_DEFINITION('design', '', #6, #9);
#6 = PRODUCT_DEFINITION_FORMATION('', '', #7);
#7 = PRODUCT({name}, {name}, {description}, (#8));
#8 = PRODUCT_CONTEXT('', #2, 'mechanical');
#9 = PRODUCT_DEFINITION_CONTEXT('part definition', #2, 'design');
#10 = ADVANCED_BREP_SHAPE_REPRESENTATION({name}, ({items}), #11);
#11 = (GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#15))
  GLOBAL_UNIT_ASSIGNED_CONTEXT((#12, #13, #14)) REPRESENTATION_CONTEXT('', '3D'));
#12 = (LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI., .METRE.));
#13 = (NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($, .RADIAN.));
#14 = (NAMED_UNIT(*) SI_UNIT($, .STERADIAN.) SOLID_ANGLE_UNIT());
#15 = UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({uncertainty}), #12, 'distance_accuracy_value', '');
"
    )
}
