//! The neighbours of many queries, in flat arrays.

/// For each query, its neighbours from the nearest. See the [module](super) for an example.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Neighbours {
    pub(super) len: usize,
    /// Where each query's neighbours start, and then their number; or none, if all have as many.
    pub(super) starts: Vec<usize>,
    pub(super) indices: Vec<u32>,
    pub(super) distances: Vec<f64>,
}

impl Neighbours {
    /// The number of queries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there were no queries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The neighbours of a query. One that is not there has none.
    pub fn indices(&self, query: usize) -> &[u32] {
        &self.indices[self.range(query)]
    }

    /// How far each is, within 4 ulps; infinite past the range of `f64`. They never decrease.
    pub fn distances(&self, query: usize) -> &[f64] {
        &self.distances[self.range(query)]
    }

    /// The indices and the distances of all queries, one after another, with no copy.
    pub fn into_flat(self) -> (Vec<u32>, Vec<f64>) {
        (self.indices, self.distances)
    }

    fn range(&self, query: usize) -> std::ops::Range<usize> {
        if query >= self.len {
            0..0
        } else if self.starts.is_empty() {
            let width = self.indices.len() / self.len;
            query * width..(query + 1) * width
        } else {
            self.starts[query]..self.starts[query + 1]
        }
    }

    /// The index and the distance of each neighbour of a query.
    pub(super) fn of(&self, query: usize) -> impl Iterator<Item = (u32, f64)> {
        self.indices(query).iter().copied().zip(self.distances(query).iter().copied())
    }

    pub(super) fn push(&mut self, neighbours: impl Iterator<Item = (u32, f64)>) {
        if self.starts.is_empty() {
            self.starts.push(0);
        }
        for (index, distance) in neighbours {
            self.indices.push(index);
            self.distances.push(distance);
        }
        self.starts.push(self.indices.len());
        self.len += 1;
    }
}

/// From the index and the distance of each neighbour of each query.
impl<I: IntoIterator<Item = (u32, f64)>> FromIterator<I> for Neighbours {
    fn from_iter<Q: IntoIterator<Item = I>>(queries: Q) -> Self {
        let mut all = Self::default();
        queries.into_iter().for_each(|neighbours| all.push(neighbours.into_iter()));
        all
    }
}
