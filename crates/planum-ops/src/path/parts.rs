//! Why there is no path: the parts into which a network falls.

use super::{Network, Paths, World};
use crate::{Listener, text};

impl Network {
    /// For each node, the least node that it is connected with if directions are ignored.
    fn parts(&self) -> Vec<usize> {
        let mut parents: Vec<usize> = (0..self.nodes).collect();
        for &(from, to, _) in &self.arcs {
            let [a, b] = [from, to].map(|mut node| {
                while parents[node] != node {
                    parents[node] = parents[parents[node]];
                    node = parents[node];
                }
                node
            });
            parents[a.max(b)] = a.min(b);
        }
        (0..self.nodes).for_each(|node| parents[node] = parents[parents[node]]);
        parents
    }
}

impl Paths<'_> {
    /// Tells where an end with no path is cut off from the other.
    pub fn tell_of_dead_ends(&self, listener: &dyn Listener) {
        let World::Network(network) = self.world else { return };
        let failed = self
            .found
            .iter()
            .zip(&self.queries)
            .filter(|(found, _)| found.outcome == "unreachable");
        let failed: Vec<_> = failed.map(|(_, ends)| *ends).collect();
        if failed.is_empty() {
            return;
        }
        let (parts, own) = (network.parts(), network.nodes - network.cuts.len());
        let size = |node: usize| parts[..own].iter().filter(|&&part| part == parts[node]).count();
        let apart: Vec<_> = failed.iter().filter(|[from, to]| parts[*from] != parts[*to]).collect();
        if let Some(ends) = apart.first() {
            let end = ends[usize::from(size(ends[1]) < size(ends[0]))];
            let others = match apart.len() - 1 {
                0 => String::new(),
                more => format!("; so is an end of {}", text::counted(more, "more trip")),
            };
            listener.note(format!(
                "{} is on a separate part of the network, with {} of its {}{others}",
                self.world.label(end),
                text::grouped(size(end) as u64),
                text::counted(own, "node"),
            ));
        }
        if apart.len() < failed.len() && network.ends_only.len() == network.cuts.len() {
            listener.note("one-way edges bar the way between ends that are connected; --two-way takes them both ways".to_owned());
        }
    }
}
