//! Where a reference puts its block, how much of it shows, and in what order it is drawn.

use super::region::Region;
use super::shapes::{plane, vec3};
use crate::geom::{Affine3 as Placement, Map, Point3, Vec3, prelude::*};
use acadrust::entities::Insert;
use acadrust::objects::{ObjectType, SortEntitiesTable};
use acadrust::types::Matrix4;
use acadrust::{BlockRecord, CadDocument, EntityType, Handle};

/// From the block to its reference's space, for one cell of an array.
pub fn placement(insert: &Insert, block: &BlockRecord, row: u16, column: u16) -> Placement {
    let step = Vec3::new(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing, 0.0);
    plane(insert.normal, 0.0)
        * Placement::from_translation(vec3(insert.insert_point))
        * Placement::from_rotation_z(insert.rotation)
        * Placement::from_translation(step)
        * Placement::from_scale(Vec3::new(insert.x_scale(), insert.y_scale(), insert.z_scale()))
        * Placement::from_translation(-vec3(block.base_point))
}

/// The boundary that the reference is clipped to. `placement` takes its block to the sheet.
///
/// An inverted clip needs no rule of its own, since it is saved as a boundary that runs round the rest.
pub fn clip(cad: &CadDocument, insert: &Insert, placement: &Placement) -> Option<Region> {
    let entry = |dictionary: Handle, key: &str| match cad.objects.get(&dictionary)? {
        ObjectType::Dictionary(dictionary) => dictionary.get(key),
        _ => None,
    };
    let handle = entry(entry(insert.common.xdictionary_handle?, "ACAD_FILTER")?, "SPATIAL")?;
    let ObjectType::SpatialFilter(filter) = cad.objects.get(&handle)? else { return None };
    let corners = match filter.boundary_points[..] {
        _ if !filter.display_enabled => return None,
        [a, b] => vec![(a.x, a.y), (b.x, a.y), (b.x, b.y), (a.x, b.y)],
        _ => filter.boundary_points.iter().map(|p| (p.x, p.y)).collect(),
    };
    let to_sheet =
        placement * affine(&filter.inverse_block_transform) * affine(&filter.clip_bound_transform).try_inverse()?;
    Region::new(corners.into_iter().map(|(x, y)| (to_sheet * Point3::new(x, y, 0.0)).xy()))
}

/// The matrix is stored by rows.
pub fn affine(matrix: &Matrix4) -> Placement {
    let column = |i: usize| Vec3::new(matrix.m[0][i], matrix.m[1][i], matrix.m[2][i]);
    Placement::from_cols(column(0), column(1), column(2), column(3).into())
}

/// The order that the drafter gave the entities of each block. It shows only where wipeouts mask them.
pub struct DrawOrder<'a>(Map<Handle, &'a SortEntitiesTable>);

impl<'a> DrawOrder<'a> {
    pub fn of(cad: &'a CadDocument) -> Self {
        let matters = cad.entities().any(|entity| matches!(entity, EntityType::Wipeout(_)));
        let tables = cad.objects.values().filter_map(|object| match object {
            ObjectType::SortEntitiesTable(table) if matters => Some((table.block_owner_handle, table)),
            _ => None,
        });
        Self(tables.collect())
    }

    pub fn entities(&self, cad: &'a CadDocument, block: &BlockRecord) -> Vec<&'a EntityType> {
        let mut handles = block.entity_handles.clone();
        if let Some(table) = self.0.get(&block.handle) {
            let places: Map<Handle, u64> =
                table.entries().map(|it| (it.entity_handle, it.sort_handle.value())).collect();
            // The place 0 stands for the very front.
            handles.sort_by_key(|handle| {
                places.get(handle).map_or(handle.value(), |&at| if at == 0 { u64::MAX } else { at })
            });
        }
        handles.into_iter().filter_map(|handle| cad.get_entity(handle)).collect()
    }
}
