//! The distance and the nearest points between two layers.

use std::io::{self, Write};

use planum::Geometries;
use planum::proximity::{self, ConvexPolygon, Element, Separation, Set, Site};
use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, Value, write_features};
use serde::Serialize;

use crate::earth::{Local, Plane, Space, geodesic};
use crate::input::{Common, Unit};
use crate::output::chain;
use crate::{Answer, Error, Layer, Listener, NumberType, Result, Source, Written, text};

#[derive(Debug, Serialize)]
pub struct Separator {
    pub kind: &'static str,
    pub points: [Written; 2],
}

#[derive(Debug, Serialize)]
pub struct Distance<'a> {
    pub distance: f64,
    pub meet: bool,
    pub points: [[f64; 2]; 2],
    pub on: [&'static str; 2],
    sources: [Option<Source>; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<Separator>,
    /// Where each nearest edge of a hull ends.
    #[serde(skip)]
    edge_ends: [Option<Source>; 2],
    #[serde(skip)]
    hulls: [Option<Vec<[f64; 2]>>; 2],
    #[serde(skip)]
    layers: [&'a Layer; 2],
}

/// With `hulls`, it is between the layers' convex hulls.
pub fn find<'a>(
    layers: [&'a Layer; 2],
    hulls: bool,
    listener: &dyn Listener,
) -> Result<Distance<'a>> {
    if let Some(empty) = layers.iter().find(|layer| layer.vertex_count() == 0) {
        let file = &empty.name;
        return Err(Error::Input(format!(
            "{file} has no points, so there is no distance; it takes at least 1"
        )));
    }
    let found = match layers[0].number_type().max(layers[1].number_type()) {
        _ if layers[0].space.is_earth() => on_earth(layers, hulls, listener),
        NumberType::Whole(unit) => between::<i64>(layers, layers, hulls, &Plane::own(unit)),
        NumberType::Float => between::<f64>(layers, layers, hulls, &Plane::default()),
    }?;
    listener.measure("distance", found.distance);
    Ok(found)
}

/// The nearest points are found in a local projection, and the distance is the geodesic between them.
fn on_earth<'a>(
    layers: [&'a Layer; 2],
    hulls: bool,
    listener: &dyn Listener,
) -> Result<Distance<'a>> {
    let (plane, flat) = Plane::of_layers(&layers)?;
    if plane.flat().len() > 2 {
        Local::check(
            plane.reach(),
            &format!("{} with {}", layers[0].name, layers[1].name),
            listener,
        )?;
    }
    let found = between::<f64>(layers, [&flat[0], &flat[1]], hulls, &plane)?;
    Ok(Distance {
        distance: if found.meet {
            0.0
        } else {
            geodesic::distance(found.points[0], found.points[1])
        },
        ..found
    })
}

/// One layer, ready to be measured.
struct Side<T> {
    shapes: Geometries<T>,
    set: Set<T>,
    hull: Option<ConvexPolygon<T>>,
}

impl<T: Common> Side<T> {
    fn new(layer: &Layer, as_hull: bool, unit: Unit) -> Result<Self> {
        let shapes = T::shapes(layer, unit)?;
        if !as_hull {
            return Ok(Self { set: Set::from_geometries(&shapes)?, shapes, hull: None });
        }
        let (hull, mut set) = (ConvexPolygon::hull_of(shapes.vertices())?, Set::new());
        set.add_polygon(&[hull.corners()])?;
        Ok(Self { shapes, set, hull: Some(hull) })
    }

    /// The row at a site. An edge of a hull has one at each end, and its inside has none.
    fn rows_at(&self, site: Site) -> [Option<usize>; 2] {
        let Some(hull) = &self.hull else {
            let parts =
                self.shapes.iter().map(|row| row.parts().filter(|part| !part.is_empty()).count());
            return [holder(parts, site.part), None];
        };
        let corner = |index: usize| {
            let vertex = hull.indices()[index % hull.indices().len()];
            holder(self.shapes.iter().map(|row| row.vertices().len()), vertex)
        };
        match site.element {
            Element::Vertex { index, .. } => [corner(index), None],
            Element::Edge { index, .. } => [corner(index), corner(index + 1)],
            Element::Interior => [None; 2],
        }
    }
}

/// Which of the rows, with these numbers of items, holds an item that is counted through them all.
fn holder(mut sizes: impl Iterator<Item = usize>, item: usize) -> Option<usize> {
    let mut end = 0;
    sizes.position(|size| {
        end += size;
        end > item
    })
}

/// `flat` has the `layers` in the `plane`.
fn between<'a, T: Common>(
    layers: [&'a Layer; 2],
    flat: [&Layer; 2],
    as_hulls: bool,
    plane: &Plane,
) -> Result<Distance<'a>> {
    let sides =
        [Side::<T>::new(flat[0], as_hulls, plane.unit)?, Side::new(flat[1], as_hulls, plane.unit)?];
    let found = proximity::distance(&sides[0].set, &sides[1].set)?;
    let rows = [0, 1].map(|side| sides[side].rows_at(found.sites[side]));
    let [sources, edge_ends] =
        [0, 1].map(|end| [0, 1].map(|side| Some(layers[side].source(rows[side][end]?))));
    let hulls = sides.each_ref().map(|side| side.hull.as_ref());
    let separator = hulls[0].zip(hulls[1]).and_then(|(a, b)| a.separation(b)).map(|line| {
        let (kind, a, b) = match line {
            Separation::EdgeOfFirst(a, b) => ("edge_of_first", a, b),
            Separation::EdgeOfSecond(a, b) => ("edge_of_second", a, b),
            Separation::Across(a, b) => ("across", a, b),
        };
        Separator { kind, points: [plane.written(a), plane.written(b)] }
    });
    Ok(Distance {
        distance: plane.unit.length(found.distance),
        meet: found.meet,
        points: found.sites.map(|site| plane.place(site.point)),
        on: found.sites.map(|site| match site.element {
            Element::Vertex { .. } => "vertex",
            Element::Edge { .. } => "edge",
            Element::Interior => "interior",
        }),
        sources,
        separator,
        edge_ends,
        hulls: hulls.map(|hull| {
            Some(hull?.corners().iter().map(|&at| plane.written(at).nearest()).collect())
        }),
        layers,
    })
}

impl Distance<'_> {
    fn summary(&self, number: fn(f64) -> String) -> String {
        let subject = if self.hulls[0].is_some() { "The hulls" } else { "They" };
        let verb = if self.meet { "meet" } else { "do not meet" };
        format!("{subject} {verb}: distance {}", self.space().lengths(number)(self.distance))
    }

    fn place(&self, side: usize) -> String {
        let called = |source: &Source| match &source.name {
            Some(name) => format!("{name} ({})", source.place()),
            None => source.place(),
        };
        match (&self.sources[side], &self.edge_ends[side], self.on[side]) {
            (None, ..) => "inside the hull".to_owned(),
            (Some(start), Some(end), _) => format!("between {} and {}", called(start), called(end)),
            (Some(source), _, "edge") => format!("on an edge of {}", called(source)),
            (Some(source), _, "interior") => format!("inside {}", called(source)),
            (Some(source), ..) => called(source),
        }
    }
}

impl Answer for Distance<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.summary(text::number))?;
        let row = |at: usize| {
            [self.layers[at].name.to_string(), text::point(self.points[at]), self.place(at)]
        };
        text::list(out, (0..2).map(row))?;
        let Some(Separator { kind, points: [a, b] }) = &self.separator else { return Ok(()) };
        let line = if *kind == "across" { "Any perpendicular between" } else { "The line through" };
        writeln!(out, "{line} {a} and {b} separates them.")
    }

    /// A table lists the two points; the geometry formats hold the line between them.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let source = |side: usize| self.sources[side].as_ref();
        let index = |side| source(side).map_or(Value::Null, |at| Value::Int(at.index as i64));
        let name =
            |side| source(side).and_then(|at| at.name.clone()).map_or(Value::Null, Value::Text);
        let measured = |points: &[[f64; 2]]| {
            chain(points.iter().map(|&at| at.into())).with("distance", Value::Float(self.distance))
        };
        let features = if target.format == OutputFormat::Csv {
            let row = |side: usize| {
                measured(&[self.points[side]]).with("index", index(side)).with("name", name(side))
            };
            vec![row(0), row(1)]
        } else {
            let shape = measured(&self.points[usize::from(self.points[0] == self.points[1])..]);
            let shape = shape.with("index_a", index(0)).with("name_a", name(0));
            vec![shape.with("index_b", index(1)).with("name_b", name(1))]
        };
        write_features(out, target, &features)
    }

    fn space(&self) -> &Space {
        &self.layers[0].space
    }

    fn plot(&self) -> Plot {
        let [first, second] = self.layers;
        let title = format!("From {} to {}", first.name, second.name);
        let mut plot = self.space().plot(title);
        plot.subtitle(self.summary(text::rounded));
        for (side, role) in [Role::Input, Role::SecondInput].into_iter().enumerate() {
            if let Some(corners) = &self.hulls[side] {
                plot.polygon(Role::Muted, "hulls", corners.iter().copied());
            }
            self.layers[side].draw(&mut plot, role, &self.layers[side].name);
        }
        if let Some(line) = self.separator.as_ref().filter(|line| line.kind != "across") {
            plot.segments(
                Role::SecondAnswer,
                "separating edge",
                [line.points.map(Written::nearest)],
            );
        }
        if !self.meet {
            plot.polylines(Role::Answer, "shortest way", [self.space().line(self.points)]);
        }
        plot.points(
            Role::Answer,
            if self.meet { "common point" } else { "nearest points" },
            self.points,
        );
        for side in (0..2).filter(|&side| self.edge_ends[side].is_none()) {
            if let Some(source) = &self.sources[side] {
                // An index alone would not tell the two inputs apart.
                let label = source
                    .name
                    .clone()
                    .unwrap_or_else(|| format!("{} {}", self.layers[side].name, source.label()));
                plot.label(self.points[side], label);
            }
        }
        plot
    }
}
