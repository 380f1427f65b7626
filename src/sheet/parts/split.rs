//! The steps of telling parts apart: by layout, by border, and by which views belong together.

use super::{assembly, borders, clusters, portion};
use crate::geom::{Box2, Curve2};
use crate::read::{Document, Text};
use crate::settings::Settings;
use crate::sheet::linework::{Linework, Selection};
use crate::sheet::{Sorted, TitleBlock, captions, plane, words};

/// One of the parts, or assemblies, of a file.
pub struct Part {
    pub document: Document,
    /// The box round its border, or else round its views.
    pub place: Box2,
    /// By its title block, or else by the caption beside it.
    pub name: Option<String>,
    pub is_assembly: bool,
    /// Those of its fullest view, if it has a sheet of its own.
    lines: Vec<Curve2>,
}

/// The parts in reading order, or none if the file holds just one.
pub fn parts(Sorted(first): &Sorted, settings: &Settings) -> Vec<Part> {
    // View regions pick out one part already.
    if !settings.views.is_empty() || settings.one_part {
        return Vec::new();
    }
    let (document, mut found) = (first.document, Vec::new());
    let others = Vec::from_iter(document.other_sheets.iter().map(|sheet| Sorted::of(sheet, settings).0));
    for linework in [first].into_iter().chain(&others) {
        let (sheet, on_sheet) = (linework.document, of_sheet(linework, settings));
        if on_sheet.is_empty() && !document.other_sheets.is_empty() {
            found.extend(whole(Document { other_sheets: Vec::new(), ..sheet.clone() }, settings));
        }
        found.extend(on_sheet);
    }
    if let Some(i) = assembly::made_of_others(&Vec::from_iter(found.iter().map(|part| &part.lines[..]))) {
        found[i].is_assembly = true;
    }
    // The one page of a plot that has views need not be its first.
    let is_among_pages = document.paper.is_some() && !document.other_sheets.is_empty();
    if found.len() > 1 || is_among_pages { found } else { Vec::new() }
}

fn of_sheet(linework: &Linework, settings: &Settings) -> Vec<Part> {
    if linework.document.paper.is_some_and(|paper| paper.pages > 1) {
        return Vec::new();
    }
    let borders = in_reading_order(borders::find(linework));
    if borders.len() < 2 {
        return bare(linework);
    }
    let framed = borders.into_iter().flat_map(|border| {
        let own = portion::within(linework.document, border);
        let several = bare(&Linework::of(&own, settings, Selection::Shown));
        let single = several.is_empty().then(|| whole(own, settings)).flatten();
        several.into_iter().chain(single.map(|part| Part { place: border, ..part }))
    });
    framed.collect()
}

/// A sheet as one part, unless it is blank.
fn whole(document: Document, settings: &Settings) -> Option<Part> {
    let linework = Linework::of(&document, settings, Selection::Shown);
    let groups = linework.groups();
    let measured = linework.dimensions.iter().map(|dimension| Box2::around(dimension.measure.points()));
    let place =
        groups.iter().map(|(bounds, _)| *bounds).reduce(Box2::union).or_else(|| measured.reduce(Box2::union))?;
    let largest = groups.iter().map(|(_, marks)| marks).max_by_key(|marks| marks.len());
    let lines =
        Vec::from_iter(largest.into_iter().flatten().map(|&i| linework.marks[i].curve.clone()).filter(plane::is_line));
    let is_assembly = assembly::is_assembly(&document) || assembly::looks_assembled(&linework);
    let TitleBlock { name, number, .. } = TitleBlock::of(&document);
    Some(Part { name: name.or(number), place, is_assembly, lines, document })
}

/// The parts that share one border, or have none.
fn bare(linework: &Linework) -> Vec<Part> {
    let clusters = clusters::find(linework);
    if clusters.len() < 2 || assembly::is_assembly(linework.document) {
        return Vec::new();
    }
    let places = in_reading_order(clusters);
    let part = |(document, &place): (Document, &Box2)| {
        let beside = place.grown(place.size().max() / 2.0);
        let name = name(document.texts.iter().filter(|text| !text.annotation && beside.contains(text.at)));
        Part { document, place, name, is_assembly: false, lines: Vec::new() }
    };
    portion::nearest(linework, &places).into_iter().zip(&places).map(part).collect()
}

/// Row by row from the top, and from left to right in each.
fn in_reading_order(mut places: Vec<Box2>) -> Vec<Box2> {
    places.sort_by(|a, b| b.max.y.total_cmp(&a.max.y));
    let mut ordered = Vec::new();
    while let Some(&first) = places.first() {
        let length = places.iter().take_while(|place| place.max.y >= first.center().y).count();
        let mut row: Vec<Box2> = places.drain(..length).collect();
        row.sort_by(|a, b| a.min.x.total_cmp(&b.min.x));
        ordered.extend(row);
    }
    ordered
}

/// The text that is taller than all others, as a title is.
fn name<'a>(texts: impl Iterator<Item = &'a Text>) -> Option<String> {
    let is_wordy = |text: &&Text| {
        let letters = text.text.chars().filter(|c| c.is_alphabetic()).count();
        letters > 1
            && !text.text.trim_end().ends_with([':', '：'])
            && words::length_in(&text.text).is_none()
            && captions::section_letter(&text.text).is_none()
    };
    let mut titles: Vec<&Text> = texts.filter(is_wordy).collect();
    titles.sort_by(|a, b| b.height.total_cmp(&a.height));
    let tallest = titles.first().filter(|first| titles.get(1).is_none_or(|second| second.height < first.height))?;
    Some(tallest.text.trim().to_owned())
}
