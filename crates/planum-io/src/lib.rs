//! Reads and writes the geometry files of Planum.
//!
//! An [`Input`] is a path, standard input or bytes. It is read in one of these ways:
//!
//! - [`read_rows`]: the whole file as points, segments or other rows of `N` numbers;
//! - [`Stream`]: the same rows in chunks, on several threads, in bounded memory;
//! - [`read_features`]: points, lines and polygons with their attributes;
//! - [`read_map`]: a network or a grid;
//! - [`inspect`]: whichever of those it is, with what each column is taken for.
//!
//! [`write_file`] and [`write_column`] write results. Nothing is printed: remarks come back as
//! [`Note`]s.
//!
//! The cargo features `arrow`, `flatgeobuf`, `geopackage`, `parquet`, `shapefile`, `xlsx` and `xml` (KML
//! and GPX), all on by default, each add that format. Without one, such a file is an error that names the feature.
//!
//! The libraries behind some formats panic on some damaged files. That is caught and comes
//! back as an [`Error`], but the program's panic hook sees it first; this crate installs none.
//!
//! If every coordinate is written as a whole number that fits `i64`, the coordinates are
//! [`Coords::Int`]. Otherwise all are the nearest `f64`. NaN and infinity are errors.
//!
//! ```
//! use planum_io::{Coords, Input, ReadOptions, read_points};
//!
//! let file = Input::bytes("towns.csv", "name,lat,lon\nOslo,59.9,10.7\n");
//! let towns = read_points(file, &ReadOptions::default())?;
//! assert_eq!(towns.coords(), Coords::Float(&[[10.7, 59.9]]));
//! assert_eq!(towns.source(0).name.as_deref(), Some("Oslo"));
//! # Ok::<(), planum_io::Error>(())
//! ```

// Each layer imports only from those before it: base, model, table, formats, read. The writers stand
// on the model. `tests/layers.rs` holds the sources to this.
mod base;
mod formats;
mod model;
mod read;
mod table;
mod write;

pub use base::crs::Crs;
pub use base::encoding::Encoding;
pub use base::error::{Error, NumberError};
pub use base::format::Format;
pub use base::input::{Input, Progress};
pub use base::note::{Note, NoteKind};
pub use base::number::{Coords, Number, parse_decimal, parse_number, scale_to_places};
pub use base::options::{Column, DecimalMark, ReadOptions};
pub use base::value::Value;
pub use formats::network::edges::EdgeList;
pub use formats::network::grid::GridMap;
pub use formats::network::links::{LineCosts, line_costs};
pub use model::attributes::{PlanarGraph, Source};
pub use model::column::AnyGeometries;
pub use model::features::{Feature, Features};
pub use model::nested::{Geometries, Geometry};
pub use model::rows::Rows;
pub use model::wkb::parse_wkb;
pub use model::wkt::parse_wkt;
pub use planum::geometry::GeometryType;
pub use read::inspect::{Inspection, inspect};
pub use read::network::{
    Map, Queries, Stops, read_cost_grid, read_map, read_queries, read_queries_with, read_stops,
};
pub use read::nodes::{read_nodes, read_nodes_with};
pub use read::stream::{Stream, Summary};
pub use read::whole::{read_features, read_points, read_rows};
pub use table::{CostGrid, EdgeColumns, Ways, find_columns, find_edge_columns};
pub use write::atomic::{check_output, replace_file};
pub use write::csv::write_csv_record;
pub use write::features::{FeatureWriter, OutputFeature, write_column, write_features, write_file};
pub use write::format::{OutputFormat, Target};
pub use write::shape::write_geometry;
pub use write::wkb::write_wkb;

/// GeoArrow in memory, for the Python package. Its types are Arrow's, so it may change with any release.
#[cfg(feature = "arrow")]
#[doc(hidden)]
pub mod arrow {
    pub use crate::formats::arrow::import::{crs_of, import};
    pub use crate::formats::arrow::{EXTENSION_KEY, Error, NATIVE};
}

/// Text in memory, for the npm package. It may change with any release.
#[doc(hidden)]
pub mod text {
    pub use crate::read::text::{check, read};
}
