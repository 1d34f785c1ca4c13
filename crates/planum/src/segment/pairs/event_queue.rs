//! The event queue of the sweep's crossings: when each segment is due to pass its upper neighbour.

/// A bucket queue, with a list of segments for each stop of the sweep.
///
/// A segment is in one at most, so memory stays
/// O(n) however many crossings there are.
pub(super) struct EventQueue {
    /// Circular lists of `[previous, next]`: a link for each segment, then a head for each stop.
    links: Vec<[usize; 2]>,
    segments: usize,
}

impl EventQueue {
    pub fn new(segments: usize, stops: usize) -> Self {
        Self { links: (0..segments + stops).map(|link| [link; 2]).collect(), segments }
    }

    pub fn cancel(&mut self, segment: usize) {
        let [previous, next] = std::mem::replace(&mut self.links[segment], [segment; 2]);
        self.links[previous][1] = next;
        self.links[next][0] = previous;
    }

    /// Lists a segment that is in no list.
    pub fn add(&mut self, segment: usize, stop: usize) {
        let head = self.segments + stop;
        let next = std::mem::replace(&mut self.links[head][1], segment);
        self.links[next][0] = segment;
        self.links[segment] = [head, next];
    }

    /// One of the segments that are due at `stop`.
    pub fn due(&self, stop: usize) -> Option<usize> {
        Some(self.links[self.segments + stop][1]).filter(|&link| link < self.segments)
    }
}
