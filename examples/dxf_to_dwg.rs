//! Saves a DXF file as DWG. It makes the twin among the fixtures.

use acadrust::{DwgWriter, DxfReader};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, from, to] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: dxf_to_dwg IN.dxf OUT.dwg".into());
    };
    Ok(DwgWriter::write_to_file(to, &DxfReader::from_file(from)?.read()?)?)
}
