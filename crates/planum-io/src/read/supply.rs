//! Opens each format as a supply of rows.

use super::detect::Detected;
use crate::base::error::Fault;
use crate::base::format::Format;
use crate::base::note::Notes;
use crate::base::options::Want;
use crate::formats;
use crate::formats::npy::Array;
#[cfg(feature = "parquet")]
use crate::formats::parquet::Parquet;
use crate::model::attributes::Header;
use crate::model::rows::Rows;
use crate::model::wkt;
use crate::table::{Blocks, Table};

pub(super) enum Supply<const N: usize> {
    Table(Table),
    Array(Array),
    #[cfg(feature = "parquet")]
    Parquet(Box<Parquet>),
    /// A format that is read whole, and is one chunk.
    Whole(Option<Rows<N>>),
}

impl<const N: usize> Supply<N> {
    pub fn open(
        Detected { format, mut input, options }: Detected,
        want: Want,
        #[cfg_attr(not(feature = "parquet"), expect(unused_variables))] is_streamed: bool,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let (options, whole) = (&options, |rows| Self::Whole(Some(rows)));
        let of_features = |features| Rows::of_features(features).map(whole);
        let of_table = |table: Table| {
            if table.layout.coordinates.gives_features() {
                of_features(table.into_features(options)?)
            } else {
                Ok(Self::Table(table))
            }
        };
        match format {
            Format::Table if N == 4 => {
                of_table(formats::scenario::open(Blocks::new(input.reader), options)?)
            }
            Format::Table => of_table(Table::open(Blocks::new(input.reader), want, options)?),
            Format::Tsplib if N == 2 => {
                of_table(formats::tsplib::open(input.read_all()?, options)?)
            }
            Format::Tsplib => {
                Err(Fault::new(format!("a TSPLIB file holds points, not rows of {N} numbers")))
            }
            Format::Triangle => of_features(formats::triangle::read(input, want, options)?),
            Format::Npy => Array::open(input, N, options, notes).map(Self::Array),
            Format::Wkt => of_features(wkt::read(&input.read_all()?, options)?),
            Format::Json => formats::json::read(input, want, options).map(whole),
            #[cfg(feature = "parquet")]
            Format::Parquet => {
                let file = Parquet::open(input, want, is_streamed, options, notes)?;
                if !file.gives_features() || is_streamed && N == 2 {
                    return Ok(Self::Parquet(Box::new(file)));
                }
                of_features(file.into_features(std::mem::take(notes))?)
            }
            #[cfg(feature = "shapefile")]
            Format::Shapefile => of_features(formats::shapefile::read(input, options)?),
            #[cfg(feature = "xlsx")]
            Format::Xlsx => {
                of_table(formats::xlsx::open(&input.read_all()?, &input.allowance, want, options)?)
            }
            #[cfg(feature = "arrow")]
            Format::Arrow => {
                formats::arrow::ipc::read(input.read_all()?, &input.allowance, want, options)
                    .map(whole)
            }
            #[cfg(feature = "flatgeobuf")]
            Format::FlatGeobuf => of_features(formats::flatgeobuf::read(
                &input.read_all()?,
                &input.allowance,
                options,
            )?),
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => formats::geopackage::read(input, want, options).map(whole),
            #[cfg(feature = "xml")]
            Format::Kml => of_features(formats::xml::kml::read(input.read_all()?, options)?),
            #[cfg(feature = "xml")]
            Format::Gpx => of_features(formats::xml::gpx::read(input.read_all()?, options)?),
            #[allow(unreachable_patterns, reason = "it is for builds that lack a feature")]
            _ => {
                let feature = if format.is_text() { "xml" } else { format.name() };
                let format = format.name();
                Err(Fault::new(format!(
                    "reading {format} needs planum-io built with the cargo feature `{feature}`"
                )))
            }
        }
    }

    /// That of the chunks, if they are a table's.
    pub fn header(&self) -> Header {
        match self {
            Self::Table(table) => table.layout.header(),
            #[cfg(feature = "parquet")]
            Self::Parquet(file) if !file.gives_features() => file.header(),
            _ => Header::default(),
        }
    }
}
