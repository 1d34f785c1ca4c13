//! The edges of all polygons, cut wherever they meet, so that none crosses or overlaps another.

use super::site::{Crossing, Site};
use crate::error::check_size;
use crate::kernel::coord::ordered;
use crate::segment::{Meeting, Options, Segment, intersections_with};
use crate::{Coord, Result};

pub(super) struct Arrangement<T> {
    /// Distinct, in order of x and then y.
    pub sites: Vec<Site<T>>,
    /// Sorted pairs of sites, the lesser first, each with a polygon that it is part of. A piece
    /// comes once for every edge that runs along it.
    pub pieces: Vec<([u32; 2], u32)>,
}

impl<T: Coord> Arrangement<T> {
    /// `polygons` gives the polygon of each of the finite `edges`. Those past its end are points.
    pub fn new(edges: &[Segment<T>], polygons: &[u32]) -> Result<Self> {
        // Every site with an edge that it lies on.
        let mut marks: Vec<(Site<T>, usize)> = Vec::with_capacity(2 * edges.len());
        for (index, edge) in edges.iter().enumerate() {
            marks.extend([edge.start, edge.end].map(|end| (Site::Given(end), index)));
        }
        for pair in intersections_with(edges, Options::new().ignore_joints(true))? {
            let mut mark =
                |site: Site<T>| marks.extend(pair.indices.map(|index| (site.clone(), index)));
            match pair.meeting {
                Meeting::Cross(rounded) => {
                    mark(Site::Crossing(Box::new(Crossing {
                        edges: pair.indices.map(|index| edges[index]),
                        rounded,
                    })));
                }
                Meeting::Touch(at) => mark(Site::Given(at)),
                Meeting::Overlap(from, to) => {
                    [from, to].map(Site::Given).into_iter().for_each(mark)
                }
            }
        }
        // A site has about six half-edges.
        check_size(marks.len().saturating_mul(2))?;
        marks.sort_by(|a, b| a.0.order(&b.0));

        let (mut sites, mut pieces) = (Vec::<Site<T>>::new(), Vec::with_capacity(marks.len() / 2));
        let mut reached: Vec<Option<u32>> = vec![None; edges.len()];
        for (site, edge) in marks {
            match sites.last_mut() {
                Some(last) if last.order(&site).is_eq() => {
                    if matches!(site, Site::Given(_)) {
                        *last = site;
                    }
                }
                _ => sites.push(site),
            }
            let here = sites.len() as u32 - 1;
            if let Some(before) = reached[edge].replace(here).filter(|&before| before != here) {
                pieces.push(([before, here], polygons[edge]));
            }
        }
        pieces.sort_unstable();
        Ok(Self { sites, pieces })
    }

    /// The polygons whose edges run between two sites.
    pub fn polygons_along(&self, a: u32, b: u32) -> impl Iterator<Item = u32> {
        let ends: [u32; 2] = ordered(a, b).into();
        let first = self.pieces.partition_point(|piece| piece.0 < ends);
        self.pieces[first..].iter().take_while(move |piece| piece.0 == ends).map(|piece| piece.1)
    }
}
