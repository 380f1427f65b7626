//! The stages of reading a sheet, in order.

use super::callouts::Callouts;
use super::layout::{self, Figure, Layout, Placed};
use super::linework::{Linework, Role, Selection};
use super::reading::{Reader, usual_projection};
use super::size::{self, Size};
use super::{Drawing, SheetError, TitleBlock, operations, parts, title, traced, unbuilt_notes, unread};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::Box2;
use crate::read::Document;
use crate::settings::Settings;

/// All that was made of a sheet.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// Likeliest first, and never empty. Each holds all the findings that apply to it.
    pub readings: Result<Vec<Drawing>, SheetError>,
    pub size: Size,
    pub title_block: TitleBlock,
    /// The findings that hold whatever the reading, for when there is none.
    pub findings: Vec<Finding>,
    /// The role of each of the document's entities.
    pub roles: Vec<Role>,
    pub views: Vec<ViewBox>,
}

/// Where a figure lies on the sheet.
#[derive(Clone, Debug)]
pub struct ViewBox {
    /// Its name in a first-angle and in a third-angle reading.
    pub names: [String; 2],
    pub bounds: Box2,
    /// Whether the likeliest reading uses it.
    pub placed: bool,
}

/// A sheet sorted into figures, with the ways to lay them out.
struct Survey<'a> {
    selection: Selection,
    linework: Linework<'a>,
    figures: Vec<Figure>,
    layouts: Result<Vec<Layout>, SheetError>,
}

/// A sheet with its lines sorted as they are shown. Both telling its parts apart and analysing it start there.
pub struct Sorted<'a>(pub(super) Linework<'a>);

impl<'a> Sorted<'a> {
    pub fn of(document: &'a Document, settings: &Settings) -> Self {
        Self(Linework::of(document, settings, Selection::Shown))
    }
}

pub fn analyse(document: &Document, settings: &Settings) -> Analysis {
    analyse_sorted(Sorted::of(document, settings), settings)
}

pub fn analyse_sorted(Sorted(linework): Sorted, settings: &Settings) -> Analysis {
    let document = linework.document;
    let first = conclude(survey(linework, settings, Selection::Shown), settings);
    if settings.views.is_empty() && parts::is_assembly(document) {
        return Analysis { readings: Err(SheetError::Assembly), ..first };
    }
    if first.is_settled() {
        return first;
    }
    let surveys = second_tries(document)
        .into_iter()
        .map(|selection| survey(Linework::of(document, settings, selection), settings, selection));
    // Leaving a pen out is believed only if it brings views to light that confirm each other.
    let convincing = |survey: &Survey| {
        let fewest = match survey.selection {
            _ if first.readings.is_ok() => 3,
            Selection::Everything => 1,
            _ => 2,
        };
        let has_outline = |view: &&Placed| {
            survey.figures[view.figure].marks.iter().any(|&mark| survey.linework.marks[mark].role == Role::Visible)
        };
        survey.layouts.as_ref().is_ok_and(|layouts| layouts[0].views.iter().filter(has_outline).count() >= fewest)
    };
    let mut guess = None;
    for analysis in surveys.filter(convincing).map(|survey| conclude(survey, settings)) {
        if analysis.is_settled() {
            return analysis;
        }
        guess = guess.or(Some(analysis).filter(|analysis| analysis.readings.is_ok() && first.readings.is_err()));
    }
    guess.unwrap_or(first)
}

impl Analysis {
    /// Whether it has views, and more than a guess. Views that construction lines tie into one figure may
    /// pass for a turned part.
    fn is_settled(&self) -> bool {
        self.readings.as_ref().is_ok_and(|readings| {
            let Drawing { views, findings, .. } = &readings[0];
            views.len() > 1 || findings.iter().all(|finding| finding.kind != Kind::Assumption)
        })
    }
}

fn second_tries(document: &Document) -> Vec<Selection> {
    const MOST_PENS: usize = 8;
    let mut uses = vec![0_usize; document.pens.len()];
    document.entities.iter().filter(|entity| !entity.annotation).for_each(|entity| uses[entity.pen] += 1);
    let mut pens: Vec<usize> = (0..uses.len()).filter(|&pen| uses[pen] > 0).collect();
    pens.sort_by_key(|&pen| std::cmp::Reverse(uses[pen]));
    pens.truncate(if pens.len() > 1 { MOST_PENS } else { 0 });
    let without_a_pen = pens.into_iter().rev().map(Selection::WithoutPen);
    [Selection::Everything]
        .into_iter()
        .chain(without_a_pen)
        .chain([Selection::WithoutProjectors, Selection::WithoutOutermost])
        .collect()
}

fn survey<'a>(linework: Linework<'a>, settings: &Settings, selection: Selection) -> Survey<'a> {
    let document = linework.document;
    if !settings.views.is_empty() {
        return match layout::given(&linework, &settings.views) {
            Ok((figures, layout)) => Survey { selection, linework, figures, layouts: Ok(vec![layout]) },
            Err(error) => Survey { selection, linework, figures: Vec::new(), layouts: Err(error) },
        };
    }
    let mut figures = layout::figures(&linework);
    let units = size::decide(&linework, settings, extent(&figures)).0.units;
    let stated = settings.projection.or(title::projection(&linework).ok().flatten());
    let layouts = layout::layouts(&linework, &mut figures, stated, usual_projection(units));
    let layouts = if layouts.is_empty() { Err(SheetError::of_empty(document)) } else { Ok(layouts) };
    Survey { selection, linework, figures, layouts }
}

fn extent(figures: &[Figure]) -> f64 {
    let square_on = figures.iter().filter(|figure| !figure.is_pictorial()).chain(figures.first());
    square_on.take(1).map(|figure| figure.core.size().max()).sum()
}

fn conclude(Survey { selection, linework, figures, layouts }: Survey, settings: &Settings) -> Analysis {
    let document = linework.document;
    let callouts = Callouts::of(&linework);
    let decided = size::decide(&linework, settings, extent(&figures));
    let (size, doubt) = size::callouts::checked(decided, &linework, settings, &callouts);
    let likeliest = layouts.as_ref().ok().map(|layouts| layouts[0].clone());
    let views = view_boxes(&figures, likeliest.as_ref());
    let placed: Vec<Box2> = views.iter().filter(|view| view.placed).map(|view| view.bounds).collect();
    let mut findings = unread::findings(document, settings, &placed);
    findings.extend(unread::pictured_view(&linework).map(|picture| unread::of_one_kind(&[picture])));
    findings.extend(unbuilt_notes::findings(document, &callouts));
    findings.extend(operations::marking(document, settings));
    findings.extend(title::projection(&linework).err().filter(|_| settings.projection.is_none()).map(|doubt| *doubt));
    findings.extend(doubt.filter(|_| !figures.is_empty()));
    findings.extend(second_thought(document, selection, layouts.as_ref().map_or(0, |layouts| layouts[0].views.len())));
    let reader = Reader { linework: &linework, figures: &figures, settings, size: &size, callouts: &callouts };
    let readings = layouts.and_then(|layouts| {
        let readings: Result<Vec<_>, _> = layouts.iter().map(|layout| traced::readings(reader, layout)).collect();
        let mut readings = readings.map_err(|error| explained(error, document, &figures))?.concat();
        readings.iter_mut().for_each(|reading| drop(reading.findings.splice(..0, findings.iter().cloned())));
        Ok(readings)
    });
    let readings = readings.map_err(|error| match unread::pictured_view(&linework) {
        Some(picture) => SheetError::Unread("a view that is only a picture".to_owned(), picture.remedy),
        None => error,
    });
    // A reading has checked the dimensions against its own views.
    findings.extend(super::figures::contradictions(&linework, &size));
    let roles = roles(&linework, &figures, likeliest.as_ref());
    Analysis { readings, size, title_block: TitleBlock::of(document), findings, roles, views }
}

/// Says what a second try changed. Three views that line up confirm it, unless it took in lines that do not plot.
fn second_thought(document: &Document, selection: Selection, views: usize) -> Option<Finding> {
    let message = match selection {
        Selection::Shown => return None,
        Selection::Everything => {
            "the views were found only among lines that do not plot, are thin or are on annotation layers".to_owned()
        }
        Selection::WithoutPen(pen) => {
            format!("lines on layer {:?} were taken as construction lines", document.pens[pen].layer)
        }
        Selection::WithoutOutermost => "the outline round the views was taken as a border".to_owned(),
        Selection::WithoutProjectors => "the lines that run from view to view were taken as projectors".to_owned(),
    };
    let uses_unplotted =
        selection == Selection::Everything && document.entities.iter().any(|entity| document.pens[entity.pen].off);
    Some(Finding::new(
        Kind::Assumption,
        if views >= 3 && !uses_unplotted { Severity::Note } else { Severity::Warning },
        message,
    ))
}

/// The lack of a second view is the trouble only if there is nothing else that might be one.
fn explained(error: SheetError, document: &Document, figures: &[Figure]) -> SheetError {
    let sizable = figures.iter().filter(|figure| !figure.is_pictorial() && figure.is_sizable(&figures[0])).count();
    match error {
        SheetError::OneView if document.bodies > 0 => SheetError::ThreeDimensional(document.bodies),
        SheetError::OneView if sizable > 1 => SheetError::NothingLinesUp(figures.len()),
        other => other,
    }
}

fn roles(linework: &Linework, figures: &[Figure], layout: Option<&Layout>) -> Vec<Role> {
    let mut placed = vec![false; linework.marks.len()];
    let views = layout.into_iter().flat_map(|layout| &layout.views);
    views.flat_map(|view| &figures[view.figure].marks).for_each(|&mark| placed[mark] = true);
    let mut roles = vec![Role::Ignored; linework.document.entities.len()];
    for (mark, placed) in linework.marks.iter().zip(placed) {
        let role = if mark.is_edge() && !placed { Role::Unplaced } else { mark.role };
        mark.entities.iter().for_each(|&entity| roles[entity] = role);
    }
    roles
}

fn view_boxes(figures: &[Figure], layout: Option<&Layout>) -> Vec<ViewBox> {
    let view_box = |(i, figure): (usize, &Figure)| {
        let placed = layout.and_then(|layout| layout.views.iter().find(|view| view.figure == i));
        let unused = if figure.is_pictorial() { "pictorial" } else { "unplaced" };
        let names = placed.map_or([unused; 2].map(str::to_owned), |view| view.names(figures));
        let shown = placed.is_some() || figure.is_sizable(&figures[0]);
        shown.then(|| ViewBox { names, bounds: figure.bounds, placed: placed.is_some() })
    };
    figures.iter().enumerate().filter_map(view_box).collect()
}
