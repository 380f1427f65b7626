//! Chains of dimensions that do not add up to their overall size.

use super::binding::Subject;
use super::fit::Unknown;
use super::sizing::{Sizing, Standing};
use crate::finding::{Finding, Kind, Severity};
use crate::sheet::words::figure;
use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

/// A chain closes if it does so within this many millimetres, by which a line may be finer than its figure.
const CLOSED: f64 = 0.05;

/// The stations, joined by the positions of the figures between them.
type Chains = UnGraph<(), usize, usize>;

/// A figure, by its position in the list, and whether a chain passes it from its lower station to its higher.
#[derive(Clone, Copy)]
struct Link {
    sizing: usize,
    forwards: bool,
}

/// Nothing says which figure of such a chain is wrong, so those that differ from their lines are overruled.
pub fn check(sizings: &mut [Sizing]) -> Vec<Finding> {
    let mut graph = Chains::default();
    let mut order: Vec<usize> = (0..sizings.len()).collect();
    order.sort_by_key(|&i| matches!(sizings[i].standing, Standing::Differs(_)));
    let mut findings = Vec::new();
    for i in order {
        let Subject::Between([low, high]) = sizings[i].subject else { continue };
        let way_round = match sizings[i].standing {
            Standing::Agrees | Standing::Refines => None,
            Standing::Differs(_) => path(&graph, low, high),
            _ => continue,
        };
        let Some(links) = way_round else {
            graph.extend_with_edges([(low.0, high.0, i)]);
            continue;
        };
        let signed =
            |link: &Link| if link.forwards { sizings[link.sizing].target } else { -sizings[link.sizing].target };
        if (links.iter().map(signed).sum::<f64>() - sizings[i].target).abs() <= CLOSED {
            continue;
        }
        let chain = [links, vec![Link { sizing: i, forwards: false }]].concat();
        findings.push(describe(&chain, sizings));
        for link in chain {
            let sizing = &mut sizings[link.sizing];
            if matches!(sizing.standing, Standing::Differs(_)) {
                (sizing.standing, sizing.target) = (Standing::Overruled, sizing.drawn);
            }
        }
    }
    findings
}

fn path(graph: &Chains, from: Unknown, to: Unknown) -> Option<Vec<Link>> {
    let start = (from.0 < graph.node_count()).then_some(NodeIndex::new(from.0))?;
    let (_, stations) = astar(graph, start, |station| station.index() == to.0, |_| 1, |_| 0)?;
    let link = |pair: &[NodeIndex<usize>]| {
        Some(Link { sizing: graph[graph.find_edge(pair[0], pair[1])?], forwards: pair[0] < pair[1] })
    };
    stations.windows(2).map(link).collect()
}

fn describe(chain: &[Link], sizings: &[Sizing]) -> Finding {
    let side = |forwards: bool| -> Vec<&Sizing> {
        chain.iter().filter(|link| link.forwards == forwards).map(|link| &sizings[link.sizing]).collect()
    };
    let mut sides = [side(true), side(false)];
    sides.sort_by_key(|side| std::cmp::Reverse(side.len()));
    let (first, unit) = (sides[1][0], sides[1][0].source.unit);
    let sum = |side: &[&Sizing], of: fn(&Sizing) -> f64| figure(side.iter().map(|one| of(one)).sum::<f64>() / unit);
    let written = |side: &Vec<&Sizing>| {
        let terms: Vec<String> = side.iter().map(|one| figure(one.target / unit)).collect();
        if side.len() == 1 {
            terms.concat()
        } else {
            format!("{} = {}", terms.join(" + "), sum(side, |one| one.target))
        }
    };
    let [parts, whole] = sides.each_ref().map(written);
    let drawn = sum(&sides[1], |one| one.drawn);
    let message = format!(
        "the dimensions do not add up: one length is given as {parts} and as {whole}; the lines were kept, which give {drawn}"
    );
    let handles = sides.iter().flatten().flat_map(|one| one.source.handles.iter().copied());
    let finding = Finding::new(Kind::OpenChain, Severity::Error, message).in_view(&first.source.view);
    finding.at(first.source.points.iter().copied()).of_entities(handles)
}
