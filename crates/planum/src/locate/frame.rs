//! Where the grid lies, and which of its cells an edge may touch.
//!
//! Positions are measured in cells, and rounded. Each takes three roundings, and a vertex lies
//! within [`FARTHEST`], so it is off by under 2^-15. A place along an edge takes six more, on
//! values up to 2^37, and is off by under 2^-12. So if a cell is more than [`MARGIN`] from a
//! polygon's rounded edges, moving the vertices and a point of that cell to their true positions
//! takes no edge over the point: the rounded polygon answers for it exactly.

use super::prepared::Prepared;
use crate::index::ordering::Sort;
use crate::kernel::coord::{compare, ordered};
use crate::polygon::edges;
use crate::{AsPoint, BoundingBox, Coord, Point};

const MARGIN: f64 = 1.0 / 256.0;
const FARTHEST: f64 = (1u64 << 36) as f64;
/// Keeps the shapes clear of the outermost cells, which stand for all that lies beyond.
const PADDING: f64 = 1.5;
const SAMPLES: usize = 1024;
/// How many cells the edges may touch in all, for each vertex. Long edges make the grid coarser.
const TOUCHES_PER_VERTEX: f64 = 16.0;
/// So many polygons, or edges in a cell, are a crowd.
const CROWD: f64 = 128.0;

#[derive(Clone, Copy)]
pub(super) struct Frame<T> {
    origin: Point<T>,
    scale: [f64; 2],
    pub columns: usize,
    pub rows: usize,
    /// Whether shapes may reach into the outermost cells or beyond.
    pub is_partial: bool,
}

impl<T: Coord> Frame<T> {
    /// One cell for the whole plane.
    pub fn single() -> Self {
        Self { origin: Point::default(), scale: [0.0; 2], columns: 1, rows: 1, is_partial: true }
    }

    /// `None` if the shapes are flat, or too large or small to scale.
    pub fn around(prepared: &Prepared<T>) -> Option<Self> {
        let all =
            prepared.polygons.iter().map(|polygon| polygon.bounds).reduce(|a, b| a.union(&b))?;
        let count: usize = prepared.shapes().map(|shape| shape.vertices().len() + 1).sum();
        let fit = |window: BoundingBox<T>| {
            let cells = (32 * count).min((1 << 18).max(count / 2)).min(1 << 24) as f64;
            let fine = Self::over(window, all, cells)?;
            let touches = fine.touches(prepared);
            let mut excess = touches / (TOUCHES_PER_VERTEX * count as f64);
            // Where each cell would need a tree of polygons, a few large trees answer as fast as many small ones.
            if touches * excess / cells > CROWD && prepared.polygons.len() as f64 > CROWD {
                excess *= 8.0;
            }
            if excess > 1.0 { Self::over(window, all, cells / excess.powi(2)) } else { Some(fine) }
        };
        fit(without_outliers(prepared, all, count)).or_else(|| fit(all))
    }

    fn over(window: BoundingBox<T>, all: BoundingBox<T>, cells: f64) -> Option<Self> {
        let (width, height) = (window.max.x.minus(window.min.x), window.max.y.minus(window.min.y));
        let stretch = (width / height).clamp(1.0 / 16.0, 16.0).sqrt();
        let [columns, rows] = [stretch, 1.0 / stretch].map(|k| (cells.sqrt() * k).ceil().max(1.0));
        let frame = Self {
            origin: window.min,
            scale: [columns / width, rows / height],
            columns: columns as usize + 3,
            rows: rows as usize + 3,
            is_partial: window != all,
        };
        let corners = [all.min, all.max].map(|corner| frame.position(corner));
        let is_near = corners.as_flattened().iter().all(|value| value.abs() < FARTHEST);
        (is_near && frame.scale.iter().all(|scale| scale.is_normal())).then_some(frame)
    }

    /// About how many cell borders the edges cross.
    fn touches(&self, prepared: &Prepared<T>) -> f64 {
        let edges = prepared.shapes().flat_map(|shape| shape.chains()).flat_map(edges);
        let crossed = |(a, b): (Point<T>, Point<T>)| {
            let (across, up) =
                (b.x.minus(a.x).abs() * self.scale[0], b.y.minus(a.y).abs() * self.scale[1]);
            ordered(across, self.columns as f64).0 + ordered(up, self.rows as f64).0
        };
        edges.map(crossed).sum()
    }

    #[inline(always)]
    pub fn position(&self, point: Point<T>) -> [f64; 2] {
        [
            point.x.minus(self.origin.x) * self.scale[0] + PADDING,
            point.y.minus(self.origin.y) * self.scale[1] + PADDING,
        ]
    }

    /// The cell of a point, counted row by row.
    #[inline(always)]
    pub fn cell(&self, point: Point<T>) -> usize {
        let [x, y] = self.position(point);
        nearest_slot(y, self.rows) * self.columns + nearest_slot(x, self.columns)
    }

    /// The cells of a box, unless it spans more than two on an axis. Rounding never reverses an
    /// order, so every point of the box has one of them.
    #[inline]
    pub fn few_cells(&self, bounds: BoundingBox<T>) -> Option<impl Iterator<Item = usize>> {
        let [[left, bottom], [right, top]] = [bounds.min, bounds.max].map(|corner| {
            let [x, y] = self.position(corner);
            [nearest_slot(x, self.columns), nearest_slot(y, self.rows)]
        });
        let row = move |row: usize| row * self.columns + left..row * self.columns + right + 1;
        (right - left < 2 && top - bottom < 2).then(|| (bottom..top + 1).flat_map(row))
    }

    /// Calls `touch` on each cell near the edge between two positions. If the edge crosses the
    /// middle line of a row, one of its cells in that row is given `true`.
    #[inline]
    pub fn trace(&self, a: [f64; 2], b: [f64; 2], mut touch: impl FnMut(usize, bool)) {
        let ([x0, y0], [x1, y1]) = if a[1] <= b[1] { (a, b) } else { (b, a) };
        let [bottom, top] = [y0 - MARGIN, y1 + MARGIN].map(|y| nearest_slot(y, self.rows));
        for row in bottom..top + 1 {
            let floor = f64::from(row as u32);
            let x_at = |y: f64| x0 + (x1 - x0) * ((y - y0) / (y1 - y0)).clamp(0.0, 1.0);
            let (left, right) = if bottom == top || y1 - y0 < MARGIN {
                ordered(x0, x1)
            } else {
                ordered(x_at(floor - MARGIN), x_at(floor + 1.0 + MARGIN))
            };
            let [first, last] = [left - MARGIN, right + MARGIN]
                .map(|x| row * self.columns + nearest_slot(x, self.columns));
            // The half-open rule: an end on the middle line counts as below it.
            touch(first, (y0 > floor + 0.5) != (y1 > floor + 0.5));
            (first + 1..last + 1).for_each(|cell| touch(cell, false));
        }
    }
}

/// The whole part of `value`, brought into `0..count`. NaN gives 0.
#[inline(always)]
fn nearest_slot(value: f64, count: usize) -> usize {
    let last = f64::from(count as i32 - 1);
    let value = if value > 0.0 { value } else { 0.0 };
    (if value < last { value } else { last }) as i32 as usize
}

/// `all`, less any side that lies far beyond the bulk of the vertices.
fn without_outliers<T: Coord>(
    prepared: &Prepared<T>,
    all: BoundingBox<T>,
    count: usize,
) -> BoundingBox<T> {
    let vertices = prepared.shapes().flat_map(|shape| shape.vertices());
    let sample: Vec<_> = vertices.step_by(count.div_ceil(SAMPLES)).map(AsPoint::to_point).collect();
    let trim = |axis: fn(&Point<T>) -> T| {
        let mut values: Vec<T> = sample.iter().map(axis).collect();
        values.sort_with(|&a, &b| compare(a, b));
        let tail = values.len() / 64;
        let (low, high) = (values[tail], values[values.len() - 1 - tail]);
        let is_near = |value: &T| low.minus(*value).max(value.minus(high)) <= high.minus(low);
        let (min, max) = (axis(&all.min), axis(&all.max));
        let least = [min].iter().chain(&values).copied().find(is_near);
        let greatest = [max].iter().chain(values.iter().rev()).copied().find(is_near);
        (least.unwrap_or(min), greatest.unwrap_or(max))
    };
    let (x, y) = (trim(|point| point.x), trim(|point| point.y));
    BoundingBox { min: Point::new(x.0, y.0), max: Point::new(x.1, y.1) }
}
