//! Whole-file reading.

use crate::error::Fault;
use crate::features::{Attributes, Draft, Role};
use crate::number::Values;
use crate::table::{Block, Table};
use crate::{
    Error, Features, Format, GeometryType, Input, ReadOptions, Rows, Stream, json, shapefile, wkt,
};

/// Reads points: the rows of a table or array, or the vertices of geometries in file order,
/// closing vertices included. See [`read_rows`].
///
/// ```
/// use planum_io::{Coords, Input, ReadOptions, read_points};
///
/// let points = read_points(Input::bytes("-", "LINESTRING (0 0, 3 4)"), &ReadOptions::default())?;
/// assert_eq!(points.coords(), Coords::Int(&[[0, 0], [3, 4]]));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_points(input: Input, options: &ReadOptions) -> Result<Rows<2>, Error> {
    read_rows(input, options)
}

/// Reads rows of `N` numbers: 2 for points, 4 for segments, 8 for moving segments.
///
/// For `N` = 4, geometries give the edges of their lines and rings in file order, and a ring that
/// is left open gets its closing edge. An empty file has no rows. Time and memory are linear in
/// the file, whose text is kept.
///
/// # Errors
/// If the input is unreadable, ambiguous or holds a number that is not finite.
///
/// ```
/// use planum_io::{Coords, Input, ReadOptions, read_rows};
///
/// let input = Input::bytes("-", "0,0,1,1\n,,,\n2,0,0,2\n");
/// let segments = read_rows::<4>(input, &ReadOptions::default())?;
/// assert_eq!(segments.coords(), Coords::Int(&[[0, 0, 1, 1], [2, 0, 0, 2]]));
/// assert_eq!(segments.index(1), 2);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_rows<const N: usize>(input: Input, options: &ReadOptions) -> Result<Rows<N>, Error> {
    let name = input.name().to_owned();
    let opened = input.unpack(options).map_err(|fault| fault.in_file(&name))?;
    let mut rows = Stream::new(&name, opened, false, options)?.collect()?;
    rows.places = settle(&mut rows.values, &name, options)?;
    if let crate::rows::Origin::Features(features, _) = &mut rows.origin {
        features.places = settle(&mut features.values, &name, options)?;
    }
    Ok(rows)
}

/// Reads features in file order. Those with a null or empty geometry are skipped with a note.
///
/// Each row of a table or array is a point, unless the table has a WKT column. Rings stay as
/// written: open or closed, in either direction. Time and memory are linear in the file.
///
/// # Errors
/// If the input is unreadable, ambiguous or holds a number that is not finite.
///
/// ```
/// use planum_io::{Geometries, Input, ReadOptions, read_features};
///
/// let input = Input::bytes("-", "name,wkt\nplot,\"POLYGON ((0 0, 4 0, 0 3, 0 0))\"\n");
/// let features = read_features(input, &ReadOptions::default())?;
/// assert_eq!(features.get(0).source().name.as_deref(), Some("plot"));
/// let Geometries::Int(shapes) = features.geometries() else { panic!() };
/// assert_eq!(shapes[0].polygons[0][0], [[0, 0], [4, 0], [0, 3], [0, 0]]);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_features(input: Input, options: &ReadOptions) -> Result<Features, Error> {
    let name = input.name().to_owned();
    let in_file = |fault: Fault| fault.in_file(&name);
    let opened = input.unpack(options).map_err(in_file)?;
    let mut features = match opened.format {
        format @ (Format::Json | Format::Wkt) => {
            let read = if format == Format::Json { json::read } else { wkt::read };
            opened
                .read_all()
                .map_err(Fault::from)
                .and_then(|bytes| read(&bytes, options))
                .map_err(in_file)?
        }
        Format::Shapefile => shapefile::read(opened, options).map_err(in_file)?,
        _ => point_features(Stream::new(&name, opened, false, options)?.collect()?),
    };
    features.places = settle(&mut features.values, &name, options)?;
    Ok(features)
}

/// Scales decimals to whole numbers if that was asked for, and returns by how many places.
fn settle(values: &mut Values, name: &str, options: &ReadOptions) -> Result<u32, Error> {
    if options.decimal {
        values.settle().map_err(|cause| Fault::new(cause.0).in_file(name))
    } else {
        Ok(0)
    }
}

fn point_features(rows: Rows<2>) -> Features {
    if let crate::rows::Origin::Features(mut features, _) = rows.origin {
        (features.values, features.notes) = (rows.values, rows.notes);
        return *features;
    }
    let mut features = Features::new(rows.header().map(<[String]>::to_vec));
    let mut draft = Draft::default();
    for position in 0..rows.len() {
        let source = rows.source(position);
        draft.push([0, 1].map(|axis| rows.values.get(2 * position + axis)));
        draft.end_part(Role::Points);
        let attributes = match rows.typed_fields(source.index) {
            Some(values) => Attributes::Typed(values, source.name),
            None => Attributes::Row(rows.fields(source.index).unwrap_or_default(), source.name),
        };
        features.next_number = source.index;
        features.add(&mut draft, GeometryType::Point, source.line, attributes);
    }
    features.notes = rows.notes;
    features
}

pub(crate) fn wkt_column(mut table: Table) -> Result<Features, Fault> {
    let layout = table.layout.clone();
    let mut features = Features::new(layout.header.clone());
    features.geometry_column = Some(layout.columns[0]);
    features.notes = std::mem::take(&mut table.notes);
    let (mut draft, mut first_line) = (Draft::new(layout.decimal), table.first_line);
    loop {
        let mut block = Block::default();
        if !table
            .blocks
            .next(&mut block.text)
            .map_err(|fault| Fault::at(first_line, fault.cause))?
        {
            break;
        }
        block.first_line = first_line;
        let text = &block.text;
        for row in 0..block.starts(&layout).len() {
            let (record, line) = block.row(&layout, row as u64);
            let field = record.bytes(text, layout.columns[0]);
            match layout
                .check_width(&record, text)
                .and_then(|()| wkt::read_field(field, &mut draft))
            {
                Ok(kind) => {
                    let (fields, name) =
                        (layout.fields_of(&record, text), layout.name_of(&record, text));
                    features.add(&mut draft, kind, Some(line), Attributes::Row(fields, name));
                }
                Err(cause) => {
                    features.reject(&mut draft, layout.skip_invalid, Fault::at(line, cause))?
                }
            }
        }
        first_line += crate::text::count_lines(text);
    }
    table.check_count(features.next_number, &mut features.notes)?;
    Ok(features)
}
