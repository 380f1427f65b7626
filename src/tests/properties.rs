//! Seeded properties: a random part is drawn, the sheet is changed, and the part must come back.

use super::random_part::random_part;
use super::{Expected, convert};
use crate::export::sheet_dxf;
use crate::finding::Kind;
use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use crate::project::Sheet;
use crate::sheet::{Projection, Style};
use crate::solid::Solid;
use crate::verify::{Outcome, Status};
use fastrand::Rng;

const SEEDS: std::ops::Range<u64> = 0..12;

fn drawn(part: &Solid) -> Sheet {
    Sheet::of(part, [0.0; 3], Projection::Third)
}

/// The same up to a shift, which a mirror image is not.
fn coincide(a: &Solid, b: &Solid) -> bool {
    let (shift, reach) = (b.bounds().center() - a.bounds().center(), 2.0 * a.tolerance().same);
    let on_b = |p| b.edges.iter().any(|edge| edge.span().nearest(p).1 < reach);
    let mut edges = a.edges.iter().zip(a.faces_by_edge()).filter(|(_, faces)| !faces.is_empty());
    Expected::of(a).fits(b, 1e-4) && edges.all(|(edge, _)| on_b(edge.point(0.4) + shift))
}

#[track_caller]
fn assert_gives(sheet: &Sheet, part: &Solid, status: Status, seed: u64) -> Outcome {
    let outcome = convert(sheet_dxf(sheet).as_bytes());
    assert_eq!(outcome.status, status, "seed {seed}: {}", outcome.message);
    assert!(coincide(part, &outcome.solutions[0].solid), "seed {seed} gives another solid: {}", outcome.message);
    outcome
}

#[track_caller]
fn assert_harmless(change: impl Fn(&mut Vec<(Curve2, Style)>, &mut Rng)) {
    for seed in SEEDS {
        let part = random_part(seed);
        let mut sheet = drawn(&part);
        change(&mut sheet.lines, &mut Rng::with_seed(seed));
        assert_gives(&sheet, &part, Status::Exact, seed);
    }
}

fn mapped(curve: &Curve2, scale: f64, shift: Vec2) -> Curve2 {
    match *curve {
        Curve2::Line(a, b) => Curve2::Line(a * scale + shift, b * scale + shift),
        Curve2::Arc { center, radius, start, sweep } => {
            Curve2::Arc { center: center * scale + shift, radius: radius * scale, start, sweep }
        }
        Curve2::Free(ref points) => Curve2::Free(points.iter().map(|p| p * scale + shift).collect()),
    }
}

#[test]
fn a_part_comes_back_from_either_projection() {
    for seed in SEEDS {
        let part = random_part(seed);
        assert_eq!(part.check(part.tolerance()), Ok(()));
        for projection in [Projection::First, Projection::Third] {
            assert_gives(&Sheet::of(&part, [0.0; 3], projection), &part, Status::Exact, seed);
        }
    }
}

#[test]
fn moving_the_sheet_changes_nothing() {
    assert_harmless(|lines, rng| {
        let shift = Vec2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 1e5;
        lines.iter_mut().for_each(|(curve, _)| *curve = mapped(curve, 1.0, shift));
    });
}

#[test]
fn shuffling_the_entities_changes_nothing() {
    assert_harmless(|lines, rng| rng.shuffle(lines));
}

#[test]
fn splitting_the_lines_changes_nothing() {
    assert_harmless(|lines, rng| {
        for (curve, style) in std::mem::take(lines) {
            let at = 0.2 + 0.6 * rng.f64();
            lines.extend([(curve.part(0.0, at), style), (curve.part(at, 1.0), style)]);
        }
    });
}

#[test]
fn scaling_the_sheet_scales_the_part() {
    for seed in SEEDS {
        let (part, scale) = (random_part(seed), [0.2, 3.7, 25.0][seed as usize % 3]);
        let lines =
            drawn(&part).lines.iter().map(|(curve, style)| (mapped(curve, scale, Vec2::zeros()), *style)).collect();
        let Expected { status, volume, area, size } = Expected::of(&part);
        let scaled = Expected {
            status,
            volume: volume * scale.powi(3),
            area: area * scale * scale,
            size: size.map(|side| side * scale),
        };
        let outcome = convert(sheet_dxf(&Sheet { lines }).as_bytes());
        assert!(
            outcome.solutions.first().is_some_and(|first| scaled.fits(&first.solid, 1e-4)),
            "seed {seed}: {}",
            outcome.message
        );
    }
}

/// `spoil` changes the sheet at one of its straight lines, and gives the line that is then at fault.
#[track_caller]
fn assert_found(kind: Kind, spoil: impl Fn(&mut Vec<(Curve2, Style)>, usize) -> Curve2) {
    for seed in SEEDS {
        let part = random_part(seed);
        let mut sheet = drawn(&part);
        let is_long_line = |&i: &usize| matches!(sheet.lines[i].0, Curve2::Line(a, b) if a.distance(b) > 3.0);
        let lines: Vec<usize> = (0..sheet.lines.len()).filter(is_long_line).collect();
        let spoilt = spoil(&mut sheet.lines, Rng::with_seed(seed).choice(lines).unwrap());
        let outcome = assert_gives(&sheet, &part, Status::Repaired, seed);
        let [finding] = &outcome.solutions[0].repairs[..] else { panic!("seed {seed}: {:#?}", outcome.findings) };
        let marked = |end: &Point2| finding.points.iter().any(|&p| end.distance(p.into()) < 0.1);
        assert!(finding.kind == kind && spoilt.ends().iter().all(marked), "seed {seed}: {finding:?} for {spoilt:?}");
    }
}

#[test]
fn a_missing_line_is_found() {
    assert_found(Kind::Missing, |lines, i| lines.remove(i).0);
}

#[test]
fn a_wrong_linetype_is_found() {
    assert_found(Kind::WrongLinetype, |lines, i| {
        lines[i].1 = if lines[i].1 == Style::Hidden { Style::Visible } else { Style::Hidden };
        lines[i].0.clone()
    });
}

#[test]
fn a_stray_line_is_found() {
    // Across the front view, which starts at the origin, at a height that means nothing.
    assert_found(Kind::Stray, |lines, i| {
        let level = Curve2::Line(
            Point2::new(-1.0, 11.0 + 0.173 * i as f64 % 9.0),
            Point2::new(200.0, 11.0 + 0.173 * i as f64 % 9.0),
        );
        let mut stops: Vec<f64> = lines.iter().flat_map(|(curve, _)| level.crossings(curve, 1e-9)).collect();
        stops.sort_by(f64::total_cmp);
        let stray = level.part(stops[0], *stops.iter().find(|&&t| t > stops[0] + 0.02).unwrap());
        lines.push((stray.clone(), Style::Visible));
        stray
    });
}

#[test]
fn a_hidden_line_that_slipped_is_mended() {
    for seed in SEEDS {
        let (part, mut rng) = (random_part(seed), Rng::with_seed(seed));
        let mut sheet = drawn(&part);
        let is_long = |(curve, _): &&mut (Curve2, Style)| matches!(curve, Curve2::Line(a, b) if a.distance(*b) > 3.0);
        let hidden = Vec::from_iter(sheet.lines.iter_mut().filter(|line| line.1 == Style::Hidden).filter(is_long));
        let (line, _) = rng.choice(hidden).unwrap();
        *line = mapped(line, 1.0, line.direction(0.0).quarter_turn() * (0.1 + 0.3 * rng.f64()));
        let outcome = convert(sheet_dxf(&sheet).as_bytes());
        assert_eq!(outcome.status, Status::Repaired, "seed {seed}: {}", outcome.message);
        // Where two views disagree, either may be followed, which moves one small face by the slip.
        assert!(Expected::of(&part).fits(&outcome.solutions[0].solid, 2e-3), "seed {seed}: {}", outcome.message);
    }
}
