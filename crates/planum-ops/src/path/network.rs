//! How edges, places and options make a network.

use std::sync::OnceLock;

use planum::neighbours::{Index, Options};
use planum::path::{Graph, Surface};
use planum::proximity::Set;
use planum_io::EdgeList;

use super::Ruler;
use super::courses::{self, Courses};
use crate::earth::Nearby;
use crate::input::{Cached, Common};
use crate::{Error, Layer, Listener, NumberType, Result, Table, Written};

/// Which ways the edges are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// Both ways, unless the input says otherwise.
    #[default]
    AsStated,
    OneWay,
    TwoWay,
}

/// Edges between numbered nodes.
#[derive(Debug, Default)]
pub struct Edges {
    pub nodes: usize,
    /// `(from, to, weight)`. Without `is_weighted`, an edge costs its length, or else 1.
    pub list: Vec<(usize, usize, f64)>,
    pub is_weighted: bool,
    /// Whether each edge is one-way, if the input says.
    pub one_way: Option<Vec<bool>>,
    /// The nodes through which no path may pass.
    pub ends_only: Vec<usize>,
    /// For each node, or for none.
    pub names: Vec<String>,
}

impl Edges {
    /// For each arc, its edge, and whether it runs against that.
    fn arcs(&self, direction: Direction) -> impl Iterator<Item = (usize, bool)> {
        (0..self.list.len()).flat_map(move |edge| {
            let is_stated =
                || self.one_way.as_ref().is_some_and(|flags| flags.get(edge) == Some(&true));
            let is_two_way =
                direction == Direction::TwoWay || direction == Direction::AsStated && !is_stated();
            [(edge, false), (edge, true)].into_iter().take(1 + usize::from(is_two_way))
        })
    }
}

#[derive(Debug)]
pub struct Network {
    pub(crate) nodes: usize,
    pub(crate) arcs: Vec<(usize, usize, f64)>,
    pub(crate) ends_only: Vec<usize>,
    /// For each node that has an edge, or for none.
    pub(crate) places: Table<'static, 2>,
    names: Vec<String>,
    /// The names of a file's nodes, which knows of some that have no edge.
    pub(super) file: Option<EdgeList>,
    pub(super) ruler: Ruler,
    /// Its weights are lengths, and not the file's own.
    pub(super) costs_lengths: bool,
    pub(super) courses: Courses,
    /// The places of the last nodes, which were added on arcs.
    pub(super) cuts: Vec<Written>,
    /// The arcs by their nodes, and then by weight.
    pub(super) arc_order: OnceLock<Vec<usize>>,
    pub(super) arc_lines: Cached<Set<f64>>,
    /// The places, for each type of number; and on the Earth, the places and the arcs.
    whole_places: Cached<Index<i64>>,
    float_places: Cached<Index<f64>>,
    nearby_places: Cached<Nearby>,
    pub(super) nearby_arcs: Cached<Nearby>,
    /// Without landmarks, and with them.
    graphs: [Cached<Graph>; 2],
}

impl Network {
    pub fn new(
        mut edges: Edges,
        places: Option<Table<'static, 2>>,
        direction: Direction,
        ruler: Ruler,
    ) -> Result<Self> {
        let places = places.unwrap_or_else(|| Table::from_numbers(std::iter::empty()));
        let is_degrees = |[lon, lat]: [f64; 2]| !(lon.abs() > 360.0 || lat.abs() > 90.0);
        let mut on_earth =
            (0..places.len()).filter(|_| ruler != Ruler::Plane).map(|at| places.point(at, 0));
        if let Some(place) = on_earth.find(|place| !is_degrees(place.nearest())) {
            let option = if places.is_text() { "--great-circle" } else { "great_circle" };
            return Err(Error::Input(format!("{option} needs degrees, but a node is at {place}")));
        }
        for (from, to, weight) in edges.list.iter_mut().filter(|_| !edges.is_weighted) {
            let has_places = *from.max(to) < places.len();
            *weight = if has_places {
                ruler.distance(places.point(*from, 0), places.point(*to, 0))?
            } else {
                1.0
            };
        }
        let arcs = edges.arcs(direction).map(|(edge, is_reversed)| match edges.list[edge] {
            (from, to, weight) if is_reversed => (to, from, weight),
            arc => arc,
        });
        Ok(Self {
            arcs: arcs.collect(),
            nodes: edges.nodes,
            costs_lengths: !edges.is_weighted && !places.is_empty(),
            ends_only: edges.ends_only,
            places,
            names: edges.names,
            file: None,
            ruler,
            courses: Courses::default(),
            cuts: Vec::new(),
            arc_order: OnceLock::new(),
            arc_lines: Cached::new(),
            whole_places: Cached::new(),
            float_places: Cached::new(),
            nearby_places: Cached::new(),
            nearby_arcs: Cached::new(),
            graphs: [Cached::new(), Cached::new()],
        })
    }

    /// The network of a file of edges and their `lines`, with a note on what it leaves unsaid.
    pub fn from_list(
        mut list: EdgeList,
        lines: Option<Layer>,
        mut places: Option<Table<'static, 2>>,
        direction: Direction,
        ruler: Ruler,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let weighs_lines = lines.is_some() && !list.is_weighted;
        if let Some(lines) = &lines {
            places = places.or_else(|| courses::places(&list, lines, listener));
            places.iter_mut().for_each(|places| places.space = lines.space.clone());
            if weighs_lines {
                courses::weigh(&mut list, lines, places.as_ref(), ruler)?;
            }
        }
        if !list.is_weighted && places.is_none() {
            listener.note(
                "the edges have no weights and the nodes no places, so each edge costs 1"
                    .to_owned(),
            );
        }
        if list.one_way.is_none() && direction == Direction::AsStated {
            listener
                .note("the edges are taken both ways; --one-way takes them as written".to_owned());
        }
        let edges = Edges {
            nodes: list.names().len(),
            list: std::mem::take(&mut list.edges),
            is_weighted: list.is_weighted,
            one_way: list.one_way.take(),
            ends_only: list.zones().collect(),
            names: Vec::new(),
        };
        let courses = Courses {
            edges: edges.arcs(direction).take_while(|_| lines.is_some()).collect(),
            lines,
            ..Courses::default()
        };
        let network = Self::new(edges, places, direction, ruler)?;
        Ok(Self {
            file: Some(list),
            courses,
            costs_lengths: network.costs_lengths || weighs_lines,
            ..network
        })
    }

    /// The number of the node with this name. One that a file only declares is numbered now.
    pub(super) fn find(&mut self, name: &str) -> Option<usize> {
        let node = self.file.as_mut()?.find(name)?;
        self.nodes = self.nodes.max(node + 1);
        Some(node)
    }

    pub(crate) fn names(&self) -> &[String] {
        self.file.as_ref().map_or(&self.names, EdgeList::names)
    }

    pub(super) fn place(&self, node: usize) -> Option<Written> {
        let cut = || self.cuts.get(node.checked_sub(self.nodes - self.cuts.len())?).copied();
        (node < self.places.len()).then(|| self.places.point(node, 0)).or_else(cut)
    }

    /// The node nearest to the first of `points`, if the nodes have places.
    pub fn nearest(&self, points: &Table<2>) -> Result<Option<usize>> {
        if points.is_empty() {
            return Ok(None);
        } else if self.ruler == Ruler::Ellipsoid {
            crate::earth::check_place(points.point(0, 0))?;
        }
        match self.places.number_type().max(points.number_type()) {
            _ if self.ruler != Ruler::Plane => self.nearest_on_sphere(points.point(0, 0).nearest()),
            NumberType::Whole(_) => self.nearest_in(&self.whole_places, points),
            NumberType::Float => self.nearest_in(&self.float_places, points),
        }
    }

    fn nearest_in<T: Common>(
        &self,
        index: &Cached<Index<T>>,
        points: &Table<2>,
    ) -> Result<Option<usize>> {
        let unit = self.places.unit();
        let index = index.get_or(|| Ok(Index::new(&T::rows(&self.places, unit)?)?))?;
        Ok(index.nearest(T::rows(points, unit)?[0], Options::new())?.first().map(|found| found.0))
    }

    /// By great circles. A geodesic is within 0.6% of its great circle, so those near the least hold the answer.
    fn nearest_on_sphere(&self, point: [f64; 2]) -> Result<Option<usize>> {
        let place = |node: usize| self.places.point(node, 0).nearest();
        let pieces =
            || (0..self.places.len()).map(|node| ([place(node); 2], node as u32)).collect();
        let nodes = match point {
            [x, y] if x.is_finite() && y.abs() <= 90.0 => {
                self.nearby_places.get_or(|| Ok(Nearby::of_pieces(pieces())))?.almost_nearest(point)
            }
            _ => (0..self.places.len()).collect(),
        };
        let places: Vec<_> = nodes.iter().map(|&node| place(node)).collect();
        Ok(Surface::Earth.nearest(&places, point)?.map(|at| nodes[at]))
    }

    pub fn graph(&self, with_landmarks: bool) -> Result<&Graph> {
        self.graphs[usize::from(with_landmarks)].get_or(|| {
            let mut graph = Graph::new(self.nodes, &self.arcs)?
                .with_ends_only(self.ends_only.iter().copied())?;
            // Places only guide the search. A node that was only declared has none, and needs none.
            if let Some(any) = self.place(0) {
                let places = (0..self.nodes).map(|node| self.place(node).unwrap_or(any).nearest());
                graph = graph.with_places(&places.collect::<Vec<_>>(), self.ruler.surface())?;
            }
            Ok(if with_landmarks { graph.with_landmarks() } else { graph })
        })
    }
}
