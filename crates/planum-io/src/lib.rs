//! Reads and writes the geometry files of Planum.
//!
//! An [`Input`] is a path, standard input or bytes. It is read in one of three ways:
//!
//! - [`read_rows`]: the whole file as points, segments or other rows of `N` numbers;
//! - [`Stream`]: the same rows in chunks, on several threads, in bounded memory;
//! - [`read_features`]: points, lines and polygons with their attributes.
//!
//! [`write_file`] writes results. Nothing is printed: remarks come back as [`Note`]s.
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

mod archive;
mod binary;
mod error;
mod features;
mod format;
mod input;
mod json;
mod network;
mod note;
mod npy;
mod number;
mod options;
mod parquet;
mod read;
mod rows;
mod shapefile;
mod stream;
mod table;
mod text;
mod tsplib;
mod value;
mod wkb;
mod wkt;
mod write;
mod xlsx;

pub use error::{Error, NumberError};
pub use features::{Feature, Features, Geometries, Geometry, GeometryType};
pub use format::Format;
pub use input::{Input, Progress};
pub use network::{EdgeList, GridMap, Map, Queries, read_map, read_nodes, read_queries};
pub use note::{Note, NoteKind};
pub use number::{Coords, Number, parse_decimal, parse_number, scale_to_places};
pub use options::{Column, DecimalMark, ReadOptions};
pub use read::{read_features, read_points, read_rows};
pub use rows::{Rows, Source};
pub use stream::{Stream, Summary};
pub use value::Value;
pub use write::{
    FeatureWriter, OutputFeature, OutputFormat, check_output, replace_file, write_csv_record,
    write_features, write_file,
};
