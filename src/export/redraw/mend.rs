//! Makes the changes that the line findings ask for.

use super::canvas::{Canvas, Look};
use super::check::{Signature, read_back};
use super::dxf::{Dxf, RecordId};
use super::erase::Eraser;
use super::groups::{EXTENDED, Group, Record};
use super::redrawing::Redrawing;
use super::refit::curve_of;
use super::remains::{WHOLE, remains};
use super::survey::Survey;
use crate::finding::{Finding, Kind};
use crate::geom::{Curve2, Map};
use crate::read::{Document, Entity, Source};
use crate::sheet::{Analysis, Role};
use std::collections::{BTreeMap, BTreeSet};

/// The dashes of a new hidden linetype, in units of the loose tolerance: about 1/50 of the part.
const DASH_LENGTH: f64 = 40.0;
/// The entities that are nothing but their lines. To erase any other would take text or fills with it.
const PLAIN_KINDS: [&str; 7] = ["LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"];

pub fn mend(dxf: Dxf, document: &Document, analysis: &Analysis, findings: &[Finding]) -> Result<Redrawing, String> {
    // The others tell of the solid, and ask for no change to the sheet.
    let faults =
        findings.iter().filter(|finding| !matches!(finding.kind, Kind::Assumption | Kind::Ambiguity | Kind::Thread));
    let reading = analysis.readings.iter().flatten().next();
    let Some(reading) = reading.filter(|_| findings.iter().any(|finding| finding.kind.is_line_fault())) else {
        return Ok(Redrawing { dxf: dxf.to_bytes(), left: faults.cloned().collect(), ..Redrawing::default() });
    };
    let reach = reading.tolerance.loose / analysis.size.mm_per_unit;
    let survey = Survey::of(&dxf);
    let mut mender = Mender::new(dxf, &survey, document, analysis, reach);

    let (mut result, mut wrong, mut new) = (Redrawing::default(), Vec::new(), Vec::new());
    for finding in faults {
        let curve = curve_of(finding).filter(|_| finding.kind.is_line_fault());
        let Some(curve) = curve.filter(|curve| finding.kind == Kind::Missing || mender.can_remove(curve)) else {
            result.left.push(finding.clone());
            continue;
        };
        result.done.push(finding.clone());
        let is_hidden = finding.hidden == Some(true);
        match finding.kind {
            Kind::Missing => new.push((curve, is_hidden)),
            Kind::Stray => wrong.push(curve),
            _ if mender.restyle(&curve, is_hidden) => {}
            _ => {
                wrong.push(curve.clone());
                new.push((curve, is_hidden));
            }
        }
    }
    mender.remove(&wrong);
    for (curve, is_hidden) in new {
        let look = mender.usual_look(is_hidden);
        mender.draw(curve, &look);
    }
    mender.finish(result)
}

struct Mender<'a, 's> {
    dxf: Dxf<'a>,
    survey: &'s Survey,
    canvas: Canvas,
    /// The survey's curves by the entity that gives them, each with its role on the sheet.
    entities: BTreeMap<&'s Source, Vec<(&'s Entity, Option<Role>)>>,
    /// How near a line must be to another to run along it.
    reach: f64,
    touched: BTreeSet<&'s Source>,
    drawn: Vec<Curve2>,
    warnings: Vec<String>,
}

impl<'a, 's> Mender<'a, 's> {
    fn new(dxf: Dxf<'a>, survey: &'s Survey, document: &Document, analysis: &Analysis, reach: f64) -> Self {
        let edges = document
            .entities
            .iter()
            .zip(&analysis.roles)
            .filter(|(_, role)| matches!(role, Role::Visible | Role::Hidden));
        let roles: Map<Signature, Role> =
            edges.map(|(entity, role)| (Signature::of(entity, document, reach), *role)).collect();
        let mut entities = BTreeMap::<_, Vec<_>>::new();
        for entity in &survey.document.entities {
            let role = roles.get(&Signature::of(entity, &survey.document, reach)).copied();
            entities.entry(&entity.source).or_default().push((entity, role));
        }
        let canvas = Canvas::new(&dxf, document, || survey.is_on_paper(&dxf));
        Self { dxf, survey, canvas, entities, reach, touched: BTreeSet::new(), drawn: Vec::new(), warnings: Vec::new() }
    }

    /// The entities with an edge that runs along one of the wrong lines.
    fn along(&self, wrong: &[Curve2]) -> Vec<&'s Source> {
        let is_wrong = |(entity, role): &(&Entity, Option<Role>)| {
            role.is_some() && remains(&entity.curve, wrong, self.reach) != [WHOLE]
        };
        self.entities.iter().filter(|(_, curves)| curves.iter().any(is_wrong)).map(|(source, _)| *source).collect()
    }

    fn can_remove(&self, wrong: &Curve2) -> bool {
        let sources = self.along(std::slice::from_ref(wrong));
        let is_plain = |source: &&Source| {
            let Some((entity, inserts)) = self.survey.path(source).and_then(|mut path| Some((path.pop()?, path)))
            else {
                return false;
            };
            // A line that a viewport or a wipeout cuts short has more to it than the sheet shows.
            let is_cut = inserts.is_empty() && self.dxf[entity].is("LINE") && self.whole_line(source).is_none();
            PLAIN_KINDS.iter().any(|kind| self.dxf[entity].is(kind))
                && inserts.iter().all(|id| self.dxf[*id].is("INSERT"))
                && !is_cut
        };
        !sources.is_empty() && sources.iter().all(is_plain)
    }

    /// The record and the curve of an entity that is in no block and gives one curve.
    fn single(&self, source: &Source) -> Option<(RecordId, &'s Curve2)> {
        let [(entity, _)] = self.entities[source][..] else { return None };
        Some((self.survey.record(source).filter(|_| source.inserts.is_empty())?, &entity.curve))
    }

    /// The same for a line that the sheet shows from end to end.
    fn whole_line(&self, source: &Source) -> Option<(RecordId, &'s Curve2)> {
        self.single(source).filter(|(id, curve)| {
            let (line, scale) = (&self.dxf[*id], self.survey.document.viewport_scale.unwrap_or(1.0));
            let [x, y, z] = [10, 20, 30].map(|code| scale * (line.number(code + 1) - line.number(code)));
            line.is("LINE")
                && [x.hypot(y), x.hypot(y).hypot(z)].iter().any(|length| (length - curve.length()).abs() <= self.reach)
        })
    }

    /// Changes only the look, if the wrong line is just one entity.
    fn restyle(&mut self, wrong: &Curve2, is_hidden: bool) -> bool {
        let [source] = self.along(std::slice::from_ref(wrong))[..] else { return false };
        let Some((id, curve)) = self.single(source).filter(|(id, _)| !self.dxf[*id].is("POLYLINE")) else {
            return false;
        };
        let covers = |a: &Curve2, b: &Curve2| remains(b, std::slice::from_ref(a), self.reach).is_empty();
        let is_the_line = covers(curve, wrong) && covers(wrong, curve);
        if is_the_line {
            self.usual_look(is_hidden).apply(&mut self.dxf[id]);
            self.touched.insert(source);
        }
        is_the_line
    }

    /// A line is trimmed. Any other entity with a wrong part is replaced by the lines and arcs that remain of it.
    fn remove(&mut self, wrong: &[Curve2]) {
        let mut eraser = Eraser::default();
        for source in self.along(wrong) {
            let Some(path) = self.survey.path(source) else { continue };
            self.touched.insert(source);
            if let Some((id, curve)) = self.whole_line(source)
                && let spans @ [_, ..] = &remains(curve, wrong, self.reach)[..]
            {
                self.trim(id, spans);
                continue;
            }
            self.redraw_remains(source, wrong);
            eraser.erase(&mut self.dxf, &path);
        }
    }

    fn trim(&mut self, line: RecordId, spans: &[[f64; 2]]) {
        let (original, dialect) = (self.dxf[line].clone(), self.dxf.dialect);
        for (position, span) in spans.iter().enumerate() {
            let mut piece = if position == 0 { original.clone() } else { original.detached() };
            for (end, t) in [0, 1].into_iter().zip(span).filter(|(end, t)| f64::from(*end) != **t) {
                for code in [10, 20, 30] {
                    let [from, to] = [code, code + 1].map(|code| original.number(code));
                    piece.replace(dialect.real(code + end, from + t * (to - from)));
                }
            }
            if position == 0 {
                self.dxf[line] = piece;
            } else {
                self.dxf.handle_group().into_iter().for_each(|handle| piece.replace(handle));
                self.dxf.insert_before(line, piece);
            }
        }
    }

    fn redraw_remains(&mut self, source: &Source, wrong: &[Curve2]) {
        let original = self.survey.record(source).map(|id| self.dxf[id].clone()).unwrap_or_default();
        let extended = Vec::from_iter(original.groups.iter().filter(|group| group.code >= EXTENDED).cloned());
        let count = self.drawn.len();
        for (entity, role) in self.entities[source].clone() {
            let spans = if role.is_some() { remains(&entity.curve, wrong, self.reach) } else { vec![WHOLE] };
            let look = self.look_of(entity, None);
            for [from, to] in spans {
                let piece = self.draw(entity.curve.part(from, to), &look);
                self.dxf[piece].groups.extend(extended.iter().cloned());
            }
        }
        if self.drawn.len() > count {
            self.warnings.extend(change_of_kind(&original, source, self.entities[source][0].0));
        }
    }

    fn draw(&mut self, curve: Curve2, look: &Look<'a>) -> RecordId {
        let id = self.canvas.draw(&mut self.dxf, &curve, look);
        self.drawn.push(curve);
        id
    }

    fn look_of(&self, entity: &Entity, linetype: Option<&str>) -> Look<'a> {
        let (pen, record) = (&self.survey.document.pens[entity.pen], self.survey.record(&entity.source));
        Look::new(&self.dxf, &pen.layer, linetype.unwrap_or(&pen.linetype)).like(record.map(|id| &self.dxf[id]))
    }

    fn usual_look(&mut self, is_hidden: bool) -> Look<'a> {
        let hidden = self.usual_line(Role::Hidden).filter(|_| is_hidden);
        let has_dashes = hidden.is_some_and(|line| !self.survey.document.pens[line.pen].pattern.is_empty());
        // The sheet may have no hidden line, or draw each dash by itself.
        let dashes = (is_hidden && !has_dashes).then(|| self.dxf.provide_dashes(DASH_LENGTH * self.reach));
        match hidden.or_else(|| self.usual_line(Role::Visible)) {
            Some(line) => self.look_of(line, dashes),
            None => Look::new(&self.dxf, "0", dashes.unwrap_or("CONTINUOUS")),
        }
    }

    /// A line with the pen and the colour that most lines of this role have.
    fn usual_line(&self, wanted: Role) -> Option<&'s Entity> {
        let mut uses = BTreeMap::<_, (usize, &Entity)>::new();
        let untouched = self.entities.iter().filter(|(source, _)| !self.touched.contains(*source));
        for (entity, _) in untouched.flat_map(|(_, curves)| curves).filter(|(_, role)| *role == Some(wanted)) {
            let colour = self.survey.record(&entity.source).map(|id| self.dxf[id].text(62));
            uses.entry((entity.pen, colour)).or_insert((0, entity)).0 += 1;
        }
        uses.into_values().max_by_key(|(count, _)| *count).map(|(_, entity)| entity)
    }

    fn finish(mut self, result: Redrawing) -> Result<Redrawing, String> {
        let untouched = self.entities.iter().filter(|(source, _)| !self.touched.contains(*source));
        let kept = untouched
            .flat_map(|(_, curves)| curves)
            .map(|(entity, _)| Signature::of(entity, &self.survey.document, self.reach));
        let dxf = self.dxf.to_bytes();
        self.warnings.extend(read_back(&dxf, &Vec::from_iter(kept), &self.drawn, self.reach)?);
        Ok(Redrawing { dxf, warnings: self.warnings, ..result })
    }
}

/// Says what became of an entity whose remains are not simply shorter pieces of it.
fn change_of_kind(original: &Record, source: &Source, first: &Entity) -> Option<String> {
    let is_alike = ["LINE", "ARC", "CIRCLE"].iter().any(|kind| original.is(kind)) && source.inserts.is_empty();
    let Group { value: kind, .. } = original.groups.first().filter(|_| !is_alike)?;
    let (kind, at) = (String::from_utf8_lossy(kind), first.curve.point(0.0));
    let place = if source.inserts.is_empty() { "" } else { ", outside its block" };
    Some(format!("what remains of the {kind} at ({:.2}, {:.2}) is drawn as separate pieces{place}", at.x, at.y))
}
