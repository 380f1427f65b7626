//! Each figure beside the lines that it measures.

use super::binding::{Binder, Subject};
use super::fit::{Equation, Quantity, Skeleton, Values};
use super::stated::{Purpose, Stated};
use super::{called, exploded, keyway_depth};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::Point2;
use crate::read::{Angle, Dimension, DimensionKind};
use crate::settings::{Settings, Units};
use crate::sheet::linework::Linework;
use crate::sheet::words::{self, figure};
use crate::sheet::{Drawing, Size, Style, plane};

/// A native dimension's points lie on its view, or within this share of the view's diagonal of it.
const NATIVE_MARGIN: f64 = 0.1;
/// An exploded one is known by its arrows, which stand farther off.
pub const EXPLODED_MARGIN: f64 = 0.6;
/// An exploded figure that is off by more than this share is as likely misread as drawn out of scale.
const FARTHEST_EXPLODED: f64 = 0.25;
/// Factors that differ by less than this share are the same scale.
const SAME_SCALE: f64 = 0.003;
/// A thread's minor diameter lies at least this many pitches below the major (ISO 68-1 gives 1.08).
const LEAST_THREAD_DEPTH: f64 = 0.7;

/// A line whose length is a multiple of a quarter millimetre or a sixteenth of an inch was drawn so on purpose.
const MEANT_STEPS: [f64; 2] = [0.25, 25.4 / 16.0];

/// A plot has been fitted to its figures. One that is still off by so many grains is rounded, or was overruled.
pub const PLOTTED_PLAY: f64 = 2.5;
/// In degrees: how well the arrows of a plot give an angle.
const PLOTTED_ANGLE: f64 = 1.0;

/// In millimetres. A figure this near its line is the line.
const ROUNDING: f64 = 1e-9;

/// How a figure stands to its lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// The lines give it, and must go on doing so.
    Agrees,
    /// It differs by no more than the sheet's coordinates are rounded, and is followed without a word.
    Refines,
    /// It is to be followed, and reported with this severity.
    Differs(Severity),
    /// It differs and is to be followed, and its callout is reported already.
    Called,
    /// Its style has rounded a size that was drawn on purpose, as 48 for 47.5.
    Coarser,
    /// It is its line to the grain of a plot, but the fit could not meet it.
    Unfitted,
    /// It is exploded, and so far off that it may be another dimension's.
    Doubtful,
    /// It is checked against the lines once they are fitted.
    Reference(Stated),
    /// It differs, and is in a chain that does not add up.
    Overruled,
}

/// A figure that is bound to lines.
#[derive(Clone, Debug)]
pub struct Sizing {
    pub subject: Subject,
    pub quantity: Quantity,
    /// The quantity's value by the lines and by the figure.
    pub drawn: f64,
    pub target: f64,
    pub standing: Standing,
    pub source: Source,
}

/// A figure as the sheet has it.
#[derive(Clone, Debug)]
pub struct Source {
    pub text: String,
    /// What it measures as drawn, in its own unit.
    pub measures: String,
    /// The millimetres of that unit.
    pub unit: f64,
    pub view: String,
    pub points: Vec<Point2>,
    pub handles: Vec<u64>,
}

impl Source {
    /// The plot is too coarse to say that the drafter erred, so the finding has no points.
    fn unfitted(&self) -> Finding {
        let mismatch = mismatch(&self.text, &self.measures);
        let message = format!("{mismatch}; the lines were kept, as they are too coarse to be fitted to it");
        Finding::new(Kind::Assumption, Severity::Warning, message).in_view(&self.view).of_entities(self.handles.clone())
    }
}

impl Sizing {
    pub fn equation(&self) -> Equation {
        self.quantity.clone().equals(self.target)
    }

    pub fn is_to_be_followed(&self) -> bool {
        matches!(self.standing, Standing::Refines | Standing::Differs(_) | Standing::Called)
    }

    /// The finding that a thread was made plain ends in its diameter, which this figure may have changed.
    pub fn restate_thread(&self, findings: &mut [Finding], fitted: &Values) {
        let handles: Vec<String> = self.source.handles.iter().map(|handle| format!("{handle:X}")).collect();
        for finding in findings.iter_mut().filter(|finding| finding.kind == Kind::Thread && finding.handles == handles)
        {
            if let Some(start) = finding.message.strip_suffix(&figure(self.drawn)) {
                finding.message = format!("{start}{}", figure(self.quantity.value(fitted)));
            }
        }
    }

    /// `follows` is false if the lines are preferred.
    pub fn finding(&self, fitted: &Values, same: f64, follows: bool) -> Option<Finding> {
        let value = self.quantity.value(fitted);
        let (severity, outcome) = match self.standing {
            Standing::Reference(stated) if !stated.rounds(value) && !stated.rounds(self.drawn) => {
                (Severity::Error, "the lines were kept, as it is for reference only")
            }
            Standing::Coarser => {
                (Severity::Warning, "the lines were kept, as the dimension's style shows too few places")
            }
            Standing::Unfitted => return Some(self.source.unfitted()),
            Standing::Doubtful => (Severity::Warning, "the lines were kept, as the figure may be another dimension's"),
            Standing::Differs(severity) if !follows => (severity, "the lines were kept, as the settings say"),
            Standing::Differs(severity) if (value - self.target).abs() <= same => (severity, "the figure was followed"),
            Standing::Differs(severity) => (severity, "the lines were kept, as they could not be fitted to it"),
            _ => return None,
        };
        let Source { text, measures, view, points, handles, .. } = &self.source;
        let finding =
            Finding::new(Kind::DimensionMismatch, severity, format!("{}; {outcome}", mismatch(text, measures)));
        Some(finding.in_view(view).at(points.iter().copied()).of_entities(handles.iter().copied()))
    }
}

fn mismatch(text: &str, measures: &str) -> String {
    format!("a dimension reads \"{text}\", but what it measures is drawn {measures}")
}

/// The typed dimensions that contradict their own length, for a sheet whose views were not found.
pub fn contradictions(linework: &Linework, size: &Size) -> Vec<Finding> {
    linework.dimensions.iter().filter_map(|dimension| contradiction(dimension, linework, size)).collect()
}

fn contradiction(dimension: &Dimension, linework: &Linework, size: &Size) -> Option<Finding> {
    let typed = dimension.typed.as_ref().filter(|_| !spans_a_break(dimension, linework))?;
    let stated =
        Stated::of(typed, size).filter(|stated| matches!(stated.purpose, Purpose::Size | Purpose::Reference))?;
    let length = dimension.measure.length();
    let drawn = length * size.mm_per_unit;
    // A half view gives a diameter from the axis, and a detail has its own factor.
    let doubled = words::has_diameter_sign(typed).then_some(2.0 * drawn);
    let agrees =
        [drawn, length * dimension.factor * stated.unit].into_iter().chain(doubled).any(|length| stated.rounds(length));
    let finding = Finding::new(Kind::DimensionMismatch, Severity::Error, mismatch(typed, &figure(drawn / stated.unit)));
    (!agrees).then(|| finding.at(dimension.measure.points()).of_entities([dimension.handle]))
}

pub fn spans_a_break(dimension: &Dimension, linework: &Linework) -> bool {
    linework.breaks.iter().any(|gap| gap.is_spanned_by(dimension))
}

/// The figures that are bound to the views, and the contradictions among those that end on no line.
pub fn read(
    drawing: &Drawing,
    skeleton: &Skeleton,
    linework: &Linework,
    size: &Size,
    settings: &Settings,
) -> (Vec<Sizing>, Vec<Finding>) {
    let binders = drawing.views.iter().zip(&skeleton.views).map(|(view, own)| Binder { skeleton, own, view }).collect();
    let is_overridden = settings.scale.is_some() || settings.units.is_some();
    let checker = Checker { drawing, binders, linework, size, is_overridden };
    let (mut sizings, mut unbound) = (Vec::new(), Vec::new());
    for dimension in &linework.dimensions {
        match checker.bind(dimension) {
            Some((binder, subject)) => {
                let sizing = checker.length(dimension, binder, subject, dimension.kind == DimensionKind::Exploded);
                sizings.extend(sizing.map(|sizing| keyway_depth::from_the_bore(&sizing, binder).unwrap_or(sizing)));
            }
            None => unbound.extend(contradiction(dimension, linework, size)),
        }
    }
    for radius in exploded::radii(linework, size) {
        sizings
            .extend(checker.bind(&radius).and_then(|(binder, subject)| checker.length(&radius, binder, subject, true)));
    }
    let exploded_angles = exploded::angles(linework);
    sizings.extend(linework.document.angles.iter().chain(&exploded_angles).filter_map(|angle| checker.angle(angle)));
    let called = called::sizings(drawing, &checker.binders, size, &sizings);
    sizings.extend(called);
    (sizings, unbound)
}

struct Checker<'a> {
    drawing: &'a Drawing,
    binders: Vec<Binder<'a>>,
    linework: &'a Linework<'a>,
    size: &'a Size,
    /// Whether the user has given a size other than the figures may.
    is_overridden: bool,
}

impl Checker<'_> {
    /// The view that the points lie at. `margin` is a share of its diagonal.
    fn view_at(&self, points: &[Point2], margin: f64) -> Vec<&Binder<'_>> {
        let away = |binder: &Binder| {
            let bounds = binder.own.bounds;
            let nearest =
                points.iter().map(|&p| plane::distance_to_box(bounds, binder.in_view(p))).fold(f64::INFINITY, f64::min);
            (nearest <= margin * plane::diagonal(bounds)).then_some(nearest / binder.scale())
        };
        let mut near: Vec<(f64, &Binder)> =
            self.binders.iter().filter_map(|binder| Some((away(binder)?, binder))).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.into_iter().map(|(_, binder)| binder).collect()
    }

    fn bind(&self, dimension: &Dimension) -> Option<(&Binder<'_>, Subject)> {
        let text = dimension.typed.as_ref().or(dimension.shown.as_ref());
        let is_round = dimension.diametral || text.is_some_and(|text| words::has_diameter_sign(text));
        let diameter =
            text.and_then(|text| Stated::of(text, self.size)).filter(|_| is_round).map(|stated| stated.value);
        let margin = if dimension.kind == DimensionKind::Exploded { EXPLODED_MARGIN } else { NATIVE_MARGIN };
        let mut views = self.view_at(&dimension.measure.points(), margin).into_iter();
        views.find_map(|binder| Some((binder, binder.length(dimension.measure, diameter)?)))
    }

    /// `None` if the figure says nothing of these lines.
    fn length(&self, dimension: &Dimension, binder: &Binder, subject: Subject, is_exploded: bool) -> Option<Sizing> {
        let quantity = subject.quantity(binder.skeleton);
        let drawn = quantity.value(&binder.skeleton.drawn);
        let text = dimension.typed.as_ref().or(dimension.shown.as_ref());
        let stated = text.and_then(|text| Stated::of(text, self.size));
        let is_given = text.is_none_or(|text| self.gives(text, dimension, binder, drawn));
        let is_within = |stated: Stated, steps: f64| {
            self.size.coarseness.is_some_and(|step| (stated.value - drawn).abs() <= steps * step)
        };
        let standing = match stated {
            _ if spans_a_break(dimension, self.linework) => Standing::Agrees,
            Some(Stated { purpose: Purpose::Bound, .. }) => return None,
            Some(stated) if is_within(stated, PLOTTED_PLAY) => {
                let is_met = is_within(stated, 0.5) || stated.purpose != Purpose::Size || stated.admits(drawn);
                if is_met { Standing::Agrees } else { Standing::Unfitted }
            }
            Some(stated @ Stated { purpose: Purpose::Reference, .. }) => Standing::Reference(stated),
            Some(stated) if self.refines(stated, drawn, binder) => Standing::Refines,
            _ if is_given => Standing::Agrees,
            Some(_) if is_exploded && !exploded::owns_its_figure(dimension, self.linework, self.size) => return None,
            stated => self.difference(stated?, dimension, binder, &subject, drawn, is_exploded)?,
        };
        let is_void = matches!(standing, Standing::Reference(_)) && (is_given || is_exploded);
        let target = stated
            .filter(|_| !matches!(standing, Standing::Agrees | Standing::Coarser | Standing::Unfitted))
            .map_or(drawn, |stated| stated.value);
        let unit = stated.map_or(self.size.mm_per_figure(None), |stated| stated.unit);
        let source = Source {
            text: text.cloned().unwrap_or_else(|| figure(drawn / unit)),
            measures: figure(drawn / unit),
            unit,
            view: binder.view.name(self.drawing.projection).to_owned(),
            points: dimension.measure.points().to_vec(),
            handles: vec![dimension.handle],
        };
        (!is_void).then_some(Sizing { subject, quantity, drawn, target, standing, source })
    }

    /// Whether a number of the text is the size as drawn, or as the dimension's own points give it.
    fn gives(&self, text: &str, dimension: &Dimension, binder: &Binder, drawn: f64) -> bool {
        let own = dimension.measure.length() * binder.scale();
        // A radius may be written as a diameter or the reverse, and a second unit in brackets.
        let inch = Units::Inch.millimetres();
        let others = [
            words::has_diameter_sign(text).then_some(2.0 * own).filter(|_| dimension.kind != DimensionKind::Diameter),
            text.contains('R').then_some(own / 2.0).filter(|_| dimension.kind == DimensionKind::Diameter),
            text.contains('[').then_some(own / inch),
            text.contains('[').then_some(own * inch),
        ];
        let lengths = [drawn, own].into_iter().chain(others.into_iter().flatten());
        let is_it = |stated: &Stated| {
            (stated.value - drawn).abs() <= 2.0 * self.drawing.tolerance.same
                || lengths.clone().any(|length| stated.admits(length))
        };
        Stated::all(text, self.size).iter().any(is_it)
    }

    /// Where the coordinates are rounded, the figures are the finer.
    fn refines(&self, stated: Stated, drawn: f64, binder: &Binder) -> bool {
        let coarseness = self.linework.grain * binder.scale();
        stated.purpose == Purpose::Size && (ROUNDING..=coarseness).contains(&(stated.value - drawn).abs())
    }

    fn difference(
        &self,
        stated: Stated,
        dimension: &Dimension,
        binder: &Binder,
        subject: &Subject,
        drawn: f64,
        is_exploded: bool,
    ) -> Option<Standing> {
        if let Purpose::Thread { pitch } = stated.purpose {
            return is_shank(stated.value, pitch, subject, binder, drawn)
                .then_some(Standing::Differs(Severity::Warning));
        }
        let by_factor = dimension.factor * self.size.mm_per_figure(None);
        let has_own_scale = (by_factor / binder.scale() - 1.0).abs() > SAME_SCALE;
        let is_computed = stated.rounds(dimension.measure.length() * by_factor);
        // The text last drawn may be stale, or another's: the ordinates of a set can share one block.
        let is_untyped = dimension.typed.is_none() && !is_exploded;
        if is_computed && has_own_scale && self.is_overridden || is_untyped && !is_computed {
            return Some(Standing::Agrees);
        }
        let is_meant =
            MEANT_STEPS.iter().any(|step| (drawn - (drawn / step).round() * step).abs() <= self.drawing.tolerance.same);
        Some(match stated.rounds(drawn) {
            true if is_untyped && is_meant || self.size.coarseness.is_some() => Standing::Coarser,
            true => Standing::Differs(Severity::Warning),
            false if is_exploded && (stated.value - drawn).abs() > FARTHEST_EXPLODED * drawn => Standing::Doubtful,
            false => Standing::Differs(Severity::Error),
        })
    }

    /// Styles give angles in whole degrees unless told otherwise, so a rounded one keeps its lines.
    fn angle(&self, angle: &Angle) -> Option<Sizing> {
        let mut views = self.view_at(&angle.sides.concat(), NATIVE_MARGIN).into_iter();
        let (binder, subject) = views.find_map(|binder| Some((binder, binder.angle(angle)?)))?;
        let Subject::Angle { lever, .. } = subject else { return None };
        let measured = angle.measured.to_degrees();
        let text = angle.typed.clone().or(angle.shown.clone()).unwrap_or_default();
        let numbers = words::numbers(&text);
        let degrees = numbers.iter().find(|number| number.after.starts_with('°') || numbers.len() == 1);
        // Minutes may follow, and a drafter may give the angle beside it, or half of a cone's.
        let is_given = |number: &&words::Number| {
            let play = if number.after.contains(['\'', '′']) { number.step } else { number.step / 2.0 };
            let play = if self.size.coarseness.is_some() { play.max(PLOTTED_ANGLE) } else { play };
            let angles = [measured, 180.0 - measured, 2.0 * measured, measured / 2.0];
            angles.iter().any(|angle| (angle - number.value).abs() <= play)
        };
        let differing = degrees.filter(|number| angle.typed.is_some() && !is_given(number) && !text.starts_with('('));
        let source = Source {
            text: text.clone(),
            measures: format!("{}°", figure(measured)),
            unit: 1.0,
            view: binder.view.name(self.drawing.projection).to_owned(),
            points: angle.sides.concat(),
            handles: vec![angle.handle],
        };
        Some(Sizing {
            quantity: subject.quantity(binder.skeleton),
            subject,
            drawn: 0.0,
            target: differing.map_or(0.0, |number| (number.value - measured).to_radians() * lever),
            standing: if differing.is_some() { Standing::Differs(Severity::Error) } else { Standing::Agrees },
            source,
        })
    }
}

/// Whether a thread's figure spans the outline of a shank. Across a bore, or at the minor diameter, it gives no size.
fn is_shank(major: f64, pitch: Option<f64>, subject: &Subject, binder: &Binder, drawn: f64) -> bool {
    // This follows the coarse pitches of ISO 261 from M2 to M64, to about a fifth.
    let pitch = pitch.unwrap_or(0.25 * major.powf(0.77));
    let Subject::Between(sides) = subject else { return false };
    let is_outline = |side| {
        binder.own.members.iter().zip(&binder.view.strokes).any(|(edge, stroke)| {
            let Some(axis) = edge.lies_at(side).filter(|_| edge.is_edge && stroke.style == Style::Visible) else {
                return false;
            };
            let mut beyond = edge.curve.point(0.5);
            let outwards = if side == sides[0] { -1.0 } else { 1.0 };
            beyond[axis] += outwards * binder.own.signs[axis] * pitch;
            binder.view.section.as_ref().is_none_or(|section| !section.is_hatched(beyond))
        })
    };
    (major - drawn).abs() < LEAST_THREAD_DEPTH * pitch && sides.iter().copied().all(is_outline)
}
