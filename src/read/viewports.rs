//! A layout as it is plotted: its own entities, and what its viewports show of model space.

use super::document::Document;
use super::error::ReadError;
use super::flatten::Flattener;
use super::layers::{Pens, Viewports};
use super::plot::{Context, Plot};
use super::region::{Region, Side};
use super::shapes::{self, vec3};
use super::{hatch, upright};
use crate::geom::{Affine3 as Placement, Box2, Point2, Set, Vec3, prelude::*};
use acadrust::entities::Viewport;
use acadrust::tables::BlockRecord;
use acadrust::{CadDocument, EntityType};
use std::rc::Rc;

/// AutoCAD shows no more at once.
const MOST_VIEWPORTS: usize = Viewports::BITS as usize;

/// A viewport that is on and looks at model space.
pub struct Window<'a> {
    viewport: &'a Viewport,
    /// The rotation of its picture.
    pub camera: Placement,
    /// From model space to the layout.
    placement: Placement,
    region: Rc<Region>,
    scale: f64,
}

impl Window<'_> {
    /// What it covers of a sheet in model space. `to_sheet` takes model space there.
    pub fn coverage(&self, to_sheet: &Placement) -> Option<Region> {
        let back = to_sheet * self.placement.try_inverse()?;
        Region::new(self.region.corners().iter().map(|corner| (back * corner.extend(0.0)).xy()))
    }

    /// The place on that sheet beneath the middle of a box on the layout, if the box lies within the viewport.
    pub fn beneath(&self, bounds: Box2, to_sheet: &Placement) -> Option<Box2> {
        let back = to_sheet * self.placement.try_inverse()?;
        let is_within = [bounds.min, bounds.max].iter().all(|&corner| !self.region.has(Side::Outside, corner));
        is_within.then(|| Box2::around([(back * bounds.center().extend(0.0)).xy()]))
    }

    fn has_scale_of(&self, other: &Self) -> bool {
        (self.scale / other.scale - 1.0).abs() < 1e-6
    }

    /// Whether model space has a view block that only this viewport shows.
    pub fn has_view_block(&self, cad: &CadDocument, models: &[&BlockRecord]) -> bool {
        let mut entities = models.iter().flat_map(|model| cad.entities_in_block(&model.name));
        entities.any(
            |it| matches!(it, EntityType::Insert(view) if view.view_rep_handle == Some(self.viewport.common.handle)),
        )
    }
}

pub fn windows<'a>(cad: &'a CadDocument, layout: &BlockRecord) -> Vec<Window<'a>> {
    let viewports = || {
        let entities = layout.entity_handles.iter().filter_map(|handle| cad.get_entity(*handle));
        entities.filter_map(|entity| if let EntityType::Viewport(viewport) = entity { Some(&**viewport) } else { None })
    };
    // Of a layout that is not the open one, DXF may give every viewport as off, even the layout's own.
    let heeds_status = !viewports().any(|viewport| viewport.id == 1 && viewport.dxf_status == Some(0));
    let on = viewports().filter(|it| !(it.status.is_off || heeds_status && it.dxf_status == Some(0)));
    on.filter_map(|viewport| window(cad, viewport)).take(MOST_VIEWPORTS).collect()
}

fn window<'a>(cad: &CadDocument, viewport: &'a Viewport) -> Option<Window<'a>> {
    let scale = viewport.height / viewport.view_height;
    let [centre, aim] = [viewport.center, viewport.view_center].map(|p| vec3(p).xy().push(0.0));
    // One viewport is the layout's own, which looks at the paper.
    let own = viewport.id == 1 || (scale - 1.0).abs() < 1e-9 && aim.distance(centre) < 1e-9 * viewport.height;
    if own || viewport.status.perspective || !(scale.is_finite() && scale > 0.0) {
        return None;
    }
    let camera = upright::camera(viewport.view_direction, viewport.twist_angle);
    let placement = Placement::from_translation(centre - aim * scale)
        * Placement::from_scale(Vec3::repeat(scale))
        * camera
        * Placement::from_translation(-vec3(viewport.view_target));
    let boundary = cad.get_entity(viewport.clip_boundary_handle).map(|it| shapes::curves(it, &Placement::identity()));
    let outline = boundary.and_then(|curves| Region::new(hatch::polygons(&curves).into_iter().next()?));
    let corner = |(x, y): (f64, f64)| Point2::new(centre.x + x * viewport.width, centre.y + y * viewport.height);
    let region = outline.or_else(|| Region::new([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(corner)))?;
    Some(Window { viewport, camera, placement, region: Rc::new(region), scale })
}

pub fn pens<'a>(cad: &'a CadDocument, windows: &[Window<'a>]) -> Pens<'a> {
    Pens::new(cad, windows.iter().map(|window| &window.viewport.frozen_layers[..]).collect())
}

/// The layout with what its viewports show. Unless `always`, `None` if that is no better a sheet than
/// model space: if no two viewports at one scale show different things in another arrangement than the model's.
pub fn compose<'a>(
    cad: &'a CadDocument,
    layout: &'a BlockRecord,
    windows: &[Window<'a>],
    models: &[&'a BlockRecord],
    always: bool,
) -> Result<Option<Document>, ReadError> {
    if windows.len() < 2 && !always {
        return Ok(None);
    }
    let mut flattener = Flattener::new(cad, Plot::new(pens(cad, windows), Vec::new()));
    let mut shown: Vec<Set<u64>> = Vec::new();
    for (i, window) in windows.iter().enumerate() {
        let before = flattener.plot.document.entities.len();
        let (clips, viewport) = (vec![window.region.clone()], Some((i, window.viewport.common.handle.value())));
        let context = Context { placement: window.placement, clips, viewport, ..Context::default() };
        models.iter().try_for_each(|model| flattener.block(model, &context))?;
        let entities = flattener.plot.document.entities[before..].iter().filter(|entity| !entity.annotation);
        shown.push(entities.map(|entity| *entity.source.inserts.first().unwrap_or(&entity.source.handle)).collect());
    }
    let rearranges = |i: usize, j: usize| {
        let (a, b) = (&windows[i], &windows[j]);
        let distinct = 4 * shown[i].intersection(&shown[j]).count() < shown[i].len().min(shown[j].len());
        a.has_scale_of(b) && distinct && (always || (a.placement.matrix() - b.placement.matrix()).amax() > 1e-6)
    };
    let partners = |i: &usize| (0..windows.len()).filter(|&j| rearranges(*i, j)).count();
    // Among equals the first is taken, which is the base view.
    let Some(main) = (0..windows.len()).rev().max_by_key(partners).filter(|main| always || partners(main) > 0) else {
        return Ok(None);
    };
    flattener.block(layout, &Context::default())?;
    Ok(Some(Document { space: layout.handle.value(), viewport_scale: Some(windows[main].scale), ..flattener.finish() }))
}
