//! Features that no figure sizes or locates: those that could still move with all the figures held.

use super::Stated;
use super::fit::{Equation, Freedom, Member, Quantity, Shape, Skeleton, Ties, Unknown, Values, mirrored};
use super::sizing::{Sizing, Standing};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::sorted;
use crate::sheet::linework::Linework;
use crate::sheet::words::{self, figure};
use crate::sheet::{Drawing, EdgeShape, HoleDepth, Size, Stroke, View, plane};

/// A size that no figure gives may be off by about one step of the plot. At this share of the part's diagonal, that
/// is nearly all that the finest general tolerance allows: 0.15 mm in 120 (ISO 2768 f).
const COARSE_STEP: f64 = 0.001;

/// Whether it is a plot that is too small on its paper to be measured.
pub fn is_coarse(drawing: &Drawing) -> bool {
    drawing.grain > 0.0 && drawing.grain > COARSE_STEP * drawing.extent().size().norm()
}

/// What it means on such a plot that a figure is lacking.
pub fn doubt(lack: &Finding, drawing: &Drawing) -> Finding {
    let message = format!("{}, and the lines are only exact to {} mm", lack.message, figure(drawing.grain));
    Finding::new(Kind::Assumption, Severity::Warning, message).at(lack.points.iter().copied().map(Into::into))
}

pub fn find(
    drawing: &Drawing,
    skeleton: &Skeleton,
    sizings: &[Sizing],
    linework: &Linework,
    size: &Size,
) -> Vec<Finding> {
    let unknowns: Vec<Unknown> = (0..skeleton.drawn.0.len()).map(Unknown).collect();
    let Some(freedom) = Freedom::of(skeleton, &unknowns) else {
        let message = "the views have too many lines to be searched for missing dimensions";
        return vec![Finding::new(Kind::Undimensioned, Severity::Note, message)];
    };
    let mut search = Search { freedom, values: skeleton.drawn.clone() };
    for quantity in given(drawing, skeleton, sizings, linework, size) {
        search.is_free(&quantity);
    }
    let mut findings = Vec::new();
    // Sizes go first, so that a hole's sides in another view count as the hole.
    for sought in [Sought::Radius, Sought::Centre, Sought::Line] {
        for (view, own) in drawing.views.iter().zip(&skeleton.views) {
            for (edge, stroke) in own.members.iter().zip(&view.strokes).filter(|(edge, _)| edge.is_edge) {
                let lack = search.lack(sought, edge, size.mm_per_figure(None));
                findings.extend(lack.map(|lack| describe(&lack, stroke, view, drawing)));
            }
        }
    }
    findings
}

/// All that the figures, the notes and the look of the views settle.
fn given(
    drawing: &Drawing,
    skeleton: &Skeleton,
    sizings: &[Sizing],
    linework: &Linework,
    size: &Size,
) -> Vec<Quantity> {
    let Ties { contacts, rims, centres, likenesses, chamfers, radii, levels } = Ties::of(skeleton);
    let is_size = |text: &&str| text.starts_with(['R', 'M']) || words::has_diameter_sign(text);
    let notes = linework.notes().map(|text| text.text.as_str()).filter(is_size);
    let mut noted: Vec<Stated> = notes.flat_map(|text| Stated::all(text, size)).collect();
    let diameters = drawing
        .views
        .iter()
        .flat_map(|view| &view.holes)
        .flat_map(|hole| hole.counterbores.iter().map(|step| step.diameter).chain([hole.diameter, hole.mouth()]));
    let called = Vec::from_iter(diameters.map(|diameter| Stated::exactly(diameter, size)));
    noted.extend(drawing.edge_notes.iter().map(|note| match note.shape {
        EdgeShape::Chamfer { leg: length, .. } | EdgeShape::Fillet { radius: length } => Stated::exactly(length, size),
    }));
    let is_noted = |tie: &Equation| {
        noted.iter().any(|stated| stated.admits(tie.target.abs()))
            || noted.iter().chain(&called).any(|stated| stated.admits(2.0 * tie.target))
    };
    let sized = chamfers.into_iter().chain(radii).filter(is_noted);
    let symmetrical = mirrored(skeleton).into_iter().map(|pair| pair.equation());
    let ties = [contacts, rims, centres, likenesses, levels].into_iter().flatten().chain(symmetrical).chain(sized);
    let figures = sizings.iter().filter(|sizing| !matches!(sizing.standing, Standing::Reference(_)));
    let datums = skeleton.rulers.iter().filter_map(|ruler| skeleton.outermost(ruler)).map(|[low, _]| Quantity::of(low));
    let given = ties.map(|tie| tie.quantity).chain(figures.map(|sizing| sizing.quantity.clone()));
    given.chain(datums).chain(called_depths(drawing, skeleton)).collect()
}

/// The levels that lie as far from an end of the part as a callout says that a hole or its counterbore is deep.
fn called_depths(drawing: &Drawing, skeleton: &Skeleton) -> Vec<Quantity> {
    let depths = drawing.views.iter().flat_map(|view| &view.holes).flat_map(|hole| {
        let blind = if let HoleDepth::Blind(depth) = hole.depth { Some(depth) } else { None };
        hole.counterbores.iter().filter_map(|step| step.depth).chain(blind)
    });
    let (depths, mut found) = (sorted(depths, 0.0), Vec::new());
    for ruler in &skeleton.rulers {
        for end in skeleton.outermost(ruler).into_iter().flatten() {
            let is_called = |level: &&Unknown| {
                let depth = (skeleton.drawn[**level] - skeleton.drawn[end]).abs();
                plane::nearest_in(&depths, depth, 2.0 * drawing.tolerance.same).is_some()
            };
            let levels = ruler.stations.iter().filter(is_called);
            found.extend(levels.map(|&level| Quantity::Sum(vec![(level, 1.0), (end, -1.0)])));
        }
    }
    found
}

#[derive(Clone, Copy)]
enum Sought {
    Radius,
    Centre,
    Line,
}

struct Search {
    freedom: Freedom,
    values: Values,
}

impl Search {
    /// It counts as given from then on, so that one missing figure is reported once.
    fn is_free(&mut self, quantity: &Quantity) -> bool {
        self.freedom.take(quantity, 0.0, &mut self.values)
    }

    fn any_free(&mut self, unknowns: impl IntoIterator<Item = Unknown>) -> bool {
        unknowns.into_iter().filter(|&unknown| self.is_free(&Quantity::of(unknown))).count() > 0
    }

    /// What no figure does for an edge. `unit` is the millimetres of the figures' unit.
    fn lack(&mut self, sought: Sought, edge: &Member, unit: f64) -> Option<String> {
        let round = |radius: f64| match plane::is_circle(&edge.curve) {
            true => format!("a circle of diameter {}", figure(2.0 * radius / unit)),
            false => format!("an arc of radius {}", figure(radius / unit)),
        };
        match (sought, edge.shape) {
            (Sought::Radius, Shape::Arc { radius, .. }) => {
                self.any_free([radius]).then(|| format!("sizes {}", round(self.values[radius])))
            }
            (Sought::Centre, Shape::Arc { centre, radius, ends: None }) => {
                self.any_free(centre.unknowns).then(|| format!("locates {}", round(self.values[radius])))
            }
            (Sought::Line, Shape::Line([from, to])) => {
                let level = (0..2).find(|&axis| from.unknowns[axis] == to.unknowns[axis]);
                let unknowns = level.map_or([from.unknowns, to.unknowns].concat(), |axis| vec![from.unknowns[axis]]);
                self.any_free(unknowns).then(|| "locates a line".to_owned())
            }
            _ => None,
        }
    }
}

fn describe(lack: &str, stroke: &Stroke, view: &View, drawing: &Drawing) -> Finding {
    let name = view.name(drawing.projection);
    let place = stroke.curve.polyline(drawing.tolerance.loose).into_iter().map(|p| view.to_sheet.transform_point(&p));
    let finding = Finding::new(Kind::Undimensioned, Severity::Note, format!("no dimension {lack} in the {name} view"));
    finding.in_view(name).at(place).of_entities(stroke.handles.iter().copied())
}
