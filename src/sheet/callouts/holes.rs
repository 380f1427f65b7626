//! Gives each callout its holes, and checks its count.

use super::binding::{Binder, CirclesId, Target};
use super::circles::Circles;
use super::grammar::HoleCallout;
use super::leaders::Anchor;
use super::notes::Note;
use super::sizes::Comparison;
use super::{patterns, side_view};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Set, prelude::*};
use crate::sheet::{CalledHole, HoleDepth, Stroke, View, plane, words};

/// A tapped hole may be drawn at the thread's root, which is within this share of its drill (ISO 2306).
const DRILL_TO_ROOT: f64 = 0.03;

/// What the callouts of a sheet come to.
#[derive(Default)]
pub struct Outcome {
    /// Each with its view.
    pub holes: Vec<(usize, CalledHole)>,
    /// The circles of the holes that are counted but not drawn, each with its view.
    pub implied: Vec<(usize, Stroke)>,
    pub findings: Vec<Finding>,
}

struct Allotment<'a> {
    binder: &'a Binder<'a>,
    /// The circles that a callout has taken or points at.
    taken: Set<CirclesId>,
    /// The circles that a plain dimension measures, with its diameter.
    dimensioned: Vec<(CirclesId, f64)>,
    outcome: Outcome,
}

/// The holes of one callout.
#[derive(Default)]
struct Group {
    drawn: Vec<CirclesId>,
    /// In the view of the first that is drawn.
    undrawn: Vec<Point2>,
}

/// `plain` are the dimensions of diameters that say nothing more.
pub fn allot(binder: &Binder, callouts: Vec<(&Note, HoleCallout)>, plain: &[Anchor]) -> Outcome {
    let mut targets =
        Vec::from_iter(callouts.into_iter().map(|(note, callout)| (binder.target(note, &callout), note, callout)));
    let touched =
        targets.iter().flat_map(|(target, ..)| if let Target::Circles(all) = target { &all[..] } else { &[] });
    let mut allotment = Allotment {
        binder,
        taken: touched.map(|(id, _)| *id).collect(),
        dimensioned: plain.iter().filter_map(|anchor| binder.touched(*anchor, &HoleCallout::default())).collect(),
        outcome: Outcome::default(),
    };
    // Those that point at a circle choose first, and among them those with the most rings to match.
    targets.sort_by_key(|(target, _, callout)| {
        (
            !matches!(target, Target::Circles(_)),
            callout.recesses.is_empty(),
            callout.thread.is_none(),
            callout.count.is_none(),
        )
    });
    for (target, note, callout) in targets {
        allotment.bind(target, note, callout);
    }
    allotment.outcome
}

impl Allotment<'_> {
    fn bind(&mut self, target: Target, note: &Note, mut callout: HoleCallout) {
        let is_size_alone = !HoleCallout { times: None, ..callout.clone() }.is_more_than_a_size();
        match target {
            Target::Circles(touched) => self.bind_circles(&touched, note, &mut callout),
            // `Ø50x2` across a groove or a tube gives a width.
            _ if is_size_alone => return,
            Target::Elsewhere(contradiction) => contradiction.iter().for_each(|how| self.contradict(note, how)),
            Target::Nothing => self.bind_by_size(note, &mut callout),
        }
        if callout.garbled {
            self.doubt(note, "not all of it could be read");
        }
    }

    /// A callout that points at no circle means those of its size, if it is plain which.
    fn bind_by_size(&mut self, note: &Note, callout: &mut HoleCallout) {
        let binder = self.binder;
        let bore = |id: CirclesId| binder[id].bore(callout, binder.slack);
        let fitting = Vec::from_iter(binder.ids().filter(|&id| bore(id).is_some()));
        let is_plainly_it = |id: &CirclesId| {
            let is_drill =
                |drawn: f64| callout.bore.is_none_or(|drill| drill.is(drawn, binder.slack + DRILL_TO_ROOT * drawn));
            bore(*id).is_some_and(|ring| ring.whole && is_drill(ring.diameter))
        };
        let free = Vec::from_iter(fitting.iter().copied().filter(is_plainly_it).filter(|id| !self.taken.contains(id)));
        let in_view_of = |id: &CirclesId| free.iter().filter(|other| binder[**other].view == binder[*id].view).count();
        let away =
            |id: &CirclesId| binder.in_view(binder[*id].view, note.bounds().center()).distance(binder[*id].center);
        let recesses = |id: &CirclesId| {
            binder[*id].rings.iter().filter(|ring| ring.visible && callout.admits(ring.diameter, binder.slack)).count()
        };
        let miscounted = |id: &CirclesId| callout.count.is_some_and(|count| count != in_view_of(id));
        let best = free.iter().min_by(|a, b| {
            (miscounted(a), recesses(b)).cmp(&(miscounted(b), recesses(a))).then(away(a).total_cmp(&away(b)))
        });
        let is_drawn_from_side =
            || binder.views.iter().any(|view| !side_view::flanks(view, callout, binder.slack).is_empty());
        // One that points elsewhere, as at a figure that is not used, needs its count to agree.
        let is_meant = |id: &CirclesId| match callout.count {
            count if !note.anchors.is_empty() => in_view_of(id) == count.unwrap_or(1),
            _ => !miscounted(id) || in_view_of(id) > 1 || callout.equally_spaced || callout.pitch_circle.is_some(),
        };
        match best.and_then(|&id| Some((id, bore(id)?.diameter))) {
            Some(found) if is_meant(&found.0) => {
                if callout.tells_shape() && callout.count.is_none() && !callout.typical && in_view_of(&found.0) > 1 {
                    self.doubt(note, "it points at none of the circles of its size, so it was taken for all");
                }
                callout.typical |= callout.count.is_none();
                self.bind_circles(&[found], note, callout);
            }
            _ if !callout.tells_shape() && (!fitting.is_empty() || is_drawn_from_side()) => {}
            _ if note.anchors.is_empty()
                && callout.has_size()
                && binder.is_shown_by_lines(callout)
                && callout.tells_shape() => {}
            _ => self.doubt(note, "no hole in the views was found for it, so the solid may lack what it says"),
        }
    }

    fn bind_circles(&mut self, touched: &[(CirclesId, f64)], note: &Note, callout: &mut HoleCallout) {
        let (binder, (first, diameter)) = (self.binder, touched[0]);
        let circles = &binder[first];
        // An arrow on a recess of the right size does not make that the bore.
        let is_recess = !callout.recesses.is_empty() || !callout.has_size();
        let fallback = circles.ring(diameter, binder.slack).filter(|_| !is_recess).unwrap_or(&circles.rings[0]);
        let bore = circles.bore(callout, binder.slack).unwrap_or(fallback);
        if binder.is_shank(circles, bore.diameter, callout) {
            if callout.thread.is_some() && !callout.admits_bore(bore.diameter, binder.slack) {
                self.contradict(note, &format!("its shank is drawn Ø{}", words::figure(bore.diameter)));
            }
            return;
        }
        let likes = self.likes(touched, bore.diameter, callout);
        if let Some((figure, count)) = callout.times.take() {
            match count.filter(|&count| callout.count.is_none() && count > 1 && count == likes.len()) {
                Some(count) => callout.count = Some(count),
                None if callout.depth == HoleDepth::Unstated => callout.depth = HoleDepth::Blind(figure.mm),
                None => callout.garbled = true,
            }
        }
        let group = self.counted(likes, touched.len(), bore.diameter, note, callout);
        let in_view = group.drawn.iter().filter(|&&id| binder[id].view == circles.view).map(|&id| binder[id].center);
        let centres = Vec::from_iter(in_view.chain(group.undrawn.iter().copied()));
        patterns::contradiction(callout, &centres, binder.slack).iter().for_each(|how| self.contradict(note, how));
        let confirmed =
            self.dimensioned.iter().filter(|(id, _)| group.drawn.contains(id)).map(|(_, size)| *size).collect();
        let behind = binder.ids().filter(|&id| self.is_behind(first, id)).map(|id| &binder[id]).collect();
        // An ellipse is drawn less exactly than a circle, and a toleranced size anywhere within its limits.
        let is_loose = circles.slant.is_some() || words::without_deviations(&note.text) != note.text;
        let precision = if is_loose { binder.slack } else { binder.precision };
        let sized = Comparison { callout, circles, bore, behind, confirmed, slack: binder.slack, precision }.sized();
        // A dimension that was typed over is checked as a dimension.
        let is_checked = note.dimension.and_then(|dimension| words::length_in(dimension.typed.as_ref()?)).is_some();
        let contradictions = sized.contradictions.iter().filter(|how| !(is_checked && how.starts_with("its hole")));
        contradictions.for_each(|how| self.contradict(note, how));
        sized.doubts.iter().for_each(|why| self.doubt(note, why));
        let drawn = group
            .drawn
            .iter()
            .map(|&id| (&binder[id], binder[id].center, binder[id].ring(bore.diameter, binder.slack)));
        for (&Circles { view, slant, .. }, center, ring) in
            drawn.chain(group.undrawn.iter().map(|&center| (circles, center, None)))
        {
            let handles = [note.handles(), ring.map_or(Vec::new(), |ring| ring.handles.clone())].concat();
            // A hole that is hidden where the first is seen, or the reverse, starts from the other side.
            let is_turned =
                ring.is_some_and(|ring| ring.visible != bore.visible) && callout.depth != HoleDepth::Through;
            self.outcome.holes.extend(sized.holes.iter().map(|hole| {
                let (text, handles, far_side) = (note.text.clone(), handles.clone(), hole.far_side != is_turned);
                (view, CalledHole { center, slant, text, handles, far_side, ..hole.clone() })
            }));
        }
        self.imply(circles, &group.undrawn, note, callout.width().max(bore.diameter));
        self.taken.extend(group.drawn);
    }

    /// Draws the circles of the first hole again at each place, as far as they are the hole's.
    fn imply(&mut self, first: &Circles, places: &[Point2], note: &Note, width: f64) {
        let (binder, view, slack) = (self.binder, &self.binder.views[first.view], self.binder.slack);
        let is_bare = |place: &&Point2| {
            binder.ids().all(|id| binder[id].view != first.view || binder[id].center.distance(**place) > binder.reach())
        };
        // Such a view may lack the material round the hole as well.
        let is_whole = !view.partial && view.section.is_none();
        let places = Vec::from_iter(places.iter().filter(|_| is_whole).filter(is_bare));
        let is_its = |stroke: &&Stroke| match stroke.curve {
            Curve2::Arc { center, radius, .. } => {
                center.distance(first.center) <= slack && 2.0 * radius <= width + slack
            }
            _ => false,
        };
        for &place in &places {
            let own = view.strokes.iter().filter(is_its);
            self.outcome.implied.extend(own.map(|stroke| {
                let curve = plane::moved(&stroke.curve, place - first.center, 1.0);
                (first.view, Stroke { curve, handles: Vec::new(), ..*stroke })
            }));
        }
        if !places.is_empty() {
            let rest = format!("no circle shows {} of its holes, so the pattern was completed", places.len());
            self.report(note, Kind::Assumption, Severity::Warning, &rest);
        }
    }

    /// Whether the other circles are the same axis seen from the opposite side.
    fn is_behind(&self, id: CirclesId, other: CirclesId) -> bool {
        let binder = self.binder;
        let [own, opposite] = [id, other].map(|id| binder.views[binder[id].view].frame);
        own.toward.dot(&opposite.toward) < -0.999
            && own.project(opposite.lift(binder[other].center, 0.0)).distance(binder[id].center) <= binder.reach()
    }

    /// The touched circles, then the free ones of their view with the same bore. Of those, only the ones that
    /// look just the same, if there are enough.
    fn likes(&self, touched: &[(CirclesId, f64)], bore: f64, callout: &HoleCallout) -> Vec<CirclesId> {
        let (binder, first) = (self.binder, &self.binder[touched[0].0]);
        let own = || touched.iter().map(|(id, _)| *id);
        let is_free = |id: &CirclesId| !self.taken.contains(id) && own().all(|own| own != *id);
        let same_bore = Vec::from_iter(
            binder
                .with_ellipses()
                .filter(|&id| binder[id].slant.is_some() == first.slant.is_some())
                .filter(is_free)
                .filter(|&id| binder[id].view == first.view && binder[id].ring(bore, binder.slack).is_some()),
        );
        let alike = |widest: f64| {
            let others =
                same_bore.iter().copied().filter(|&id| binder[id].is_like(first, [bore, widest], binder.slack));
            Vec::from_iter(own().chain(others))
        };
        let by_strictness = [alike(2.0 * callout.width().max(bore)), alike(callout.width().max(bore)), alike(bore)];
        let enough = by_strictness.into_iter().find(|likes| likes.len() >= callout.count.unwrap_or(0));
        enough.unwrap_or_else(|| own().chain(same_bore).collect())
    }

    fn counted(
        &mut self,
        mut likes: Vec<CirclesId>,
        touched: usize,
        bore: f64,
        note: &Note,
        callout: &HoleCallout,
    ) -> Group {
        let binder = self.binder;
        let Some(count) = callout.count else {
            likes.truncate(if callout.typical || callout.equally_spaced { likes.len() } else { touched });
            return Group { drawn: likes, ..Group::default() };
        };
        let view = &binder.views[binder[likes[0]].view];
        let centres = Vec::from_iter(likes.iter().map(|&id| binder[id].center));
        let others = binder.ids().filter(|id| binder[*id].view == binder[likes[0]].view && !likes.contains(id));
        let mut hubs = Vec::from_iter(others.map(|id| binder[id].center));
        if likes.len() > count {
            hubs.push(view.bounds().center());
            let pattern = patterns::with_first(&centres, count, &hubs, binder.reach());
            let is_explained = |id: CirclesId| {
                binder[id].view == binder[likes[0]].view && binder[id].ring(bore, binder.slack).is_some()
            };
            let has_rival =
                self.dimensioned.iter().any(|(id, size)| is_explained(*id) && (size - bore).abs() <= binder.slack)
                    || self.taken.iter().any(|id| !likes.contains(id) && is_explained(*id));
            match (&pattern, has_rival) {
                (_, false) => self.contradict(note, &format!("{} such holes are drawn", likes.len())),
                (None, true) if callout.tells_shape() => {
                    self.doubt(note, "the nearest circles of its size were taken for it")
                }
                _ => {}
            }
            match pattern {
                Some(members) => likes = members.into_iter().map(|i| likes[i]).collect(),
                None if has_rival => {
                    likes.sort_by(|a, b| {
                        binder[*a].center.distance(centres[0]).total_cmp(&binder[*b].center.distance(centres[0]))
                    });
                    likes.truncate(count);
                }
                None => {}
            }
        } else if likes.len() < count {
            let on_circle = patterns::undrawn(view, callout, &centres, &hubs, binder.reach());
            let are_all =
                || binder.ids().all(|id| likes.contains(&id) || binder[id].ring(bore, binder.slack).is_none());
            let marked = || are_all().then(|| patterns::marked(view, callout, likes.len(), binder.reach()))?;
            if let Some(undrawn) = on_circle.or_else(marked) {
                return Group { drawn: likes, undrawn };
            }
            self.make_up_count(&mut likes, count, bore, note, callout);
        }
        Group { drawn: likes, ..Group::default() }
    }

    /// Looks for the rest of the holes in the other views, and behind those that are drawn.
    fn make_up_count(
        &mut self,
        likes: &mut Vec<CirclesId>,
        count: usize,
        bore: f64,
        note: &Note,
        callout: &HoleCallout,
    ) {
        let (binder, view) = (self.binder, self.binder[likes[0]].view);
        let is_same_hole =
            |id: CirclesId| callout.depth == HoleDepth::Through && likes.iter().any(|&own| self.is_behind(own, id));
        let elsewhere = Vec::from_iter(binder.ids().filter(|&id| {
            let is_alike = binder[id].ring(bore, binder.slack).is_some_and(|ring| ring.visible);
            binder[id].view != view && is_alike && !self.taken.contains(&id) && !is_same_hole(id)
        }));
        if likes.len() + elsewhere.len() == count {
            return likes.extend(elsewhere);
        }
        // A count may be given again in another view, or at another of its holes.
        let anywhere = binder.ids().filter(|&id| binder[id].ring(bore, binder.slack).is_some());
        let in_view = anywhere.filter(|&id| binder[id].view == view).count();
        let from_side = |other: &View| {
            let flanks = side_view::flanks(other, callout, binder.slack);
            let mut middles = Vec::from_iter(
                flanks.iter().filter(|flanks| (flanks.apart - bore).abs() <= binder.slack).map(|flanks| flanks.middle),
            );
            middles.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
            middles.dedup_by(|a, b| a.distance(*b) <= bore / 2.0);
            middles.len()
        };
        let layers = count / likes.len();
        let lie_behind = count.is_multiple_of(likes.len())
            && binder.views.iter().enumerate().any(|(i, other)| i != view && from_side(other) >= layers);
        let drawn = if likes.len() == 1 {
            "1 such hole is drawn".to_owned()
        } else {
            format!("{} such holes are drawn", likes.len())
        };
        if in_view == count || lie_behind {
            return;
        }
        let is_cut_away = binder.views[view].partial || binder.views[view].section.is_some();
        if is_cut_away || count == 2 * likes.len() && callout.depth != HoleDepth::Through {
            self.doubt(note, &format!("{drawn}; the others may lie where no view shows them"));
        } else {
            self.contradict(note, &drawn);
        }
    }

    fn contradict(&mut self, note: &Note, how: &str) {
        self.report(note, Kind::CalloutMismatch, Severity::Error, how);
    }

    fn doubt(&mut self, note: &Note, why: &str) {
        self.report(note, Kind::UnreadCallout, Severity::Warning, why);
    }

    fn report(&mut self, note: &Note, kind: Kind, severity: Severity, rest: &str) {
        let finding = note.finding(kind, severity, rest);
        if !self.outcome.findings.contains(&finding) {
            self.outcome.findings.push(finding);
        }
    }
}
