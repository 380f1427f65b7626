//! Which lines give way to a figure, and which stay.

use super::binding::Subject;
use super::fit::{Equation, Mirrored, Movement, Quantity, Skeleton, Ties, Unknown, mirrored, solve};
use super::sizing::{Sizing, Standing};
use crate::geom::{Affine2, Vec2, prelude::*};
use crate::sheet::{Drawing, Form, View};

/// If the figures cannot all be followed, this many are tried one by one.
const MOST_TRIES: usize = 12;

/// `None` if no figure differs from its lines, or none can be followed.
pub fn fit<'a>(skeleton: &'a Skeleton, views: &[View], sizings: &[Sizing]) -> Option<Movement<'a>> {
    let mut differing: Vec<&Sizing> = sizings.iter().filter(|sizing| sizing.is_to_be_followed()).collect();
    differing.sort_by_key(|sizing| sizing.standing != Standing::Refines);
    // A slanted view shares no stations with the others, and would be left behind.
    if differing.is_empty() || skeleton.has_slanted_view() {
        return None;
    }
    let fitter = Fitter { skeleton, views, sizings, ties: Ties::of(skeleton), mirrored: mirrored(skeleton) };
    fitter.follow(&differing).or_else(|| {
        let (mut followed, mut best) = (Vec::new(), None);
        for sizing in differing.into_iter().filter(|sizing| sizing.standing != Standing::Refines).take(MOST_TRIES) {
            followed.push(sizing);
            match fitter.follow(&followed) {
                Some(movement) => best = Some(movement),
                None => drop(followed.pop()),
            }
        }
        best
    })
}

struct Fitter<'a, 'b> {
    skeleton: &'a Skeleton,
    views: &'b [View],
    sizings: &'b [Sizing],
    ties: Ties,
    mirrored: Vec<Mirrored>,
}

impl<'a> Fitter<'a, '_> {
    fn follow(&self, differing: &[&Sizing]) -> Option<Movement<'a>> {
        let (skeleton, ties) = (self.skeleton, &self.ties);
        let is_held = |sizing: &&Sizing| match sizing.standing {
            Standing::Agrees | Standing::Coarser | Standing::Unfitted | Standing::Overruled => true,
            Standing::Refines => !differing.iter().any(|other| std::ptr::eq(*other, *sizing)),
            Standing::Differs(_) | Standing::Called | Standing::Doubtful | Standing::Reference(_) => false,
        };
        let held = self.sizings.iter().filter(is_held).map(|sizing| sizing.quantity.clone().stays(&skeleton.drawn));
        let required: Vec<Equation> = ties.contacts.iter().cloned().chain(held).collect();
        let asked: Vec<Equation> = differing.iter().map(|sizing| sizing.equation()).collect();
        let wished = [
            &ties.rims[..],
            &ties.centres,
            &differing.iter().flat_map(|sizing| self.slopes(sizing)).collect::<Vec<_>>(),
            &ties.likenesses,
            &self.mirrored.iter().map(|pair| pair.equation()).collect::<Vec<_>>(),
            &ties.radii,
            &ties.chamfers,
            &ties.levels,
            &differing.iter().filter_map(|sizing| self.datum(sizing)).collect::<Vec<_>>(),
            &self.others_stay(),
        ];
        let movement = Movement { skeleton, values: solve(skeleton, &required, &asked, &wished.concat())? };
        movement.keeps_the_shape(self.views).then_some(movement)
    }

    /// Slanted lines that a figure measures between stay parallel.
    fn slopes(&self, sizing: &Sizing) -> Vec<Equation> {
        let Subject::Slant { along, square, .. } = &sizing.subject else { return Vec::new() };
        square.iter().map(|line| Quantity::along(*line, *along).stays(&self.skeleton.drawn)).collect()
    }

    /// What a figure is reckoned from: the middle of something symmetrical, or else its firmer end.
    fn datum(&self, sizing: &Sizing) -> Option<Equation> {
        let quantity = match sizing.subject {
            Subject::AboutAxis { axis: datum, .. } | Subject::Depth { face: datum, .. } => Quantity::of(datum),
            Subject::Between(pair)
                if sizing.source.text.contains('Ø') || self.mirrored.iter().any(|known| known.pair == pair) =>
            {
                Quantity::Sum(pair.map(|side| (side, 1.0)).to_vec())
            }
            Subject::Between([low, high]) => {
                Quantity::of(if self.firmness(high) > self.firmness(low) { high } else { low })
            }
            _ => return None,
        };
        Some(quantity.stays(&self.skeleton.drawn))
    }

    /// Whether it is an end of the part, and how many figures are reckoned from it.
    fn firmness(&self, station: Unknown) -> (bool, usize) {
        let mut ends = self.skeleton.rulers.iter().filter_map(|ruler| self.skeleton.outermost(ruler)).flatten();
        let uses = |sizing: &&Sizing| matches!(sizing.subject, Subject::Between(pair) if pair.contains(&station));
        (ends.any(|end| end == station), self.sizings.iter().filter(uses).count())
    }

    /// Axes stay first, and then the lines, from the longest down. Ends that no line lies at are left to follow.
    fn others_stay(&self) -> Vec<Equation> {
        let mut stations: Vec<_> =
            self.skeleton.stations().filter(|(_, station)| station.is_axis || station.length > 0.0).collect();
        stations.sort_by(|(_, a), (_, b)| b.is_axis.cmp(&a.is_axis).then(b.length.total_cmp(&a.length)));
        stations.into_iter().map(|(station, _)| Quantity::of(station).stays(&self.skeleton.drawn)).collect()
    }
}

/// Redraws the views, with the part's low corner where it was.
pub fn apply(mut movement: Movement, drawing: &mut Drawing) {
    let skeleton = movement.skeleton;
    let mut offsets = Vec::new();
    for ruler in &skeleton.rulers {
        let offset = skeleton.outermost(ruler).map_or(0.0, |[low, _]| movement.values[low] - skeleton.drawn[low]);
        ruler.stations.iter().chain(&ruler.others).for_each(|&unknown| movement.values[unknown] -= offset);
        offsets.push(offset);
    }
    for (view, own) in drawing.views.iter_mut().zip(&skeleton.views) {
        movement.redraw(own, view);
        let offset = Vec2::from(own.rulers.map(|ruler| offsets[ruler])).component_mul(&own.signs);
        view.to_sheet *= Affine2::from_translation(offset);
    }
    for place in drawing.edge_notes.iter_mut().filter_map(|note| note.place.as_mut()) {
        place.point = movement.point(&skeleton.views[place.view], place.point);
    }
    if let Form::Turned { origin, .. } = &mut drawing.form {
        let (frame, own) = (drawing.views[0].frame, &skeleton.views[0]);
        let shown = frame.project(*origin);
        *origin += frame.lift_vector(movement.point(own, shown) - shown);
    }
}
