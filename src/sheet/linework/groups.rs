//! Gathers the lines that belong to one figure.

use super::Linework;
use crate::geom::{Box2, Curve2, Index2};
use crate::sheet::plane::{self, area, diagonal, holds};

impl Linework<'_> {
    /// The edges of each figure with their box, largest first.
    pub fn groups(&self) -> Vec<(Box2, Vec<usize>)> {
        let mut groups: Vec<_> = self.components().into_iter().map(|marks| (self.bounds(&marks), marks)).collect();
        // Joining grows the boxes, so that more may then belong together.
        for _ in 0..4 {
            let before = groups.len();
            groups = gather(self, groups);
            if groups.len() == before {
                break;
            }
        }
        groups.iter_mut().for_each(|(_, marks)| marks.sort_unstable());
        groups
    }
}

/// Gives each group to the largest other that it belongs to.
fn gather(linework: &Linework, mut groups: Vec<(Box2, Vec<usize>)>) -> Vec<(Box2, Vec<usize>)> {
    groups.sort_by(|a, b| diagonal(b.0).total_cmp(&diagonal(a.0)));
    let index = Index2::new(groups.iter().map(|(bounds, _)| bounds.grown(SLIP * diagonal(*bounds))));
    for i in (0..groups.len()).rev() {
        let hosts = index.overlapping(groups[i].0).filter(|&j| j < i && belongs(linework, &groups[i], &groups[j]));
        if let Some(host) = hosts.min() {
            let (bounds, marks) = (groups[i].0, std::mem::take(&mut groups[i].1));
            groups[host].0 = groups[host].0.union(bounds);
            groups[host].1.extend(marks);
        }
    }
    groups.retain(|(_, marks)| !marks.is_empty());
    groups
}

/// How far beside its view a misplaced line may lie, as a share of the view's size.
const SLIP: f64 = 0.1;
/// How far apart two parts of one view stand at most, as the same share. Views leave room for a dimension.
const SPLIT: f64 = 0.03;

fn belongs(linework: &Linework, (bounds, marks): &(Box2, Vec<usize>), (host, others): &(Box2, Vec<usize>)) -> bool {
    let touch = linework.touch();
    let (own, wide) = (bounds.grown(touch), host.grown(touch));
    if area(own.intersection(wide)) > 0.5 * area(own) {
        return true;
    }
    // Where a line is missing, a view falls into parts that stand much closer together than views do.
    let apart = (own.min - wide.max).sup(&(wide.min - own.max));
    let axis = usize::from(apart.y > apart.x);
    let [thin, breadth] = [axis, 1 - axis].map(|axis| bounds.size()[axis].min(host.size()[axis]));
    let abreast = -apart[1 - axis] >= breadth;
    // What counts as touching grows with the file, which may hold many parts.
    let widest = (SPLIT * diagonal(*host) - 2.0 * touch).max(0.0);
    if abreast && apart[axis] < widest.min(thin.min(breadth) + touch) && marks.len() > 1 {
        return true;
    }
    let curve = |&i: &usize| &linework.marks[i].curve;
    if own.overlaps(&wide) {
        let reaching = |marks: &[usize], to: Box2| -> Vec<&Curve2> {
            marks.iter().map(curve).filter(|curve| curve.bounds().overlaps(&to)).take(200).collect()
        };
        let theirs = reaching(others, own);
        if reaching(marks, wide).iter().any(|a| theirs.iter().any(|b| !a.crossings(b, touch).is_empty())) {
            return true;
        }
    }
    let [line] = marks[..] else { return false };
    plane::axis_of(curve(&line), touch).is_some_and(|axis| {
        let beside = wide.grown(SLIP * diagonal(*host) * 0.999);
        let underlines = linework.notes().any(|text| curve(&line).distance(text.at) < 1.5 * text.height);
        holds(beside, *bounds)
            && wide.min[axis] <= bounds.min[axis]
            && bounds.max[axis] <= wide.max[axis]
            && !underlines
    })
}
