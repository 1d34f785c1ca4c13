//! The geometry that a plot holds.

use crate::bounds::{Bounds, is_finite};
use crate::cells::Cells;
use crate::{PointCloud, Role, Xy};

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub role: Role,
    pub legend: String,
    pub shape: Shape,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Points(PointCloud),
    Lines(Chains),
    Arrows(Chains),
    /// All rings, and for each polygon the number of rings up to its last.
    Polygons(Chains, Vec<usize>),
    Circles(Vec<(Xy, f64)>),
    Cells(Cells),
}

impl Shape {
    /// Of a circle, only the centre counts: its rim may lie beyond the range of `f64`.
    pub fn bounds(&self) -> Bounds {
        match self {
            Shape::Points(cloud) => cloud.bounds,
            Shape::Lines(chains) | Shape::Arrows(chains) | Shape::Polygons(chains, _) => {
                Bounds::of(chains.vertices.iter().copied())
            }
            Shape::Circles(circles) => Bounds::of(circles.iter().map(|circle| circle.0)),
            Shape::Cells(cells) => cells.bounds,
        }
    }

    /// The number of points, vertices, circles or runs of cells.
    pub fn size(&self) -> u64 {
        match self {
            Shape::Points(cloud) => cloud.len(),
            Shape::Lines(chains) | Shape::Arrows(chains) | Shape::Polygons(chains, _) => {
                chains.vertices.len() as u64
            }
            Shape::Circles(circles) => circles.len() as u64,
            Shape::Cells(cells) => cells.runs.len() as u64,
        }
    }

    pub fn is_points(&self) -> bool {
        matches!(self, Shape::Points(_))
    }

    /// Among layers of like role, points cover lines and lines cover areas.
    pub fn height(&self) -> u8 {
        match self {
            Shape::Polygons(..) | Shape::Circles(_) | Shape::Cells(_) => 0,
            Shape::Lines(_) | Shape::Arrows(_) => 1,
            Shape::Points(_) => 2,
        }
    }
}

/// Lists of vertices, none empty, stored end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chains {
    vertices: Vec<Xy>,
    ends: Vec<usize>,
}

impl Chains {
    pub fn extend(&mut self, chains: impl IntoIterator<Item = impl IntoIterator<Item = Xy>>) {
        for chain in chains {
            let start = self.vertices.len();
            self.vertices.extend(chain.into_iter().filter(is_finite));
            if self.vertices.len() > start {
                self.ends.push(self.vertices.len());
            }
        }
    }

    pub fn of(chains: impl IntoIterator<Item = impl IntoIterator<Item = Xy>>) -> Self {
        let mut all = Self::default();
        all.extend(chains);
        all
    }

    pub fn vertices_mut(&mut self) -> &mut [Xy] {
        &mut self.vertices
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Xy]> {
        ranges(&self.ends).map(|range| &self.vertices[range])
    }

    /// The chains in runs that stop at each of `ends`.
    pub fn groups(&self, ends: &[usize]) -> impl Iterator<Item = impl Iterator<Item = &[Xy]>> {
        ranges(ends).map(move |group| {
            group.map(move |index| {
                let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
                &self.vertices[start..self.ends[index]]
            })
        })
    }
}

fn ranges(ends: &[usize]) -> impl Iterator<Item = std::ops::Range<usize>> {
    std::iter::once(&0).chain(ends).zip(ends).map(|(&start, &end)| start..end)
}
