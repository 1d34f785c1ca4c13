//! The costs from some nodes to others, with no paths.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{
    FeatureWriter, Geometry, OutputFeature, OutputFormat, Target, Value, write_csv_record,
};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::World;
use crate::earth::Space;
use crate::output::{Lazy, float_or_null};
use crate::{Answer, Result, Written, text};

const MOST_STARTS_LABELLED: usize = 20;

#[derive(Debug)]
pub struct Costs<'a> {
    /// A row for each start; infinite where there is no path.
    pub costs: Vec<f64>,
    name: &'a str,
    world: &'a World,
    starts: Vec<usize>,
    goals: Vec<usize>,
}

/// The costs from each start to each goal in a `world` that has this `name`.
pub fn costs<'a>(
    name: &'a str,
    world: &'a World,
    [starts, goals]: [Vec<usize>; 2],
    max_cost: Option<f64>,
) -> Result<Costs<'a>> {
    let max_cost = max_cost.unwrap_or(f64::INFINITY);
    let costs = match world {
        World::Grid(map) => {
            let cells = |nodes: &[usize]| Vec::from_iter(nodes.iter().map(|&node| map.cell(node)));
            map.grid()?.cost_matrix(&cells(&starts), &cells(&goals), max_cost)?
        }
        World::Network(network) => network.graph(false)?.cost_matrix(&starts, &goals, max_cost)?,
    };
    Ok(Costs { costs, name, world, starts, goals })
}

impl Costs<'_> {
    /// Whether an infinite cost could stand for a path.
    pub fn may_have_overflowed(&self) -> bool {
        let all_steps: f64 = match self.world {
            World::Grid(map) => {
                map.costs.iter().filter(|cost| cost.is_finite()).map(|cost| 2.0 * cost).sum()
            }
            World::Network(network) => network.arcs.iter().map(|arc| arc.2).sum(),
        };
        all_steps.is_infinite() && self.costs.contains(&f64::INFINITY)
    }

    fn cost(&self, at: usize) -> Option<f64> {
        Some(self.costs[at]).filter(|cost| cost.is_finite())
    }

    /// The start and the goal of a cost.
    fn ends(&self, at: usize) -> [usize; 2] {
        [self.starts[at / self.goals.len()], self.goals[at % self.goals.len()]]
    }

    fn summary(&self) -> String {
        let reached =
            text::grouped(self.costs.iter().filter(|cost| cost.is_finite()).count() as u64);
        let noun = if matches!(self.world, World::Grid(_)) { "cell" } else { "node" };
        match self.starts[..] {
            [start] => {
                let (start, goals) =
                    (self.world.label(start), text::counted(self.goals.len(), noun));
                format!("From {start}: {reached} of {goals} reached")
            }
            _ => format!("{reached} of {} joined", text::counted(self.costs.len(), "pair")),
        }
    }
}

/// A node's name, or else its place.
#[derive(serde::Serialize)]
#[serde(untagged)]
enum Node<'a> {
    Named(&'a str),
    Placed(Option<Written>),
}

impl Serialize for Costs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (world, width) = (self.world, self.goals.len());
        let node =
            |&node: &usize| world.name(node).map_or(Node::Placed(world.place(node)), Node::Named);
        let row =
            |row: usize| Lazy(move || (row * width..(row + 1) * width).map(|at| self.cost(at)));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("from", &Lazy(|| self.starts.iter().map(node)))?;
        map.serialize_entry("to", &Lazy(|| self.goals.iter().map(node)))?;
        map.serialize_entry("costs", &Lazy(|| (0..self.starts.len()).map(row)))?;
        map.end()
    }
}

impl Answer for Costs<'_> {
    /// From one start, the nearest come first.
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", text::printable(&self.summary()))?;
        let mut nearest_first = Vec::new();
        if self.starts.len() == 1 {
            nearest_first.extend(0..self.costs.len());
            nearest_first.sort_by(|&a, &b| self.costs[a].total_cmp(&self.costs[b]));
        }
        let row = |at: usize| {
            let at = nearest_first.get(at).copied().unwrap_or(at);
            let [from, to] = self.ends(at).map(|node| self.world.label(node));
            let cost = self.cost(at).map(self.world.cost_text(text::number));
            let trip = if self.starts.len() == 1 { to } else { format!("{from} to {to}") };
            [trip, cost.unwrap_or("not reached".to_owned())]
        };
        text::list(out, (0..self.costs.len()).map(row))
    }

    /// A row for each pair, at the place of its goal.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        if target.format == OutputFormat::Csv && !self.world.has_places() {
            write_csv_record(out, ["from", "to", "cost"])?;
            return (0..self.costs.len()).try_for_each(|at| {
                let [from, to] = self.ends(at).map(|node| self.world.label(node));
                write_csv_record(
                    out,
                    [from, to, self.cost(at).map_or(String::new(), |cost| format!("{cost:?}"))],
                )
            });
        }
        let feature = |ends: [usize; 2], cost| {
            let shape =
                self.world.place(ends[1]).map(|at| Geometry::point(at.0)).unwrap_or_default();
            let [from, to] = ends.map(|node| Value::Text(self.world.label(node)));
            OutputFeature::new(shape)
                .with("from", from)
                .with("to", to)
                .with("cost", float_or_null(cost))
        };
        // Each goal comes once in the sample, since one may have no place.
        let sample = self.goals.iter().map(|&goal| feature([goal; 2], Some(0.0)));
        let mut writer = FeatureWriter::new(out, target, &sample.collect::<Vec<_>>())?;
        (0..self.costs.len())
            .try_for_each(|at| writer.write(&feature(self.ends(at), self.cost(at))))?;
        writer.finish()
    }

    fn space(&self) -> &Space {
        self.world.space()
    }

    fn has_measures(&self) -> bool {
        self.world.has_measures()
    }

    /// The goals, in three bands of their cost from the nearest start.
    fn plot(&self) -> Plot {
        let mut plot = self.space().plot(format!("Costs in {}", self.name));
        self.world.draw(plot.subtitle(self.summary()));
        let mut least = vec![f64::INFINITY; self.goals.len()];
        for row in self.costs.chunks(self.goals.len().max(1)) {
            least.iter_mut().zip(row).for_each(|(least, &cost)| *least = least.min(cost));
        }
        let greatest = least.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max);
        let drawn = |node: usize| self.world.place(node).map(Written::nearest);
        let mut below = -1.0;
        for (role, share) in
            [(Role::Answer, 1.0 / 3.0), (Role::SecondInput, 2.0 / 3.0), (Role::Input, 1.0)]
        {
            let (from, to) = (std::mem::replace(&mut below, greatest * share), greatest * share);
            let legend = format!("up to {}", self.world.cost_text(text::rounded)(to));
            let band = self.goals.iter().zip(&least).filter(|goal| from < *goal.1 && *goal.1 <= to);
            let band: Vec<usize> = band.map(|goal| *goal.0).collect();
            match self.world {
                _ if band.is_empty() => continue,
                World::Grid(map) => {
                    let mut cells = vec![false; map.free.len()];
                    band.iter().for_each(|&cell| cells[cell] = true);
                    plot.cells(role, legend, map.width, cells)
                }
                World::Network(_) => plot.points(role, legend, band.into_iter().filter_map(drawn)),
            };
        }
        for &start in self.starts.iter().filter(|_| self.starts.len() <= MOST_STARTS_LABELLED) {
            if let Some(at) = drawn(start) {
                plot.points(Role::SecondAnswer, "start", [at]);
                plot.label(at, format!("from {}", self.world.label(start)));
            }
        }
        plot
    }
}
