//! An algorithm's steps, on a table, a polygon, a grid or a network.

use planum::geometry::{Builder, GeometryType};
use planum_explain::{Algorithm, Explanation, Input};
use serde_json::{Value, json};

use crate::input::{Common, Unit};
use crate::path::{End, Snap, Stop, World};
use crate::text::counted;
use crate::{Error, Layer, Listener, NumberType, Result, Source, Table};

/// A JSON array of all the algorithms, each with what it takes.
pub fn algorithms() -> Value {
    let entry = |one: Algorithm| {
        let input = one.input().to_string();
        json!({ "name": one.name(), "title": one.title(), "input": input, "limit": one.limit() })
    };
    Algorithm::all().map(entry).collect()
}

/// An explanation, with what ties its answer to the input.
#[derive(Debug)]
pub struct Explained {
    pub explanation: Explanation,
    /// One for each point or segment of a file.
    sources: Vec<Source>,
    /// What `path` calls each node of a network.
    nodes: Vec<Value>,
}

impl From<Explanation> for Explained {
    fn from(explanation: Explanation) -> Self {
        Self { explanation, sources: Vec::new(), nodes: Vec::new() }
    }
}

impl Explained {
    /// The explanation's JSON, with the answer in the terms of the input.
    pub fn to_json(&self) -> std::io::Result<Value> {
        let mut all: Value = serde_json::from_str(&self.explanation.to_json())?;
        let answer = &mut all["answer"];
        let positions = |list: &Value| serde_json::from_value::<Vec<usize>>(list.clone()).ok();
        if let Some(found) = positions(&answer["indices"]).filter(|_| !self.sources.is_empty()) {
            answer["indices"] = found.iter().map(|&at| self.sources[at].index).collect();
            answer["sources"] = found.iter().map(|&at| json!(self.sources[at])).collect();
        }
        if let Some(found) = positions(&answer["path"]).filter(|_| !self.nodes.is_empty()) {
            answer["path"] = found.iter().map(|&at| self.nodes[at].clone()).collect();
        }
        Ok(all)
    }
}

/// Evaluates `$body` with `$type` as the type in which a question is asked.
macro_rules! in_type {
    ($number_type:expr, |$type:ident| $body:expr) => {
        if $number_type == NumberType::Float {
            type $type = f64;
            $body
        } else {
            type $type = i64;
            $body
        }
    };
}

/// On points, segments or moving segments, as `N` is 2, 4 or 8.
pub fn on_rows<const N: usize>(algorithm: Algorithm, table: &Table<N>) -> Result<Explained> {
    // More than the limit are refused, so their names are never needed.
    let named = (0..table.len().min(algorithm.limit())).filter(|_| table.file().is_some());
    let sources: Vec<_> = named.map(|at| table.source(at)).collect();
    let names: Vec<_> = sources.iter().map(Source::label).collect();
    let explanation = in_type!(table.number_type(), |T| {
        let rows = T::rows(table, table.unit())?;
        let input = match (N, rows.as_flattened()) {
            (2, values) => Input::Points(values.as_chunks().0),
            (4, values) => Input::Segments(values.as_chunks().0),
            (_, values) => Input::MovingSegments(values.as_chunks().0),
        };
        algorithm.explain(input, &names)?
    });
    Ok(Explained { sources, ..explanation.into() })
}

/// The first polygon of a file, and the names of its vertices if the file lists them as points.
pub fn first_polygon(given: &Layer, listener: &dyn Listener) -> Result<(Layer, Vec<String>)> {
    let is_listed = with_shapes!(given.shapes(), |all| {
        all.iter().all(|one| one.vertices().len() == 1 && one.points().count() == 1)
    });
    let names =
        (0..given.len()).filter(|_| is_listed).map(|row| given.source(row).label()).collect();
    let (file, (polygons, _)) =
        (&given.name, given.clone().with_points_joined(listener)?.solids(false, false)?);
    if polygons.len() > 1 {
        listener.note(format!("{file}: took the first of {}", counted(polygons.len(), "polygon")));
    }
    with_shapes!(polygons.shapes(), |all| {
        let Some(first) = all.get(0) else {
            return Err(Error::Input(format!("{file}: there are no polygons or closed lines")));
        };
        let mut column = Builder::new();
        column.push(GeometryType::Polygon, [first.chains()])?;
        Ok((polygons.with_rows(column.finish()?, &[0]), names))
    })
}

/// On all the rings of a layer and the first of some points; or with no point, on its first ring.
pub fn on_polygon(
    algorithm: Algorithm,
    polygon: &Layer,
    points: Option<&Table<2>>,
    names: &[String],
    listener: &dyn Listener,
) -> Result<Explained> {
    let number_type = points.map(Table::number_type).unwrap_or_default().max(polygon.number_type());
    in_type!(number_type, |T| {
        let shapes = T::shapes(polygon, Unit::default())?;
        let rings: Vec<_> =
            shapes.iter().flat_map(|shape| shape.chains()).map(<[_]>::to_vec).collect();
        let points = points.map(|points| T::rows(points, Unit::default())).transpose()?;
        if let (None, holes @ 1..) = (&points, rings.len().saturating_sub(1)) {
            listener.note(format!(
                "{}: took the shell, and left out {}",
                polygon.name,
                counted(holes, "hole")
            ));
        }
        let input = match points.as_deref() {
            Some(&[point, ..]) => Input::PolygonAndPoint { rings: &rings, point },
            _ => Input::Points(rings.first().map_or(&[], Vec::as_slice)),
        };
        Ok(algorithm.explain(input, names)?.into())
    })
}

/// On the first two polygons of a layer.
pub fn on_two_polygons(
    algorithm: Algorithm,
    given: &Layer,
    operation: planum::overlay::Operation,
    listener: &dyn Listener,
) -> Result<Explained> {
    let (file, solids) = (&given.name, given.solids(false, false)?.0.floats()?);
    let polygons: Vec<Vec<_>> =
        solids.iter().take(2).map(|shape| shape.chains().map(<[_]>::to_vec).collect()).collect();
    let [a, b] = &polygons[..] else {
        return Err(Error::Input(format!(
            "{file} has {}, and this takes two",
            counted(polygons.len(), "polygon")
        )));
    };
    if solids.len() > 2 {
        listener
            .note(format!("{file}: took the first two of {}", counted(solids.len(), "polygon")));
    }
    Ok(algorithm.explain(Input::TwoPolygons { polygons: [a, b], operation }, &[])?.into())
}

/// On all the shapes of a layer. If they are only points, those make a line in order.
pub fn on_shapes(algorithm: Algorithm, given: &Layer, tolerance: Option<f64>) -> Result<Explained> {
    let mut shapes = given.floats()?;
    if shapes.iter().all(|shape| shape.edges().next().is_none()) {
        let mut line = Builder::new();
        line.push(GeometryType::LineString, [[shapes.vertices()]])?;
        shapes = line.finish()?;
    }
    let input: Input<f64> = Input::Shapes { shapes: &shapes, tolerance };
    Ok(algorithm.explain(input, &[])?.into())
}

/// The nodes at two stops. Without one, the start is the first node or free cell, and the goal the last.
pub fn ends(
    world: &mut World,
    stops: [Option<Stop>; 2],
    listener: &dyn Listener,
) -> Result<[usize; 2]> {
    let mut end = |stop: &Option<Stop>, flag: &str| {
        if let Some(stop) = stop {
            return Ok(world.end_at(stop, Snap::Node, listener)?.0);
        }
        let mut open = world.open_nodes();
        let none = match &*world {
            World::Grid(_) => "the map has no free cell",
            World::Network(_) => "the network has no nodes",
        };
        let node = if flag == "--to" { open.pop() } else { open.first().copied() };
        let node = node.ok_or(Error::Input(none.to_owned()))?;
        listener.note(match &*world {
            World::Grid(map) => format!("took {flag} {},{}", map.cell(node)[0], map.cell(node)[1]),
            World::Network(_) => format!("took {flag} {}", world.label(node)),
        });
        Ok::<_, Error>(End::Node(node))
    };
    let trip = [end(&stops[0], "--from")?, end(&stops[1], "--to")?];
    Ok(world.attach(&[trip])?[0])
}

/// On the search from one node to another.
pub fn on_world(algorithm: Algorithm, world: &World, ends: [usize; 2]) -> Result<Explained> {
    let network = match world {
        World::Network(network) => network,
        World::Grid(map) if !map.is_plain() => {
            let cause = "steps are shown only on a grid with no costs and the default moves";
            return Err(Error::Input(cause.to_owned()));
        }
        World::Grid(map) => {
            let ends = ends.map(|node| map.cell(node));
            let input: Input<i64> = Input::Grid { width: map.width, free: &map.free, ends };
            return Ok(algorithm.explain(input, &[])?.into());
        }
    };
    let (nodes, mut arcs, mut is_end_only) =
        (network.nodes, network.arcs.clone(), vec![false; network.nodes]);
    network.ends_only.iter().for_each(|&node| is_end_only[node] = true);
    arcs.retain(|arc| arc.0 == ends[0] || !is_end_only[arc.0]);
    let names: Vec<_> = (0..nodes).map(|node| world.label(node)).collect();
    let explanation = in_type!(network.places.number_type(), |T| {
        let mut places = T::rows(&network.places, Unit::default())?.into_owned();
        // A node that was only declared has no place of its own.
        places.resize(if places.is_empty() { 0 } else { nodes }, Default::default());
        algorithm.explain(Input::Graph { nodes, arcs: &arcs, places: &places, ends }, &names)?
    });
    let listed =
        |node| world.name(node).map_or_else(|| json!(world.place(node)), |name| json!(name));
    Ok(Explained { nodes: (0..nodes).map(listed).collect(), ..explanation.into() })
}
