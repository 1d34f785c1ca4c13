//! From files to the grid or the network that a search takes.

use std::path::{Path, PathBuf};

use planum_io::{Column, Input, Map, line_costs, read_map, read_nodes_with};
use planum_ops::earth::Placed;
use planum_ops::path::{Cells, Direction, Network, Ruler, World, join, lines_of};
use planum_ops::{Error, Layer, Listener, Result, Table};

use crate::reading::{Reading, beside, file_name, tell};
use crate::terminal::Terminal;

pub struct NetworkReading<'a> {
    pub reading: &'a Reading,
    pub nodes: Option<&'a Path>,
    /// A node file that was found, where none was given.
    pub nodes_beside: Option<&'a Path>,
    pub weight: Option<&'a Column>,
    pub direction: Direction,
    pub ruler: Ruler,
}

/// The node file that DIMACS and TNTP name after the network, if it is there.
pub fn nodes_beside(file: &Path) -> Option<PathBuf> {
    let name = file.file_name()?.to_str()?;
    let pairs = [(".gr", ".co"), ("_net.tntp", "_node.tntp"), ("_network_", "_nodes_")];
    let siblings = pairs
        .iter()
        .filter(|pair| name.contains(pair.0))
        .map(|pair| file.with_file_name(name.replace(pair.0, pair.1)));
    siblings.into_iter().find(|sibling| sibling.is_file())
}

impl NetworkReading<'_> {
    /// The places of `queries` are brought into its coordinate system.
    pub fn world(&self, path: &Path, queries: Option<&mut Table<4>>) -> Result<World> {
        let file = file_name(path);
        let unused =
            |flag| Err(Error::Usage(format!("{flag} is for edge lists, and {file} is not one")));
        let systems = &self.reading.systems;
        let queries = queries.map(|table| table as &mut dyn Placed);
        let mut options = self.reading.options();
        options.ignore_directions = self.direction != Direction::AsStated;
        let network = match read_map(Input::open(path)?, &options, self.weight)? {
            Map::Edges(mut list) => {
                tell(path, list.notes());
                if let Some(found) = self.nodes_beside {
                    Terminal
                        .note(format!("the places of the nodes come from {}", file_name(found)));
                }
                let mut places = None;
                if let Some(nodes) = self.nodes.or(self.nodes_beside) {
                    let (rows, positions) = beside(nodes, |input| {
                        let found =
                            read_nodes_with(input, &mut list, &self.reading.for_any_file())?;
                        let notes = found.0.notes().to_vec();
                        Ok((found, notes))
                    })?;
                    places = Some(
                        Table::from_file(file_name(nodes), rows).picked(positions.iter().copied()),
                    );
                }
                let mut lines = lines_of(file.clone(), &list)?;
                let own = [
                    lines.as_mut().map(|lines| lines as &mut dyn Placed),
                    places.as_mut().map(|places| places as _),
                ];
                systems.settle(&mut Vec::from_iter(own.into_iter().chain([queries]).flatten()))?;
                Network::from_list(list, lines, places, self.direction, self.ruler, &Terminal)?
            }
            _ if self.nodes.is_some() => return unused("--nodes"),
            Map::Lines(features) => {
                let costs =
                    line_costs(&path.display().to_string(), &features, &options, self.weight)?;
                tell(path, features.notes().iter().chain(&costs.notes));
                let mut lines = Layer::from_file(file.clone(), features);
                systems.settle(&mut Vec::from_iter(
                    [&mut lines as &mut dyn Placed].into_iter().chain(queries),
                ))?;
                let joined = join(&lines, self.ruler)?;
                if joined.edges.list.is_empty() {
                    return Err(Error::Input(format!(
                        "{file}: there are no lines to travel along"
                    )));
                }
                joined.into_network(&costs, self.direction, self.ruler)?
            }
            _ if self.weight.is_some() => return unused("--weight"),
            Map::Grid(_) if systems.move_places() => {
                return Err(Error::Usage(format!(
                    "{file} is a grid of cells, which have no place on the Earth"
                )));
            }
            Map::Grid(map) => {
                return Ok(World::Grid(Box::new(Cells::new(map.width, map.height, map.free))));
            }
            _ => return Err(Error::Input(format!("{file} is no network and no grid"))),
        };
        Ok(World::Network(Box::new(network)))
    }
}
