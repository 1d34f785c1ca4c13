//! Whole-file reading.

use super::stream::Stream;
use crate::base::error::Error;
use crate::base::input::Input;
use crate::base::options::{ReadOptions, Want};
use crate::model::features::Features;
use crate::model::rows::Rows;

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
    Stream::new(input, Want::Rows(N), false, &ReadOptions { keep_empty: false, ..options.clone() })?
        .collect(options)
}

/// Reads features in file order. Those with a null or empty geometry are skipped with a note,
/// unless [`ReadOptions::keep_empty`] is set.
///
/// Each row of a table or array is a point, unless the table has a column of geometries. Rings stay as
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
    let points = Stream::<2>::new(input, Want::Shapes, false, options)?.collect(options)?;
    points.into_features(options.keep_empty).map_err(|fault| fault.in_file(&name))
}
