//! The hull of a file that is read in chunks, with the names of only the rows that matter.

use std::collections::HashMap;

use planum::hull::{Accumulator, Options, convex_hull_with};
use planum_draw::PointCloud;
use planum_io::{Coords, Rows};

use super::Args;
use crate::coordinate::{Coordinate, to_xy};
use crate::failure::Result;
use crate::progress::Bar;
use crate::reading::tell;
use crate::source::Source;

pub enum Found {
    Whole(Vec<([i64; 2], Source)>),
    Float(Vec<([f64; 2], Source)>),
}

/// The number of points in the file, and their hull.
///
/// One float anywhere makes the whole file floats, and rounding integers past 2^53 can change which
/// are corners. So from the first such integer on, the hull is kept both ways.
pub fn hull(
    args: &Args,
    threads: usize,
    mut cloud: Option<&mut PointCloud>,
) -> Result<(u64, Found)> {
    let stream = args.reading.stream::<2>(&args.file)?;
    let progress = stream.progress();
    let bar = Bar::of_bytes(progress.total_bytes());
    let options = Options::new().keep_collinear(args.keep_collinear);
    let mut whole = Tally::<i64>::new(args.keep_collinear);
    let mut float: Option<Tally<f64>> = None;

    let of_chunk = |coords: Coords<2>| planum::with_threads(1, || ChunkHull::new(coords, options));
    let summary = stream.map_chunks(threads, of_chunk, |rows, hull| -> Result<()> {
        let hull = hull?;
        if float.is_none() && hull.is_rounded {
            float = Some(whole.to_floats(args.keep_collinear)?);
        }
        whole.add(rows, &hull.whole)?;
        if let Some(float) = &mut float {
            float.add(rows, &hull.float)?;
        }
        if let Some(cloud) = &mut cloud {
            with_coords!(rows.coords(), |points| cloud.extend(points.iter().map(to_xy)));
        }
        bar.set(progress.bytes_read());
        Ok(())
    })?;
    drop(bar);
    tell(&args.file, &summary.notes);

    let found = match float {
        _ if !summary.is_float => Found::Whole(whole.corners().collect()),
        Some(float) => Found::Float(float.corners().collect()),
        None => Found::Float(whole.to_floats(args.keep_collinear)?.corners().collect()),
    };
    Ok((summary.rows, found))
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

    fn to_floats(&self, keep_collinear: bool) -> Result<Tally<f64>> {
        let (points, sources): (Vec<_>, Vec<_>) =
            self.corners().map(|(at, source)| (to_xy(&at), source)).unzip();
        let mut floats = Tally::new(keep_collinear);
        floats.hull.push(&points)?;
        floats.sources.extend(sources.into_iter().enumerate());
        Ok(floats)
    }
}
