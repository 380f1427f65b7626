//! Adds entities to a drawing, in the sheet's own coordinates.

use super::dxf::{Dxf, RecordId};
use super::groups::{FLAGS, Group, IN_PAPER_SPACE, LAYER, LINETYPE, NAME, OWNER, Record};
use crate::geom::{Affine2, Curve2, Point2, Vec3, prelude::*};
use crate::read::{Document, Lie};
use std::f64::consts::TAU;

/// The codes of an entity's colour, true colour, linetype scale and line weight.
const PEN_CODES: [i32; 4] = [62, 420, 48, 370];
/// The colour and the line weight that mean "by block".
const BY_BLOCK: [(i32, f64); 2] = [(62, 0.0), (370, -2.0)];

/// The groups that say how an entity is drawn.
#[derive(Clone)]
pub struct Look<'a>(Vec<Group<'a>>);

impl<'a> Look<'a> {
    pub fn new(dxf: &Dxf, layer: &str, linetype: &str) -> Self {
        let inherited = dxf.entry("LAYER", layer).map(|id| dxf[id].text(LINETYPE)).filter(|name| !name.is_empty());
        let linetype = dxf.spelling("LTYPE", linetype);
        let is_own = !linetype.eq_ignore_ascii_case(inherited.unwrap_or(b"CONTINUOUS"));
        let layer = Group::new(LAYER, dxf.spelling("LAYER", layer));
        Self([layer].into_iter().chain(is_own.then(|| Group::new(LINETYPE, linetype))).collect())
    }

    /// With the colour and the line weight that this entity has of its own.
    pub fn like(mut self, model: Option<&Record<'a>>) -> Self {
        let is_own = |group: &&Group| !BY_BLOCK.contains(&(group.code, group.as_number().unwrap_or_default()));
        self.0.extend(PEN_CODES.iter().filter_map(|code| model?.get(*code)).filter(is_own).cloned());
        self
    }

    pub fn apply(&self, entity: &mut Record<'a>) {
        let is_look = |group: &Group| [LAYER, LINETYPE].contains(&group.code) || PEN_CODES.contains(&group.code);
        let position = entity.groups.iter().position(is_look).unwrap_or(1);
        entity.groups.retain(|group| !is_look(group));
        entity.groups.splice(position..position, self.0.iter().cloned());
    }
}

/// The model space or layout that was read.
pub struct Canvas {
    /// New entities go before this.
    end: RecordId,
    owner: Option<u64>,
    is_paper: bool,
    lie: Lie,
}

impl Canvas {
    /// A file without block records has one layout at most, and `is_on_paper` says whether that is the sheet.
    pub fn new(dxf: &Dxf, document: &Document, is_on_paper: impl FnOnce() -> bool) -> Self {
        let blocks = dxf.table("BLOCK_RECORD").map(|table| table.members).unwrap_or_default();
        let name = |id: RecordId| dxf.dialect.decode(dxf[id].text(NAME)).to_lowercase();
        let read = blocks.iter().copied().find(|id| dxf[*id].handle() == Some(document.space));
        let read = read.filter(|id| name(*id).contains("_space"));
        let is_paper = read.map_or_else(is_on_paper, |id| name(id).contains("paper_space"));
        let usual = if is_paper { "paper_space" } else { "model_space" };
        let space = read.or_else(|| blocks.iter().copied().find(|id| name(*id).ends_with(usual)));
        // Model space and the current layout share the section of entities. Each other layout has its block.
        let block =
            space.filter(|id| is_paper && !name(*id).ends_with(usual)).and_then(|id| dxf.block(dxf[id].text(NAME)));
        Self {
            end: block.unwrap_or_else(|| dxf.entities()).end,
            owner: space.and_then(|id| dxf[id].handle()),
            is_paper,
            lie: document.lie,
        }
    }

    /// Gives the new entity.
    pub fn draw<'a>(&self, dxf: &mut Dxf<'a>, curve: &Curve2, look: &Look<'a>) -> RecordId {
        let dialect = dxf.dialect;
        let (kind, body) = match *curve {
            Curve2::Line(from, to) => {
                let [from, to] = [from, to].map(|end| (self.lie.to_space * end.extend(0.0)).coords);
                ("LINE", [dxf.subclasses(&["AcDbLine"]), triple(dxf, 10, from), triple(dxf, 11, to)].concat())
            }
            Curve2::Arc { center, radius, start, sweep } => {
                let mut body = [dxf.subclasses(&["AcDbCircle"]), self.point(dxf, center), self.normal(dxf)].concat();
                body.push(dialect.real(40, radius));
                if sweep >= TAU - 1e-9 {
                    ("CIRCLE", body)
                } else {
                    let angle =
                        |code, angle: f64| dialect.real(code, (angle + self.lie.turn).rem_euclid(TAU).to_degrees());
                    body.extend(dxf.subclasses(&["AcDbArc"]));
                    body.extend([angle(50, start), angle(51, start + sweep)]);
                    ("ARC", body)
                }
            }
            Curve2::Free(ref points) if dialect.has_light_polylines => {
                let mut body = dxf.subclasses(&["AcDbPolyline"]);
                body.extend([Group::whole(90, points.len() as i64), Group::whole(FLAGS, 0)]);
                body.extend(
                    points.iter().flat_map(|p| self.point(dxf, *p).into_iter().take(2)).chain(self.normal(dxf)),
                );
                ("LWPOLYLINE", body)
            }
            Curve2::Free(ref points) => return self.draw_polyline(dxf, points, look),
        };
        self.add(dxf, kind, self.owner, look, body)
    }

    fn draw_polyline<'a>(&self, dxf: &mut Dxf<'a>, points: &[Point2], look: &Look<'a>) -> RecordId {
        let body = [
            dxf.subclasses(&["AcDb2dPolyline"]),
            vec![Group::whole(66, 1)],
            self.point(dxf, Point2::origin()),
            self.normal(dxf),
        ];
        let polyline = self.add(dxf, "POLYLINE", self.owner, look, body.concat());
        let owner = self.owner.and(dxf[polyline].handle());
        for vertex in points {
            let body = [dxf.subclasses(&["AcDbVertex", "AcDb2dVertex"]), self.point(dxf, *vertex)].concat();
            self.add(dxf, "VERTEX", owner, look, body);
        }
        self.add(dxf, "SEQEND", owner, look, Vec::new());
        polyline
    }

    pub fn write<'a>(&self, dxf: &mut Dxf<'a>, text: &str, at: Point2, height: f64, look: &Look<'a>) {
        let one_line: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        let subclass = dxf.subclasses(&["AcDbText"]);
        let content = vec![dxf.dialect.real(40, height), Group::new(1, dxf.dialect.encode(&one_line))];
        let turn = Vec::from_iter((self.lie.turn != 0.0).then(|| dxf.dialect.real(50, self.lie.turn.to_degrees())));
        let body = [subclass.clone(), self.point(dxf, at), content, turn, self.normal(dxf), subclass].concat();
        self.add(dxf, "TEXT", self.owner, look, body);
    }

    /// The first point of a flat entity, in the coordinates of its plane.
    fn point<'a>(&self, dxf: &Dxf, at: Point2) -> Vec<Group<'a>> {
        triple(dxf, 10, (Affine2::from_angle(self.lie.turn) * at).coords.push(0.0))
    }

    fn normal<'a>(&self, dxf: &Dxf) -> Vec<Group<'a>> {
        let normal = self.lie.to_space * Vec3::Z;
        if normal == Vec3::Z { Vec::new() } else { triple(dxf, 210, normal) }
    }

    fn add<'a>(
        &self,
        dxf: &mut Dxf<'a>,
        kind: &str,
        owner: Option<u64>,
        look: &Look<'a>,
        body: Vec<Group<'a>>,
    ) -> RecordId {
        let mut groups = Vec::from_iter(dxf.handle_group());
        groups.extend(owner.map(|owner| Group::link(OWNER, owner)));
        groups.extend(dxf.subclasses(&["AcDbEntity"]));
        groups.extend(self.is_paper.then(|| Group::whole(IN_PAPER_SPACE, 1)));
        groups.extend(look.0.iter().cloned().chain(body));
        dxf.insert_before(self.end, Record::new(kind, groups))
    }
}

/// The codes of a point's y and z are 10 and 20 above that of its x.
fn triple<'a>(dxf: &Dxf, code: i32, at: Vec3) -> Vec<Group<'a>> {
    vec![dxf.dialect.real(code, at.x), dxf.dialect.real(code + 10, at.y), dxf.dialect.real(code + 20, at.z)]
}
