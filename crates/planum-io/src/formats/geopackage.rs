//! GeoPackage: one table of an SQLite database.

use crate::base::allowance::Allowance;
use crate::base::crs::Crs;
use crate::base::error::Fault;
use crate::base::input::Opened;
use crate::base::layer::Layers;
use crate::base::note::Notes;
use crate::base::options::{ReadOptions, Want};
use crate::base::value::Value;
use crate::model::collector::{Collector, Drafted};
use crate::model::draft::Draft;
use crate::model::properties::Properties;
use crate::model::rows::Rows;
use crate::model::wkb;
use crate::table::Stored;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags};
use std::sync::Arc;

/// What counts against the limit for each thousand steps of SQLite, since a view may run for ever.
const STEPS_COST: u64 = 8000;

struct Layer {
    table: String,
    /// The column of geometries, its type, and its system.
    geometry: Option<(String, String, Option<Crs>)>,
}

fn damaged(error: rusqlite::Error) -> Fault {
    Fault::new(format!("the GeoPackage is damaged or cut short ({error})"))
}

fn connect(input: &mut Opened) -> Result<(Connection, Allowance), Fault> {
    // A file is opened in place, with what its write-ahead log still holds.
    if let Some(path) = &input.file
        && let Ok(database) = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)
        && database.query_row("SELECT count(*) FROM sqlite_master", [], |_| Ok(())).is_ok()
    {
        return Ok((database, input.allowance.for_size(std::fs::metadata(path)?.len())));
    }
    let mut bytes = input.read_all()?;
    // These two bytes would ask for such a log.
    bytes.get_mut(18..20).into_iter().for_each(|versions| versions.fill(1));
    let mut database = Connection::open_in_memory().map_err(damaged)?;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true).map_err(damaged)?;
    Ok((database, input.allowance.for_size(bytes.len() as u64)))
}

fn layers(database: &Connection) -> rusqlite::Result<Option<Vec<Layer>>> {
    let has = |table| {
        database.query_row("SELECT count(*) FROM sqlite_master WHERE name = ?", [table], |row| {
            row.get::<_, bool>(0)
        })
    };
    if !has("gpkg_contents")? {
        return Ok(None);
    }
    let mut tables = database.prepare("SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes', 'aspatial')")?;
    let tables: Vec<String> = tables.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?;
    let geometry = |table: &str| {
        let query = "SELECT column_name, upper(geometry_type_name), iif(srs_id > 0, definition, NULL), \
                     iif(upper(organization) = 'EPSG', organization_coordsys_id, NULL) \
                     FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?";
        let (column, kind, definition, epsg): (_, _, Option<String>, Option<u32>) =
            database.query_row(query, [table], |row| row.try_into()).ok()?;
        let crs = definition
            .as_deref()
            .and_then(Crs::new)
            .or_else(|| Crs::new(&format!("EPSG:{}", epsg?)));
        Some((column, kind, crs.map(|crs| if epsg.is_some() { crs.with_epsg(epsg) } else { crs })))
    };
    Ok(Some(tables.into_iter().map(|table| Layer { geometry: geometry(&table), table }).collect()))
}

pub(crate) fn read<const N: usize>(
    mut input: Opened,
    want: Want,
    options: &ReadOptions,
) -> Result<Rows<N>, Fault> {
    let (mut database, allowance) = connect(&mut input)?;
    let steps = allowance.clone();
    database
        .progress_handler(1000, Some(move || steps.spend(STEPS_COST).is_err()))
        .map_err(damaged)?;
    let failed = |error: rusqlite::Error| match error.sqlite_error_code() {
        Some(ErrorCode::OperationInterrupted) => allowance.refusal(),
        _ => damaged(error),
    };
    let layers = layers(&database).map_err(failed)?;
    let layers = layers
        .ok_or_else(|| Fault::new("this is an SQLite or SpatiaLite database, but no GeoPackage"))?;
    let names: Vec<_> = layers.iter().map(|layer| layer.table.clone()).collect();
    let suits = |at: usize| {
        layers[at]
            .geometry
            .as_ref()
            .is_some_and(|(_, kind, _)| want != Want::Edges || kind.contains("LINESTRING"))
    };
    let (at, remark) = Layers { noun: "layer", names: &names }.choose(options, suits)?;
    let mut features = Collector::new(options, Notes::default());
    remark.into_iter().for_each(|remark| features.notes.assume(remark));

    let Layer { table, geometry } = &layers[at];
    let mut described = database
        .prepare("SELECT name, upper(type), pk FROM pragma_table_info(?)")
        .map_err(failed)?;
    let columns = described.query_map([table], |row| <(String, String, bool)>::try_from(row));
    let columns: Vec<_> = columns.and_then(Iterator::collect).map_err(failed)?;
    let shapes = geometry.as_ref().and_then(|(name, ..)| {
        columns.iter().position(|column| column.0.eq_ignore_ascii_case(name))
    });
    let key = columns.iter().position(|(_, kind, is_key)| *is_key && kind == "INTEGER");
    let quote = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let list: Vec<_> = columns.iter().map(|column| quote(&column.0)).collect();
    let mut query = database
        .prepare(&format!("SELECT {} FROM {}", list.join(", "), quote(table)))
        .map_err(failed)?;
    let (mut rows, mut properties) =
        (query.query([]).map_err(failed)?, Properties::new(options.name.as_ref()));
    while let Some(row) = rows.next().map_err(failed)? {
        let cells = (0..columns.len())
            .map(|at| row.get_ref(at))
            .collect::<Result<Vec<_>, _>>()
            .map_err(failed)?;
        allowance.spend(
            cells.iter().map(|cell| 8 + cell.as_bytes().map_or(0, <[u8]>::len) as u64).sum(),
        )?;
        let own = (0..columns.len()).filter(|&at| Some(at) != shapes && Some(at) != key);
        let id = key.map(|at| value(cells[at], ""));
        properties
            .push_values(own.map(|at| (&columns[at].0, value(cells[at], &columns[at].1))), id);
        if let Some(at) = shapes {
            let drafted = blob(cells[at], &mut features.draft);
            features.add_numbered("feature", drafted)?;
        }
    }
    if shapes.is_none() {
        let rows = properties.len();
        return Stored::new(Arc::new(properties), rows, want, options, features.notes)?
            .into_features(options);
    }
    features.notes.declare(geometry.as_ref().and_then(|(.., crs)| crs.clone()));
    properties.check_name().map_err(Fault::new)?;
    features.keep(properties);
    Rows::of_features(features.finish()?)
}

fn value(cell: ValueRef, declared: &str) -> Value {
    match cell {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(value) if declared == "BOOLEAN" => Value::Bool(value != 0),
        ValueRef::Integer(value) => Value::Int(value),
        ValueRef::Real(value) => Value::Float(value),
        ValueRef::Text(text) if declared.starts_with("DATE") => {
            Value::Time(crate::base::text::decode(text).into_owned())
        }
        ValueRef::Text(text) => Value::Text(crate::base::text::decode(text).into_owned()),
        ValueRef::Blob(bytes) => Value::of_bytes(bytes),
    }
}

/// WKB after `GP`, a version, flags, the system's number, and an envelope whose size is in the flags.
fn blob(cell: ValueRef, draft: &mut Draft) -> Drafted {
    let bytes = match cell {
        ValueRef::Null => return Ok(None),
        ValueRef::Blob(bytes @ [b'G', b'P', 0, flags, ..]) if flags & 0x20 == 0 => {
            [0, 32, 48, 48, 64]
                .get(usize::from(flags >> 1 & 7))
                .and_then(|envelope| bytes.get(8 + envelope..))
        }
        _ => None,
    };
    wkb::read_field(
        bytes.filter(|wkb| !wkb.is_empty()).ok_or("it is not a standard GeoPackage geometry")?,
        draft,
    )
}
