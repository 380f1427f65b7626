//! The steps from figures to layouts, in order.

use super::figure::{Figure, MOST_FIGURES};
use super::placed::{Layout, Placed, Standing};
use super::{auxiliary, displaced, glass_box, removed};
use crate::settings::Projection;
use crate::sheet::linework::Linework;

/// How many of the best layouts in projection are completed with the views that are not.
const MOST_LAYOUTS: usize = 6;
/// A layout with this share of the best one's merit is a rival.
const RIVAL: f64 = 0.6;

/// The ways to take the figures as views of one part, likeliest first. Empty only if there is no figure.
pub fn layouts(
    linework: &Linework,
    figures: &mut Vec<Figure>,
    stated: Option<Projection>,
    usual: Projection,
) -> Vec<Layout> {
    let sections = removed::find(linework, figures);
    for Figure { core, look, removed, closure, .. } in figures.iter().take(MOST_FIGURES) {
        log::trace!("a figure in {core:.2?}: {look:?}, {closure:.2} closed, removed: {removed}");
    }
    let Some(main) = main_figure(linework, figures) else { return Vec::new() };
    let mut layouts = glass_box::arrange(linework, figures, stated, usual);
    layouts.retain(|layout| keeps_the_part(linework, figures, layout, main));
    if layouts.is_empty() {
        layouts.push(Layout::single(figures, main));
    }
    layouts.truncate(MOST_LAYOUTS);
    for layout in &mut layouts {
        auxiliary::attach(linework, figures, layout);
        layout.settle_projection(figures, stated, usual);
        displaced::attach(linework, figures, layout);
        removed::attach(linework, figures, &sections, layout);
    }
    // Two opposite views agree better than any neighbours, but leave the view between them out.
    let left_out = |layout: &Layout| {
        (0..figures.len()).filter(|&i| !layout.has(i) && is_drawn_to_be_read(linework, &figures[i])).count()
    };
    layouts.sort_by_cached_key(left_out);
    with_rival(layouts)
}

fn is_drawn_to_be_read(linework: &Linework, figure: &Figure) -> bool {
    !figure.is_pictorial() && (figure.hatched || figure.dimensions(linework) > 0)
}

/// The first layout, and the best that reads some of its views otherwise.
fn with_rival(mut layouts: Vec<Layout>) -> Vec<Layout> {
    let best = layouts.remove(0);
    let competes = |other: &Layout| {
        let shared = other.views.iter().filter(|view| best.has(view.figure)).count();
        (1..other.views.len()).contains(&shared) && other.merit > RIVAL * best.merit
    };
    let rival = layouts.into_iter().find(competes);
    // What fits by its size alone may be no view at all, but an illustration.
    let mut in_projection = best.clone();
    in_projection.views.retain(|view| view.standing != Standing::Displaced);
    let in_projection = Some(in_projection).filter(|layout| (2..best.views.len()).contains(&layout.views.len()));
    let conforming = conforming(&best);
    [Some(best), conforming, rival, in_projection].into_iter().flatten().collect()
}

/// The layout with all views in one convention, if some may fit the other only by chance.
fn conforming(layout: &Layout) -> Option<Layout> {
    let conform = |view: &Placed| match view.standing {
        Standing::Contrary(Some((frame, shift))) => {
            Placed { frame, shift, standing: Standing::Projected, ..view.clone() }
        }
        _ => view.clone(),
    };
    let is_mixed = layout.views.iter().any(|view| matches!(view.standing, Standing::Contrary(Some(_))));
    is_mixed.then(|| Layout { views: layout.views.iter().map(conform).collect(), ..layout.clone() })
}

/// The largest figure that may be a principal view. On a dimensioned sheet it has dimensions.
fn main_figure(linework: &Linework, figures: &[Figure]) -> Option<usize> {
    let square_on = |figure: &Figure| !figure.is_pictorial() && !figure.removed;
    let largest = figures.iter().position(square_on).or((!figures.is_empty()).then_some(0))?;
    let measured =
        |figure: &Figure| square_on(figure) && figure.is_sizable(&figures[largest]) && figure.dimensions(linework) > 1;
    Some(figures.iter().position(measured).unwrap_or(largest))
}

/// Symbols that happen to line up are not the views of a larger figure, or of the one that is dimensioned.
fn keeps_the_part(linework: &Linework, figures: &[Figure], layout: &Layout, main: usize) -> bool {
    let views = || layout.views.iter().map(|view| &figures[view.figure]);
    let measured = figures[main].dimensions(linework) < 2 || views().any(|view| view.dimensions(linework) > 0);
    layout.has(main) || measured && views().any(|view| view.is_sizable(&figures[main]))
}
