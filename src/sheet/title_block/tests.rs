use super::*;
use crate::geom::{Curve2, Point2};
use crate::read::{Entity, Pen, Source};

fn sheet(texts: &[(&str, f64, f64)]) -> Document {
    let texts = texts.iter().map(|&(text, x, y)| Text::new(text, Point2::new(x, y), 2.5)).collect();
    Document { texts, pens: vec![Pen::default()], ..Document::default() }
}

/// Rules a grid from the origin.
fn ruled(mut document: Document, columns: &[f64], rows: &[f64]) -> Document {
    let (width, height) = (columns[columns.len() - 1], rows[rows.len() - 1]);
    let upright = columns.iter().map(|&x| Curve2::Line(Point2::new(x, 0.), Point2::new(x, height)));
    let level = rows.iter().map(|&y| Curve2::Line(Point2::new(0., y), Point2::new(width, y)));
    let entity = |curve| Entity { curve, pen: 0, source: Source::default(), block: None, annotation: false };
    document.entities.extend(upright.chain(level).map(entity));
    document
}

fn read(document: &Document) -> String {
    TitleBlock::of(document).description()
}

#[test]
fn a_value_stands_in_its_labels_cell_and_an_empty_cell_takes_no_neighbours() {
    let texts = [
        ("TITLE:", 8., 27.),
        ("Camera", 35., 24.),
        ("holder", 35., 19.),
        ("MATERIAL", 70., 27.),
        ("DWG NO.", 8., 12.),
        ("FAB-1", 35., 6.),
        ("REV", 66., 12.),
        ("B", 90., 6.),
    ];
    assert_eq!(read(&ruled(sheet(&texts), &[0., 60., 120.], &[0., 15., 30.])), "FAB-1, Camera holder, revision B");
}

#[test]
fn a_value_may_stand_in_the_next_cell() {
    let texts = [("图  号", 10., 12.), ("DR-19", 45., 12.), ("Werkstoff", 10., 4.), ("S235JR", 45., 4.)];
    assert_eq!(read(&ruled(sheet(&texts), &[0., 20., 70.], &[0., 8., 16.])), "DR-19, S235JR");
}

#[test]
fn attributes_and_notes_need_no_rules() {
    let mut document =
        sheet(&[("A-100", 0., 0.), ("材質：SUS304", 0., 50.), ("品名", 0., 80.), ("ブラケット", 15., 80.)]);
    document.texts[0].tag = Some("PART_NO".into());
    assert_eq!(read(&document), "A-100, ブラケット, SUS304");
}

#[test]
fn gost_and_gb_cells_are_known_by_their_places() {
    let gost = [
        ("Дата", 120., 65.),
        ("Масса", 317., 75.),
        ("Масштаб", 352., 75.),
        ("АБВГ.01", 250., 95.),
        ("Основание", 200., 55.),
        ("Сталь 45", 200., 15.),
        ("Бюро", 320., 15.),
    ];
    assert_eq!(read(&sheet(&gost)), "АБВГ.01, Основание, Сталь 45");
    let gb = [
        ("处数", 15., 31.5),
        ("阶段标记", 93., 23.),
        ("比例", 124., 23.),
        ("45钢", 105., 42.),
        ("某厂", 155., 47.),
        ("输出轴", 155., 28.),
        ("JS-02", 155., 9.),
    ];
    assert_eq!(read(&sheet(&gb)), "JS-02, 输出轴, 45钢");
}
