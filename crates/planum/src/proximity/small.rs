//! The least gap between two small shapes, with no index. Floats rule out nearly every pair of a vertex and an edge.

use super::Gap;
use super::capsule::{Edge, box_gap, roughly, slack_in};
use crate::geometry::Shape;
use crate::kernel::coord::ordered;
use crate::{BoundingBox, Coord, Point};

/// Memory that lasts from pair to pair.
#[derive(Default)]
pub(crate) struct SmallGaps<T> {
    /// For each vertex of a shape, how far it is from the other's box.
    from_box: Vec<f64>,
    /// What was, when it was met, about as near as anything: a rough distance, a vertex and an edge.
    close: Vec<(f64, Point<T>, Edge<T>)>,
}

impl<T: Coord> SmallGaps<T> {
    /// Between shapes that do not meet, each with its box. It may be `None` if it is more than `reach`.
    pub fn least(
        &mut self,
        shapes: [(Shape<'_, T>, BoundingBox<T>); 2],
        reach: f64,
    ) -> Option<Gap<T>> {
        let slack = slack_in(&shapes[0].1.union(&shapes[1].1));
        // What is roughly farther than this is out of reach, or truly farther than something else.
        let mut limit = reach + slack;
        self.close.clear();
        for [(own, _), (other, bounds)] in [shapes, [shapes[1], shapes[0]]] {
            let (vertices, mut nearest) = (own.vertices(), (f64::INFINITY, 0));
            self.from_box.clear();
            self.from_box.extend(vertices.iter().zip(0..).map(|(&vertex, at)| {
                let gap = box_gap(&BoundingBox { min: vertex.into(), max: vertex.into() }, &bounds);
                nearest = if gap < nearest.0 { (gap, at) } else { nearest };
                gap
            }));
            // The nearest to the box goes first, and rules out most of the others.
            for at in (nearest.1..vertices.len()).chain(0..nearest.1) {
                if self.from_box[at] > limit {
                    continue;
                }
                other.find_edge::<()>(|edge| {
                    let distance = roughly(vertices[at].into(), edge);
                    // It is written either way, since the answer is hard to foresee.
                    self.close.push((distance, vertices[at].into(), edge));
                    self.close.truncate(self.close.len() - usize::from(distance > limit));
                    limit = ordered(limit, distance + 2.0 * slack).0;
                    None
                });
            }
        }
        let gaps =
            self.close.iter().filter(|own| !own.0.gt(&limit)).map(|own| Gap::new(own.1, own.2));
        gaps.reduce(|least, next| if next.compare(&least).is_lt() { next } else { least })
    }
}
