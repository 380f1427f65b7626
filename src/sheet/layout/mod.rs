//! Which figures are views of one part, and from which side each shows it.

pub mod auxiliary;
mod figure;
mod regions;
mod ruler;

pub use figure::{Figure, find as figures};
pub use regions::given;

use super::linework::Linework;
use crate::geom::{Frame, Vec2, Vec3, prelude::*};
use crate::settings::{Projection, ViewName};
use ruler::{Fit, Ruler};

/// Views are sought among this many of the largest figures.
const MOST_FIGURES: usize = 16;
/// Hand-drawn views may differ by this share in a length that they have in common.
const DISAGREEMENT: f64 = 0.04;

/// A figure taken as a view.
#[derive(Clone, Debug)]
pub struct Placed {
    pub figure: usize,
    pub frame: Frame,
    /// Sheet coordinates plus this are view coordinates, at the sheet's scale.
    pub shift: Vec2,
    /// How far it stands out of line with its neighbour.
    pub misalignment: f64,
    /// Whether it is laid out by the other convention than the rest.
    pub contrary: bool,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// The main view comes first.
    pub views: Vec<Placed>,
    merit: f64,
}

/// A direction on the sheet: along an axis, forwards (1) or backwards (-1).
#[derive(Clone, Copy, PartialEq)]
struct Side {
    axis: usize,
    sign: f64,
}

/// How a figure stands beside another.
#[derive(Clone, Copy)]
struct Link {
    side: Side,
    fit: Fit,
    quality: f64,
    distance: f64,
}

/// The layouts of two or more views that the figures allow, likeliest first.
pub fn arrange(linework: &Linework, figures: &[Figure], usual: Projection) -> Vec<Layout> {
    let figures = &figures[..figures.len().min(MOST_FIGURES)];
    let slack = 2.0 * linework.slack;
    let links: Vec<Vec<Option<Link>>> =
        figures.iter().map(|from| figures.iter().map(|to| link(from, to, slack)).collect()).collect();
    let grower = Grower { figures, links: &links, slack };
    let mut layouts: Vec<Layout> = (0..figures.len()).map(|main| grower.grow(main, usual)).collect();
    layouts.retain(|layout| layout.views.len() > 1);
    layouts.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    let mut rivals: Vec<Layout> = Vec::new();
    for layout in layouts {
        let adds_a_view = |best: &Layout| layout.views.iter().any(|view| !best.has(view.figure));
        let competes =
            |best: &Layout| layout.views.iter().any(|view| best.has(view.figure)) && layout.merit > 0.6 * best.merit;
        if rivals.len() < 2 && rivals.iter().all(|best| adds_a_view(best) && competes(best)) {
            rivals.push(layout);
        }
    }
    rivals
}

fn link(from: &Figure, to: &Figure, slack: f64) -> Option<Link> {
    let apart = (to.core.min - from.core.max).sup(&(from.core.min - to.core.max));
    // A view moved to a free corner of the sheet is tied to its neighbour by their common length alone.
    let misfit = |axis: usize| from.rulers[axis].misfit(&to.rulers[axis]);
    let cornered = apart.min() > 0.0 && (misfit(0) > 1e-4) != (misfit(1) > 1e-4);
    let axis = usize::from(if cornered { misfit(0) < misfit(1) } else { apart.y > apart.x });
    let across = 1 - axis;
    let (own, theirs) = (&from.rulers[across], &to.rulers[across]);
    if apart[axis] < 0.0 || apart[across] > 0.0 && own.misfit(theirs) > 1e-4 {
        return None;
    }
    let fit = own.fit(theirs, true, slack);
    let astray = fit.offset.abs() / own.length().max(theirs.length());
    let cut_short = from.hatched && fit.within[0] || to.hatched && fit.within[1];
    let quality = match agreement(&fit, own.length(), slack) {
        Some(quality) if astray < 0.15 => quality - astray,
        Some(quality) if quality > 1.5 && !from.pictorial && !to.pictorial => 0.3 * quality,
        _ if astray > 0.0 => return None,
        _ if cut_short && fit.matches > 0 => 0.6 + fit.share / 2.0,
        _ if fit.share >= 0.5 && fit.matches + fit.flush_ends >= 3 => fit.share * (1.0 - fit.misfit / 2.0),
        _ => return None,
    };
    let side = Side { axis, sign: (to.core.center() - from.core.center())[axis].signum() };
    let doubtful = (from.pictorial || to.pictorial) && fit.flush_ends < 2 && fit.matches < 3;
    (!doubtful).then_some(Link { side, fit, quality, distance: apart[axis] })
}

/// How well two views agree on a length, from 0 to 2, if they do.
fn agreement(fit: &Fit, length: f64, slack: f64) -> Option<f64> {
    let exact = fit.misfit <= 1e-4 + 2.0 * slack / length;
    (exact || fit.misfit <= DISAGREEMENT).then_some(fit.share + if exact { 1.0 } else { 0.4 })
}

struct Grower<'a> {
    figures: &'a [Figure],
    links: &'a [Vec<Option<Link>>],
    slack: f64,
}

impl Grower<'_> {
    /// Unfolds the glass box from one figure, taking the best-fitting neighbour each time.
    fn grow(&self, main: usize, usual: Projection) -> Layout {
        let mut layout = Layout::single(self.figures, main);
        loop {
            let mut best: Option<(f64, Placed)> = None;
            for (rank, parent) in layout.views.iter().enumerate() {
                for figure in (0..self.figures.len()).filter(|&figure| !layout.has(figure)) {
                    let Some(link) = self.links[parent.figure][figure] else { continue };
                    let Some((quality, placed)) = self.place(&layout, parent, figure, link) else { continue };
                    let size = self.figures[figure].size().min(self.figures[parent.figure].size());
                    let nearness = 1.0 / (1.0 + 0.02 * link.distance / size);
                    let merit = quality
                        * size
                        * nearness
                        * self.figures[figure].closure.min(self.figures[parent.figure].closure)
                        * if rank == 0 { 1.0 } else { 0.7 };
                    if best.as_ref().is_none_or(|(most, _)| merit > *most) {
                        best = Some((merit, placed));
                    }
                }
            }
            let Some((merit, placed)) = best else { break };
            layout.merit += merit;
            layout.views.push(placed);
        }
        // Of two views, the front is the left one, and the upper one in first angle.
        if let [_, other] = &layout.views[..] {
            let usual_side = if usual == Projection::Third { Vec3::Z } else { Vec3::NEG_Z };
            layout.merit *= if [Vec3::X, usual_side].contains(&other.frame.toward) { 1.001 } else { 1.0 };
        }
        layout
    }

    fn place(&self, layout: &Layout, parent: &Placed, figure: usize, link: Link) -> Option<(f64, Placed)> {
        let Link { side, fit, quality, .. } = link;
        let hatched = self.figures[figure].hatched;
        let attempt = |contrary: bool| {
            let frame = unfolded(parent.frame, Side { sign: if contrary { -side.sign } else { side.sign }, ..side });
            let twin = |view: &Placed| view.frame.toward == frame.toward && !self.figures[view.figure].hatched;
            if !hatched && layout.views.iter().any(twin) {
                return None;
            }
            let mut shift = parent.shift.add_scalar(fit.offset);
            let (depth_shift, depth) = self.depth(layout, figure, frame, side.axis)?;
            // Out of line, only an exact depth vouches for it.
            if fit.offset.abs() > 0.15 * self.figures[figure].size() && depth.is_some_and(|depth| depth < 1.5) {
                return None;
            }
            shift[side.axis] = depth_shift;
            let placed = Placed { figure, frame, shift, misalignment: fit.offset.abs(), contrary };
            Some((quality * depth.map_or(1.0, |depth| 0.5 + depth / 4.0), placed))
        };
        // A view beyond a neighbour that is already placed is reached through that neighbour.
        let screened = layout.views.iter().filter_map(|view| self.links[parent.figure][view.figure]);
        if !hatched
            && screened.into_iter().any(|other| {
                other.side == side && other.distance < link.distance && !self.figures[parent.figure].hatched
            })
        {
            return None;
        }
        match (attempt(false), attempt(true)) {
            (Some(usual), Some(contrary)) if contrary.0 > usual.0 + 0.06 * quality && contrary.0 > 0.96 * quality => {
                Some(contrary)
            }
            (usual, _) => usual,
        }
    }

    /// The shift along the sheet's `axis`, and how well the figure agrees there with the views so far.
    fn depth(&self, layout: &Layout, figure: usize, frame: Frame, axis: usize) -> Option<(f64, Option<f64>)> {
        let (own, direction) = (&self.figures[figure], [frame.right, frame.up][axis]);
        let Some((other, ruler)) = layout.ruler_along(self.figures, direction) else {
            return Some((-own.core.min[axis], None));
        };
        let fit = ruler.fit(&own.rulers[axis], false, self.slack);
        let cut_short = other.hatched && fit.within[0] || own.hatched && fit.within[1];
        let partly = (cut_short && fit.matches > 1 && fit.share >= 0.5 || fit.share > 0.6 && fit.misfit < 0.5)
            .then_some(fit.share);
        let partly = partly.filter(|_| fit.misfit < 0.2 || own.closure.min(other.closure) > 0.8);
        Some((fit.offset, Some(agreement(&fit, ruler.length(), self.slack).or(partly)?)))
    }
}

/// The frame of the view that third angle draws on that side of a view.
fn unfolded(frame: Frame, side: Side) -> Frame {
    let away = -frame.toward * side.sign;
    if side.axis == 0 { Frame::new(away, frame.up) } else { Frame::new(frame.right, away) }
}

impl Layout {
    pub fn single(figures: &[Figure], figure: usize) -> Self {
        let shift = -figures[figure].core.min.coords;
        Self {
            views: vec![Placed { figure, frame: Frame::FRONT, shift, misalignment: 0.0, contrary: false }],
            merit: 0.0,
        }
    }

    pub fn has(&self, figure: usize) -> bool {
        self.views.iter().any(|view| view.figure == figure)
    }

    /// The view that best shows a direction of space, and its record along it. A section may not show all.
    fn ruler_along<'a>(&self, figures: &'a [Figure], direction: Vec3) -> Option<(&'a Figure, Ruler)> {
        let axes = self.views.iter().flat_map(|view| [(view, 0), (view, 1)]);
        let signed = axes.map(|(view, axis)| (view, axis, view.frame.project_vector(direction)[axis]));
        let showing = signed.filter(|(_, _, sign)| sign.abs() > 0.5);
        let (view, axis, sign) = showing.min_by_key(|(view, _, _)| figures[view.figure].hatched)?;
        let figure = &figures[view.figure];
        Some((figure, figure.rulers[axis].placed(sign, sign * view.shift[axis])))
    }

    /// The convention that puts the plan where it usually is: a part is drawn from above, not below.
    pub fn likelier_projection(&self) -> Option<Projection> {
        let has = |toward: Vec3| self.views.iter().any(|view| view.frame.toward == toward);
        match (has(Vec3::Z), has(Vec3::NEG_Z)) {
            (true, false) => Some(Projection::Third),
            (false, true) => Some(Projection::First),
            _ => None,
        }
    }
}

/// A view's names in a first-angle and in a third-angle reading.
pub fn names(frame: Frame) -> [&'static str; 2] {
    use ViewName::{Bottom, Front, Left, Rear, Right, Top};
    let names = match frame.toward.map(f64::round).to_array() {
        [1.0, _, _] => [Left, Right],
        [-1.0, _, _] => [Right, Left],
        [_, _, 1.0] => [Bottom, Top],
        [_, _, -1.0] => [Top, Bottom],
        [_, 1.0, _] => [Rear, Rear],
        _ => [Front, Front],
    };
    if auxiliary::is_auxiliary(frame) { ["auxiliary"; 2] } else { names.map(|name| name.as_str()) }
}
