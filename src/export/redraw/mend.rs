//! Makes the changes that the line findings ask for.

use super::canvas::{Canvas, Look};
use super::erase::Eraser;
use super::refit::curve_of;
use crate::finding::{Finding, Kind};
use crate::geom::Curve2;
use crate::read::{Document, Entity, Pen};
use crate::sheet::{Analysis, Role};
use acadrust::CadDocument;
use std::collections::{BTreeMap, BTreeSet};

/// The dashes of a new hidden linetype, in units of the loose tolerance: about 1/50 of the part.
const DASH_LENGTH: f64 = 40.0;

/// An entity with a wrong part is replaced by the lines and arcs that remain of it.
pub fn mend(
    cad: &mut CadDocument,
    document: &Document,
    analysis: &Analysis,
    findings: &[Finding],
) -> acadrust::Result<()> {
    let Some(reading) = analysis.readings.iter().flatten().next() else { return Ok(()) };
    let reach = reading.tolerance.loose / analysis.size.mm_per_unit;
    let of_kinds = |kinds: [Kind; 2]| findings.iter().filter(move |finding| kinds.contains(&finding.kind));
    let wrong: Vec<Curve2> = of_kinds([Kind::Stray, Kind::WrongLinetype]).filter_map(curve_of).collect();

    let lines = || document.entities.iter().zip(&analysis.roles);
    let remains = |(entity, role): (&Entity, &Role)| {
        matches!(role, Role::Visible | Role::Hidden).then(|| without(&entity.curve, &wrong, reach)).flatten()
    };
    let touched: BTreeSet<_> =
        lines().filter(|line| remains(*line).is_some()).map(|(entity, _)| &entity.source).collect();
    let (mut canvas, mut eraser) = (Canvas::new(cad, document), Eraser::default());
    touched.iter().try_for_each(|source| eraser.erase(canvas.cad, source))?;
    for (entity, role) in lines().filter(|(entity, _)| touched.contains(&entity.source)) {
        for piece in remains((entity, role)).unwrap_or_else(|| vec![entity.curve.clone()]) {
            canvas.draw(&piece, &look_of(&document.pens[entity.pen]))?;
        }
    }

    let [visible, hidden] = [Role::Visible, Role::Hidden].map(|role| usual_pen(document, analysis, role));
    let visible = visible.map_or(Look { layer: "0".to_owned(), linetype: "Continuous".to_owned() }, look_of);
    for finding in of_kinds([Kind::Missing, Kind::WrongLinetype]) {
        let look = match hidden {
            _ if finding.hidden != Some(true) => visible.clone(),
            Some(pen) if !pen.pattern.is_empty() => look_of(pen),
            // The sheet has no hidden line, or draws each dash by itself.
            _ => Look {
                linetype: canvas.provide_dashes(DASH_LENGTH * reach)?,
                ..hidden.map_or(visible.clone(), look_of)
            },
        };
        curve_of(finding).map_or(Ok(()), |curve| canvas.draw(&curve, &look))?;
    }
    Ok(())
}

fn look_of(pen: &Pen) -> Look {
    Look { layer: pen.layer.clone(), linetype: pen.linetype.clone() }
}

/// The pen that draws most of the lines with this role.
fn usual_pen<'a>(document: &'a Document, analysis: &Analysis, wanted: Role) -> Option<&'a Pen> {
    let mut uses = BTreeMap::<usize, usize>::new();
    for (entity, _) in document.entities.iter().zip(&analysis.roles).filter(|(_, role)| **role == wanted) {
        *uses.entry(entity.pen).or_default() += 1;
    }
    uses.into_iter().max_by_key(|(_, count)| *count).map(|(pen, _)| &document.pens[pen])
}

/// The parts of the curve that do not run along a wrong line, or `None` if that is all of it.
fn without(curve: &Curve2, wrong: &[Curve2], reach: f64) -> Option<Vec<Curve2>> {
    let around = curve.bounds().grown(reach);
    let near: Vec<&Curve2> = wrong.iter().filter(|line| line.bounds().overlaps(&around)).collect();
    let cuts = near.iter().flat_map(|line| line.ends()).map(|end| curve.nearest(end));
    let mut cuts: Vec<f64> = cuts.filter(|(_, distance)| *distance <= reach).map(|(t, _)| t).collect();
    // A cut next to an end would leave a crumb.
    let crumb = reach / curve.length();
    cuts.retain(|t| (crumb..1.0 - crumb).contains(t));
    cuts.extend([0.0, 1.0]);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later < 1.0 && *later - *earlier < crumb);

    let runs_along = |part: &Curve2| {
        [0.0, 0.25, 0.5, 0.75, 1.0].iter().all(|t| near.iter().any(|line| line.distance(part.point(*t)) <= reach))
    };
    let mut kept: Vec<[f64; 2]> = Vec::new();
    for pair in cuts.windows(2).filter(|pair| !runs_along(&curve.part(pair[0], pair[1]))) {
        match kept.last_mut() {
            Some([_, end]) if *end == pair[0] => *end = pair[1],
            _ => kept.push([pair[0], pair[1]]),
        }
    }
    (kept != [[0.0, 1.0]]).then(|| kept.into_iter().map(|[from, to]| curve.part(from, to)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point2;

    fn along_x(from: f64, to: f64) -> Curve2 {
        Curve2::Line(Point2::new(from, 0.0), Point2::new(to, 0.0))
    }

    #[test]
    fn only_what_runs_along_a_wrong_line_is_cut_out() {
        let wrong = [along_x(2.0, 4.0)];
        assert_eq!(without(&along_x(0.0, 8.0), &wrong, 0.01), Some(vec![along_x(0.0, 2.0), along_x(4.0, 8.0)]));
        assert_eq!(without(&along_x(2.5, 3.0), &wrong, 0.01), Some(Vec::new()));
        assert_eq!(without(&along_x(4.0, 8.0), &wrong, 0.01), None);
        assert_eq!(without(&Curve2::Line(Point2::new(2.0, -1.0), Point2::new(2.0, 1.0)), &wrong, 0.01), None);
    }
}
