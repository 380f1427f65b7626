//! The pages of a plot that show one part, as their title blocks say by giving the same number and name.

use crate::geom::{Box2, Point2, Vec2};
use crate::read::{Document, Paper};
use crate::sheet::{TitleBlock, plane};

/// Puts the pages of each part on one sheet. Any other document stays as it is.
pub fn join_pages(mut document: Document) -> Document {
    if document.paper.is_none() || document.other_sheets.is_empty() {
        return document;
    }
    let others = std::mem::take(&mut document.other_sheets);
    let mut sheets: Vec<(TitleBlock, Document)> = Vec::new();
    for page in [document].into_iter().chain(others) {
        let title = TitleBlock::of(&page);
        let is_named = title.number.is_some() || title.name.is_some();
        match sheets
            .iter_mut()
            .find(|(known, _)| is_named && (&known.number, &known.name) == (&title.number, &title.name))
        {
            Some((_, sheet)) => append(sheet, page),
            None => sheets.push((title, page)),
        }
    }
    let mut sheets = Vec::from_iter(sheets.into_iter().map(|(_, sheet)| sheet));
    let first = sheets.remove(0);
    Document { other_sheets: sheets, ..first }
}

/// Each page goes to the lower right of the last, so that no views stand in line by chance.
fn append(sheet: &mut Document, mut page: Document) {
    let (Some(paper), Some(Paper { bounds, grain, .. })) = (&mut sheet.paper, page.paper) else { return };
    let step = paper.bounds.size().sup(&bounds.size());
    let shift = Vec2::new(step.x, -step.y) * paper.pages as f64;
    (paper.pages, paper.grain) = (paper.pages + 1, paper.grain.max(grain));
    sheet.has_guessed_figures |= page.has_guessed_figures;
    let place = |p: &mut Point2| *p += shift;
    let pens = sheet.pens.len();
    let known = Vec::from_iter(
        (pens..).zip(&page.pens).map(|(new, pen)| sheet.pens.iter().position(|own| own == pen).unwrap_or(new)),
    );
    for entity in &mut page.entities {
        (entity.curve, entity.pen) = (plane::moved(&entity.curve, shift, 1.0), known[entity.pen]);
    }
    page.texts.iter_mut().for_each(|text| place(&mut text.at));
    page.fills.iter_mut().flatten().for_each(place);
    page.tones.iter_mut().flatten().flatten().for_each(place);
    sheet.tones.append(&mut page.tones);
    for hatch in &mut page.hatches {
        hatch.loops.iter_mut().flatten().for_each(place);
        hatch.pen = known[hatch.pen];
    }
    page.unread
        .iter_mut()
        .for_each(|unread| unread.place = Box2 { min: unread.place.min + shift, max: unread.place.max + shift });
    sheet.pens.append(&mut page.pens);
    sheet.entities.append(&mut page.entities);
    sheet.texts.append(&mut page.texts);
    sheet.fills.append(&mut page.fills);
    sheet.hatches.append(&mut page.hatches);
    sheet.unread.append(&mut page.unread);
}
