//! GeoArrow's native encodings: lists of lists of coordinates.

use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::types::Float64Type;
use arrow_array::{Array, ArrayRef};
use arrow_buffer::ScalarBuffer;
use arrow_schema::DataType;
use planum::Geometries;
use planum::geometry::{GeometryType, Layout};

use super::{Error, Result};

/// A list array of either width of offset.
pub struct List<'a> {
    offsets: Offsets<'a>,
    pub items: &'a ArrayRef,
}

enum Offsets<'a> {
    Narrow(&'a [i32]),
    Wide(&'a [i64]),
}

impl<'a> List<'a> {
    pub fn of(array: &'a dyn Array) -> Option<Self> {
        let narrow = array.as_list_opt().map(|list| Self {
            offsets: Offsets::Narrow(list.value_offsets()),
            items: list.values(),
        });
        narrow.or_else(|| {
            array.as_list_opt().map(|list| Self {
                offsets: Offsets::Wide(list.value_offsets()),
                items: list.values(),
            })
        })
    }

    pub fn children(&self, lists: Range<usize>) -> Range<usize> {
        match self.offsets {
            Offsets::Narrow(offsets) => offsets[lists.start] as usize..offsets[lists.end] as usize,
            Offsets::Wide(offsets) => offsets[lists.start] as usize..offsets[lists.end] as usize,
        }
    }
}

/// The names of the items of nested lists of coordinates, from the outside in, if that is the type.
/// Without a `stated` encoding, a list of three or four numbers must say that it is one position.
pub fn nesting(mut data_type: &DataType, is_stated: bool) -> Option<Vec<&str>> {
    let mut names = Vec::new();
    while let DataType::List(item) | DataType::LargeList(item) = data_type {
        names.push(item.name().as_str());
        data_type = item.data_type();
    }
    let is_position = match data_type {
        DataType::FixedSizeList(item, size @ 2..=4) => {
            *item.data_type() == DataType::Float64
                && (*size == 2 || is_stated || item.name().starts_with("xy"))
        }
        DataType::Struct(axes) => ["x", "y"].iter().all(|name| {
            axes.find(name).is_some_and(|axis| *axis.1.data_type() == DataType::Float64)
        }),
        _ => false,
    };
    is_position.then_some(names)
}

/// The x and the y of position `k` are at `k * stride`.
struct Positions {
    x: ScalarBuffer<f64>,
    y: ScalarBuffer<f64>,
    stride: usize,
}

/// Interleaved coordinates that stay where Arrow has them.
struct Shared(ScalarBuffer<f64>);

impl AsRef<[[f64; 2]]> for Shared {
    fn as_ref(&self) -> &[[f64; 2]] {
        self.0.as_chunks().0
    }
}

/// The shapes of an array whose [`nesting`] is that of the type.
pub fn read(array: &dyn Array, geometry_type: GeometryType) -> Result<Geometries<f64>> {
    let (mut lists, mut leaf) = (Vec::new(), array);
    while let Some(list) = List::of(leaf) {
        leaf = list.items;
        lists.push(list);
    }
    let numbers = match leaf.as_fixed_size_list_opt() {
        Some(positions) => vec![positions.values()],
        None => {
            ["x", "y"].iter().filter_map(|name| leaf.as_struct().column_by_name(name)).collect()
        }
    };
    let values = |at: usize| numbers[at].as_primitive::<Float64Type>().values().clone();
    let positions =
        match leaf.as_fixed_size_list_opt().map(|positions| positions.value_length() as usize) {
            Some(stride) => {
                let (x, shift) = (values(0), usize::from(!leaf.is_empty()));
                Positions { y: x.slice(shift, x.len() - shift), x, stride }
            }
            None => Positions { x: values(0), y: values(1), stride: 1 },
        };
    let at = |k: usize| [positions.x[k * positions.stride], positions.y[k * positions.stride]];
    let inner = lists.iter().map(|list| list.items).chain(numbers.iter().copied());
    let has_nulls = inner.clone().any(|items| items.null_count() > 0);

    // A level that the type lacks has one child an item.
    let is_point = geometry_type.part_type() == GeometryType::Point;
    let has = [
        geometry_type != geometry_type.part_type(),
        geometry_type.part_type() == GeometryType::Polygon,
        !is_point,
    ];
    let mut remaining = lists.iter();
    let [parts, chains, vertices] = has.map(|has| has.then(|| remaining.next()).flatten());
    let children = |level: Option<&List>, items: Range<usize>| {
        level.map_or(items.clone(), |list| list.children(items))
    };
    let span = |rows| children(vertices, children(chains, children(parts, rows)));
    // An empty point is written as NaN.
    let is_kept = |k: &usize| !(is_point && at(*k).iter().all(|value| value.is_nan()));

    let (mut layout, mut count) = (Layout::new(), 0);
    for row in 0..array.len() {
        if array.is_null(row) {
            layout.push_null();
            continue;
        } else if has_nulls && holds_null(&lists, &numbers, positions.stride, row) {
            return Err(Error::Input(format!("row {row} has a null among its coordinates")));
        }
        let size = |chain| {
            let all = children(vertices, chain..chain + 1);
            if is_point { all.filter(is_kept).count() } else { all.len() }
        };
        let part = |part| children(chains, part..part + 1).map(size);
        layout.push(geometry_type, children(parts, row..row + 1).map(part))?;
        let all = span(row..row + 1);
        count += if is_point { all.filter(is_kept).count() } else { all.len() };
    }
    let all = span(0..array.len());
    Ok(if positions.stride == 2 && count == all.len() {
        Geometries::new(layout, Shared(positions.x.slice(2 * all.start, 2 * count)))?
    } else {
        let rows = (0..array.len()).filter(|&row| array.is_valid(row));
        let mut kept = Vec::with_capacity(count);
        kept.extend(rows.flat_map(|row| span(row..row + 1)).filter(is_kept).map(at));
        Geometries::new(layout, kept)?
    })
}

/// Only a row itself may be null.
fn holds_null(lists: &[List], numbers: &[&ArrayRef], stride: usize, row: usize) -> bool {
    let mut items = row..row + 1;
    lists.iter().any(|list| {
        items = list.children(items.clone());
        items.clone().any(|item| list.items.is_null(item))
    }) || numbers.iter().any(|axis| {
        items.clone().any(|k| (0..stride.min(2)).any(|next| axis.is_null(k * stride + next)))
    })
}
