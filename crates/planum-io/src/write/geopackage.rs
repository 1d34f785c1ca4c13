//! A GeoPackage 1.2 with one layer.

use super::held::{Column, Held, Type, bounds, types};
use super::times::Clock;
use super::wkb::write_wkb;
use crate::base::crs::Crs;
use crate::base::value::Value;
use planum::Geometries;
use planum::geometry::Shape;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, params, params_from_iter};
use std::io::{self, Write};

/// The standard's number for an undefined Cartesian system.
const UNDEFINED: i32 = -1;
/// A number for a system that has no EPSG code.
const CUSTOM: i32 = 100_000;

/// The tables and the three systems that the standard requires. Its mark is `GPKG` as a number.
const START: &str = r#"
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10200;
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
BEGIN;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
"#;

pub(super) fn write(mut held: Held, out: &mut dyn Write) -> io::Result<()> {
    // Rows are read in the order of their keys, so only ascending ids can serve as those.
    let key =
        |id: &Option<Value>| if let Some(Value::Int(key @ 0..)) = *id { Some(key) } else { None };
    let keys: Option<Vec<i64>> = held.ids.iter().map(key).collect();
    let keys = keys.filter(|keys| keys.is_sorted_by(|a, b| a < b)).inspect(|_| held.ids.clear());
    let crs = held.crs.take();
    let (shapes, columns) = held.finish(&["fid", "geom"])?;
    let mut file = tempfile::NamedTempFile::new()?;
    let filled = Connection::open(file.path())
        .and_then(|database| fill(&database, &shapes, &columns, keys.as_deref(), crs.as_ref()));
    filled.map_err(io::Error::other)?;
    io::copy(&mut file, out).map(drop)
}

fn fill(
    database: &Connection,
    shapes: &Geometries<f64>,
    columns: &[Column],
    keys: Option<&[i64]>,
    crs: Option<&Crs>,
) -> rusqlite::Result<()> {
    let kind =
        if let [only] = types(shapes)[..] { only.to_uppercase() } else { "GEOMETRY".to_owned() };
    let declared = columns.iter().map(|column| {
        let of = match column.of {
            Type::Bool => "BOOLEAN",
            Type::Int => "INTEGER",
            Type::Float => "DOUBLE",
            Type::Time(Clock::None) => "DATE",
            Type::Time(_) => "DATETIME",
            Type::Json | Type::Text => "TEXT",
        };
        format!(", \"{}\" {of}", column.name.replace('"', "\"\"").replace('\0', " "))
    });
    let declared: String = declared.collect();
    database.execute_batch(START)?;
    let system = crs.map_or(UNDEFINED, |crs| crs.epsg().map_or(CUSTOM, |code| code as i32));
    if let Some(crs) = crs {
        let wkt = Some(crs.definition()).filter(|text| text.ends_with(']')).unwrap_or("undefined");
        let authority = crs.epsg().map_or("NONE", |_| "EPSG");
        database.execute(
            "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
            params![crs.to_string(), system, authority, wkt],
        )?;
    }
    database.execute(&format!("CREATE TABLE features (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}{declared})"), [])?;
    let [left, bottom, right, top] =
        bounds(shapes.vertices()).map_or([None; 4], |bounds| bounds.map(Some));
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) \
         VALUES ('features', 'features', 'features', ?, ?, ?, ?, ?)",
        params![left, bottom, right, top, system],
    )?;
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES ('features', 'geom', ?, ?, 0, 0)",
        params![kind, system],
    )?;
    let mut insert = database
        .prepare(&format!("INSERT INTO features VALUES (?, ?{})", ", ?".repeat(columns.len())))?;
    for (row, shape) in shapes.iter().enumerate() {
        let (key, blob) = (keys.map_or(row as i64 + 1, |keys| keys[row]), blob(shape, system));
        let own = [ValueRef::Integer(key), blob.as_deref().map_or(ValueRef::Null, ValueRef::Blob)];
        let values = columns.iter().map(|column| match &column.values[row] {
            &Value::Bool(value) => ValueRef::Integer(value.into()),
            &Value::Int(value) => ValueRef::Integer(value),
            &Value::Float(value) => ValueRef::Real(value),
            Value::Text(text) => ValueRef::Text(text.as_bytes()),
            _ => ValueRef::Null,
        });
        insert.execute(params_from_iter(own.into_iter().chain(values)))?;
    }
    database.execute_batch("COMMIT")
}

/// `GP`, the version, flags, the system, the envelope unless it is empty, and WKB.
fn blob(shape: Shape<'_, f64>, system: i32) -> Option<Vec<u8>> {
    const LITTLE_ENDIAN: u8 = 1;
    const HAS_ENVELOPE: u8 = 2;
    const IS_EMPTY: u8 = 16;
    shape.geometry_type()?;
    let envelope =
        bounds(shape.vertices()).map(|[left, bottom, right, top]| [left, right, bottom, top]);
    let mut bytes =
        vec![b'G', b'P', 0, LITTLE_ENDIAN | envelope.map_or(IS_EMPTY, |_| HAS_ENVELOPE)];
    bytes.extend(system.to_le_bytes());
    bytes.extend(envelope.into_iter().flatten().flat_map(f64::to_le_bytes));
    write_wkb(&mut bytes, shape);
    Some(bytes)
}
