//! Lists of plain objects such as `{"x": 1, "y": 2}`, whose keys are read as a table's columns; and the
//! other ways in which a table is written as JSON.

use crate::base::error::Fault;
use crate::base::layer::Layers;
use crate::base::note::Notes;
use crate::base::options::{ReadOptions, Want};
use crate::base::text::Lines;
use crate::base::value::Value;
use crate::model::json::{Object, cell, elements, members, select};
use crate::model::properties::Properties;
use crate::table::Stored;
use std::sync::Arc;

fn is_record(item: &str) -> bool {
    Object::of(item).is_some_and(|object| {
        !(object.is("Feature") || object.is("FeatureCollection") || object.is_geometry())
    })
}

fn is_records(value: &str) -> bool {
    value.starts_with('[') && elements(value).next().is_some_and(is_record)
}

/// The records of a document that is not GeoJSON, if it has any.
pub(super) fn find(
    values: &[&str],
    lines: &mut Lines,
    want: Want,
    options: &ReadOptions,
) -> Result<Option<Stored>, Fault> {
    let (mut records, mut notes) = (Properties::default(), Notes::default());
    let items: Vec<&str> = match *values {
        [array] if is_records(array) => elements(array).collect(),
        [first, _, ..] if is_record(first) => values.to_vec(),
        [only] if is_record(only) => match unwrapped(only, want, options, &mut notes)? {
            Some(items) => items,
            // With a member of GeoJSON's it is broken GeoJSON, and is told so.
            None if select(only, ["type", "coordinates", "geometries", "features"])
                != [None; 4] =>
            {
                return Ok(None);
            }
            None if by_columns(only, &mut records) => Vec::new(),
            None => vec![only],
        },
        _ => return Ok(None),
    };
    // networkx says so once, for all its edges.
    let is_directed = want == Want::Edges
        && matches!(*values, [only] if items != [only] && select(only, ["directed"]) == [Some("true")]);
    for item in items {
        if !item.starts_with('{') {
            let fault =
                Fault::at(lines.of(item), format!("record {}: it is not an object", records.len()));
            notes.skip_or_fail(options.skip_invalid, fault)?;
            continue;
        }
        let directed = is_directed
            .then(|| item.replacen('{', r#"{"directed":true,"#, 1))
            .filter(|_| members(item).next().is_some());
        records.push(Some(directed.as_deref().unwrap_or(item)), None);
        records.lines.push(lines.of(item));
    }
    let rows = records.len();
    Stored::new(Arc::new(records), rows, want, options, notes).map(Some)
}

/// The records in a member of an object, as web services and networkx wrap them; or those that are
/// its members, as in pandas' `orient="index"`.
fn unwrapped<'a>(
    object: &'a str,
    want: Want,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<Vec<&'a str>>, Fault> {
    let inner = members(object).flat_map(|(outer, value)| {
        members(value).map(move |(key, value)| (format!("{outer}.{key}").into(), value))
    });
    let mut lists: Vec<_> = members(object).filter(|(_, value)| is_records(value)).collect();
    if lists.is_empty() {
        lists = inner.filter(|(_, value)| is_records(value)).collect();
    }
    if lists.is_empty() {
        let is_row = |(key, value): (std::borrow::Cow<str>, &str)| {
            key.parse::<u64>().is_ok() && is_record(value)
        };
        let is_indexed = members(object).next().is_some() && members(object).all(is_row);
        let is_columns = || {
            members(object)
                .flat_map(|(_, row)| members(row))
                .all(|(key, _)| key.parse::<u64>().is_ok())
        };
        return Ok(
            (is_indexed && !is_columns()).then(|| members(object).map(|(_, row)| row).collect())
        );
    }
    let names: Vec<String> = lists.iter().map(|(key, _)| key.to_string()).collect();
    let usual: &[&str] =
        if want == Want::Edges { &["links", "edges"] } else { &["nodes", "data", "results"] };
    let (at, remark) = Layers { noun: "list", names: &names }
        .choose(options, |at| usual.contains(&names[at].as_str()))?;
    remark.into_iter().for_each(|remark| notes.assume(remark));
    Ok(Some(elements(lists[at].1).collect()))
}

/// Adds the rows of a table that is written column by column, as lists or in pandas' default way, or
/// as pandas' `orient="split"`. It is false if the object is none of these.
fn by_columns(object: &str, records: &mut Properties) -> bool {
    let json = |text: &str| Value::Json(text.to_owned());
    if let [Some(names), Some(rows)] = select(object, ["columns", "data"])
        && names.starts_with('[')
        && rows.starts_with('[')
        && elements(rows)
            .all(|row| row.starts_with('[') && elements(row).count() == elements(names).count())
    {
        let names: Vec<_> = elements(names).map(cell).collect();
        elements(rows)
            .for_each(|row| records.push_values(names.iter().zip(elements(row).map(json)), None));
        return true;
    }
    let mut labels = None;
    let mut column = |value| -> Option<Vec<&str>> {
        let (own, cells): (Vec<_>, Vec<_>) = members(value).unzip();
        match value.as_bytes()[0] {
            b'[' => Some(elements(value).collect()),
            b'{' => (*labels.get_or_insert_with(|| own.clone()) == own).then_some(cells),
            _ => None,
        }
    };
    let columns: Option<Vec<_>> =
        members(object).map(|(name, value)| Some((name, column(value)?))).collect();
    let Some(columns) =
        columns.filter(|all| all.len() > 1 && all.iter().all(|one| one.1.len() == all[0].1.len()))
    else {
        return false;
    };
    for row in 0..columns[0].1.len() {
        records.push_values(columns.iter().map(|(name, cells)| (name, json(cells[row]))), None);
    }
    true
}
