//! The regions of each view, and the block that the part is cut from.

use super::bands::{self, Band};
use super::bites;
use super::free_curves::FreeCurve;
use super::gaps;
use super::notches;
use crate::geom::{Area, Box2, Box3, Curve2, Frame, Point2, Regions, Side, Vec2, clusters, perpendicular};
use crate::sheet::{Drawing, Projection, Style, View};

/// A line that ends in the open within this share of the part's size of another was meant to meet it.
/// It is the widest gap in the hand-drafted sheets of the corpus.
const WIDEST_GAP: f64 = 0.012;
/// A view's outline is believed if it spans this share of its lines both ways. If not, it has a gap.
const LEAST_OUTLINE: f64 = 0.6;
/// With more regions than this between hidden and visible lines, most are chance overlaps.
const MAX_MIXED_REGIONS: usize = 120;
/// Arcs follow a free curve to this share of the loose tolerance, which leaves the rest for the check.
pub const FITTING: f64 = 0.7;

pub struct Survey<'a> {
    pub drawing: &'a Drawing,
    pub views: Vec<Surveyed<'a>>,
    /// A pictorial view, if one has been placed. It has no regions.
    pub pictorial: Option<Surveyed<'a>>,
    pub stock: Box3,
    /// The stock's diagonal.
    pub size: f64,
    pub same: f64,
}

/// A view as the features see it.
pub struct Surveyed<'a> {
    pub view: &'a View,
    /// `toward` points at the viewer, whichever the projection.
    pub frame: Frame,
    /// Of each of the view's strokes.
    pub bounds: Vec<Box2>,
    /// The lines and arcs, with free curves followed by arcs.
    pub lines: Vec<(Curve2, Style)>,
    /// The centres and radii of the visible circles, from left to right.
    pub circles: Vec<(Point2, f64)>,
    pub visible: Regions,
    /// The further regions that hidden lines make.
    pub hidden: Vec<Area>,
    /// The regions between the outline and the edge of the stock.
    pub notches: Vec<Area>,
    /// The stretches of the outline that are the mouths of cross holes and slots. Each has a notch to itself.
    pub bites: Vec<Curve2>,
    /// The outline with those bridged, unless the view is partial.
    pub unbitten: Option<Area>,
    pub bands: Vec<Band>,
    pub free_curves: Vec<FreeCurve>,
    pub is_pictorial: bool,
}

impl<'a> Survey<'a> {
    pub fn new(drawing: &'a Drawing, projection: Projection, pictorial: Option<&'a View>) -> Self {
        let (same, rough) = (drawing.tolerance.same, drawing.extent().size().norm());
        let mut views: Vec<Surveyed> =
            drawing.views.iter().map(|view| Surveyed::new(view, projection, drawing, rough)).collect();
        let stock = drawing.extent_of(views.iter().map(|one| one.outline_bounds().unwrap_or(one.view.bounds())));
        let loose = drawing.tolerance.loose;
        let bites = Vec::from_iter(views.iter().map(|one| bites::find(one, &views, loose)));
        for (one, bites) in views.iter_mut().zip(bites).filter(|(one, _)| !one.view.partial) {
            one.bites = bites.into_iter().filter(|bite| bites::is_in_outline(bite, one)).collect();
            // A groove or a floor along a bite would give the same lines as the hole that made it.
            let is_on =
                |curve: &Curve2, bite: &Curve2| [0.0, 0.5, 1.0].iter().all(|&t| bite.distance(curve.point(t)) <= loose);
            one.lines.retain(|(curve, _)| !one.bites.iter().any(|bite| is_on(curve, bite)));
            one.unbitten = bites::bridged(one, same);
            one.notches = notches(one, stock, same);
        }
        let pictorial = pictorial.map(|view| Surveyed::pictorial(view, projection));
        Self { drawing, views, pictorial, stock, size: stock.size().norm(), same }
    }

    /// The views, and then the pictorial one.
    pub fn with_pictorial(&self) -> impl Iterator<Item = &Surveyed<'a>> {
        self.views.iter().chain(&self.pictorial)
    }

    pub fn free_curves(&self) -> impl Iterator<Item = &FreeCurve> {
        self.views.iter().flat_map(|one| &one.free_curves)
    }

    /// The views that look across the line of sight of this one.
    pub fn beside(&self, frame: Frame) -> impl Iterator<Item = &Surveyed<'a>> {
        self.views.iter().filter(move |other| perpendicular(other.frame.toward, frame.toward))
    }

    /// The positions of the areas, in groups of one size and shape.
    pub fn congruent(&self, areas: &[Area]) -> Vec<Vec<usize>> {
        let reach = self.drawing.tolerance.loose;
        let measures: Vec<_> = areas.iter().map(|area| (area.perimeter(), area.size(), area.side_count())).collect();
        clusters(
            &measures,
            |one| one.0,
            reach,
            |a, b| a.2 == b.2 && (a.0 - b.0).abs() <= reach && (a.1 - b.1).abs() <= reach * a.0 / 8.0,
        )
    }
}

impl<'a> Surveyed<'a> {
    fn new(view: &'a View, projection: Projection, drawing: &Drawing, size: f64) -> Self {
        let (reach, loose) = (3.0 * drawing.tolerance.same, drawing.tolerance.loose);
        let (mut lines, mut required, mut free_curves) = (Vec::new(), Vec::new(), Vec::new());
        for stroke in &view.strokes {
            let arcs = stroke.curve.as_arcs(FITTING * loose);
            if let Curve2::Free(points) = &stroke.curve
                && !arcs.is_empty()
            {
                free_curves.push(FreeCurve { frame: view.eye(projection), points: points.clone(), arcs: arcs.clone() });
            }
            for curve in arcs {
                required.push(!stroke.optional);
                lines.push((curve, stroke.style));
            }
        }
        let curves = |wanted: &dyn Fn(Style) -> bool| -> Vec<Curve2> {
            let chosen = lines.iter().zip(&required).filter(|((_, style), required)| wanted(*style) && **required);
            chosen.map(|((curve, _), _)| curve.clone()).collect()
        };
        let regions = |curves: Vec<Curve2>| {
            Regions::of(&gaps::bridged(gaps::drawn_on(curves, reach, WIDEST_GAP * size), reach, loose), reach)
        };
        let drawn = curves(&|style| style == Style::Visible);
        let (span, mut visible) =
            (drawn.iter().fold(Box2::EMPTY, |all, curve| all.union(curve.bounds())), regions(drawn));
        // A line that may be a thread's end may be a shoulder as well, without which the outline is open.
        if required.contains(&false) && (span.size() - bounds_of(&visible).size()).max() > WIDEST_GAP * size {
            let all =
                regions(lines.iter().filter(|line| line.1 == Style::Visible).map(|line| line.0.clone()).collect());
            if (span.size() - bounds_of(&all).size()).amax() <= WIDEST_GAP * size {
                visible.outlines = all.outlines;
            }
        }
        let (mut hidden, dashed) = (Vec::new(), curves(&|style| style == Style::Hidden));
        if !dashed.is_empty() {
            let outline = visible.outlines.iter().flat_map(Area::sides).map(|side| side.curve.clone());
            hidden = regions(dashed.into_iter().chain(outline).collect()).areas;
            hidden.extend(
                Some(regions(curves(&|_| true)).areas)
                    .filter(|mixed| mixed.len() <= MAX_MIXED_REGIONS)
                    .unwrap_or_default(),
            );
        }
        let mut required = required.into_iter();
        lines.retain(|_| required.next() == Some(true));
        let bands = bands::find(&visible.areas, size, drawing.tolerance.same);
        let visible_lines = lines.iter().filter(|line| line.1 == Style::Visible);
        let mut circles: Vec<(Point2, f64)> = visible_lines.filter_map(|line| line.0.as_circle()).collect();
        circles.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        Self {
            lines,
            circles,
            visible,
            hidden,
            bands,
            free_curves,
            is_pictorial: false,
            ..Self::pictorial(view, projection)
        }
    }

    fn pictorial(view: &'a View, projection: Projection) -> Self {
        let (lines, circles, visible, hidden, notches, bites, unbitten, bands, free_curves) = Default::default();
        let (frame, bounds) = (view.eye(projection), view.strokes.iter().map(|stroke| stroke.curve.bounds()).collect());
        Self {
            view,
            frame,
            bounds,
            lines,
            circles,
            visible,
            hidden,
            notches,
            bites,
            unbitten,
            bands,
            free_curves,
            is_pictorial: true,
        }
    }

    /// The lines and arcs that follow free curves.
    pub fn fitted_arcs(&self) -> impl Iterator<Item = &Curve2> {
        self.free_curves.iter().flat_map(|curve| &curve.arcs)
    }

    /// Whether only free curves bound the area.
    pub fn is_free_form(&self, area: &Area) -> bool {
        let is_part_of = |side: &Curve2, arc: &Curve2| match (side, arc) {
            (Curve2::Arc { center, .. }, Curve2::Arc { center: own, .. }) => center == own,
            _ => side == arc,
        };
        area.sides().all(|side| self.fitted_arcs().any(|arc| is_part_of(&side.curve, arc)))
    }

    /// How far a mouth reaches along `way`, by the curve as it is drawn and not by the arcs that follow it.
    pub fn drawn_range(&self, mouth: &Area, way: Vec2, loose: f64) -> [f64; 2] {
        let rough = mouth.range_along(way);
        let free = self.view.strokes.iter().filter_map(|stroke| match &stroke.curve {
            Curve2::Free(points) => Some(points),
            _ => None,
        });
        let is_on_mouth = |p: &&Point2| {
            mouth.bounds.grown(loose).contains(**p) && mouth.sides().any(|side| side.curve.distance(**p) <= loose)
        };
        let reached = free.flatten().filter(is_on_mouth).map(|p| p.coords.dot(&way));
        let drawn = reached.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at), high.max(at)]);
        [0, 1].map(|end| if (drawn[end] - rough[end]).abs() <= loose { drawn[end] } else { rough[end] })
    }

    pub fn is_on_outline(&self, side: &Side, reach: f64) -> bool {
        self.visible.outlines.iter().flat_map(Area::sides).any(|other| other.curve.distance(side.point(0.5)) <= reach)
    }

    /// The box round the outline, if that is whole.
    pub fn outline_bounds(&self) -> Option<Box2> {
        let outline = bounds_of(&self.visible);
        let spans = outline.size().component_div(&self.view.bounds().size()).min() >= LEAST_OUTLINE;
        spans.then_some(outline)
    }

    /// The height of the plane that the view is cut at over this point, if it is cut there.
    pub fn cut_height(&self, p: Point2) -> Option<f64> {
        let height = self.view.section.as_ref()?.cut_at(p)?.1.height?;
        Some(height * self.frame.toward.dot(&self.view.frame.toward))
    }
}

fn bounds_of(regions: &Regions) -> Box2 {
    regions.outlines.iter().fold(Box2::EMPTY, |all, outline| all.union(outline.bounds))
}

fn notches(one: &Surveyed, stock: Box3, same: f64) -> Vec<Area> {
    let (blank, reach) = (stock.seen_in(&one.frame), 3.0 * same);
    let chords = one.bites.iter().map(|bite| Curve2::Line(bite.point(0.0), bite.point(1.0)));
    let open = chords.filter(|chord| blank.grown(-reach).contains(chord.point(0.5)));
    notches::between(&one.visible.outlines, blank, open, reach)
}
