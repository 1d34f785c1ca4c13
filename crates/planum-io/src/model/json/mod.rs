//! GeoJSON geometries, in text already known to be valid JSON.

mod coordinates;
mod members;

pub(crate) use coordinates::{Cursor, array_depth};
pub(crate) use members::{cell, elements, members, select, value};

use crate::base::error::quoted;
use crate::model::draft::{Draft, check_nesting, type_named};
use planum::geometry::GeometryType;

/// A cause, and the piece of the document where it lies.
pub(crate) type Step<'a, T = ()> = Result<T, (&'a str, String)>;

/// The members to which GeoJSON gives a meaning.
pub(crate) struct Object<'a> {
    pub text: &'a str,
    pub kind: Option<&'a str>,
    pub features: Option<&'a str>,
    pub geometry: Option<&'a str>,
    pub geometries: Option<&'a str>,
    pub coordinates: Option<&'a str>,
    pub properties: Option<&'a str>,
    pub id: Option<&'a str>,
}

impl<'a> Object<'a> {
    /// `None` if the text is not an object.
    pub fn of(text: &'a str) -> Option<Self> {
        let keys =
            ["type", "features", "geometry", "geometries", "coordinates", "properties", "id"];
        let [kind, features, geometry, geometries, coordinates, properties, id] =
            text.starts_with('{').then(|| select(text, keys))?;
        Some(Self { text, kind, features, geometry, geometries, coordinates, properties, id })
    }

    pub fn is(&self, kind: &str) -> bool {
        self.kind.is_some_and(|name| name.trim_matches('"').eq_ignore_ascii_case(kind))
    }

    /// Whether it has the type and the members of a geometry.
    pub fn is_geometry(&self) -> bool {
        self.kind.and_then(|name| type_named(name.trim_matches('"').as_bytes())).is_some()
            && self.coordinates.or(self.geometries).is_some()
    }

    /// Drafts it as a geometry that is within `depth` collections.
    pub fn draft(&self, draft: &mut Draft, depth: usize) -> Step<'a, GeometryType> {
        let item = self.text;
        check_nesting(depth).map_err(|cause| (item, cause))?;
        let Some(name) = self.kind else {
            return Err((item, "the object has no \"type\", so it is not GeoJSON".to_owned()));
        };
        let word = name.trim_matches('"').as_bytes();
        let kind = type_named(word)
            .ok_or_else(|| (name, format!("{} is not a GeoJSON geometry type", quoted(word))))?;
        let is_collection = kind == GeometryType::GeometryCollection;
        let (key, array) = if is_collection {
            ("geometries", self.geometries)
        } else {
            ("coordinates", self.coordinates)
        };
        let array = (array.filter(|array| array.starts_with('[')))
            .ok_or_else(|| (item, format!("the {} has no \"{key}\" array", kind.name())))?;
        if !is_collection {
            return Cursor(array).geometry(kind, draft);
        }
        elements(array).try_for_each(|member| geometry(member, draft, depth + 1).map(drop))?;
        Ok(kind)
    }
}

/// As [`Object::draft`], for a value that should be an object.
pub(crate) fn geometry<'a>(
    item: &'a str,
    draft: &mut Draft,
    depth: usize,
) -> Step<'a, GeometryType> {
    let Some(object) = Object::of(item) else {
        let found = quoted(item.trim_matches('"').as_bytes());
        return Err((item, format!("expected a geometry object, but found {found}")));
    };
    object.draft(draft, depth)
}
