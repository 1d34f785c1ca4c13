//! Delaunay triangles of points, lines and polygons, and meshes with no bad triangle.

use std::collections::BTreeSet;
use std::io::{self, Write};

use planum::Geometries;
use planum::delaunay::{self, Options, Triangulation};
use planum_draw::{Plot, Role};
use planum_io::{FeatureWriter, Geometry, OutputFeature, PlanarGraph, Target, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::earth::{Local, Plane, Space};
use crate::input::Common;
use crate::output::{Lazy, add_measures};
use crate::{Answer, Error, Layer, Listener, NumberType, Result, Written, text};

#[derive(Clone, Copy, Debug, Default)]
pub struct Question<'a> {
    /// Whether edges are ignored.
    pub only_points: bool,
    pub min_angle: Option<f64>,
    pub max_area: Option<f64>,
    pub max_added: Option<usize>,
    /// What the first vertices of the layer make, in place of its own edges.
    pub graph: Option<&'a PlanarGraph>,
}

#[derive(Debug)]
pub struct Meshed<'a> {
    input: &'a Layer,
    /// How many of the input's vertices are points of the answer.
    given: usize,
    pub added: Vec<Written>,
    pub mesh: Triangulation,
    is_constrained: bool,
}

pub fn find<'a>(
    input: &'a Layer,
    question: Question,
    listener: &dyn Listener,
) -> Result<Meshed<'a>> {
    let graph = question.graph.or(input.features().and_then(|features| features.planar_graph()));
    let (question, scale) =
        (Question { graph, ..question }, 10_f64.powi(input.unit().places as i32));
    let mut options = Options::new().min_angle(question.min_angle.unwrap_or(0.0));
    let scaled = |area| crate::input::times_ten_to(area, 2 * input.unit().places);
    options = question.max_area.map_or(options, |area| options.max_area(scaled(area)));
    options = question.max_added.map_or(options, |count| options.max_added(count));
    let holes =
        graph.iter().flat_map(|graph| &graph.holes).map(|hole| hole.map(|value| value * scale));

    let (mut plane, unit) = (Plane::own(input.unit()), input.unit());
    let mesh = if input.space.is_earth() {
        let shapes = input.floats()?;
        plane = Plane::about(shapes.vertices().iter().copied().chain(holes).collect());
        Local::check(plane.reach(), &input.name, listener)?;
        let mut flat = plane.flat().iter().copied();
        let shapes = shapes.map(|own| flat.next().unwrap_or(own))?;
        triangulate(&shapes, flat.collect(), question, options)
    } else if input.number_type() == NumberType::Float {
        triangulate(&input.floats()?, holes.collect(), question, options)
    } else {
        let whole = i64::shapes(input, unit)?;
        if input.is_past_floats() {
            triangulate(
                &whole,
                holes.map(|hole| hole.map(|value| value.round() as i64)).collect(),
                question,
                options,
            )
        } else {
            triangulate(
                &whole.map(|vertex| vertex.map(|value| value as f64))?,
                holes.collect(),
                question,
                options,
            )
        }
    }?;
    let added = match mesh.added_whole() {
        Some(whole) => whole.iter().map(|&point| unit.written(point)).collect(),
        None => mesh.added().iter().map(|&point| plane.place(point.into()).into()).collect(),
    };
    let has_edges =
        with_shapes!(input.shapes(), |all| all.iter().any(|shape| shape.edges().next().is_some()));
    let is_constrained = !question.only_points && (has_edges || graph.is_some());
    let given = graph.map_or(input.vertex_count(), |graph| graph.vertices);
    let found = Meshed { input, given, added, mesh, is_constrained };
    found.remark(graph.is_some(), listener);
    Ok(found)
}

fn triangulate<T: Common>(
    shapes: &Geometries<T>,
    holes: Vec<[T; 2]>,
    question: Question,
    options: Options,
) -> Result<Triangulation> {
    let points = shapes.vertices();
    let points = question.graph.map_or(points, |graph| &points[..graph.vertices.min(points.len())]);
    let made = match question.graph {
        _ if question.only_points => delaunay::triangulate_with(points, options),
        Some(graph) => delaunay::triangulate_graph(points, &graph.segments, &holes, options),
        None => delaunay::triangulate_shapes(shapes, options),
    };
    made.map_err(|error| match error {
        planum::Error::InvalidArgument { .. } => Error::Usage(error.to_string()),
        planum::Error::UnknownNode { node } => {
            Error::Input(format!("a segment names point {node}, of {}", points.len()))
        }
        other => other.into(),
    })
}

impl Meshed<'_> {
    fn remark(&self, is_graph: bool, listener: &dyn Listener) {
        let (mesh, file) = (&self.mesh, &self.input.name);
        let bad = text::counted(mesh.bad().len(), "triangle");
        if mesh.is_over_budget() {
            listener.note(format!(
                "stopped at the budget of points, with {bad} still bad; --max-added sets it"
            ));
        } else if !mesh.bad().is_empty() {
            listener.note(format!(
                "left {bad} bad, where the input has a sharp corner or no room for another point"
            ));
        }
        if is_graph && self.is_constrained && mesh.triangles().is_empty() {
            listener.note(format!("the segments of {file} enclose nothing; --points ignores them"));
        }
        let is_mixed = with_shapes!(self.input.shapes(), |all| {
            let has_others =
                all.iter().any(|shape| shape.points().count() + shape.lines().count() > 0);
            has_others && all.iter().any(|shape| shape.polygons().next().is_some())
        });
        if is_mixed && self.is_constrained && !is_graph {
            listener.note(format!(
                "{file}: only its polygons are filled, so points and lines count only within those"
            ));
        }
    }

    fn point(&self, vertex: u32) -> Written {
        match (vertex as usize).checked_sub(self.given) {
            Some(added) => self.added[added],
            None => with_shapes!(self.input.shapes(), |all| self
                .input
                .unit()
                .written(all.vertices()[vertex as usize])),
        }
    }

    fn points(&self) -> impl Iterator<Item = Written> {
        (0..(self.given + self.added.len()) as u32).map(|vertex| self.point(vertex))
    }

    fn summary(&self) -> String {
        let mut is_vertex = vec![false; self.given];
        let given = self.mesh.edges().flatten().filter(|&vertex| (vertex as usize) < self.given);
        given.for_each(|vertex| is_vertex[vertex as usize] = true);
        let points =
            text::counted(is_vertex.into_iter().filter(|&is| is).count(), "distinct point");
        let added = format!(" and {} added", text::grouped(self.added.len() as u64));
        let kind =
            if self.is_constrained { "constrained Delaunay triangle" } else { "Delaunay triangle" };
        let triangles = text::counted(self.mesh.triangles().len(), kind);
        format!("{triangles} on {points}{}", if self.added.is_empty() { "" } else { &added })
    }

    fn feature(&self, triangle: usize) -> OutputFeature<planum_io::Number> {
        let corners = self.mesh.triangles()[triangle];
        let mut feature = OutputFeature::new(Geometry::polygon(vec![
            corners.map(|corner| self.point(corner).0).into(),
        ]));
        feature.attributes = self
            .mesh
            .polygons()
            .get(triangle)
            .map(|&row| self.input.attributes(row as usize))
            .unwrap_or_default();
        let numbers = ["vertex_a", "vertex_b", "vertex_c"]
            .into_iter()
            .zip(corners.map(|corner| Value::Int(corner.into())));
        add_measures(&mut feature.attributes, numbers);
        feature
    }

    /// Wavefront's format, in the plane z = 0. Its vertices count from 1.
    pub fn write_obj(&self, out: &mut dyn Write) -> io::Result<()> {
        self.points().try_for_each(|Written([x, y])| writeln!(out, "v {x} {y} 0"))?;
        self.mesh
            .triangles()
            .iter()
            .try_for_each(|[a, b, c]| writeln!(out, "f {} {} {}", a + 1, b + 1, c + 1))
    }
}

impl Serialize for Meshed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mesh, mut map) = (&self.mesh, serializer.serialize_map(None)?);
        map.serialize_entry("points", &Lazy(|| self.points()))?;
        map.serialize_entry("triangles", mesh.triangles())?;
        map.serialize_entry(
            "neighbours",
            &Lazy(|| (0..mesh.triangles().len()).map(|at| mesh.neighbours(at))),
        )?;
        map.serialize_entry("edges", &Lazy(|| mesh.edges()))?;
        map.serialize_entry("added", &self.added.len())?;
        map.serialize_entry("bad", mesh.bad())?;
        map.serialize_entry("over_budget", &mesh.is_over_budget())?;
        if !mesh.polygons().is_empty() {
            let index = |&row: &u32| self.input.index(row as usize);
            map.serialize_entry("polygons", &Lazy(|| mesh.polygons().iter().map(index)))?;
        }
        map.end()
    }
}

impl Answer for Meshed<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.mesh.triangles().is_empty() {
            return writeln!(out, "There are no triangles, as the input has no area to fill.");
        }
        writeln!(
            out,
            "{}, with {}:",
            self.summary(),
            text::counted(self.mesh.edges().count(), "edge")
        )?;
        text::list(
            out,
            self.mesh
                .triangles()
                .iter()
                .map(|corners| corners.map(|corner| self.point(corner).to_string())),
        )
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let (triangles, mut rows) = (0..self.mesh.triangles().len(), BTreeSet::new());
        let firsts =
            triangles.clone().filter(|&triangle| rows.insert(self.mesh.polygons().get(triangle)));
        let samples: Vec<_> = firsts.map(|triangle| self.feature(triangle)).collect();
        let mut writer = FeatureWriter::new(out, target, &samples)?;
        triangles.into_iter().try_for_each(|triangle| writer.write(&self.feature(triangle)))?;
        writer.finish()
    }

    fn space(&self) -> &Space {
        &self.input.space
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let drawn = |vertex: u32| self.point(vertex).nearest();
        let mut plot = self.space().plot(format!("Triangles of {}", self.input.name));
        plot.subtitle(self.summary()).segments(
            Role::SecondInput,
            "edges",
            self.mesh.edges().map(|ends| ends.map(drawn)),
        );
        self.input.draw(&mut plot, Role::Input, &self.input.name);
        let bad = self
            .mesh
            .bad()
            .iter()
            .map(|&triangle| [self.mesh.triangles()[triangle as usize].map(drawn)]);
        plot.polygons(Role::Answer, "left bad", bad);
        plot
    }
}
