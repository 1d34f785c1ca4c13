//! The column of shapes behind `planum.Geometries`, to and from flat arrays, WKB and WKT.

use numpy::{Element, PyArray1, PyReadonlyArray1};
use planum::geometry::{Builder, GeometryType, Layout, Shape};
use planum::{Coord, Geometries};
use planum_io::{
    AnyGeometries, Crs, Features, OutputFormat, parse_wkb, parse_wkt, write_geometry, write_wkb,
};
use planum_ops::earth::{self, Space};
use planum_ops::{Error, Layer, Numbers, with_shapes};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyBytes;

use crate::arrays::{Rows, borrowed, matrix};
use crate::arrow;
use crate::call::{Reply, exception, run};
use crate::earth::Earth;

/// The types by Shapely's numbers, in which a null row is -1.
const TYPES: [GeometryType; 8] = [
    GeometryType::Point,
    GeometryType::LineString,
    GeometryType::LinearRing,
    GeometryType::Polygon,
    GeometryType::MultiPoint,
    GeometryType::MultiLineString,
    GeometryType::MultiPolygon,
    GeometryType::GeometryCollection,
];

fn type_number<T: Coord>(shape: Shape<T>) -> i64 {
    TYPES.iter().position(|&known| Some(known) == shape.geometry_type()).map_or(-1, |at| at as i64)
}

#[pyclass(frozen, module = "planum._core")]
#[derive(Debug)]
pub struct Column(pub AnyGeometries, Space);

/// A layer with the name and the space of another, and no rows.
pub fn blank(layer: &Layer) -> Layer {
    let mut blank = Layer::new(
        planum_ops::earth::Placed::name(layer).to_owned(),
        AnyGeometries::Int(Geometries::default()),
    );
    blank.space = layer.space.clone();
    blank
}

impl From<Features> for Column {
    fn from(features: Features) -> Self {
        let mut column = Self::in_system(features.column().clone(), features.crs());
        column.1.has_spherical_edges = Space::of(None, features.notes()).has_spherical_edges;
        column
    }
}

impl Column {
    pub fn in_system(shapes: AnyGeometries, crs: Option<&Crs>) -> Self {
        Self(shapes, Space::of(crs, &[]))
    }

    /// The shapes, which titles and messages will call `name`.
    pub fn layer(&self, name: &'static str) -> Layer {
        let mut layer = Layer::new(name, self.0.clone());
        layer.space = self.1.clone();
        layer
    }

    fn changed(
        &self,
        py: Python,
        change: impl FnOnce(&mut Layer, &Earth) -> planum_ops::Result<()> + Send,
    ) -> PyResult<Self> {
        let (mut shapes, notes) = (self.layer("the shapes"), Earth::warning());
        notes.run(py, 0, || change(&mut shapes, &notes))?;
        Ok(Self(shapes.shapes().clone(), shapes.space))
    }
}

fn described(crs: &Crs) -> String {
    crs.epsg().map_or_else(|| crs.definition().to_owned(), |code| format!("EPSG:{code}"))
}

/// The column, with a warning if its rows differ in their SRIDs.
fn told(py: Python, features: Features) -> PyResult<Column> {
    for note in features.notes().iter().filter(|note| note.kind == planum_io::NoteKind::Assumption)
    {
        crate::call::warn(py, &note.to_string())?;
    }
    Ok(features.into())
}

/// Each row's type and number of members; each member's type and number of parts; each part's
/// number of chains; and each chain's number of vertices.
fn layout(
    [row_types, members, member_types, parts, chains, vertices]: [&[i64]; 6],
) -> planum_ops::Result<Layout> {
    let mismatch = || Error::Input("the counts of the geometries do not add up".to_owned());
    let take = |counts: &mut _, count: i64| {
        let counts: &mut &[i64] = counts;
        usize::try_from(count).ok().and_then(|count| counts.split_off(..count)).ok_or_else(mismatch)
    };
    let named = |number: i64| usize::try_from(number).ok().and_then(|at| TYPES.get(at)).copied();
    let (mut layout, mut all_members) = (Layout::new(), member_types.iter().zip(parts));
    let (mut chains, mut vertices) = (chains, vertices);
    for (&row_type, &members) in row_types.iter().zip(members) {
        let is_collection = named(row_type) == Some(GeometryType::GeometryCollection);
        match named(row_type) {
            None => layout.push_null(),
            Some(collection) if is_collection => layout.push(collection, [[]; 0])?,
            Some(_) => {}
        }
        for (&member_type, &parts) in all_members.by_ref().take(members as usize) {
            let parts = take(&mut chains, parts)?;
            let mut sizes = take(&mut vertices, parts.iter().sum())?;
            let parts = parts.iter().map(|&count| {
                take(&mut sizes, count).unwrap_or_default().iter().map(|&size| size as usize)
            });
            let member_type = named(member_type).ok_or_else(mismatch)?;
            if is_collection {
                layout.push_member(member_type, parts)
            } else {
                layout.push(member_type, parts)
            }?;
        }
    }
    Ok(layout)
}

fn counts<T: Coord>(shapes: &Geometries<T>) -> [Vec<i64>; 6] {
    let members = || shapes.iter().flat_map(Shape::members);
    let parts = || members().flat_map(Shape::parts);
    [
        shapes.iter().map(type_number).collect(),
        shapes.iter().map(|row| row.members().count() as i64).collect(),
        members().map(type_number).collect(),
        members().map(|member| member.parts().len() as i64).collect(),
        parts().map(|part| part.chains().len() as i64).collect(),
        parts().flat_map(Shape::chains).map(|chain| chain.len() as i64).collect(),
    ]
}

fn array<'py, E: Element>(
    py: Python<'py>,
    values: impl Iterator<Item = E>,
) -> Bound<'py, PyArray1<E>> {
    PyArray1::from_iter(py, values)
}

#[pymethods]
impl Column {
    /// From a copy of the vertices, and the counts that [`layout`] describes.
    #[new]
    #[pyo3(signature = (vertices, counts, crs = None, has_spherical_edges = false))]
    fn new(
        py: Python,
        vertices: Rows,
        counts: [Bound<PyArray1<i64>>; 6],
        crs: Option<&str>,
        has_spherical_edges: bool,
    ) -> PyResult<Self> {
        let counts = counts.iter().map(borrowed).collect::<PyResult<Vec<_>>>()?;
        let (vertices, mut slices) = (vertices.points()?, [&[][..]; 6]);
        for (slice, array) in slices.iter_mut().zip(&counts) {
            *slice = array.as_slice()?;
        }
        let mut space = Space::of(crs.and_then(Crs::new).as_ref(), &[]);
        space.has_spherical_edges = has_spherical_edges;
        run(py, 1, || {
            Ok(Self(
                match Numbers::stack(&[vertices])? {
                    Numbers::Whole(vertices) => {
                        AnyGeometries::Int(Geometries::new(layout(slices)?, vertices)?)
                    }
                    Numbers::Float(vertices) => {
                        AnyGeometries::Float(Geometries::new(layout(slices)?, vertices)?)
                    }
                },
                space,
            ))
        })
    }

    /// The first arguments that would make it again.
    fn unpacked<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, [Bound<'py, PyArray1<i64>>; 6])> {
        let counts = with_shapes!(&self.0, |shapes| counts(shapes));
        Ok((self.vertices(py)?, counts.map(|counts| PyArray1::from_vec(py, counts))))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> Reply<'py> {
        let (column, py) = (this.get(), this.py());
        let (vertices, counts) = column.unpacked(py)?;
        let crs = column.1.crs.as_ref().map(described);
        (this.get_type(), (vertices, counts, crs, column.1.has_spherical_edges))
            .into_bound_py_any(py)
    }

    fn has_crs(&self) -> bool {
        self.1.crs.is_some()
    }

    /// Its code if one is found, or else its definition.
    fn crs(&self) -> Option<String> {
        self.1.crs.as_ref().map(|crs| described(&earth::identified(crs)))
    }

    /// The same coordinates, said to be in a system.
    fn stated(&self, crs: &str) -> PyResult<Self> {
        Ok(Self::in_system(
            self.0.clone(),
            Some(&earth::named(crs).map_err(PyValueError::new_err)?),
        ))
    }

    fn to_crs(&self, py: Python, crs: &str) -> PyResult<Self> {
        let target = earth::named(crs).map_err(PyValueError::new_err)?;
        if !self.has_crs() {
            return Err(PyValueError::new_err(
                "the shapes declare no coordinate system; give it with Geometries(crs=)",
            ));
        }
        self.changed(py, |shapes, notes| earth::bring(shapes, &target, false, notes))
    }

    /// It in degrees on WGS 84, if it declares another system.
    fn on_earth(&self, py: Python) -> PyResult<Self> {
        self.changed(py, |shapes, notes| match &self.1.crs {
            Some(own) => earth::bring(shapes, &earth::on_wgs84(own), false, notes),
            None => Ok(()),
        })
    }

    /// It in the system of `other`, if each declares one.
    fn beside(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.changed(py, |shapes, notes| match &other.1.crs {
            Some(crs) => earth::bring(shapes, crs, true, notes),
            None => Ok(()),
        })
    }

    #[staticmethod]
    fn from_wkb(py: Python, items: Vec<Option<PyBackedBytes>>) -> PyResult<Self> {
        run(py, 1, || Ok(parse_wkb(items.iter().map(Option::as_deref))?))
            .and_then(|found| told(py, found))
    }

    #[staticmethod]
    fn from_wkt(py: Python, items: Vec<Option<PyBackedStr>>) -> PyResult<Self> {
        run(py, 1, || Ok(parse_wkt(items.iter().map(Option::as_deref))?))
            .and_then(|found| told(py, found))
    }

    /// The geometry of an Arrow array or table, if it has any, and what had to be assumed of it.
    #[staticmethod]
    fn from_arrow(
        py: Python,
        source: &Bound<PyAny>,
        is_table: bool,
    ) -> PyResult<Option<(Self, Option<String>)>> {
        let (field, chunks) = arrow::capsules::take(source)?;
        let found = run(py, 1, || arrow::import(&field, &chunks, is_table))?;
        Ok(found.map(|(shapes, assumed)| {
            (Self::in_system(shapes, planum_io::arrow::crs_of(&field).as_ref()), assumed)
        }))
    }

    /// The capsules of the schema and the array.
    fn to_arrow<'py>(&self, py: Python<'py>) -> PyResult<arrow::capsules::Capsules<'py>> {
        let (field, array) = run(py, 1, || arrow::export(&self.layer("").floats()?, &self.1))?;
        arrow::capsules::give(py, &field, &array)
    }

    fn to_wkb<'py>(&self, py: Python<'py>) -> PyResult<Vec<Option<Bound<'py, PyBytes>>>> {
        let (shapes, mut bytes) = (self.layer("").floats().map_err(exception)?, Vec::new());
        let write = |shape: Shape<f64>| {
            bytes.clear();
            shape.geometry_type().map(|_| {
                write_wkb(&mut bytes, shape);
                PyBytes::new(py, &bytes)
            })
        };
        Ok(shapes.iter().map(write).collect())
    }

    fn to_wkt(&self) -> PyResult<Vec<Option<String>>> {
        fn write<T: Coord>(shape: Shape<T>) -> PyResult<Option<String>> {
            let mut text = Vec::new();
            write_geometry(&mut text, OutputFormat::Wkt, shape, 0)?;
            let text = String::from_utf8(text)
                .map_err(|error| PyValueError::new_err(error.to_string()))?;
            Ok(shape.geometry_type().map(|_| text))
        }
        with_shapes!(&self.0, |shapes| shapes.iter().map(write).collect())
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    /// A copy of these rows.
    fn take(&self, rows: PyReadonlyArray1<i64>) -> PyResult<Self> {
        fn copy<T: Coord>(shapes: &Geometries<T>, rows: &[i64]) -> PyResult<Geometries<T>> {
            let mut column = Builder::new();
            for &row in rows {
                let shape =
                    shapes.get(row as usize).ok_or_else(|| PyIndexError::new_err("no such row"))?;
                column.push_shape(shape).map_err(exception)?;
            }
            column.finish().map_err(exception)
        }
        Ok(Self(
            match &self.0 {
                AnyGeometries::Int(shapes) => AnyGeometries::Int(copy(shapes, rows.as_slice()?)?),
                AnyGeometries::Float(shapes) => {
                    AnyGeometries::Float(copy(shapes, rows.as_slice()?)?)
                }
            },
            self.1.clone(),
        ))
    }

    fn vertices<'py>(&self, py: Python<'py>) -> Reply<'py> {
        with_shapes!(&self.0, |shapes| matrix(py, shapes.vertices().to_vec()))
    }

    /// Rows of `x1, y1, x2, y2`.
    fn edges<'py>(&self, py: Python<'py>) -> Reply<'py> {
        with_shapes!(&self.0, |shapes| {
            let edges = shapes.iter().flat_map(Shape::edges);
            matrix(py, edges.map(|[[x1, y1], [x2, y2]]| [x1, y1, x2, y2]).collect())
        })
    }

    /// Rows of the least x and y and the greatest, as floats; NaN where there are no vertices.
    fn bounds<'py>(&self, py: Python<'py>) -> Reply<'py> {
        let boxes = with_shapes!(&self.0, |shapes| Vec::from_iter(shapes.iter().map(|shape| {
            let corners = planum::BoundingBox::of(shape.vertices())
                .ok()
                .flatten()
                .map(|own| (own.min().to_f64(), own.max().to_f64()));
            corners.map_or([f64::NAN; 4], |(min, max)| [min.x, min.y, max.x, max.y])
        })));
        matrix(py, boxes)
    }

    /// Shapely's number for each row's type.
    fn types<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        with_shapes!(&self.0, |shapes| array(py, shapes.iter().map(type_number)))
    }

    /// How many vertices each row has.
    fn sizes<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        with_shapes!(&self.0, |shapes| array(
            py,
            shapes.iter().map(|row| row.vertices().len() as i64)
        ))
    }

    /// Whether it is one line or ring, or only points: a ring's vertices in order.
    fn is_one_chain(&self) -> bool {
        with_shapes!(&self.0, |shapes| {
            shapes.iter().flat_map(Shape::chains).take(2).count() < 2
                || shapes.iter().flat_map(Shape::points).count() == shapes.vertices().len()
        })
    }
}
