//! Where polygons lie many deep, their edges cross far more often than their union has vertices.
//!
//! So a grid is laid over them, and a cell is *covered* if one polygon holds all of it. The cells that are covered
//! with all their neighbours make a *filler*. It lies strictly inside the union, so it adds nothing to the boundary,
//! and it stands in for all the polygons within it.

use crate::geometry::Shape;
use crate::index::ordering::Sort;
use crate::kernel::coord::{compare, ordered};
use crate::kernel::predicates::turn;
use crate::kernel::working::Working;
use crate::{BoundingBox, Point, Turn};

const LEAST_POLYGONS: usize = 128;
/// It pays from about so many others whose boxes meet that of a polygon.
const LEAST_NEIGHBOURS: f64 = 40.0;

pub(super) struct Culled<'a, T> {
    pub kept: Vec<Shape<'a, T>>,
    /// Its edges, with it on their left.
    pub filler: Vec<[Point<T>; 2]>,
}

fn bounds<T: Working>(polygon: Shape<'_, T>) -> Option<BoundingBox<T>> {
    BoundingBox::around(polygon.vertices().iter().map(|&vertex| vertex.into()))
}

impl<'a, T: Working> Culled<'a, T> {
    /// `None` if a sample shows that the polygons do not lie deep.
    pub fn new(polygons: impl Iterator<Item = Shape<'a, T>> + Clone) -> Option<Self> {
        let count = Some(polygons.clone().count()).filter(|&count| count >= LEAST_POLYGONS)?;
        // Irregular strides, so that rows in a regular order are sampled fairly.
        let is_sampled = |at: u32| {
            (crate::delaunay::tiles::scatter(at) as usize).is_multiple_of(count.isqrt() / 2)
        };
        let sample: Vec<_> = polygons
            .clone()
            .zip(0..)
            .filter(|pair| is_sampled(pair.1))
            .filter_map(|pair| bounds(pair.0))
            .collect();
        let pairs: usize = (0..sample.len())
            .map(|at| sample[..at].iter().filter(|other| other.intersects(&sample[at])).count())
            .sum();
        if pairs < 4
            || 2.0 * pairs as f64 * (count as f64)
                < LEAST_NEIGHBOURS * (sample.len() as f64).powi(2)
        {
            return None;
        }
        let mut grid =
            Grid::new(&sample, polygons.clone().map(|polygon| polygon.vertices().len()).sum());
        let mut stripes = Vec::new();
        polygons.clone().for_each(|polygon| grid.cover(polygon, &mut stripes));
        grid.erode();
        let kept = polygons.filter(|&polygon| !grid.holds(polygon, &mut stripes)).collect();
        Some(Self { kept, filler: grid.outline() })
    }
}

/// Cell `k` on an axis is from line `k - 1` up to line `k`. The first and the last have no end, and are never covered.
struct Grid<T> {
    lines: [Vec<T>; 2],
    /// A bit for each cell.
    rows: Vec<Vec<u64>>,
}

/// The cells of a row that an edge passes through.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stripe {
    row: u16,
    first: u16,
    last: u16,
    /// Whether the edge comes from the row below.
    is_from_below: bool,
}

/// The words that hold the bits from `first` to `last`, each with those bits.
fn words(first: usize, last: usize) -> impl Iterator<Item = (usize, u64)> {
    (first / 64..last / 64 + 1).map(move |word| {
        (word, !0 << first.saturating_sub(64 * word) & !0 >> (64 * word + 63).saturating_sub(last))
    })
}

impl<T: Working> Grid<T> {
    /// Half its lines are evenly spaced, and half are as dense as the `sample` of boxes is.
    fn new(sample: &[BoundingBox<T>], vertices: usize) -> Self {
        let half = (vertices.isqrt() / 2).clamp(16, 2048);
        let lines = [0, 1].map(|axis| {
            let ends = |own: &BoundingBox<T>| {
                [own.min, own.max].map(|corner| <[T; 2]>::from(corner)[axis].approx())
            };
            let all = sample
                .iter()
                .map(ends)
                .fold([f64::MAX, f64::MIN], |[least, greatest], [min, max]| {
                    [least.min(min), greatest.max(max)]
                });
            let between =
                |[from, to]: [f64; 2], part: f64| T::near(from * (1.0 - part) + to * part);
            let even = (0..=half).map(|at| between(all, at as f64 / half as f64));
            // The multiples of the golden ratio spread evenly over any of the boxes.
            let dense = (0..half).map(|at| {
                between(
                    ends(&sample[at % sample.len()]),
                    (at as f64 * 0.618_033_988_749_895).fract(),
                )
            });
            let mut lines: Vec<T> = even.chain(dense).filter(|line| line.finite()).collect();
            lines.sort_with(|&a, &b| compare(a, b));
            lines.dedup();
            lines
        });
        Self { rows: vec![vec![0; lines[0].len() / 64 + 1]; lines[1].len() + 1], lines }
    }

    fn cell(&self, point: Point<T>) -> [usize; 2] {
        [
            self.lines[0].partition_point(|&line| line <= point.x),
            self.lines[1].partition_point(|&line| line <= point.y),
        ]
    }

    fn is_covered(&self, row: usize, first: usize, last: usize) -> bool {
        words(first, last).all(|(word, bits)| self.rows[row][word] & bits == bits)
    }

    fn holds_box(&self, polygon: Shape<'_, T>) -> bool {
        bounds(polygon).is_some_and(|BoundingBox { min, max }| {
            let ([first, bottom], [last, top]) = (self.cell(min), self.cell(max));
            (bottom..=top).all(|row| self.is_covered(row, first, last))
        })
    }

    /// Lists the stripes of a polygon, in order.
    fn trace(&self, polygon: Shape<'_, T>, stripes: &mut Vec<Stripe>) {
        let [xs, ys] = &self.lines;
        stripes.clear();
        for [a, b] in polygon.edges() {
            let (from, to) = if a[1] <= b[1] { (a.into(), b.into()) } else { (b.into(), a.into()) };
            let ([mut column, bottom], [end, top]) = (self.cell(from), self.cell(to));
            for (row, ceiling) in (bottom..=top).zip(ys[bottom..top].iter().map(Some).chain([None]))
            {
                let entry = column;
                let is_past = |line: usize| {
                    ceiling.is_none_or(|&y| {
                        (turn(from, to, Point::new(xs[line], y)) == Turn::Right) == (end < entry)
                    })
                };
                while column != end && is_past(if end < column { column - 1 } else { column }) {
                    column = if end < column { column - 1 } else { column + 1 };
                }
                let (first, last) = ordered(entry as u16, column as u16);
                stripes.push(Stripe { row: row as u16, first, last, is_from_below: row > bottom });
            }
        }
        stripes.sort_with(Ord::cmp);
    }

    fn cover(&mut self, polygon: Shape<'_, T>, stripes: &mut Vec<Stripe>) {
        if self.holds_box(polygon) {
            return;
        }
        self.trace(polygon, stripes);
        for row in stripes.chunk_by(|a, b| a.row == b.row) {
            let (mut next, mut is_inside) = (0, false);
            for stripe in row {
                if is_inside && next < stripe.first {
                    words(next.into(), usize::from(stripe.first - 1))
                        .for_each(|(word, bits)| self.rows[usize::from(stripe.row)][word] |= bits);
                }
                (next, is_inside) = (next.max(stripe.last + 1), is_inside != stripe.is_from_below);
            }
        }
    }

    fn erode(&mut self) {
        let narrowed = |row: &Vec<u64>| -> Vec<u64> {
            let word = |at: usize| row.get(at).copied().unwrap_or(0);
            (0..row.len())
                .map(|at| {
                    word(at)
                        & (word(at) << 1 | word(at.wrapping_sub(1)) >> 63)
                        & (word(at) >> 1 | word(at + 1) << 63)
                })
                .collect()
        };
        let narrow: Vec<_> = self.rows.iter().map(narrowed).collect();
        for (row, three) in self.rows[1..].iter_mut().zip(narrow.windows(3)) {
            row.iter_mut()
                .enumerate()
                .for_each(|(at, word)| *word = three[0][at] & three[1][at] & three[2][at]);
        }
    }

    fn holds(&self, polygon: Shape<'_, T>, stripes: &mut Vec<Stripe>) -> bool {
        self.holds_box(polygon) || {
            self.trace(polygon, stripes);
            stripes.chunk_by(|a, b| a.row == b.row).all(|row| {
                let last = row.iter().map(|stripe| stripe.last).max().unwrap_or(0);
                self.is_covered(row[0].row.into(), row[0].first.into(), last.into())
            })
        }
    }

    fn outline(&self) -> Vec<[Point<T>; 2]> {
        let corner =
            |column: usize, row: usize| Point::new(self.lines[0][column], self.lines[1][row]);
        let mut edges = Vec::new();
        for (below, rows) in self.rows.windows(2).enumerate() {
            for (at, (&under, &own)) in rows[0].iter().zip(&rows[1]).enumerate() {
                let left = own << 1 | at.checked_sub(1).map_or(0, |before| rows[1][before] >> 63);
                for (mut changes, is_upright) in [(own ^ under, false), (own ^ left, true)] {
                    while changes != 0 {
                        let (bit, column) =
                            (changes.trailing_zeros(), 64 * at + changes.trailing_zeros() as usize);
                        let least = corner(column - 1, below);
                        let [from, to] = if is_upright {
                            [corner(column - 1, below + 1), least]
                        } else {
                            [least, corner(column, below)]
                        };
                        edges.push(if own >> bit & 1 == 1 { [from, to] } else { [to, from] });
                        changes &= changes - 1;
                    }
                }
            }
        }
        edges
    }
}
