//! Wipeouts mask what was drawn before them.

use super::document::{Document, Entity};
use super::fills::Area;
use super::region::{Region, Side};
use super::shapes::{point3, vec3};
use crate::geom::{Affine3 as Placement, Box2, Index2, Point2};

/// A mask that clears the ground for a text has at most so many times the area of its letters.
const ROOM_ROUND_TEXT: f64 = 10.0;

/// A mask, with how many things of each kind were drawn before it.
pub struct Wipeout {
    region: Region,
    entities: usize,
    texts: usize,
    dimensions: usize,
    areas: usize,
}

impl Wipeout {
    pub fn over(region: Region, drawn: &Document, areas: usize) -> Self {
        let (entities, texts, dimensions) = (drawn.entities.len(), drawn.texts.len(), drawn.dimensions.len());
        Self { region, entities, texts, dimensions, areas }
    }

    fn covers(&self, p: Point2) -> bool {
        !self.region.has(Side::Outside, p)
    }
}

/// The boundary is stored in the pixels of a picture, whose rows run down from the middle of the first.
pub fn corners(native: &acadrust::entities::Wipeout, placement: &Placement) -> Vec<Point2> {
    let (width, height) = (native.size.x, native.size.y);
    let stored = native.clip_boundary_vertices.iter().map(|p| (p.x + 0.5, height - 0.5 - p.y));
    let rectangle = |(x0, y0), (x1, y1)| vec![(x0, y0), (x1, y0), (x1, y1), (x0, y1)];
    let pixels = match Vec::from_iter(stored) {
        few if few.len() < 2 => rectangle((0.0, 0.0), (width, height)),
        two if two.len() == 2 => rectangle(two[0], two[1]),
        polygon => polygon,
    };
    let place = |(x, y)| point3(native.insertion_point) + vec3(native.u_vector) * x + vec3(native.v_vector) * y;
    pixels.into_iter().map(|pixel| (placement * place(pixel)).xy()).collect()
}

/// A mask behind a text interrupts lines and hatching only to keep the text legible, so they are read on
/// through it. Any other mask cuts them.
pub fn apply(wipeouts: &[Wipeout], document: &mut Document, areas: &mut Vec<Area>) {
    if wipeouts.is_empty() {
        return;
    }
    let index = Index2::new(wipeouts.iter().map(|wipeout| wipeout.region.bounds));
    let mut lettered = vec![0.0; wipeouts.len()];
    let mut masked_texts = vec![false; document.texts.len()];
    for (i, text) in document.texts.iter().enumerate() {
        for mask in index.overlapping(Box2::around([text.at])).filter(|&mask| wipeouts[mask].covers(text.at)) {
            match i < wipeouts[mask].texts {
                true => masked_texts[i] = true,
                false => lettered[mask] += text.height * text.width().max(text.height),
            }
        }
    }
    let backs_text = |mask: usize| wipeouts[mask].region.area() <= ROOM_ROUND_TEXT * lettered[mask];
    let unmasked = |entity: Entity, is_under: &dyn Fn(&Wipeout) -> bool| {
        let masks = index.overlapping(entity.curve.bounds()).filter(|&mask| is_under(&wipeouts[mask]));
        let parts = masks.fold(vec![entity.curve.clone()], |parts, mask| {
            let left = parts.iter().flat_map(|part| wipeouts[mask].region.parts(Side::Outside, part.clone()));
            let left = Vec::from_iter(left);
            if backs_text(mask) && !left.is_empty() { parts } else { left }
        });
        parts.into_iter().map(move |curve| Entity { curve, ..entity.clone() })
    };
    let entities = std::mem::take(&mut document.entities).into_iter().enumerate();
    document.entities = entities.flat_map(|(i, entity)| unmasked(entity, &|mask| i < mask.entities)).collect();
    for (i, area) in areas.iter_mut().enumerate() {
        let masks = index.overlapping(area.bounds()).filter(|&mask| i < wipeouts[mask].areas && !backs_text(mask));
        let loops = std::mem::take(&mut area.hatch.loops);
        area.hatch.loops = masks.fold(loops, |loops, mask| wipeouts[mask].region.area_on(Side::Outside, loops));
        let boundary = std::mem::take(&mut area.boundary).into_iter();
        area.boundary = boundary.flat_map(|entity| unmasked(entity, &|mask| i < mask.areas)).collect();
    }
    areas.retain(|area| !area.hatch.loops.is_empty());
    let mut masked = masked_texts.into_iter();
    document.texts.retain(|_| masked.next() != Some(true));
    let mut positions = 0..;
    document.dimensions.retain(|dimension| {
        let (i, points) = (positions.next(), dimension.measure.points());
        let hides = |mask: &Wipeout| i < Some(mask.dimensions) && points.iter().all(|&p| mask.covers(p));
        !index.overlapping(Box2::around(points)).any(|mask| hides(&wipeouts[mask]))
    });
}
