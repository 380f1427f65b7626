//! Seeded property: a sheet that is plotted as chords on a coarse grid gives the same solid.

use super::random_part::random_part;
use super::{Expected, convert};
use crate::finding::Severity;
use crate::geom::{Curve2, Point2, Vec2};
use crate::project::Sheet;
use crate::sheet::{Projection, Style};
use fastrand::Rng;

const POINTS_A_MM: f64 = 72.0 / 25.4;
/// In points: the steps of SolidWorks, of a 600 dpi print driver and of Inventor.
const GRIDS: [f64; 3] = [0.1, 0.12, 0.18];
/// In millimetres: how far the chords stay from their arcs.
const SAG: f64 = 0.01;

/// The parser finds the objects of a file without a table, as viewers do.
fn plotted(sheet: &Sheet, scale: f64, grid: f64, offset: Vec2) -> Vec<u8> {
    let place = |p: Point2| (((p - sheet.bounds().min) * scale + offset) * POINTS_A_MM / grid).map(f64::round) * grid;
    let mut content = String::new();
    for (curve, style) in &sheet.lines {
        content += if *style == Style::Hidden { "0.5 w [4 2] 0 d" } else { "1 w [] 0 d" };
        for (i, p) in curve.polyline(SAG).into_iter().map(place).enumerate() {
            content += &format!(" {:.2} {:.2} {}", p.x, p.y, if i == 0 { "m" } else { "l" });
        }
        content += " S\n";
    }
    let file = format!(
        "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n\
         2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj\n\
         3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 1191 842] /Contents 4 0 R >> endobj\n\
         4 0 obj << /Length {} >> stream\n{content}endstream endobj\ntrailer << /Root 1 0 R >>\n%%EOF\n",
        content.len()
    );
    file.into_bytes()
}

#[test]
fn a_sheet_rounded_to_a_plotters_grid_gives_the_same_solid() {
    for seed in 0..12 {
        let (part, mut rng) = (random_part(seed), Rng::with_seed(seed));
        let (grid, offset) = (GRIDS[seed as usize % GRIDS.len()], Vec2::new(30.0 + rng.f64(), 30.0 + rng.f64()));
        let outcome = convert(&plotted(&Sheet::of(&part, [0.0; 3], Projection::Third), 1.0, grid, offset));
        let Some(found) = outcome.solutions.first() else { panic!("seed {seed}: {}", outcome.message) };
        assert!(found.repairs.is_empty(), "seed {seed}: {:#?}", found.repairs);
        // A step of the grid is up to 0.2 % of the part's shortest side.
        assert!(Expected::of(&part).fits(&found.solid, 4e-3), "seed {seed}: volume {}", found.solid.volume());
    }
}

#[test]
fn a_part_that_is_small_on_its_paper_needs_its_figures() {
    let sheet = Sheet::of(&random_part(0), [0.0; 3], Projection::Third);
    let is_in_doubt = |scale: f64| {
        let findings = convert(&plotted(&sheet, scale, GRIDS[2], Vec2::repeat(30.0))).findings;
        findings.iter().any(|finding| finding.message.starts_with("no dimension") && finding.severity > Severity::Note)
    };
    assert_eq!([0.4, 1.5].map(is_in_doubt), [true, false]);
}

/// The front and top views of a bored plate 60 x 40 x 10, with corners cut by 6 and a chamfer of 0.5 all round its top.
fn chamfered_octagon() -> Sheet {
    let ring = |inset: f64| {
        let corner = 6.0 + inset * (2f64.sqrt() - 1.0);
        let ([a, b], [c, d], [e, f]) = ([inset, corner], [60.0 - corner, 60.0 - inset], [40.0 - corner, 40.0 - inset]);
        [[a, b], [b, a], [c, a], [d, b], [d, e], [c, f], [b, f], [a, e], [a, b]]
    };
    let ([outer, inner], mut lines) = ([0.0, 0.5].map(ring), Vec::new());
    for i in 0..8 {
        let plan = [[outer[i], outer[i + 1]], [inner[i], inner[i + 1]], [outer[i], inner[i]]];
        lines.extend(plan.map(|ends| ends.map(|[x, y]| [x, y + 40.0])));
        if i < 4 {
            lines.extend([[[outer[i][0], 0.0], [outer[i][0], 9.5]], [[outer[i][0], 9.5], [inner[i][0], 10.0]]]);
        }
    }
    lines.extend([[[0.0, 0.0], [60.0, 0.0]], [[0.0, 9.5], [60.0, 9.5]], [[0.5, 10.0], [59.5, 10.0]]]);
    let curves = lines.into_iter().map(|[a, b]| Curve2::Line(a.into(), b.into()));
    let hole = Curve2::circle(Point2::new(25.0, 60.0), 8.0);
    Sheet { lines: curves.chain([hole]).map(|curve| (curve, Style::Visible)).collect() }
}

#[test]
fn a_plotted_chamfer_keeps_its_width_round_slanted_corners() {
    for seed in 0..6 {
        let offset = Vec2::repeat(30.0) + Vec2::new(0.013, 0.007) * f64::from(seed);
        let outcome = convert(&plotted(&chamfered_octagon(), 1.0, GRIDS[1], offset));
        let Some(found) = outcome.solutions.first() else { panic!("seed {seed}: {}", outcome.message) };
        assert!(found.repairs.is_empty() && found.solid.faces.len() == 19, "seed {seed}: {}", outcome.message);
    }
}
