//! Opens each format as a supply of rows.

use crate::base::error::Fault;
use crate::base::format::Format;
use crate::base::input::Opened;
use crate::base::note::Notes;
use crate::base::options::ReadOptions;
use crate::formats::npy::Array;
#[cfg(feature = "parquet")]
use crate::formats::parquet::Parquet;
use crate::formats::{json, scenario, tsplib};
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
        format: Format,
        input: Opened,
        #[cfg_attr(not(feature = "parquet"), expect(unused_variables))] is_streamed: bool,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let whole = |rows| Self::Whole(Some(rows));
        let of_features = |features| Rows::of_features(features).map(whole);
        let of_table = |table: Table| {
            if table.layout.holds_wkt {
                of_features(table.into_features(options)?)
            } else {
                Ok(Self::Table(table))
            }
        };
        match format {
            Format::Table if N == 4 => {
                of_table(scenario::open(Blocks::new(input.reader), options)?)
            }
            Format::Table => of_table(Table::open(Blocks::new(input.reader), N, options)?),
            Format::Tsplib if N == 2 => of_table(tsplib::open(input.read_all()?, options)?),
            Format::Tsplib => {
                Err(Fault::new(format!("a TSPLIB file holds points, not rows of {N} numbers")))
            }
            Format::Npy => Array::open(input, N, options, notes).map(Self::Array),
            Format::Wkt => of_features(wkt::read(&input.read_all()?, options)?),
            Format::Json => json::read(input.read_all()?, options).map(whole),
            #[cfg(feature = "parquet")]
            Format::Parquet => {
                let file = Parquet::open(input, N, is_streamed, options, notes)?;
                if !file.holds_geometries() || is_streamed && N == 2 {
                    return Ok(Self::Parquet(Box::new(file)));
                }
                of_features(file.into_features(std::mem::take(notes))?)
            }
            #[cfg(feature = "shapefile")]
            Format::Shapefile => of_features(crate::formats::shapefile::read(input, options)?),
            #[cfg(feature = "xlsx")]
            Format::Xlsx => of_table(crate::formats::xlsx::open(&input.read_all()?, N, options)?),
            #[cfg(not(feature = "parquet"))]
            Format::Parquet => Err(super::detect::not_built("Parquet", "`parquet`")),
            #[cfg(not(feature = "shapefile"))]
            Format::Shapefile => Err(super::detect::not_built("a Shapefile", "`shapefile`")),
            #[cfg(not(feature = "xlsx"))]
            Format::Xlsx => Err(super::detect::not_built("a workbook", "`xlsx`")),
        }
    }

    /// The column names, if the rows are those of a table that has them.
    pub fn names(&self) -> Option<&[String]> {
        match self {
            Self::Table(table) => table.layout.header.as_deref(),
            #[cfg(feature = "parquet")]
            Self::Parquet(file) if !file.holds_geometries() => Some(file.names()),
            _ => None,
        }
    }
}
