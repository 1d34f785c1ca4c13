//! From files to the grid or the network that a search takes.

use std::path::{Path, PathBuf};

use planum::path::grid::Moves;
use planum_io::{
    Column, Input, Map, line_costs, parse_number, read_cost_grid, read_map, read_nodes_with,
};
use planum_ops::earth::Placed;
use planum_ops::path::{self, Cells, Direction, Network, Ruler, World, join, lines_of};
use planum_ops::{Error, Layer, Listener, Result, Table};

use crate::reading::{Reading, beside, file_name, tell};
use crate::report::Report;
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(next_help_heading = "Networks")]
pub struct NetworkOptions {
    /// Where the nodes are: a table of id,x,y, DIMACS .co or TNTP [default: such a file of the same name]
    #[arg(long, value_name = "FILE")]
    pub nodes: Option<PathBuf>,
    /// The column of weights [default: weight, cost, length or distance; for lines, their lengths]
    #[arg(long, value_name = "COLUMN")]
    weight: Option<Column>,
    /// Take every edge only from its first node to its second
    #[arg(long, visible_alias = "directed", conflicts_with = "two_way")]
    one_way: bool,
    /// Take every edge both ways, whatever the file says [default, if it does not say]
    #[arg(long, visible_alias = "undirected")]
    two_way: bool,
    /// As --earth, but on a sphere
    #[arg(long, conflicts_with_all = ["earth", "crs"])]
    great_circle: bool,
    #[command(flatten)]
    cells: GridOptions,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Grids")]
pub struct GridOptions {
    /// Read the file as a matrix with the cost of each cell; a blank, nan or inf blocks one
    #[arg(long, conflicts_with_all = ["nodes", "weight", "one_way"])]
    cell_costs: bool,
    /// The number that stands for a blocked cell in that matrix, such as 0 or -9999
    #[arg(long, value_name = "VALUE", requires = "cell_costs", allow_hyphen_values = true,
        value_parser = |text: &str| parse_number(text).map(|value| value.to_f64()))]
    blocked: Option<f64>,
    /// How many neighbours a cell has [default: 8]
    #[arg(long, visible_alias = "neighbors", value_name = "4|8")]
    neighbours: Option<i64>,
    /// What a diagonal step does at blocked cells [default: avoid]
    #[arg(long, value_enum)]
    corners: Option<Corners>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Corners {
    /// Both cells beside it must be free
    Avoid,
    /// One of them may be blocked
    Cut,
    /// Both may be
    Squeeze,
}

impl GridOptions {
    fn moves(&self) -> Result<Moves> {
        let corners = match self.corners {
            None | Some(Corners::Avoid) => path::Corners::Avoid,
            Some(Corners::Cut) => path::Corners::Cut,
            Some(Corners::Squeeze) => path::Corners::Squeeze,
        };
        path::moves(self.neighbours.unwrap_or(8), corners)
    }
}

impl NetworkOptions {
    /// The node file that DIMACS and TNTP name after the network, if it is there and no other is given.
    pub fn nodes_beside(&self, file: &Path) -> Option<PathBuf> {
        let name = file.file_name().filter(|_| self.nodes.is_none())?.to_str()?;
        let pairs = [(".gr", ".co"), ("_net.tntp", "_node.tntp"), ("_network_", "_nodes_")];
        let siblings = pairs
            .iter()
            .filter(|pair| name.contains(pair.0))
            .map(|pair| file.with_file_name(name.replace(pair.0, pair.1)));
        siblings.into_iter().find(|sibling| sibling.is_file())
    }

    pub fn reading<'a>(
        &'a self,
        reading: &'a Reading,
        nodes_beside: Option<&'a Path>,
    ) -> Result<NetworkReading<'a>> {
        if reading.decimal {
            return Err(Error::Usage(
                "--decimal changes nothing in a path, whose cost is a sum of floats".to_owned(),
            ));
        }
        Ok(NetworkReading {
            reading,
            nodes: self.nodes.as_deref(),
            nodes_beside,
            weight: self.weight.as_ref(),
            direction: match (self.one_way, self.two_way) {
                (true, _) => Direction::OneWay,
                (_, true) => Direction::TwoWay,
                _ => Direction::AsStated,
            },
            ruler: match (reading.systems.earth, self.great_circle) {
                (true, _) => Ruler::Ellipsoid,
                (_, true) => Ruler::Sphere,
                _ => Ruler::Plane,
            },
            cells: &self.cells,
        })
    }
}

pub fn check_plot(report: &Report, world: &World) -> Result<()> {
    if report.wants_plot() && !world.has_places() {
        let cause = "--plot needs to know where the nodes are; give --nodes";
        return Err(Error::Usage(cause.to_owned()));
    }
    Ok(())
}

pub struct NetworkReading<'a> {
    pub reading: &'a Reading,
    pub nodes: Option<&'a Path>,
    /// A node file that was found, where none was given.
    pub nodes_beside: Option<&'a Path>,
    pub weight: Option<&'a Column>,
    pub direction: Direction,
    pub ruler: Ruler,
    pub cells: &'a GridOptions,
}

impl NetworkReading<'_> {
    /// The places of `queries` are brought into its coordinate system.
    pub fn world(&self, path: &Path, queries: Vec<&mut dyn Placed>) -> Result<World> {
        let file = file_name(path);
        let unused =
            |flag| Err(Error::Usage(format!("{flag} is for edge lists, and {file} is not one")));
        let systems = &self.reading.systems;
        let (moves, queries) =
            (self.cells.moves()?, queries.into_iter().map(|table| table as &mut dyn Placed));
        let mut options = self.reading.options();
        options.ignore_directions = self.direction != Direction::AsStated;
        let grid = |cells| match systems.move_places() {
            true => Err(Error::Usage(format!(
                "{file} is a grid of cells, which have no place on the Earth"
            ))),
            false => Ok(World::Grid(Box::new(cells))),
        };
        if self.cells.cell_costs {
            let map = read_cost_grid(Input::open(path)?, &options, self.cells.blocked)?;
            tell(path, &map.notes);
            return grid(Cells::with_costs(map.width, map.height, map.costs, moves));
        }
        let has_moves = self.cells.neighbours.is_some() || self.cells.corners.is_some();
        // A matrix has no names to tell its columns by.
        let advised = |error: planum_io::Error| match error.to_string() {
            text if text.contains(": columns ") && text.contains("--weight") => {
                Error::Input(text + ", or give --cell-costs if this is a matrix of costs")
            }
            _ => error.into(),
        };
        let network = match read_map(Input::open(path)?, &options, self.weight).map_err(advised)? {
            Map::Edges(_) | Map::Lines(_) if has_moves => {
                return Err(Error::Usage(format!(
                    "--neighbours and --corners are for grids; if {file} is a matrix of costs, give --cell-costs"
                )));
            }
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
                systems.settle(&mut Vec::from_iter(own.into_iter().flatten().chain(queries)))?;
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
            Map::Grid(map) => return grid(Cells::new(map.width, map.height, map.free, moves)),
            _ => return Err(Error::Input(format!("{file} is no network and no grid"))),
        };
        Ok(World::Network(Box::new(network)))
    }
}
