//! The Voronoi cell of each point.

use std::io::{self, Write};

use planum::geometry::{Builder, GeometryType};
use planum::{BoundingBox, Geometries, each, voronoi};
use planum_draw::{Plot, Role};
use planum_io::{AnyGeometries, Target};
use serde::ser::{Serialize, Serializer};

use crate::earth::{Local, Plane, Space, rows, subdivide};
use crate::input::{Common, Unit, times_ten_to};
use crate::output::{FeatureEntry, Lazy, add_measures, float_or_null};
use crate::{Answer, Error, Layer, Listener, NumberType, Result, text};

const MOST_LABELLED: usize = 60;
/// On the Earth, each side of the bounds is followed in this many pieces.
const PIECES: u32 = 64;

/// What the cells fill.
#[derive(Clone, Copy, Debug)]
pub enum Region<'a> {
    /// The box of the points, and a margin.
    Around,
    /// `x1, y1, x2, y2`.
    Bounds([f64; 4]),
    Polygons(&'a Layer),
}

#[derive(Debug)]
pub struct Cells<'a> {
    input: &'a Layer,
    /// The input's row for each cell. Each vertex has a cell, and a row with none keeps its place.
    pub rows: Vec<usize>,
    pub cells: Layer,
}

/// The region in the plane of the sites.
enum Frame {
    Around,
    Box(BoundingBox<f64>),
    Polygons(Geometries<f64>),
}

pub fn find<'a>(input: &'a Layer, region: Region, listener: &dyn Listener) -> Result<Cells<'a>> {
    let frame = frame(region, input.space.is_earth(), listener)?;
    let sizes: Vec<usize> = with_shapes!(input.shapes(), |all| all
        .iter()
        .map(|shape| shape.vertices().len())
        .collect());
    let mut cells = match input.number_type() {
        _ if input.space.is_earth() => on_earth(input, frame, listener)?,
        NumberType::Whole(unit) => in_unit(&i64::shapes(input, unit)?, frame, unit)?,
        NumberType::Float => cells(input.floats()?.vertices(), &frame)?,
    };
    if input.is_past_floats() {
        listener.note(format!(
            "{}: the cells are rounded to floats, which past 2^53 are coarser than whole numbers",
            input.name
        ));
    }
    if sizes.iter().any(|&size| size > 1) {
        listener.note(format!("{}: each vertex of its features gets a cell", input.name));
    }
    if sizes.contains(&0) {
        let (mut column, mut made) = (Builder::new(), cells.iter());
        for &size in &sizes {
            made.by_ref().take(size).try_for_each(|cell| column.push_shape(cell))?;
            (size == 0).then(|| column.push_null());
        }
        drop(made);
        cells = column.finish()?;
    }
    let rows = sizes
        .iter()
        .enumerate()
        .flat_map(|(row, &size)| std::iter::repeat_n(row, size.max(1)))
        .collect();
    Ok(Cells { input, rows, cells: Layer::new("", AnyGeometries::Float(cells)) })
}

fn frame(region: Region, is_earth: bool, listener: &dyn Listener) -> Result<Frame> {
    match region {
        Region::Around => Ok(Frame::Around),
        Region::Bounds([x1, y1, x2, y2]) => {
            let bounds = BoundingBox::new([x1, y1], [x2, y2]).ok().filter(|_| x1 != x2 && y1 != y2);
            let bounds = bounds.ok_or_else(|| {
                Error::Usage("the bounds must be finite, with a width and a height".to_owned())
            })?;
            if !is_earth {
                return Ok(Frame::Box(bounds));
            }
            [[x1, y1], [x2, y2]]
                .into_iter()
                .try_for_each(|corner| crate::earth::check_place(corner.into()))?;
            // As in GeoJSON, a box whose west is past its east lies over the antimeridian.
            let x2 = if x2 < x1 { x2 + 360.0 } else { x2 };
            let corners = [[x1, y1], [x2, y1], [x2, y2], [x1, y2], [x1, y1]];
            let along = |side: &[[f64; 2]], step| {
                [0, 1].map(|k| {
                    side[0][k] + (side[1][k] - side[0][k]) * f64::from(step) / f64::from(PIECES)
                })
            };
            let mut column = Builder::new();
            column.push(
                GeometryType::Polygon,
                [[corners
                    .windows(2)
                    .flat_map(|side| (0..PIECES).map(move |step| along(side, step)))]],
            )?;
            Ok(Frame::Polygons(column.finish()?))
        }
        Region::Polygons(given) => {
            let (file, (polygons, others)) = (&given.name, given.polygons()?);
            if polygons.len() == 0 {
                return Err(Error::Input(format!("{file} has no polygons to fill with cells")));
            } else if others > 0 {
                listener.note(format!(
                    "{file}: left out the points and open lines of {}",
                    text::counted(others, "feature")
                ));
            }
            let unit = polygons.unit();
            Ok(Frame::Polygons(
                with_shapes!(polygons.shapes(), |all| all.map(|vertex| unit.drawn(&vertex))?)
            ))
        }
    }
}

fn cells<T: Common>(sites: &[[T; 2]], frame: &Frame) -> planum::Result<Geometries<f64>> {
    match frame {
        Frame::Around => voronoi::cells(sites),
        Frame::Box(bounds) => voronoi::cells_in_box(sites, *bounds),
        Frame::Polygons(polygons) => voronoi::cells_within(sites, polygons),
    }
}

fn in_unit(sites: &Geometries<i64>, frame: Frame, unit: Unit) -> Result<Geometries<f64>> {
    if unit == Unit::default() {
        return Ok(cells(sites.vertices(), &frame)?);
    }
    let scaled = |place: [f64; 2]| place.map(|value| times_ten_to(value, unit.places));
    let frame = match frame {
        Frame::Around => Frame::Around,
        Frame::Box(bounds) => {
            Frame::Box(BoundingBox::new(scaled(bounds.min().into()), scaled(bounds.max().into()))?)
        }
        Frame::Polygons(polygons) => Frame::Polygons(polygons.map(scaled)?),
    };
    let cells = cells(sites.vertices(), &frame)?.map(|vertex| unit.place(vertex.into()))?;
    if cells
        .iter()
        .zip(each::is_valid(&cells))
        .any(|(cell, is_valid)| !is_valid && !cell.is_empty())
    {
        return Err(Error::Input(
            "a cell is too thin to be rounded again, as --decimal needs; leave that out".to_owned(),
        ));
    }
    Ok(cells)
}

fn on_earth(input: &Layer, frame: Frame, listener: &dyn Listener) -> Result<Geometries<f64>> {
    let sites = input.floats()?;
    let region = if let Frame::Polygons(polygons) = frame {
        Some(subdivide::in_degrees(&polygons)?)
    } else {
        None
    };
    let plane = Plane::about(
        [sites.vertices(), region.as_ref().map_or(&[], Geometries::vertices)].concat(),
    );
    Local::check(plane.reach(), &input.name, listener)?;
    let (sites, rest) = plane.flat().split_at(sites.vertices().len());
    let mut rest = rest.iter().copied();
    let region = region.map(|region| region.map(|own| rest.next().unwrap_or(own))).transpose()?;
    let cells = cells(sites, &region.map_or(Frame::Around, Frame::Polygons))?;
    Ok(subdivide::in_metres(&cells)?.map(|vertex| plane.place(vertex.into()))?)
}

impl Cells<'_> {
    fn areas(&self) -> io::Result<Vec<Option<f64>>> {
        let areas = if self.space().is_earth() {
            rows::measures(&self.cells)
                .map_err(io::Error::other)?
                .into_iter()
                .map(|[area, _]| area)
                .collect()
        } else {
            with_shapes!(self.cells.shapes(), |all| each::area(all))
        };
        Ok(areas.into_iter().map(|area| Some(area).filter(|area| !area.is_nan())).collect())
    }

    fn summary(&self) -> String {
        let made = with_shapes!(self.cells.shapes(), |all| all
            .iter()
            .filter(|cell| !cell.is_empty())
            .count());
        format!(
            "{} for {}",
            text::counted(made, "cell"),
            text::counted(self.input.vertex_count(), "point")
        )
    }
}

impl Serialize for Cells<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let areas = self.areas().map_err(serde::ser::Error::custom)?;
        let entry = |(cell, &row): (usize, &usize)| FeatureEntry {
            shape: (&self.cells, cell),
            measures: vec![("area", areas[cell])],
            source: Some(self.input.source(row)),
            properties: self.input.attributes(row),
        };
        serializer.collect_map([("features", Lazy(|| self.rows.iter().enumerate().map(entry)))])
    }
}

impl Answer for Cells<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}{}", self.summary(), if self.rows.is_empty() { "." } else { ":" })?;
        let said = |area: Option<f64>| {
            area.map_or("no cell".to_owned(), |area| {
                format!("area {}", self.space().areas(text::rounded)(area))
            })
        };
        text::list(
            out,
            self.rows
                .iter()
                .zip(self.areas()?)
                .map(|(&row, area)| [self.input.source(row).title(), said(area)]),
        )
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let areas = self.areas()?;
        self.cells.write(out, target, |cell| {
            let mut attributes = self.input.attributes(self.rows[cell]);
            add_measures(&mut attributes, [("area", float_or_null(areas[cell]))]);
            (self.input.id(self.rows[cell]), attributes)
        })
    }

    fn space(&self) -> &Space {
        &self.input.space
    }

    fn plot(&self) -> Plot {
        let (input, mut plot) =
            (self.input, self.space().plot(format!("Voronoi cells of {}", self.input.name)));
        self.cells.draw(plot.subtitle(self.summary()), Role::SecondInput, "cells");
        with_shapes!(input.shapes(), |all| {
            plot.points(
                Role::Input,
                "points",
                all.vertices().iter().map(|site| input.unit().drawn(site)),
            );
            for (row, shape) in
                all.iter().enumerate().filter(|_| all.vertices().len() <= MOST_LABELLED)
            {
                shape.points().for_each(|site| {
                    _ = plot.label(input.unit().drawn(&site), input.source(row).label())
                });
            }
        });
        plot
    }
}
