//! Networks of lines, which are joined wherever they share a vertex.

use planum::Coord;
use planum::geometry::Shape;
use planum::path::join_lines;
use planum_io::LineCosts;

use super::{Direction, Edges, Network, Ruler};
use crate::{Layer, Result, Table};

/// The edges of the lines and rings of a layer, in order.
#[derive(Debug)]
pub struct Joined {
    pub edges: Edges,
    /// Those of the nodes.
    pub places: Table<'static, 2>,
    /// How many edges each row has.
    pub counts: Vec<usize>,
}

fn chains<T: Coord>(shape: Shape<'_, T>) -> impl Iterator<Item = &[[T; 2]]> {
    shape.lines().chain(shape.polygons().flat_map(|part| part.chains()))
}

pub fn join(layer: &Layer, ruler: Ruler) -> Result<Joined> {
    with_shapes!(layer.shapes(), |shapes| {
        let mut joined =
            join_lines(&shapes.iter().flat_map(chains).collect::<Vec<_>>(), ruler.surface())?;
        let mut places =
            Table::from_numbers(joined.places.iter().flat_map(|&at| layer.unit().written(at).0));
        places.space = layer.space.clone();
        for (from, to, length) in joined.edges.iter_mut().filter(|_| ruler == Ruler::Ellipsoid) {
            *length = ruler.distance(places.point(*from, 0), places.point(*to, 0))?;
        }
        let count = |shape| chains(shape).map(|chain| chain.len().saturating_sub(1)).sum();
        let edges = Edges { nodes: joined.places.len(), list: joined.edges, ..Edges::default() };
        Ok(Joined { edges, places, counts: shapes.iter().map(count).collect() })
    })
}

impl Joined {
    /// The network in which each row has its `costs`. A weight is shared among the row's edges by length.
    pub fn into_network(
        self,
        costs: &LineCosts,
        direction: Direction,
        ruler: Ruler,
    ) -> Result<Network> {
        let (mut list, mut rest) = (Vec::new(), &self.edges.list[..]);
        for (&count, ways) in self.counts.iter().zip(&costs.ways) {
            let own = rest.split_off(..count).unwrap_or_default();
            let lengths: Vec<f64> = own.iter().map(|edge| edge.2).collect();
            let ways = [ways[0], ways[1].filter(|_| direction != Direction::OneWay)];
            let [there, back] = ways.map(|weight| match weight {
                Some(weight) if costs.is_weighted => Some(shares(weight, &lengths)),
                _ => weight.map(|_| lengths.clone()),
            });
            for (at, &(from, to, _)) in own.iter().enumerate() {
                list.extend(there.as_ref().map(|costs| (from, to, costs[at])));
                list.extend(back.as_ref().map(|costs| (to, from, costs[at])));
            }
        }
        let edges = Edges { list, is_weighted: true, ..self.edges };
        let mut network = Network::new(edges, Some(self.places), Direction::OneWay, ruler)?;
        network.costs_lengths = !costs.is_weighted;
        Ok(network)
    }
}

/// `weight` in parts that go by `lengths`, and that add up to it exactly in either order.
pub(super) fn shares(weight: f64, lengths: &[f64]) -> Vec<f64> {
    let total: f64 = lengths.iter().sum();
    // Multiples of the weight's last place, up to the weight, are all floats, so no sum of parts rounds.
    let step = weight - weight.next_down();
    let (mut gone, mut paid) = (0.0, 0.0);
    let share = |(at, length): (usize, &f64)| {
        gone += length;
        let fraction = if total > 0.0 && total.is_finite() {
            gone / total
        } else {
            (at + 1) as f64 / lengths.len() as f64
        };
        let due = ((weight * fraction / step).round() * step).min(weight);
        due - std::mem::replace(&mut paid, due)
    };
    lengths.iter().enumerate().map(share).collect()
}
