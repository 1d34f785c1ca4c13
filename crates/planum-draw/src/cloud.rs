//! A summary of any number of points in bounded memory.

use crate::Xy;
use crate::bounds::{Bounds, is_finite, offset};

/// This many points are kept as they are; more are counted in a grid.
const KEPT: usize = 20_000;
/// Cells along each side of the grid. The points span at least half, so a cell is about a pixel.
const SIDE: usize = 1280;

/// Points for drawing, in at most 7 MB however many there are (twice that while it regrids).
///
/// Up to 20,000 points are kept exactly. More are counted in a grid that follows their extent,
/// which need not be known beforehand. No point is sampled away, so one outlier among a hundred
/// million still shows. Points with a NaN or infinite coordinate are left out.
///
/// ```
/// use planum_draw::{Plot, PointCloud, Role};
///
/// let mut cloud = PointCloud::new();
/// for row in 0..100 {
///     cloud.extend((0..1000).map(|column| [f64::from(column), f64::from(row)]));
/// }
/// cloud.merge(&PointCloud::from_iter([[5e3, 5e3]]));
/// assert_eq!(cloud.len(), 100_001);
/// let svg = Plot::new("Samples").cloud(Role::Input, "samples", cloud).to_svg();
/// assert!(svg.len() < 100_000);
/// ```
#[derive(Clone, Debug, Default)]
pub struct PointCloud {
    pub(crate) bounds: Bounds,
    /// The points that are not in the grid.
    pub(crate) loose: Vec<Xy>,
    pub(crate) grid: Option<Grid>,
    len: u64,
}

impl PointCloud {
    /// An empty cloud. [`Extend::extend`] adds points to it, in amortised constant time each.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many points the cloud stands for.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether the cloud has no points.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds the points of another cloud, in a few milliseconds at most.
    pub fn merge(&mut self, other: &PointCloud) {
        if let Some(grid) = &other.grid {
            self.bounds = self.bounds.union(other.bounds);
            self.len += other.len - other.loose.len() as u64;
            Grid::covering(&mut self.grid, &self.bounds, grid.cell).absorb(grid);
        }
        self.extend(other.loose.iter().copied());
    }

    fn count_loose_points(&mut self) {
        let grid = Grid::covering(&mut self.grid, &self.bounds, 0.0);
        for point in self.loose.drain(..) {
            grid.add([0, 1].map(|axis| grid.position(axis, point[axis])), 1);
        }
    }
}

impl Extend<[f64; 2]> for PointCloud {
    fn extend<I: IntoIterator<Item = [f64; 2]>>(&mut self, points: I) {
        for point in points.into_iter().filter(is_finite) {
            if self.loose.len() == KEPT {
                self.count_loose_points();
            }
            self.bounds = self.bounds.union(Bounds { min: point, max: point });
            self.loose.push(point);
            self.len += 1;
        }
    }
}

impl FromIterator<[f64; 2]> for PointCloud {
    fn from_iter<I: IntoIterator<Item = [f64; 2]>>(points: I) -> Self {
        let mut cloud = Self::new();
        cloud.extend(points);
        cloud
    }
}

/// Counts in square cells. Their size is a power of two and their edges are multiples of it, so a
/// cell of a finer grid lies within one cell of a coarser one, and regridding smears nothing.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub cell: f64,
    pub origin: Xy,
    /// The cells before the origin on each axis.
    lead: Xy,
    counts: Vec<u32>,
}

impl Grid {
    /// The grid in `slot`, first replaced if it misses `bounds` or is finer than `least_cell`.
    fn covering<'a>(slot: &'a mut Option<Grid>, bounds: &Bounds, least_cell: f64) -> &'a mut Grid {
        let grid = match slot.take() {
            None => Grid::new(bounds, least_cell),
            Some(old) if old.cell >= least_cell && old.covers(bounds) => old,
            Some(old) => {
                let mut grid = Grid::new(bounds, least_cell.max(old.cell));
                grid.absorb(&old);
                grid
            }
        };
        slot.insert(grid)
    }

    fn new(bounds: &Bounds, least_cell: f64) -> Self {
        let mut cell = least_cell.max(f64::from_bits(1));
        while bounds.extent(cell) > (SIDE - 8) as f64 {
            cell *= 2.0;
        }
        // Centred, so that sorted input uses up half the spare cells between two regriddings.
        let spare = |axis: usize| SIDE as f64 - offset(bounds.max[axis], bounds.min[axis], cell);
        let lead = [0, 1].map(|axis| (spare(axis) / 2.0).floor());
        let origin = bounds.min.map(|least| least - least % cell);
        Grid { cell, origin, lead, counts: vec![0; SIDE * SIDE] }
    }

    /// Where a coordinate lies, in cells from the edge of the grid.
    fn position(&self, axis: usize, value: f64) -> f64 {
        offset(value, self.origin[axis], self.cell) + self.lead[axis]
    }

    fn covers(&self, bounds: &Bounds) -> bool {
        (0..2).all(|axis| {
            self.position(axis, bounds.min[axis]) >= 0.0
                && self.position(axis, bounds.max[axis]) < SIDE as f64
        })
    }

    fn add(&mut self, position: Xy, count: u32) {
        let [column, row] = position.map(|cells| (cells as u32 as usize).min(SIDE - 1));
        let total = &mut self.counts[row * SIDE + column];
        *total = total.saturating_add(count);
    }

    fn absorb(&mut self, finer: &Grid) {
        let start = [0, 1].map(|axis| self.position(axis, finer.origin[axis]));
        let ratio = finer.cell / self.cell;
        for (centre, count) in finer.cells() {
            self.add([0, 1].map(|axis| start[axis] + centre[axis] * ratio), count);
        }
    }

    /// The centre of each occupied cell, in cells from the origin, and its count.
    pub fn cells(&self) -> impl Iterator<Item = (Xy, u32)> {
        self.counts.iter().enumerate().filter(|(_, count)| **count > 0).map(|(index, &count)| {
            let (column, row) = ((index % SIDE) as f64, (index / SIDE) as f64);
            ([column + 0.5 - self.lead[0], row + 0.5 - self.lead[1]], count)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regridding_and_merging_keep_every_point_in_its_cell() {
        let spiral = |i: i32| {
            let (radius, angle) = (1.0001f64.powi(i), f64::from(i));
            [radius * angle.cos() - 77.0, radius * angle.sin()]
        };
        let mut merged = PointCloud::from_iter((0..50_000).map(spiral));
        merged.merge(&(50_000..120_000).map(spiral).collect());
        merged.merge(&(120_000..120_010).map(spiral).collect());
        merged.count_loose_points();
        assert_eq!(merged.len(), 120_010);

        let grid = merged.grid.unwrap();
        let mut direct = Grid { counts: vec![0; SIDE * SIDE], ..grid };
        for point in (0..120_010).map(spiral) {
            direct.add([0, 1].map(|axis| direct.position(axis, point[axis])), 1);
        }
        assert!(grid.counts == direct.counts);
        assert!(grid.covers(&merged.bounds));
        assert!(merged.bounds.extent(grid.cell) > 600.0);
    }
}
