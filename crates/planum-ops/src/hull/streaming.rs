//! The hull of a file that is read in chunks, with the names of only the rows that matter.

use std::collections::HashMap;

use planum::hull::{Accumulator, Options, convex_hull_with};
use planum_draw::PointCloud;
use planum_io::{Coords, Rows, Stream};

use crate::earth::Space;
use crate::input::{Coordinate, Unit};
use crate::{Array, Listener, Result, Source, Table, Work};

/// The points of a file that are on its hull, as a table that stands for the whole file. With
/// `for_plot`, it keeps a picture of the rest.
///
/// One float anywhere makes the whole file floats, and rounding integers past 2^53 can change which
/// are corners. So from the first such integer on, the hull is kept both ways.
pub fn candidates(
    name: String,
    stream: Stream<2>,
    keep_collinear: bool,
    for_plot: bool,
    threads: usize,
    listener: &dyn Listener,
) -> Result<Table<'static, 2>> {
    let progress = stream.progress();
    let done = listener.follow(Work::Reading(progress.total_bytes()));
    let mut cloud = for_plot.then(PointCloud::new);
    let options = Options::new().keep_collinear(keep_collinear);
    let mut whole = Tally::<i64>::new(keep_collinear);
    let mut float: Option<Tally<f64>> = None;

    let of_chunk = |coords: Coords<2>| planum::with_threads(1, || ChunkHull::new(coords, options));
    let summary = stream.map_chunks(threads, of_chunk, |rows, hull| -> Result<()> {
        let hull = hull?;
        if float.is_none() && hull.is_rounded {
            float = Some(whole.to_floats(keep_collinear)?);
        }
        whole.add(rows, &hull.whole)?;
        if let Some(float) = &mut float {
            float.add(rows, &hull.float)?;
        }
        if let Some(cloud) = &mut cloud {
            with_rows!(Array::from(rows.coords()), |points| cloud.extend(points.iter().map(to_xy)));
        }
        done.iter().for_each(|done| done(progress.bytes_read()));
        Ok(())
    })?;
    drop(done);
    listener.tell(&name, &summary.notes);

    let (mut table, sources) = match float {
        _ if !summary.is_float => whole.table(),
        Some(float) => float.table(),
        None => whole.to_floats(keep_collinear)?.table(),
    };
    (table.name, table.space) = (name.into(), Space::of(summary.crs.as_ref(), &summary.notes));
    Ok(table.excerpt(sources, summary.rows, cloud))
}

fn to_xy<T: Coordinate>(point: &[T; 2]) -> [f64; 2] {
    Unit::default().drawn(point)
}

/// Corners with their positions in a chunk.
type Corners<T> = Vec<(usize, [T; 2])>;

/// A chunk's own hull, in each type that the file may turn out to have.
struct ChunkHull {
    whole: Corners<i64>,
    float: Corners<f64>,
    /// Whether the two can differ.
    is_rounded: bool,
}

impl ChunkHull {
    fn new(coords: Coords<2>, options: Options) -> planum::Result<Self> {
        fn corners<T: Coordinate>(
            points: &[[T; 2]],
            options: Options,
        ) -> planum::Result<Corners<T>> {
            Ok(convex_hull_with(points, options)?.into_iter().map(|at| (at, points[at])).collect())
        }
        Ok(match coords {
            Coords::Float(points) => {
                Self { whole: Vec::new(), float: corners(points, options)?, is_rounded: true }
            }
            Coords::Int(points) => {
                let whole = corners(points, options)?;
                let is_rounded = whole.iter().flat_map(|c| c.1).any(|v| v.unsigned_abs() > 1 << 53);
                let float = if is_rounded {
                    corners(&points.iter().map(to_xy).collect::<Vec<_>>(), options)?
                } else {
                    whole.iter().map(|(at, point)| (*at, to_xy(point))).collect()
                };
                Self { whole, float, is_rounded }
            }
        })
    }
}

/// The hull so far, and the source of each point that may be on it.
struct Tally<T> {
    hull: Accumulator<T>,
    sources: HashMap<usize, Source>,
}

impl<T: Coordinate> Tally<T> {
    fn new(keep_collinear: bool) -> Self {
        let hull =
            if keep_collinear { Accumulator::keeping_collinear() } else { Accumulator::new() };
        Self { hull, sources: HashMap::new() }
    }

    fn add(&mut self, rows: &Rows<2>, corners: &Corners<T>) -> Result<()> {
        let first = self.hull.count();
        self.hull.push(&corners.iter().map(|corner| corner.1).collect::<Vec<_>>())?;
        // A source costs a second look at its chunk, and most chunks add nothing to a small hull.
        let numbers: Vec<usize> = if self.hull.candidates().len() < 1024 {
            self.hull.hull().into_iter().map(|corner| corner.0).collect()
        } else {
            (first..self.hull.count()).collect()
        };
        for number in numbers.into_iter().filter(|&number| number >= first) {
            self.sources.insert(number, rows.source(corners[number - first].0).into());
        }
        if self.sources.len() > 2 * self.hull.candidates().len() {
            let mut all = std::mem::take(&mut self.sources);
            self.sources =
                self.hull.candidates().filter_map(|number| all.remove_entry(&number)).collect();
        }
        Ok(())
    }

    fn corners(&self) -> impl Iterator<Item = ([T; 2], Source)> {
        self.hull.hull().into_iter().map(|(number, at)| (at.into(), self.sources[&number].clone()))
    }

    fn table(&self) -> (Table<'static, 2>, Vec<Source>) {
        let (points, sources): (Vec<_>, Vec<_>) = self.corners().unzip();
        (Table::from_numbers(points.iter().flat_map(|&at| Unit::default().written(at).0)), sources)
    }

    fn to_floats(&self, keep_collinear: bool) -> Result<Tally<f64>> {
        let (points, sources): (Vec<_>, Vec<_>) =
            self.corners().map(|(at, source)| (to_xy(&at), source)).unzip();
        let mut floats = Tally::new(keep_collinear);
        floats.hull.push(&points)?;
        floats.sources.extend(sources.into_iter().enumerate());
        Ok(floats)
    }
}
