//! What a view's lines ask of the solid: each needs an edge of the right visibility, and each edge
//! needs its line.

use super::edges::{Drawn, Edges};
use super::logic::{Lit, Logic};
use super::sections::{CutAt, Cutaway};
use super::tracks::{Piece, Track};
use crate::geom::{Box2, Curve2, Point2, Point3, prelude::*};
use crate::reconstruct::candidates::Cover;
use crate::reconstruct::indexed_view::IndexedView;
use crate::sheet::Style;

pub struct ViewRules<'a> {
    pub edges: &'a Edges<'a>,
    pub indexed: &'a IndexedView<'a>,
    pub camera: usize,
    /// Whether every view is seen from the opposite side, as in first angle.
    pub reversed: Lit,
    pub cutaway: Option<Cutaway<'a>>,
    pub drawn: Vec<Option<Drawn>>,
}

/// One candidate edge on a line of sight.
struct Sighted {
    edge: usize,
    height: f64,
    drawn: Drawn,
    /// Whether a visible line near by may be the one that stands for it.
    shown_nearby: bool,
}

/// The edges and faces that one point of a view lies over.
struct Sight {
    edges: Vec<Sighted>,
    /// What would hide anything behind it, and its height.
    screens: Vec<(f64, Lit)>,
}

impl ViewRules<'_> {
    pub fn drawn(&mut self, logic: &mut Logic, edge: usize) -> Drawn {
        *self.drawn[edge].get_or_insert_with(|| self.edges.drawn(logic, edge, self.camera))
    }

    /// Whether the piece has an edge if it is drawn, and none if it is blank, leaving depth aside.
    pub fn matches(&mut self, logic: &mut Logic, track: &Track, piece: &Piece) -> Lit {
        let stroke = track.stroke.map(|i| &self.indexed.view.strokes[i]);
        let silent = match stroke {
            Some(stroke) => stroke.optional || self.cutaway.is_some(),
            None => !self.indexed.complete || self.under_centre_line(track, piece),
        };
        if silent {
            return logic.always;
        }
        let drawn: Vec<Drawn> = piece.sightings.iter().map(|sighting| self.drawn(logic, sighting.edge)).collect();
        match stroke {
            Some(_) => logic.or(drawn.iter().map(|drawn| drawn.may)),
            None => !logic.or(drawn.iter().map(|drawn| drawn.must)),
        }
    }

    /// Whether an edge runs along the track, if that is a line which may be mere annotation.
    pub fn explains_optional(&mut self, logic: &mut Logic, track: &Track) -> Option<Lit> {
        track.stroke.filter(|&i| self.indexed.view.strokes[i].optional)?;
        let length = |piece: &&Piece| piece.range[1] - piece.range[0];
        let longest = track.pieces.iter().max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let drawn: Vec<Lit> = longest.sightings.iter().map(|sighting| self.drawn(logic, sighting.edge).may).collect();
        Some(logic.or(drawn))
    }

    /// Whether the piece stays within `slip` of other lines, so that a fault in it is a slip of the pen.
    pub fn is_slight(&self, track: &Track, piece: &Piece, slip: f64) -> bool {
        [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().all(|share| {
            let p = track.curve.point(piece.range[0] + (piece.range[1] - piece.range[0]) * share);
            let mut near = self.indexed.strokes_near(Box2::around([p]).grown(slip));
            near.any(|(i, stroke)| Some(i) != track.stroke && stroke.curve.distance(p) <= slip)
        })
    }

    /// Drafters leave out a hidden line that a centre line would cover.
    fn under_centre_line(&self, track: &Track, piece: &Piece) -> bool {
        let covers =
            |line: &Curve2| piece.range.iter().all(|&t| line.distance(track.curve.point(t)) <= self.indexed.reach());
        matches!(track.curve, Curve2::Line(..))
            && self.indexed.view.centre_lines.iter().filter(|line| matches!(line, Curve2::Line(..))).any(covers)
    }

    /// Whether the edges at the piece are as visible as it is drawn.
    pub fn looks_right(&mut self, logic: &mut Logic, cover: &Cover, track: &Track, piece: &Piece) -> Lit {
        let stroke = track.stroke.map(|i| &self.indexed.view.strokes[i]);
        let settled = self.indexed.complete && !self.under_centre_line(track, piece);
        if stroke.map_or(settled || self.indexed.view.partial, |stroke| stroke.optional) {
            return logic.always;
        }
        // Off the middle, which symmetry would put on other lines.
        let t = piece.range[0] + (piece.range[1] - piece.range[0]) * 0.4713;
        let Ok(cut) = self.cutaway.as_ref().map_or(Ok(None), |cutaway| cutaway.at(&track.curve, t)) else {
            return logic.always;
        };
        // Hatching that stops where no line is drawn is just incomplete.
        let cut =
            cut.map(
                |cut| if stroke.is_none() && cut.hatched_sides == 1 { CutAt { hatched_sides: 2, ..cut } } else { cut },
            );
        let sights = self.sights(logic, cover, piece, track.curve.point(t));
        let style = stroke.map(|stroke| stroke.style);
        let [direct, reversed] = [false, true].map(|reversed| {
            if logic.known(self.reversed) == Some(!reversed) {
                return logic.always;
            }
            self.looks_right_from(logic, &sights, style, cut, if reversed { -1.0 } else { 1.0 })
        });
        logic.choose(self.reversed, reversed, direct)
    }

    /// `nearer` is the sign that makes heights grow toward the viewer.
    fn looks_right_from(
        &self,
        logic: &mut Logic,
        sights: &[Sight],
        style: Option<Style>,
        cut: Option<CutAt>,
        nearer: f64,
    ) -> Lit {
        let gap = 3.0 * self.indexed.tolerance.same;
        let top = cut.map_or(f64::INFINITY, |cut| cut.height * nearer);
        let may_omit = cut.is_some() && self.cutaway.as_ref().is_some_and(|cutaway| cutaway.is_sparse);
        let (mut explains, mut hidden, mut demands, mut on_cut) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for sight in sights {
            for sighted in &sight.edges {
                let height = sighted.height * nearer;
                if height > top + gap {
                    continue;
                }
                if height > top - gap {
                    on_cut.push(sighted.edge);
                    continue;
                }
                let screens =
                    sight.screens.iter().filter(|(level, _)| (height + gap..top + gap).contains(&(level * nearer)));
                let behind_cut_face = logic.constant(cut.is_some_and(|cut| cut.hatched_sides > 0));
                let clear = logic.and(screens.map(|&(_, lit)| !lit).chain([!behind_cut_face]));
                match style {
                    Some(Style::Visible) => explains.push(logic.and([sighted.drawn.may, clear])),
                    _ if sighted.shown_nearby || may_omit => {}
                    _ => demands.push(logic.and([sighted.drawn.must, clear])),
                }
                hidden.push(sighted.drawn.may);
            }
        }
        let mut conditions = Vec::new();
        if let (Some(cutaway), Some(cut)) = (&self.cutaway, cut) {
            let toward = self.indexed.frame.toward * nearer;
            let verdict = cutaway.judge(logic, self.edges, cut, &on_cut, toward, &hidden);
            conditions.push(verdict.hatching_agrees);
            explains.push(verdict.drawn.may);
            demands.push(verdict.drawn.must);
        }
        conditions.push(match style {
            Some(Style::Visible) => logic.or(explains),
            _ => !logic.or(demands),
        });
        if style == Some(Style::Hidden) && self.cutaway.is_some() {
            conditions.push(logic.or(hidden));
        }
        logic.and(conditions)
    }

    /// Edges that only run near the piece each get a line of sight through their own shadow.
    fn sights(&mut self, logic: &mut Logic, cover: &Cover, piece: &Piece, point: Point2) -> Vec<Sight> {
        let (candidates, frame) = (self.edges.candidates, self.indexed.frame);
        let mut groups: Vec<(Point2, Vec<Sighted>)> = Vec::new();
        for sighting in &piece.sightings {
            let edge = sighting.edge;
            let Some(shadow) = candidates.shadow(self.camera, edge).filter(|_| self.edges.possible(logic, edge)) else {
                continue;
            };
            let t = shadow.nearest(point).0;
            let own = if sighting.loose { shadow.point(t) } else { point };
            let span = &candidates.edge(edge).span;
            let crossings =
                span.curve.plane_crossings(frame.lift(own, 0.0), frame.lift_vector(shadow.direction(t)), 0.0);
            let places = crossings.into_iter().map(|t| span.curve.point(span.nearest(span.curve.point(t)).0));
            let miss = |p: &Point3| frame.project(*p).distance(own);
            let place = places.min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(span.point(0.5));
            let reach = self.indexed.tolerance.loose;
            let shown_nearby = sighting.loose && {
                let mut near = self.indexed.strokes_near(Box2::around([own]).grown(reach));
                near.any(|(_, stroke)| stroke.style == Style::Visible && stroke.curve.distance(own) <= reach)
            };
            let sighted = Sighted { edge, height: frame.height(place), drawn: self.drawn(logic, edge), shown_nearby };
            match groups.iter_mut().find(|(at, _)| at.distance(own) <= self.indexed.reach()) {
                Some((_, edges)) => edges.push(sighted),
                None => groups.push((own, vec![sighted])),
            }
        }
        let sight = |(at, edges): (Point2, Vec<Sighted>)| {
            let mut screens = Vec::new();
            let mut bordering = Vec::new();
            for sighted in &edges {
                let uses = &candidates.uses[sighted.edge];
                bordering.extend(uses.iter().map(|using| using.face));
                let broadside = |i: usize| candidates.facing(uses[i].face, self.camera) != 0;
                screens.push((sighted.height, self.edges.has(logic, sighted.edge, broadside)));
            }
            let inner = cover.among(at, |face| !bordering.contains(&face) && logic.possible(self.edges.faces[face]));
            screens.extend(inner.map(|(face, height)| (height, self.edges.faces[face])));
            Sight { edges, screens }
        };
        groups.into_iter().map(sight).collect()
    }
}
