//! The lines that named edges follow, which may be drawn from either end.

use crate::base::number::Number;
use crate::model::column::AnyGeometries;
use crate::model::features::Features;

type Place = [Number; 2];

#[derive(Debug)]
pub(super) struct Courses {
    lines: AnyGeometries,
    /// For each edge, the row of its line, and whether it runs against that.
    rows: Vec<(usize, bool)>,
}

fn vertices(lines: &AnyGeometries, row: usize) -> Vec<Place> {
    fn of<T: planum::Coord + Into<Number>>(
        lines: &planum::Geometries<T>,
        row: usize,
    ) -> Vec<Place> {
        let all = lines.get(row).map_or(&[][..], |shape| shape.vertices());
        all.iter().filter(|_| all.len() > 1).map(|vertex| vertex.map(T::into)).collect()
    }
    match lines {
        AnyGeometries::Int(lines) => of(lines, row),
        AnyGeometries::Float(lines) => of(lines, row),
    }
}

/// What the lines at each node show of it.
#[derive(Default)]
struct Meetings {
    /// The one end that its lines share.
    places: Vec<Option<Place>>,
    /// How often a node came again, and how often its line then met its first line.
    repeats: usize,
    agreements: usize,
}

impl Meetings {
    /// `pairs` has the two nodes of each row.
    fn of(lines: &AnyGeometries, pairs: &[Option<[usize; 2]>]) -> Self {
        let nodes = pairs.iter().flatten().flatten().max().map_or(0, |last| last + 1);
        let (mut meetings, mut firsts) =
            (Self { places: vec![None; nodes], ..Self::default() }, vec![None; nodes]);
        for (row, pair) in pairs.iter().enumerate() {
            let (Some(pair), &[start, .., end]) = (pair, &vertices(lines, row)[..]) else {
                continue;
            };
            for &node in pair {
                let Some(first): Option<[Place; 2]> = firsts[node] else {
                    firsts[node] = Some([start, end]);
                    continue;
                };
                let shared =
                    [start, end].map(|place| Some(place).filter(|place| first.contains(place)));
                meetings.repeats += 1;
                meetings.agreements += usize::from(shared != [None; 2]);
                meetings.places[node] = meetings.places[node].or(shared[0].xor(shared[1]));
            }
        }
        meetings
    }
}

impl Courses {
    /// Whether lines with a name in common meet, as they would not if the names were dates or streets.
    pub fn agree(features: &Features, pairs: &[Option<[usize; 2]>]) -> bool {
        let Meetings { repeats, agreements, .. } = Meetings::of(features.column(), pairs);
        pairs.len() == 1 || repeats > 0 && 10 * agreements >= 9 * repeats
    }

    /// Whether most lines with a name in common stay apart.
    pub fn disagree(features: &Features, pairs: &[Option<[usize; 2]>]) -> bool {
        let Meetings { repeats, agreements, .. } = Meetings::of(features.column(), pairs);
        2 * agreements < repeats
    }

    /// Whether all rows have the same names, though their lines have more than two ends.
    pub fn are_constant(features: &Features, pairs: &[Option<[usize; 2]>]) -> bool {
        let ends = |row| match vertices(features.column(), row)[..] {
            [start, .., end] => Some([start, end]),
            _ => None,
        };
        pairs.iter().all(|pair| *pair == pairs[0])
            && (1..pairs.len()).any(|row| ends(row) != ends(0))
    }

    /// In `rows`, an edge is reversed if it runs from its row's second node.
    pub fn new(
        lines: AnyGeometries,
        pairs: &[Option<[usize; 2]>],
        mut rows: Vec<(usize, bool)>,
    ) -> Self {
        let places = Meetings::of(&lines, pairs).places;
        for (row, is_reversed) in &mut rows {
            if let (Some([from, to]), &[start, .., end]) =
                (pairs[*row], &vertices(&lines, *row)[..])
            {
                let fits = |first, last| places[from] == Some(first) || places[to] == Some(last);
                *is_reversed ^= fits(end, start) && !fits(start, end);
            }
        }
        Self { lines, rows }
    }

    pub fn of_edge(&self, edge: usize) -> Vec<Place> {
        let Some(&(row, is_reversed)) = self.rows.get(edge) else { return Vec::new() };
        let mut course = vertices(&self.lines, row);
        if is_reversed {
            course.reverse();
        }
        course
    }
}
