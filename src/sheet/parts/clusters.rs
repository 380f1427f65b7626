//! Which figures of a sheet are views of one part: those that stand in line and have the same length.

use crate::geom::{Box2, UnionFind};
use crate::settings::Projection;
use crate::sheet::layout::{self, Figure};
use crate::sheet::linework::{Linework, Role};
use crate::sheet::plane;

/// Only this many of the largest figures are looked at.
const MOST_FIGURES: usize = 300;
/// The share of their common length by which two hand-drawn views may be out of line, or differ in it.
const PLAY: f64 = 0.04;
/// Lengths that differ by less than this share are not alike by chance.
const SAME_LENGTH: f64 = 1e-3;
/// In sizes of the larger: how far apart two neighbouring views stand at most.
const FARTHEST: f64 = 4.0;
/// A figure that is a part by itself has at least this many dimensions.
pub const FEWEST_DIMENSIONS: usize = 3;

/// Figures that belong together.
struct Cluster<'a> {
    figures: Vec<&'a Figure>,
    /// Whether it has neighbours along both axes of the sheet.
    turns_a_corner: bool,
}

/// The box round the views of each part. There may be none if all the figures belong together.
pub fn find(linework: &Linework) -> Vec<Box2> {
    let mut figures = layout::figures(linework);
    figures.truncate(MOST_FIGURES);
    if groups(figures.len(), &neighbours(&figures)).len() < 2 {
        return Vec::new();
    }
    let best = layout::layouts(linework, &mut figures, None, Projection::First).remove(0);
    let (pairs, mut parts) = (neighbours(&figures), Vec::<Cluster>::new());
    for members in groups(figures.len(), &pairs) {
        let along = |axis: usize| pairs.iter().any(|pair| pair.2 == axis && members.contains(&pair.0));
        let cluster =
            Cluster { figures: members.iter().map(|&i| &figures[i]).collect(), turns_a_corner: along(0) && along(1) };
        // A lone view that fits the others, however loosely, is theirs.
        let is_taken = matches!(members[..], [only] if best.views.len() > 1 && best.has(only));
        if !is_taken && cluster.is_part(linework) {
            parts.push(cluster);
        }
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.figures.len()));
    let distinct = (0..parts.len()).filter(|&i| !parts[..i].iter().any(|other| parts[i].repeats(other)));
    distinct.map(|i| parts[i].figures.iter().fold(Box2::EMPTY, |all, figure| all.union(figure.core))).collect()
}

fn groups(count: usize, pairs: &[(usize, usize, usize)]) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(count);
    pairs.iter().for_each(|&(a, b, _)| sets.join(a, b));
    sets.groups(0..count)
}

/// Each figure with the nearest that stands in line with it, on either side along either axis.
fn neighbours(figures: &[Figure]) -> Vec<(usize, usize, usize)> {
    let mut pairs = Vec::new();
    for (i, own) in figures.iter().enumerate().filter(|(_, own)| !own.removed) {
        for axis in 0..2 {
            let across = 1 - axis;
            let gap = |other: &Figure| other.core.min[axis] - own.core.max[axis];
            let abreast = figures.iter().enumerate().filter(|(_, other)| {
                let play = PLAY * own.core.size()[across];
                let is_flush =
                    |(a, b): (Box2, Box2)| (a.min - b.min)[across].abs().max((a.max - b.max)[across].abs()) <= play;
                let flush = [(own.core, other.core), (own.core, other.bounds), (own.bounds, other.core)]
                    .into_iter()
                    .any(is_flush);
                flush && !other.removed && (0.0..FARTHEST * own.size().max(other.size())).contains(&gap(other))
            });
            pairs.extend(abreast.min_by(|a, b| gap(a.1).total_cmp(&gap(b.1))).map(|(j, _)| (i, j, axis)));
        }
    }
    pairs
}

impl Cluster<'_> {
    /// Symbols and letters stand in rows too, and details and sections have dimensions.
    fn is_part(&self, linework: &Linework) -> bool {
        let is_captioned =
            |figure: &&Figure| figure.removed || figure.caption.section.is_some() || figure.caption.letter.is_some();
        let has_hidden = |figure: &Figure| figure.marks.iter().any(|&i| linework.marks[i].role == Role::Hidden);
        match self.figures[..] {
            [only] => {
                let is_picture = only.is_pictorial() && !is_outline(linework, only);
                !is_picture
                    && !is_captioned(&only)
                    && !has_details(linework)
                    && only.dimensions(linework) >= FEWEST_DIMENSIONS
            }
            _ if self.figures.iter().all(is_captioned) => false,
            _ => {
                self.turns_a_corner
                    || self
                        .figures
                        .iter()
                        .any(|figure| figure.hatched || has_hidden(figure) || figure.dimensions(linework) > 0)
            }
        }
    }

    fn lengths(&self) -> impl Iterator<Item = f64> {
        self.figures.iter().flat_map(|figure| [figure.core.size().x, figure.core.size().y])
    }

    /// Whether these are further views of another cluster's part, put wherever there was room.
    fn repeats(&self, other: &Self) -> bool {
        let is_known = |length: f64| other.lengths().any(|known| (known - length).abs() <= SAME_LENGTH * length);
        let known = self.lengths().filter(|&length| is_known(length)).count();
        // A bolt and its nut have the same end view, and differ in length.
        !self.turns_a_corner && known >= if self.figures.len() == 1 { 1 } else { self.lengths().count() }
    }
}

/// Whether no more than two of its lines meet anywhere, as in the outline of a plate with slanted sides.
fn is_outline(linework: &Linework, figure: &Figure) -> bool {
    let mut ends = figure.curves(linework).flat_map(plane::loose_ends);
    ends.all(|end| figure.curves(linework).filter(|curve| curve.distance(end) <= linework.slack).count() <= 2)
}

/// Whether the sheet has captions of details, sections or arrow views, one of which a lone figure may be.
fn has_details(linework: &Linework) -> bool {
    linework.notes().any(|text| crate::sheet::captions::is_view_caption(&text.text))
}
