//! Small third-angle sheets, drawn line by line. The benchmarks use them too.

use std::fmt::Write;

pub const VISIBLE: &str = "OUTLINE";
pub const HIDDEN: &str = "HIDDEN";

/// The entities of a DXF file in millimetres, and the blocks that they may insert.
#[derive(Clone, Default)]
pub struct Sheet {
    pub entities: Vec<String>,
    pub blocks: String,
}

pub fn line(layer: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    format!("0\nLINE\n8\n{layer}\n10\n{x1}\n20\n{y1}\n11\n{x2}\n21\n{y2}\n")
}

pub fn circle(layer: &str, [x, y]: [f64; 2], radius: f64) -> String {
    format!("0\nCIRCLE\n8\n{layer}\n10\n{x}\n20\n{y}\n40\n{radius}\n")
}

impl Sheet {
    pub fn line(&mut self, layer: &str, from: [f64; 2], to: [f64; 2]) {
        self.entities.push(line(layer, from, to));
    }

    pub fn polygon(&mut self, corners: &[[f64; 2]]) {
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.line(VISIBLE, *from, *to);
        }
    }

    pub fn rectangle(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2]) {
        self.polygon(&[[x, y], [x + width, y], [x + width, y + height], [x, y + height]]);
    }

    pub fn dxf(&self) -> String {
        let tables = format!(
            "0\nTABLE\n2\nLTYPE\n0\nLTYPE\n2\nDASHED\n70\n0\n72\n65\n73\n2\n40\n3\n49\n2\n49\n-1\n0\nENDTAB\n\
             0\nTABLE\n2\nLAYER\n0\nLAYER\n2\n{VISIBLE}\n70\n0\n62\n7\n6\nCONTINUOUS\n\
             0\nLAYER\n2\n{HIDDEN}\n70\n0\n62\n3\n6\nDASHED\n0\nENDTAB\n"
        );
        let header = "9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n";
        let entities = self.entities.concat();
        let mut text = String::new();
        for (name, body) in [("HEADER", header), ("TABLES", &tables), ("BLOCKS", &self.blocks), ("ENTITIES", &entities)]
        {
            write!(text, "0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n").unwrap();
        }
        text + "0\nEOF\n"
    }
}

/// A plate 5 thick with a grid of through holes, 4 in diameter and 10 apart.
pub fn plate_with_holes(columns: u32, rows: u32) -> Sheet {
    let (width, depth) = (10.0 * f64::from(columns + 1), 10.0 * f64::from(rows + 1));
    let (top, right) = (5.0 + depth / 4.0, 1.25 * width);
    let mut sheet = Sheet::default();
    sheet.rectangle([0.0, 0.0], [width, 5.0]);
    sheet.rectangle([0.0, top], [width, depth]);
    sheet.rectangle([right, 0.0], [depth, 5.0]);
    let centres = |count: u32| (1..=count).map(|i| 10.0 * f64::from(i));
    for x in centres(columns) {
        sheet.entities.extend(centres(rows).map(|y| circle(VISIBLE, [x, top + y], 2.0)));
    }
    for centre in centres(columns).chain(centres(rows).map(|y| right + y)) {
        for x in [centre - 2.0, centre + 2.0] {
            sheet.line(HIDDEN, [x, 0.0], [x, 5.0]);
        }
    }
    sheet
}

/// A flight of steps, each 3 long and 2 high, and 40 wide. It has `2 * steps + 4` faces.
pub fn stepped_block(steps: u32) -> Sheet {
    let (length, height) = (3.0 * f64::from(steps), 2.0 * f64::from(steps));
    let (top, right) = (1.2 * height + 10.0, 1.2 * length + 10.0);
    let mut sheet = Sheet::default();
    sheet.rectangle([0.0, top], [length, 40.0]);
    sheet.rectangle([right, 0.0], [40.0, height]);
    let mut profile = vec![[0.0, height], [0.0, 0.0]];
    for step in (0..steps).map(f64::from) {
        let (x, z) = (length - 3.0 * step, 2.0 * step);
        profile.extend([[x, z], [x, z + 2.0]]);
        if step > 0.0 {
            sheet.line(VISIBLE, [x, top], [x, top + 40.0]);
            sheet.line(VISIBLE, [right, z], [right + 40.0, z]);
        }
    }
    sheet.polygon(&profile);
    sheet
}

/// The same plate without hidden lines. Each hole has a callout, which makes it 2 or 3 deep.
pub fn plate_with_callouts(columns: u32, rows: u32) -> Sheet {
    let mut sheet = plate_with_holes(columns, rows);
    sheet.entities.retain(|entity| !entity.contains(HIDDEN));
    let top = 5.0 + 2.5 * f64::from(rows + 1);
    for (column, row) in (1..=columns).flat_map(|column| (1..=rows).map(move |row| (column, row))) {
        let (x, y, depth) = (10.0 * f64::from(column) + 2.0, top + 10.0 * f64::from(row), 2 + (column + row) % 2);
        let (end_x, end_y, start) = (x + 0.5, y + 3.0, x + 0.7);
        sheet.entities.push(format!("0\nLEADER\n8\n0\n76\n2\n10\n{x}\n20\n{y}\n10\n{end_x}\n20\n{end_y}\n"));
        sheet.entities.push(format!("0\nTEXT\n8\n0\n10\n{start}\n20\n{end_y}\n40\n0.5\n1\n%%c4 X {depth} DEEP\n"));
    }
    sheet
}

/// Bare three-view drawings of blocks with a hole, each a little longer than the last, ten to a row.
pub fn blocks(count: u32) -> Sheet {
    let mut sheet = Sheet::default();
    for i in 0..count {
        let (x, y, length) = (400.0 * f64::from(i % 10), -400.0 * f64::from(i / 10), 40.0 + 0.2 * f64::from(i));
        sheet.rectangle([x, y], [length, 20.0]);
        sheet.rectangle([x, y + 40.0], [length, 30.0]);
        sheet.rectangle([x + 80.0, y], [30.0, 20.0]);
        sheet.entities.push(circle(VISIBLE, [x + 15.0, y + 55.0], 5.0));
        for flank in [10.0, 20.0, 90.0, 100.0] {
            sheet.line(HIDDEN, [x + flank, y], [x + flank, y + 20.0]);
        }
    }
    sheet
}
