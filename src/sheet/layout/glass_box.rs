//! Views in projection (ISO 5456-2): figures that stand in line and agree on their common lengths.

use super::figure::{Figure, MOST_FIGURES, cutting_line};
use super::look::Look;
use super::placed::{Layout, Placed, Side, Standing, unfolded};
use super::ruler::Fit;
use crate::geom::{Frame, Vec3, prelude::*};
use crate::settings::Projection;
use crate::sheet::linework::Linework;

/// Hand-drawn views may differ by this share in a length that they have in common.
const DISAGREEMENT: f64 = 0.04;
/// A rod and its end view may differ by this share of its length, since a thin part is drawn out of scale.
const THIN_SLIP: f64 = 0.01;
/// Lengths that differ by less than this share were drawn as the same.
pub const SAME_LENGTH: f64 = 1e-4;
/// A view that is off by less than this share of its size was meant to stand in line.
const ASTRAY: f64 = 0.15;
/// An agreement above this has the same length exactly, and over half of its stations in common.
const CONVINCING: f64 = 1.5;
/// What is left of a link's merit if the view is out of line, and if it hangs on another than the main view.
const OUT_OF_LINE: f64 = 0.3;
const SECOND_HAND: f64 = 0.7;
/// The share of its merit that a link loses for each of the view's sizes that it spans.
const PER_DISTANCE: f64 = 0.02;
/// How many of the main view's neighbours are tried as the second view. The best may be its opposite.
const MOST_SECOND_VIEWS: usize = 3;
/// A view on the wrong side must fit the depth this much better than on the right one, and nearly perfectly.
const CONTRARY_GAIN: f64 = 0.06;
const CONTRARY_FIT: f64 = 0.96;
/// The two ends of a bend or a fillet are stations in one view only, and may match others by chance.
const CHANCE_MATCHES: usize = 2;
/// Breaks a tie between two readings of one pair of views.
const USUAL_ORDER: f64 = 1.001;

/// How a figure stands beside another.
#[derive(Clone, Copy)]
struct Link {
    side: Side,
    fit: Fit,
    quality: f64,
    distance: f64,
    /// Whether the arrows of a cutting line give the side.
    arrowed: bool,
}

/// The layouts of two or more views that the figures allow, likeliest first. Each has a view that
/// those before it lack.
pub fn arrange(linework: &Linework, figures: &[Figure], stated: Option<Projection>, usual: Projection) -> Vec<Layout> {
    let (count, slack) = (figures.len().min(MOST_FIGURES), 2.0 * linework.slack);
    let mut links: Vec<Vec<Option<Link>>> =
        figures[..count].iter().map(|from| figures[..count].iter().map(|to| link(from, to, slack)).collect()).collect();
    // Two face views show the two ends of a part, and are no neighbours.
    let faces: Vec<usize> = (0..count).filter(|&i| figures[i].is_face_view(linework)).collect();
    faces.iter().for_each(|&from| faces.iter().for_each(|&to| links[from][to] = None));
    if let Some(projection) = stated {
        follow_arrows(linework, figures, &mut links, projection);
    }
    let unfolder = Unfolder { figures: &figures[..count], links: &links, slack };
    let mut layouts: Vec<Layout> =
        (0..count).flat_map(|main| unfolder.layouts(main, stated.unwrap_or(usual))).collect();
    layouts.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    let mut distinct: Vec<Layout> = Vec::new();
    for layout in layouts {
        if distinct.iter().all(|better| layout.views.iter().any(|view| !better.has(view.figure))) {
            distinct.push(layout);
        }
    }
    distinct
}

/// A lettered section looks where its arrows point, on whichever side of their view it stands.
fn follow_arrows(linework: &Linework, figures: &[Figure], links: &mut [Vec<Option<Link>>], projection: Projection) {
    for section in 0..links.len() {
        let Some((line, host)) = cutting_line(linework, figures, section).filter(|(_, host)| *host < links.len())
        else {
            continue;
        };
        let Some(axis) = links[host][section].map(|link| link.side.axis) else { continue };
        let Some(side) = line.sight_along(axis).map(|sight| Side::looking(axis, sight, projection)) else { continue };
        for (from, to, side) in [(host, section, side), (section, host, side.opposite())] {
            links[from][to].iter_mut().for_each(|link| (link.side, link.arrowed) = (side, true));
        }
    }
}

fn link(from: &Figure, to: &Figure, slack: f64) -> Option<Link> {
    if from.removed || to.removed {
        return None;
    }
    let apart = (to.core.min - from.core.max).sup(&(from.core.min - to.core.max));
    // A view moved to a free corner of the sheet is tied to its neighbour by their common length alone.
    let misfit = |axis: usize| from.rulers[axis].misfit(&to.rulers[axis]);
    let cornered = apart.min() > 0.0 && (misfit(0) > SAME_LENGTH) != (misfit(1) > SAME_LENGTH);
    let axis = usize::from(if cornered { misfit(0) < misfit(1) } else { apart.y > apart.x });
    let across = 1 - axis;
    let (own, theirs) = (&from.rulers[across], &to.rulers[across]);
    if apart[axis] < 0.0 || apart[across] > 0.0 && own.misfit(theirs) > SAME_LENGTH {
        return None;
    }
    let fit = own.fit(theirs, true, slack);
    let side = Side { axis, sign: (to.core.center() - from.core.center())[axis].signum() };
    if is_rod_and_its_end([from, to], across, slack) {
        return Some(Link {
            side,
            fit: Fit { offset: 0.0, ..fit },
            quality: NEAR,
            distance: apart[axis],
            arrowed: false,
        });
    }
    let astray = fit.offset.abs() / own.length().max(theirs.length());
    let cut_short = from.hatched && fit.within[0] || to.hatched && fit.within[1];
    let quality = match agreement(&fit, own.length(), slack) {
        Some(quality) if astray < ASTRAY => quality - astray,
        Some(quality) if quality > CONVINCING && !from.is_pictorial() && !to.is_pictorial() => OUT_OF_LINE * quality,
        _ if astray > 0.0 => return None,
        _ if cut_short && fit.matches > 0 => SHORT_SECTION + fit.share / 2.0,
        _ if fit.share >= 0.5 && fit.matches + fit.flush_ends >= 3 => fit.share * (1.0 - fit.misfit / 2.0),
        _ => return None,
    };
    let is_flush = fit.flush_ends == 2 || fit.misfit <= SAME_LENGTH && astray == 0.0;
    // A picture has so many stations that some match by chance, above all on a plot.
    let doubtful = [from, to].iter().any(|figure| match figure.look {
        Look::SquareOn => false,
        Look::Askew => !is_flush && fit.matches < 3,
        Look::Pictorial => !is_flush,
    });
    (!doubtful).then_some(Link { side, fit, quality, distance: apart[axis], arrowed: false })
}

/// What a common length counts for if it is exact, if it is near, and if a section falls short of it.
const EXACT: f64 = 1.0;
const NEAR: f64 = 0.4;
const SHORT_SECTION: f64 = 0.6;

/// Whether a thin figure and a lone circle share an axis, and differ in width by no more than a slip.
fn is_rod_and_its_end(figures: [&Figure; 2], across: usize, slack: f64) -> bool {
    let [own, theirs] = figures.map(|figure| &figure.rulers[across]);
    let length = figures[0].size().max(figures[1].size());
    figures.iter().any(|figure| figure.marks.len() == 1)
        && own.misfit(theirs) > DISAGREEMENT
        && (own.length() - theirs.length()).abs() <= THIN_SLIP * length
        && (own.middle() - theirs.middle()).abs() <= slack
}

/// How well two views agree on a length, from 0 to 2, if they do.
pub fn agreement(fit: &Fit, length: f64, slack: f64) -> Option<f64> {
    let exact = fit.misfit <= SAME_LENGTH + 2.0 * slack / length;
    (exact || fit.misfit <= DISAGREEMENT).then_some(fit.share + if exact { EXACT } else { NEAR })
}

struct Unfolder<'a> {
    figures: &'a [Figure],
    links: &'a [Vec<Option<Link>>],
    slack: f64,
}

impl Unfolder<'_> {
    /// Unfolds the glass box from one figure, once for each of its best neighbours.
    fn layouts(&self, main: usize, usual: Projection) -> Vec<Layout> {
        let start = Layout::single(self.figures, main);
        let seconds = self.next_views(&start).into_iter().take(MOST_SECOND_VIEWS);
        let mut layouts: Vec<Layout> = seconds.map(|second| self.unfold(start.clone(), second, usual)).collect();
        // Another start must bring in another view, and not just take the same ones in another order.
        let greedy = layouts.first().cloned();
        let differs =
            |layout: &Layout| greedy.iter().any(|first| layout.views.iter().any(|view| !first.has(view.figure)));
        let others = layouts.split_off(layouts.len().min(1));
        layouts.extend(others.into_iter().filter(differs));
        layouts
    }

    fn unfold(&self, mut layout: Layout, second: (f64, Placed), usual: Projection) -> Layout {
        let mut next = Some(second);
        while let Some((merit, placed)) = next {
            layout.merit += merit;
            layout.views.push(placed);
            next = self.next_views(&layout).into_iter().next();
        }
        // Of two views, the front is the left one, and the upper one in first angle.
        if let [_, other] = &layout.views[..] {
            let usual_side = if usual == Projection::Third { Vec3::Z } else { Vec3::NEG_Z };
            layout.merit *= if [Vec3::X, usual_side].contains(&other.frame.toward) { USUAL_ORDER } else { 1.0 };
        }
        layout
    }

    /// The views that could be added, each with its merit, best first.
    fn next_views(&self, layout: &Layout) -> Vec<(f64, Placed)> {
        let mut found = Vec::new();
        for (rank, parent) in layout.views.iter().enumerate() {
            for figure in (0..self.figures.len()).filter(|&figure| !layout.has(figure)) {
                let Some(link) = self.links[parent.figure][figure] else { continue };
                let Some((quality, placed)) = self.place(layout, parent, figure, link) else { continue };
                let (own, other) = (&self.figures[figure], &self.figures[parent.figure]);
                let size = own.size().min(other.size());
                let nearness = 1.0 / (1.0 + PER_DISTANCE * link.distance / size);
                let directness = if rank == 0 { 1.0 } else { SECOND_HAND };
                found.push((quality * size * nearness * own.closure.min(other.closure) * directness, placed));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found
    }

    fn place(&self, layout: &Layout, parent: &Placed, figure: usize, link: Link) -> Option<(f64, Placed)> {
        // A view beyond a neighbour that is already placed is reached through that neighbour.
        let mut neighbours = layout.views.iter().filter_map(|view| self.links[parent.figure][view.figure]);
        let screened = neighbours.any(|other| other.side == link.side && other.distance < link.distance);
        if screened && !self.figures[figure].hatched && !self.figures[parent.figure].hatched {
            return None;
        }
        let usual = self.on_side(layout, parent, figure, link, link.side)?;
        let contrary = self.on_side(layout, parent, figure, link, link.side.opposite()).filter(|(quality, _)| {
            !link.arrowed && *quality > usual.0 + CONTRARY_GAIN * link.quality && *quality > CONTRARY_FIT * link.quality
        });
        let Some((quality, placed)) = contrary else { return Some(usual) };
        let matches = |Placed { frame, .. }: &Placed| {
            let known = layout.ruler_along(self.figures, [frame.right, frame.up][link.side.axis]);
            known.map_or(0, |(_, ruler)| {
                ruler.fit(&self.figures[figure].rulers[link.side.axis], false, self.slack).matches
            })
        };
        let may_be_chance = matches(&placed) <= matches(&usual.1) + CHANCE_MATCHES;
        let standing = Standing::Contrary(may_be_chance.then_some((usual.1.frame, usual.1.shift)));
        Some((quality, Placed { standing, ..placed }))
    }

    fn on_side(
        &self,
        layout: &Layout,
        parent: &Placed,
        figure: usize,
        link: Link,
        side: Side,
    ) -> Option<(f64, Placed)> {
        let (own, frame, astray) = (&self.figures[figure], unfolded(parent.frame, side), link.fit.offset.abs());
        let twin = |view: &Placed| view.frame.toward == frame.toward && !self.figures[view.figure].hatched;
        if !own.hatched && layout.views.iter().any(twin) {
            return None;
        }
        let (depth_shift, depth) = self.depth(layout, figure, frame, side.axis)?;
        // The place of a view that is out of line proves nothing, so its depth must agree convincingly.
        if astray > ASTRAY * own.size() && depth.is_some_and(|depth| depth < CONVINCING) {
            return None;
        }
        let mut shift = parent.shift.add_scalar(link.fit.offset);
        shift[side.axis] = depth_shift;
        let placed = Placed { misalignment: astray, ..Placed::new(figure, frame, shift) };
        Some((link.quality * depth.map_or(1.0, |depth| 0.5 + depth / 4.0), placed))
    }

    /// The shift along the sheet's `axis`, and how well the figure agrees there with the views so far.
    fn depth(&self, layout: &Layout, figure: usize, frame: Frame, axis: usize) -> Option<(f64, Option<f64>)> {
        /// Views whose depths differ by more than this share must both be well closed, to rule out symbols.
        const LARGE_MISFIT: f64 = 0.2;
        const WELL_CLOSED: f64 = 0.8;
        /// The share of stations in common at which a view with a faulty outline is still believed.
        const MOST_STATIONS: f64 = 0.6;
        let (own, direction) = (&self.figures[figure], [frame.right, frame.up][axis]);
        let Some((other, ruler)) = layout.ruler_along(self.figures, direction) else {
            return Some((-own.core.min[axis], None));
        };
        let fit = ruler.fit(&own.rulers[axis], false, self.slack);
        let cut_short = other.hatched && fit.within[0] || own.hatched && fit.within[1];
        let partly = (cut_short && fit.matches > 1 && fit.share >= 0.5
            || fit.share > MOST_STATIONS && fit.misfit < 0.5)
            && (fit.misfit < LARGE_MISFIT || own.closure.min(other.closure) > WELL_CLOSED);
        Some((fit.offset, Some(agreement(&fit, ruler.length(), self.slack).or(partly.then_some(fit.share))?)))
    }
}
