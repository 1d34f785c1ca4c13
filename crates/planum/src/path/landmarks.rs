//! Lower bounds from the costs to and from a few far-flung nodes.

use super::engine::State;
use super::graph::Arcs;
use super::searcher::costs_from;
use crate::index::sort::Grouped;

const COUNT: usize = 16;
/// A sum of up to 2^31 weights is off by 2^-22 of itself, and each step in `f32` by 2^-24 more.
const MARGIN: f32 = 1.0 / (1 << 20) as f32;

/// Each node's cost to every landmark, and minus its cost from it. By the triangle inequality, no
/// such potential falls along a path by more than the path costs.
#[derive(Clone, Debug)]
pub(super) struct Landmarks {
    /// In multiples of `unit`, lowered by the margin; infinite where there is no path.
    potentials: Vec<[f32; 2 * COUNT]>,
    unit: f64,
}

impl Landmarks {
    /// `None` if there is nothing to measure, or a cost overflows.
    pub fn new(arcs: &Arcs) -> Option<Self> {
        let nodes = arcs.starts.len() - 1;
        let turned = (0..nodes).flat_map(|from| {
            arcs.group(from).iter().map(move |&(to, weight)| (to as usize, (from as u32, weight)))
        });
        let (reversed, mut state) = (Grouped::new(nodes, turned), State::default());
        // A node of high degree is likely to be in the main part of the graph.
        let hub = (0..nodes).max_by_key(|&node| arcs.group(node).len())?;
        let mut remoteness = costs_from(arcs, hub, &mut state);
        let unit = remoteness
            .iter()
            .flatten()
            .fold(f64::MIN_POSITIVE, |most, &cost| most.max(cost))
            .min(f64::MAX);

        let mut potentials = vec![[0.0; 2 * COUNT]; nodes];
        for k in 0..COUNT {
            let reached =
                remoteness.iter().enumerate().filter_map(|(node, cost)| Some((node, (*cost)?)));
            let landmark = reached.max_by(|a, b| a.1.total_cmp(&b.1))?.0;
            let [to, from] = [&reversed, arcs].map(|arcs| costs_from(arcs, landmark, &mut state));
            for (node, row) in potentials.iter_mut().enumerate() {
                for (lane, cost, sign) in [(2 * k, to[node], 1.0), (2 * k + 1, from[node], -1.0)] {
                    let scaled = cost.map_or(Some(f32::INFINITY), |cost| {
                        Some((cost / unit) as f32).filter(|c| *c < 1e38)
                    })?;
                    row[lane] = sign * scaled * (1.0 - sign * MARGIN);
                }
                // The next landmark is the node that is farthest from all so far.
                let near = [to[node], from[node]].into_iter().flatten().reduce(f64::min);
                remoteness[node] = remoteness[node]
                    .map(|old| near.map_or(old, |near| if k == 0 { near } else { old.min(near) }));
            }
        }
        Some(Self { potentials, unit })
    }

    #[inline]
    pub fn estimate_to(&self, goal: usize) -> impl Fn(usize) -> f64 {
        // The goal's potentials are raised by as much as they were lowered, and more for underflow.
        let raised = |value: f32| value * (1.0 + value.signum() * 3.0 * MARGIN) + f32::MIN_POSITIVE;
        let goal = self.potentials[goal].map(raised);
        move |node| {
            let mut most = [0.0_f32; 4];
            for (here, there) in
                self.potentials[node].as_chunks::<4>().0.iter().zip(goal.as_chunks::<4>().0)
            {
                for lane in 0..4 {
                    // Two infinities tell nothing, and their NaN loses the comparison.
                    let fall = here[lane] - there[lane];
                    most[lane] = if fall > most[lane] { fall } else { most[lane] };
                }
            }
            match most[0].max(most[1]).max(most[2].max(most[3])) {
                f32::INFINITY => f64::INFINITY,
                most => (f64::from(most) * self.unit).min(f64::MAX),
            }
        }
    }
}
