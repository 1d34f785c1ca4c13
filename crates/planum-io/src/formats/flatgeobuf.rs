//! FlatGeobuf. Its library checks each buffer; the sizes between them are held against the file here,
//! since its own reader allocates whatever they claim.

use crate::base::allowance::Allowance;
use crate::base::binary::{Cursor, guarded};
use crate::base::crs::Crs;
use crate::base::error::{Fault, counted};
use crate::base::format::FLATGEOBUF_MAGIC;
use crate::base::note::Notes;
use crate::base::options::ReadOptions;
use crate::base::value::Value;
use crate::model::collector::Collector;
use crate::model::draft::{Draft, check_nesting};
use crate::model::features::Features;
use crate::model::properties::Properties;
use crate::model::wkb::TYPES;
use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{
    Column, ColumnType, Geometry, size_prefixed_root_as_feature, size_prefixed_root_as_header,
};
use planum::geometry::GeometryType;

fn damaged(cause: impl std::fmt::Display) -> Fault {
    let cause = cause.to_string();
    let first_line = cause.lines().next().unwrap_or_default();
    Fault::new(format!("the FlatGeobuf file is damaged or cut short ({first_line})"))
}

/// The next buffer, with the size in front of it.
fn buffer<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8], Fault> {
    let size = Cursor(cursor.0).count().map_err(damaged)?;
    cursor.take(size.saturating_add(4), 1).map_err(damaged)
}

pub(crate) fn read(
    bytes: &[u8],
    allowance: &Allowance,
    options: &ReadOptions,
) -> Result<Features, Fault> {
    if !bytes.starts_with(FLATGEOBUF_MAGIC) {
        return Err(Fault::new("this is not a FlatGeobuf file of version 3"));
    }
    guarded("the FlatGeobuf file", || {
        let mut cursor = Cursor(bytes.get(8..).unwrap_or_default());
        let header = size_prefixed_root_as_header(buffer(&mut cursor)?).map_err(damaged)?;
        let (count, node_size) = (header.features_count(), header.index_node_size());
        if count > bytes.len() as u64 || node_size == 1 {
            return Err(damaged("its header is false"));
        } else if count > 0 && node_size > 0 {
            cursor.take(PackedRTree::index_size(count as usize, node_size), 1).map_err(damaged)?;
        }
        let mut features = Collector::new(options, Notes::default());
        let mut properties = Properties::new(options.name.as_ref());
        let shared: Vec<_> = header.columns().into_iter().flatten().collect();
        while !cursor.0.is_empty() {
            let feature = size_prefixed_root_as_feature(buffer(&mut cursor)?).map_err(damaged)?;
            let own: Option<Vec<_>> = feature.columns().map(|columns| columns.iter().collect());
            let packed = feature.properties().map_or(&[][..], |packed| packed.bytes());
            let values = values(packed, own.as_deref().unwrap_or(&shared)).map_err(damaged)?;
            allowance.spend(values.iter().map(|(name, _)| name.len() as u64).sum())?;
            properties.push_values(values, None);
            let draft = |shape| {
                geometry(shape, header.geometry_type().0, &mut features.draft, allowance, 0)
            };
            let drafted = feature.geometry().map(draft).transpose();
            allowance.spend(0)?;
            features.add_numbered("feature", drafted)?;
        }
        if count > 0 && count != features.index() {
            return Err(damaged(format!(
                "it announces {} but has {}",
                counted(count, "feature"),
                features.index()
            )));
        }
        features.notes.declare(header.crs().and_then(|system| {
            let code =
                system.code_string().map_or_else(|| system.code().to_string(), str::to_owned);
            let named = Crs::new(&format!("{}:{code}", system.org().unwrap_or("EPSG")))
                .filter(|_| code != "0");
            system.wkt().and_then(Crs::new).or(named)
        }));
        properties.check_name().map_err(Fault::new)?;
        features.keep(properties);
        features.finish()
    })
}

/// Each value comes after the number of its column. One that is left out is null.
fn values<'a>(packed: &[u8], columns: &[Column<'a>]) -> Result<Vec<(&'a str, Value)>, String> {
    let mut values: Vec<_> = columns.iter().map(|column| (column.name(), Value::Null)).collect();
    let cursor = &mut Cursor(packed);
    while cursor.0.len() > 1 {
        let at = usize::from(u16::from_le_bytes(cursor.array()?));
        let kind = columns.get(at).ok_or("a value has no column")?.type_();
        values[at].1 = match kind {
            ColumnType::Bool => Value::Bool(cursor.array()? != [0]),
            ColumnType::Byte => Value::Int(i8::from_le_bytes(cursor.array()?).into()),
            ColumnType::UByte => Value::Int(u8::from_le_bytes(cursor.array()?).into()),
            ColumnType::Short => Value::Int(i16::from_le_bytes(cursor.array()?).into()),
            ColumnType::UShort => Value::Int(u16::from_le_bytes(cursor.array()?).into()),
            ColumnType::Int => Value::Int(i32::from_le_bytes(cursor.array()?).into()),
            ColumnType::UInt => Value::Int(u32::from_le_bytes(cursor.array()?).into()),
            ColumnType::Long => Value::Int(i64::from_le_bytes(cursor.array()?)),
            ColumnType::ULong => Value::Json(u64::from_le_bytes(cursor.array()?).to_string()),
            ColumnType::Float => Value::of_single(f32::from_le_bytes(cursor.array()?)),
            ColumnType::Double => Value::Float(f64::from_le_bytes(cursor.array()?)),
            _ => {
                let length = cursor.count()?;
                match Value::of_bytes(cursor.take(length, 1)?) {
                    Value::Text(text) if kind == ColumnType::Json => Value::of_json(text),
                    Value::Text(text) if kind == ColumnType::DateTime => Value::Time(text),
                    other => other,
                }
            }
        };
    }
    Ok(values)
}

/// `code` is the type that the header or the parent gives it, as in WKB; 0 leaves that to itself.
fn geometry(
    shape: Geometry,
    code: u8,
    draft: &mut Draft,
    allowance: &Allowance,
    depth: usize,
) -> Result<GeometryType, String> {
    check_nesting(depth)?;
    let code = if code == 0 { shape.type_().0 } else { code };
    let kind = *TYPES
        .get(usize::from(code).wrapping_sub(1))
        .ok_or_else(|| format!("type {code} is not made of points, lines or polygons"))?;
    let mut parts = shape.parts().into_iter().flatten();
    match kind {
        GeometryType::GeometryCollection => {
            parts.try_for_each(|member| geometry(member, 0, draft, allowance, depth + 1).map(drop))
        }
        GeometryType::MultiPolygon => {
            parts.try_for_each(|part| chains(part, GeometryType::Polygon, draft, allowance))
        }
        _ => chains(shape, kind, draft, allowance),
    }?;
    Ok(draft.end_member(kind))
}

/// The vertices of a geometry with no parts of its own, cut where its `ends` say.
fn chains(
    shape: Geometry,
    kind: GeometryType,
    draft: &mut Draft,
    allowance: &Allowance,
) -> Result<(), String> {
    let numbers = shape.xy().map_or(&[][..], |xy| xy.bytes());
    allowance.spend(numbers.len() as u64).map_err(|fault| fault.cause)?;
    let vertices = numbers.as_chunks::<8>().0.as_chunks::<2>().0;
    draft.has_z |= shape.z().is_some_and(|heights| heights.iter().any(|z| z.abs() > 0.0));
    let ends: Vec<usize> = match shape.ends().filter(|ends| !ends.is_empty()) {
        _ if kind == GeometryType::MultiPoint => (1..=vertices.len()).collect(),
        Some(ends) if matches!(kind, GeometryType::Polygon | GeometryType::MultiLineString) => {
            ends.iter().map(|end| end as usize).collect()
        }
        _ => vec![vertices.len()],
    };
    if !ends.is_sorted()
        || ends.last().is_some_and(|&last| last != vertices.len())
        || kind == GeometryType::Point && vertices.len() > 1
    {
        return Err("its parts do not divide its vertices".to_owned());
    }
    for (start, &end) in [0].into_iter().chain(ends.iter().copied()).zip(&ends) {
        draft.extend(vertices[start..end].iter().map(|vertex| vertex.map(f64::from_le_bytes)))?;
        if kind == GeometryType::Polygon {
            draft.end_ring()?;
        } else {
            draft.end_part();
        }
    }
    if kind == GeometryType::Polygon {
        draft.end_part();
    }
    Ok(())
}
