//! Tells the user where two solids that both fit differ, and how to choose between them.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box3, Index3, Point3, Span};
use crate::reconstruct::{Fit, Fits, Rivals};
use crate::sheet::{Drawing, Projection};
use crate::solid::Solid;

/// How many differing edges are searched for a separating point.
const EDGES_TRIED: usize = 12;

/// `first` is the best of the fits, as it is written.
pub fn describe(fits: &Fits, first: &Solid, rival: &Fit, drawing: &Drawing) -> Finding {
    let count = format!("{}{}", if fits.rivals == Rivals::None { "" } else { "at least " }, fits.count);
    let opening = if fits.changes.are_sizable() {
        format!("{count} repairs are equally cheap")
    } else {
        format!("{count} solids fit")
    };
    let finding = |advice: String| Finding::new(Kind::Ambiguity, Severity::Warning, format!("{opening}; {advice}"));
    let projection = fits.best[0].projection;
    if rival.projection != projection {
        return finding(
            "they differ as first angle does from third: choose with --projection, or write all with --all".to_owned(),
        );
    }
    let second = rival.true_solid();
    let Some((point, inside)) = separating_point(first, &second, drawing.tolerance.loose) else {
        return finding("write them with --all, or choose with --pick".to_owned());
    };
    let (own, other) = if inside { ("inside", "outside") } else { ("outside", "inside") };
    let place = format!("{},{},{}", point.x, point.y, point.z);
    let view = &drawing.views[0];
    let unmirrored = if projection == Projection::First { Point3::new(point.x, -point.y, point.z) } else { point };
    finding(format!("the first two differ around {place}: --{own}={place} keeps the first and --{other}={place} the second; --all writes both"))
        .in_view(view.name(projection))
        .at([view.to_sheet.transform_point(&view.frame.project(unmirrored))])
}

/// A point in just one of the solids, rounded to be typed, and whether that is the first.
fn separating_point(first: &Solid, second: &Solid, least_step: f64) -> Option<(Point3, bool)> {
    let mut edges = [edges_only_in(first, second, least_step), edges_only_in(second, first, least_step)].concat();
    let length = |span: &Span| span.bounds().size().norm();
    edges.sort_by(|a, b| length(b).total_cmp(&length(a)));
    let grain = 10f64.powf(-least_step.log10().floor());
    let ways = Box3 { min: -Point3::new(0.9, 1.0, 1.1), max: Point3::new(1.0, 1.1, 0.9) }.corners();
    [16.0, 2.0].into_iter().find_map(|steps| {
        let around = edges
            .iter()
            .take(EDGES_TRIED)
            .flat_map(|edge| ways.map(|way| edge.point(0.43) + way.coords * steps * least_step));
        let mut points = around.map(|p| (p * grain).map(f64::round) / grain);
        points.find_map(|p| Some((p, first.contains(p))).filter(|(_, inside)| *inside != second.contains(p)))
    })
}

fn edges_only_in(solid: &Solid, other: &Solid, reach: f64) -> Vec<Span> {
    let spans = |solid: &Solid| {
        solid.edges.iter().map(|edge| Span { curve: edge.curve.clone(), range: edge.range }).collect::<Vec<_>>()
    };
    let others = spans(other);
    let index = Index3::new(others.iter().map(|span| span.bounds().grown(reach)));
    let shared = |p: Point3| index.overlapping(Box3::around([p])).any(|i| others[i].nearest(p).1 <= reach);
    spans(solid).into_iter().filter(|span| !shared(span.point(0.43))).collect()
}
