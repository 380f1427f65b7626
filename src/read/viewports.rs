//! A layout as it is plotted: its own entities, and what its viewports show of model space.

use super::flatten::Flattener;
use super::shapes::{plane, vec3};
use super::{Document, ReadError};
use crate::geom::{Affine3 as Placement, Box2, Curve2, Point2, Point3, Set, Vec2, Vec3, prelude::*};
use acadrust::entities::Viewport;
use acadrust::tables::BlockRecord;
use acadrust::{CadDocument, EntityType};

/// AutoCAD shows no more at once.
const MOST_VIEWPORTS: usize = 64;

struct Window {
    /// From model space to the layout.
    placement: Placement,
    bounds: Box2,
    scale: f64,
    frozen: Vec<String>,
}

/// `None` unless two viewports at one scale show different things in another arrangement than the model's.
pub fn compose(
    cad: &CadDocument,
    layout: &BlockRecord,
    models: &[&BlockRecord],
) -> Result<Option<Document>, ReadError> {
    let viewports = cad.entities_in_block(&layout.name).filter_map(|entity| match entity {
        EntityType::Viewport(viewport) => window(cad, viewport),
        _ => None,
    });
    let windows: Vec<Window> = viewports.take(MOST_VIEWPORTS).collect();
    if windows.len() < 2 {
        return Ok(None);
    }
    let mut flattener = Flattener::new(cad);
    let mut shown: Vec<Set<u64>> = Vec::new();
    for window in &windows {
        let before = flattener.document().counts();
        flattener.add(models.iter().flat_map(|record| cad.entities_in_block(&record.name)), window.placement)?;
        clip(flattener.document(), before, window);
        let entities = flattener.document().entities[before[0]..].iter().filter(|entity| !entity.annotation);
        shown.push(entities.map(|entity| *entity.source.inserts.first().unwrap_or(&entity.source.handle)).collect());
    }
    let rearranges = |i: usize, j: usize| {
        let (a, b) = (&windows[i], &windows[j]);
        let distinct = 4 * shown[i].intersection(&shown[j]).count() < shown[i].len().min(shown[j].len());
        (a.scale / b.scale - 1.0).abs() < 1e-6
            && distinct
            && (a.placement.matrix() - b.placement.matrix()).amax() > 1e-6
    };
    let Some(main) = (0..windows.len()).max_by_key(|&i| (0..windows.len()).filter(|&j| rearranges(i, j)).count())
    else {
        return Ok(None);
    };
    if !(0..windows.len()).any(|j| rearranges(main, j)) {
        return Ok(None);
    }
    flattener.add(cad.entities_in_block(&layout.name), Placement::identity())?;
    Ok(Some(Document { space: layout.handle.value(), viewport_scale: Some(windows[main].scale), ..flattener.finish() }))
}

fn window(cad: &CadDocument, viewport: &Viewport) -> Option<Window> {
    let (scale, centre) = (viewport.height / viewport.view_height, vec3(viewport.center).xy().push(0.0));
    let aim = vec3(viewport.view_center).xy().push(0.0);
    // One viewport is the layout's own, which looks at the paper.
    let own = viewport.id == 1 || (scale - 1.0).abs() < 1e-9 && aim.distance(centre) < 1e-9 * viewport.height;
    if own || viewport.status.is_off || viewport.status.perspective || !(scale.is_finite() && scale > 0.0) {
        return None;
    }
    let sight = vec3(viewport.view_direction).try_unit().unwrap_or(Vec3::Z);
    let camera = match Vec3::Z.cross(&sight).try_unit() {
        Some(right) => Placement::from_cols(right, sight.cross(&right), sight, Point3::origin()),
        None => plane(viewport.view_direction, 0.0),
    };
    let placement = Placement::from_translation(centre - aim * scale)
        * Placement::from_scale(Vec3::repeat(scale))
        * Placement::from_rotation_z(viewport.twist_angle)
        * camera.inverse()
        * Placement::from_translation(-vec3(viewport.view_target));
    let half = Vec2::new(viewport.width, viewport.height) / 2.0;
    let frozen = cad.layers.iter().filter(|layer| viewport.frozen_layers.contains(&layer.handle));
    let bounds = Box2::around([centre.xy() - half, centre.xy() + half].map(Point2::from));
    Some(Window { placement, bounds, scale, frozen: frozen.map(|layer| layer.name.to_lowercase()).collect() })
}

impl Document {
    fn counts(&self) -> [usize; 5] {
        [self.entities.len(), self.texts.len(), self.dimensions.len(), self.hatches.len(), self.fills.len()]
    }
}

/// Keeps, of what was added since the counts were taken, what the window shows.
fn clip(document: &mut Document, [entities, texts, dimensions, hatches, fills]: [usize; 5], window: &Window) {
    fn keep<T>(list: &mut Vec<T>, from: usize, shown: impl FnMut(&mut T) -> bool) {
        let mut added = list.split_off(from);
        added.retain_mut(shown);
        list.append(&mut added);
    }
    let thawed: Vec<bool> =
        document.pens.iter().map(|pen| !window.frozen.contains(&pen.layer.to_lowercase())).collect();
    let inside = |p: &Point2| window.bounds.contains(*p);
    keep(&mut document.entities, entities, |entity| thawed[entity.pen] && clip_curve(&mut entity.curve, window.bounds));
    keep(&mut document.texts, texts, |text| inside(&text.at));
    keep(&mut document.dimensions, dimensions, |dimension| dimension.measure.points().iter().all(inside));
    keep(&mut document.hatches, hatches, |hatch| thawed[hatch.pen] && hatch.loops.iter().flatten().any(inside));
    keep(&mut document.fills, fills, |fill| fill.iter().all(inside));
}

/// Shortens a line to the box. Any other curve is kept whole if its middle is inside.
fn clip_curve(curve: &mut Curve2, bounds: Box2) -> bool {
    let Curve2::Line(a, b) = *curve else { return bounds.contains(curve.point(0.5)) };
    if bounds.contains(a) && bounds.contains(b) {
        return true;
    }
    let (near, far) = ((bounds.min - a).component_div(&(b - a)), (bounds.max - a).component_div(&(b - a)));
    let (from, to) = (near.inf(&far).max().max(0.0), near.sup(&far).min().min(1.0));
    *curve = curve.part(from, to);
    from < to
}
