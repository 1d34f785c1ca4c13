//! The columns of a file as a user sees them, with GeoParquet's geometries among them.

use super::native::{self, Encoding};
use crate::base::crs::Crs;
use crate::base::error::{Fault, quoted};
use crate::model::draft::type_named;
use parquet::basic::{ConvertedType, LogicalType, Type};
use parquet::file::metadata::FileMetaData;
use serde_json::Value as Json;

/// How a column is stored. The numbers are those of leaves in the file's schema.
#[derive(Debug, Clone, Copy)]
pub(super) enum Storage {
    Flat(usize),
    /// A list of floats, as a point with no declared encoding is.
    Floats(usize),
    /// A key in the names of the folders of parts, by its number.
    Partition(usize),
    Wkb(usize),
    Native(Encoding, [usize; 2]),
}

impl Storage {
    pub fn leaves(self) -> Vec<usize> {
        match self {
            Self::Flat(leaf) | Self::Floats(leaf) | Self::Wkb(leaf) => vec![leaf],
            Self::Native(_, leaves) => leaves.to_vec(),
            Self::Partition(_) => Vec::new(),
        }
    }

    pub fn is_geometry(self) -> bool {
        matches!(self, Self::Wkb(_) | Self::Native(..))
    }
}

#[derive(Debug, Default)]
pub(super) struct Schema {
    pub names: Vec<String>,
    pub columns: Vec<Storage>,
    /// The column that the file declares to be its geometry.
    pub primary: Option<usize>,
    /// For each column, the system that it declares, and whether it declares spherical edges.
    pub systems: Vec<(Option<Crs>, bool)>,
    /// The names of lists and maps, which are not read.
    pub lists: Vec<String>,
    /// A native encoding has a third axis.
    pub has_z: bool,
}

impl Schema {
    pub fn of(file: &FileMetaData, partitions: &[String]) -> Result<Self, Fault> {
        let entry = |key: &str| {
            file.key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_deref()
        };
        let geo: Json = entry("geo")
            .map_or(Ok(Json::Null), serde_json::from_str)
            .map_err(|error| Fault::new(format!("its GeoParquet metadata is damaged ({error})")))?;
        let is_bounding_box = |root: &str| {
            let mut all = geo["columns"].as_object().into_iter().flat_map(|all| all.values());
            all.any(|column| column["covering"]["bbox"]["xmin"][0] == root)
        };
        let (mut schema, leaves) = (Self::default(), file.schema_descr().columns());
        for (at, leaf) in leaves.iter().enumerate() {
            let root = &leaf.path().parts()[0];
            let declared = &geo["columns"][root];
            let is_binary = leaf.physical_type() == Type::BYTE_ARRAY
                && leaf.converted_type() == ConvertedType::NONE
                && leaf.path().parts().len() == 1
                && leaf.max_rep_level() == 0;
            let is_typed = matches!(
                leaf.logical_type_ref(),
                Some(LogicalType::Geometry(_) | LogicalType::Geography(_))
            );
            let is_called = ["geom", "wkb"].iter().any(|word| root.to_lowercase().contains(word));
            let encoding = declared["encoding"].as_str();
            let native = encoding.and_then(|name| type_named(name.as_bytes()));
            let (name, storage) = match native {
                _ if leaf.max_rep_level() == 1
                    && leaf.physical_type() == Type::DOUBLE
                    && leaf.path().parts().len() == 3
                    && (encoding == Some("point")
                        || encoding.is_none()
                            && (is_called || root.to_lowercase().contains("coord"))) =>
                {
                    (root.clone(), Storage::Floats(at))
                }
                Some(_) if leaf.name() != "x" => {
                    schema.has_z |= leaf.name() == "z";
                    schema
                        .lists
                        .extend((!["y", "z", "m"].contains(&leaf.name())).then(|| root.clone()));
                    continue;
                }
                Some(kind) => {
                    let is_nullable = file.schema_descr().get_column_root(at).is_optional();
                    (root.clone(), Storage::Native(Encoding { kind, is_nullable }, [at, at + 1]))
                }
                _ if is_binary && (is_typed || is_called || encoding.is_some()) => {
                    (root.clone(), Storage::Wkb(at))
                }
                _ if is_bounding_box(root) => continue,
                _ if leaf.max_rep_level() > 0 => {
                    schema.lists.push(root.clone());
                    continue;
                }
                _ => (leaf.path().string(), Storage::Flat(at)),
            };
            if let Storage::Native(Encoding { kind, .. }, [_, next]) = storage {
                let has_y = leaves.get(next).is_some_and(|y| y.name() == "y");
                if !has_y || native::depth(kind) != Some(leaf.max_rep_level()) {
                    return Err(unreadable(root));
                }
            }
            if geo["primary_column"] == name || is_typed && schema.primary.is_none() {
                schema.primary = Some(schema.names.len());
            }
            let own = |text: &Option<String>| match text.as_deref() {
                None | Some("") => Some(Crs::wgs84()),
                Some(text) => {
                    Crs::new(text.strip_prefix("projjson:").and_then(&entry).unwrap_or(text))
                }
            };
            let (crs, is_spherical) = match leaf.logical_type_ref() {
                Some(LogicalType::Geometry(typed)) => (own(&typed.crs), false),
                Some(LogicalType::Geography(typed)) => (own(&typed.crs), true),
                _ => (None, false),
            };
            schema.systems.push(if encoding.is_some() {
                Crs::of_column(declared, true)
            } else {
                (crs, is_spherical)
            });
            schema.names.push(name);
            schema.columns.push(storage);
        }
        for (at, key) in partitions.iter().enumerate() {
            if !schema.names.contains(key) {
                schema.names.push(key.clone());
                schema.columns.push(Storage::Partition(at));
            }
        }
        schema.lists.dedup();
        match geo["primary_column"].as_str() {
            Some(name) if schema.lists.iter().any(|list| list == name) => Err(unreadable(name)),
            _ => Ok(schema),
        }
    }
}

pub(super) fn unreadable(column: &str) -> Fault {
    let column = quoted(column.as_bytes());
    Fault::new(format!(
        "the column {column} holds a geometry that is neither WKB nor in a native GeoParquet encoding"
    ))
}
