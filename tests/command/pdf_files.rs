//! Small PDF files, written by hand.

use flate2::Compression;
use flate2::write::ZlibEncoder;
use std::io::Write;

/// A file whose pages are A4 and take millimetres. Each may draw the form `/X0`, and the picture `/I`.
/// The font `/G` looks like `/F`, but its Unicode says nothing.
#[derive(Default)]
pub struct Pdf {
    pub pages: Vec<Vec<u8>>,
    /// The content of `/X0`, `/X1` and so on.
    pub forms: Vec<String>,
    /// Further entries of the trailer.
    pub trailer: String,
}

pub fn packed(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    pieces.into_iter().for_each(|piece| packer.write_all(piece.as_ref()).unwrap());
    packer.finish().unwrap()
}

fn stream(entries: &str, content: &[u8]) -> Vec<u8> {
    [format!("<< {entries} /Length {} >>\nstream\n", content.len()).as_bytes(), content, b"\nendstream"].concat()
}

impl Pdf {
    pub fn of(pages: &[&str]) -> Self {
        let pages = pages.iter().map(|page| packed(["2.8346457 0 0 2.8346457 0 0 cm\n", page])).collect();
        Self { pages, ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (first_form, first_page) = (6, 6 + self.forms.len());
        let forms = String::from_iter((0..self.forms.len()).map(|i| format!("/X{i} {} 0 R ", first_form + i)));
        let kids = String::from_iter((0..self.pages.len()).map(|i| format!("{} 0 R ", first_page + 2 * i)));
        let helvetica = "/Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding";
        let font = format!("/Font << /F << {helvetica} >> /G << {helvetica} /ToUnicode 5 0 R >> >>");
        let private = "1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfrange <20> <7E> <F003> endbfrange";
        let mut objects: Vec<Vec<u8>> = vec![
            "<< /Type /Catalog /Pages 2 0 R >>".into(),
            format!("<< /Type /Pages /Kids [{kids}] /Count {} /MediaBox [0 0 842 595] >>", self.pages.len()).into(),
            format!("<< {font} /XObject << /I 4 0 R {forms}>> >>").into(),
            stream("/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", &[128]),
            stream("", format!("begincmap {private} endcmap").as_bytes()),
        ];
        let form = "/Subtype /Form /BBox [0 0 297 210] /Resources 3 0 R";
        objects.extend(self.forms.iter().map(|content| stream(form, content.as_bytes())));
        for page in &self.pages {
            let contents = objects.len() + 2;
            objects.push(format!("<< /Type /Page /Parent 2 0 R /Resources 3 0 R /Contents {contents} 0 R >>").into());
            objects.push(stream("/Filter /FlateDecode", page));
        }
        let (mut file, mut table) = (b"%PDF-1.4\n".to_vec(), String::new());
        for (number, object) in (1..).zip(&objects) {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
        }
        let (size, start) = (objects.len() + 1, file.len());
        let trailer = format!("trailer\n<< /Size {size} /Root 1 0 R {} >>\nstartxref\n{start}\n%%EOF\n", self.trailer);
        file.extend(format!("xref\n0 {size}\n0000000000 65535 f \n{table}{trailer}").bytes());
        file
    }
}

pub fn text(x: f64, y: f64, words: &str) -> String {
    format!("BT /F 4.5 Tf {x} {y} Td ({words}) Tj ET\n")
}

/// A level dimension below the height `y`, in a fine pen.
pub fn dimension(from: f64, to: f64, y: f64, figure: &str) -> String {
    let line = y - 10.0;
    let end = |x: f64, back: f64| {
        let (base, low, high) = (x + back, line - 0.5, line + 0.5);
        format!("{x} {} m {x} {} l S {x} {line} m {base} {low} l {base} {high} l f\n", y - 1.0, line - 2.0)
    };
    let figure = text(from.midpoint(to) - 2.5, line + 1.0, figure);
    format!("q 0.18 w {from} {line} m {to} {line} l S\n{}{}{figure}Q\n", end(from, 3.0), end(to, -3.0))
}
