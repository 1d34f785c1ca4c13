//! Steiner points: extra vertices in open space, which keep the triangles there from being long and
//! thin.
//!
//! Without them, a line of sight past a finely drawn curve crosses one triangle for each of its
//! vertices. They block no sight, so where they lie changes only the time that a route takes.

use crate::{BoundingBox, Coord, Point};

/// A cell with no more vertices than this is not split.
const FEW: usize = 16;
const DEEPEST: u32 = 32;

/// The centres of the empty cells of a quadtree on the `vertices`, coarse ones first, and at most
/// half as many as those.
pub(super) fn points<T: Coord>(vertices: impl Iterator<Item = Point<T>>) -> Vec<Point<T>> {
    let mut vertices: Vec<_> = vertices.map(Point::to_f64).collect();
    let Some(BoundingBox { min, max }) = BoundingBox::around(vertices.iter().copied()) else {
        return Vec::new();
    };
    // The root is far wider than the scene, so that there are empty cells on every side.
    let reach = (max.x - min.x).max(max.y - min.y);
    let (most, mut points) = (vertices.len() / 2, Vec::new());
    let mut cells =
        vec![(Point::new(min.x / 2.0 + max.x / 2.0, min.y / 2.0 + max.y / 2.0), &mut vertices[..])];
    for depth in 0..DEEPEST {
        let step = reach / 2f64.powi(depth as i32);
        for (centre, inside) in
            std::mem::take(&mut cells).into_iter().filter(|cell| cell.1.len() > FEW)
        {
            for (dx, half) in [-step, step].into_iter().zip(partition(inside, |p| p.x < centre.x)) {
                for (dy, quarter) in
                    [-step, step].into_iter().zip(partition(half, |p| p.y < centre.y))
                {
                    let centre = Point::new(centre.x + dx, centre.y + dy);
                    if quarter.is_empty() && points.len() < most {
                        points.push(Point::new(T::near(centre.x), T::near(centre.y)));
                    }
                    cells.push((centre, quarter));
                }
            }
        }
    }
    points.retain(|point| point.is_finite());
    points
}

fn partition<E>(items: &mut [E], is_first: impl Fn(&E) -> bool) -> [&mut [E]; 2] {
    let mut count = 0;
    for k in 0..items.len() {
        if is_first(&items[k]) {
            items.swap(count, k);
            count += 1;
        }
    }
    items.split_at_mut(count).into()
}
