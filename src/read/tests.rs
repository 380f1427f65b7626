//! Small DXF files, each with one trait of real ones.

mod annotation;
mod entities;
mod layouts;
mod visibility;

use super::{Document, parse, read};
use crate::geom::{Curve2, Point2, prelude::*};

/// The sections of a file. Groups are written `code=value`, with `|` between them.
#[derive(Clone, Default)]
struct File {
    header: String,
    tables: String,
    blocks: String,
    entities: String,
    objects: String,
}

impl File {
    fn of(entities: &[&str]) -> Self {
        Self { entities: entities.join("|"), ..Self::default() }
    }

    fn header(self, header: &str) -> Self {
        Self { header: header.to_owned(), ..self }
    }

    fn table(mut self, name: &str, entries: &[&str]) -> Self {
        self.tables += &format!("|0=TABLE|2={name}|0={name}|{}|0=ENDTAB", entries.join(&format!("|0={name}|")));
        self
    }

    fn block(mut self, name: &str, entities: &[&str]) -> Self {
        self.blocks += &format!("|0=BLOCK|2={name}|10=0|20=0|{}|0=ENDBLK", entities.join("|"));
        self
    }

    fn objects(self, objects: &[&str]) -> Self {
        Self { objects: objects.join("|"), ..self }
    }

    fn bytes(&self) -> Vec<u8> {
        let Self { header, tables, blocks, entities, objects } = self;
        let version = if header.contains("$ACADVER") { "" } else { "9=$ACADVER|1=AC1021" };
        let header = &format!("{version}|{header}");
        let sections =
            [("HEADER", header), ("TABLES", tables), ("BLOCKS", blocks), ("ENTITIES", entities), ("OBJECTS", objects)];
        let sections = sections.into_iter().filter(|(_, body)| !body.is_empty());
        let groups: String = sections.map(|(name, body)| format!("0=SECTION|2={name}|{body}|0=ENDSEC|")).collect();
        let lines = groups.split('|').filter_map(|group| group.split_once('='));
        (lines.map(|(code, value)| format!("{code}\n{value}\n")).collect::<String>() + "0\nEOF\n").into_bytes()
    }

    fn read(&self) -> Document {
        read(&self.bytes()).unwrap()
    }

    /// The sheet as DXF gives it, and as DWG does.
    fn in_both_formats(&self) -> [Document; 2] {
        let dwg = acadrust::DwgWriter::write_to_vec(&parse(&self.bytes()).unwrap().cad).unwrap();
        [self.read(), read(&dwg).unwrap()]
    }
}

fn line(from: [f64; 2], to: [f64; 2]) -> String {
    format!("0=LINE|10={}|20={}|11={}|21={}", from[0], from[1], to[0], to[1])
}

fn circle(layer: &str, radius: u32) -> String {
    format!("0=CIRCLE|8={layer}|10=0|20=0|40={radius}")
}

fn note(layer: &str, words: &str) -> String {
    format!("0=TEXT|8={layer}|10=0|20=0|40=1|1={words}")
}

fn plotted(document: &Document) -> Vec<&Curve2> {
    document.entities.iter().filter(|entity| !document.pens[entity.pen].off).map(|entity| &entity.curve).collect()
}

fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn radii(document: &Document) -> Vec<f64> {
    let radius = |curve: &Curve2| if let Curve2::Arc { radius, .. } = curve { Some(rounded(*radius)) } else { None };
    plotted(document).into_iter().filter_map(radius).collect()
}

/// The ends of each straight line.
fn lines(document: &Document) -> Vec<[[f64; 2]; 2]> {
    let straight = plotted(document).into_iter().filter(|curve| matches!(curve, Curve2::Line(..)));
    straight.map(|line| line.ends().map(|end| end.to_array().map(rounded))).collect()
}

fn words(texts: &[super::Text]) -> Vec<&str> {
    texts.iter().map(|text| text.text.as_str()).collect()
}
