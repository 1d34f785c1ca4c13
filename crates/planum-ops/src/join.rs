//! The pairs of rows of two layers that meet in some way, or are near.

use std::collections::HashSet;
use std::io::{self, Write};

use planum::relate::Predicate;
use planum::{each, join};
use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::earth::Space;
use crate::nearest::{self, Targets};
use crate::output::{Lazy, add_measures, float_or_null};
use crate::relate::Both;
use crate::text::{self, counted};
use crate::{Answer, Error, Layer, Listener, Result, numbered};

/// The plot of a layer's join with itself links up to this many pairs.
const MOST_DRAWN: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Holds(Predicate),
    Within(f64),
}

impl Question {
    pub fn new(predicate: Predicate, max_distance: Option<f64>) -> Result<Self> {
        match (predicate, max_distance) {
            (_, None) => Ok(Self::Holds(predicate)),
            (Predicate::Intersects, Some(most)) if most >= 0.0 => Ok(Self::Within(most)),
            (Predicate::Intersects, _) => {
                Err(Error::Usage("the greatest distance must be 0 or more".to_owned()))
            }
            _ => Err(Error::Usage(format!(
                "a greatest distance does not go with the predicate {predicate}"
            ))),
        }
    }
}

#[derive(Debug)]
pub struct Joined<'a> {
    layers: [&'a Layer; 2],
    question: Question,
    keeps_unmatched: bool,
    /// Sorted.
    pairs: Vec<[usize; 2]>,
    /// One for each pair, if they are to be near.
    distances: Vec<f64>,
}

/// With no `second` layer, each row is paired with the others. `keeps_unmatched` lists those of the first with none.
pub fn find<'a>(
    first: &'a Layer,
    second: Option<&'a Layer>,
    question: Question,
    keeps_unmatched: bool,
    listener: &dyn Listener,
) -> Result<Joined<'a>> {
    let layers = [first, second.unwrap_or(first)];
    let (pairs, distances) = match question {
        Question::Holds(predicate) => {
            let found = match Both::of(layers)? {
                Both::Whole([a, b]) => join::pairs(&a, predicate, &b),
                Both::Float([a, b]) => join::pairs(&a, predicate, &b),
            };
            let mut pairs = found.map_err(Error::of_argument)?;
            pairs.retain(|[i, j]| second.is_some() || i != j);
            (pairs, Vec::new())
        }
        Question::Within(most) => {
            let (targets, mut near) = (Targets::new(layers[1].clone()), Vec::new());
            let asked =
                nearest::Question { max_distance: Some(most), ..nearest::Question::default() };
            let found = targets.find(second.and(Some(first)), asked, listener)?;
            for row in 0..first.len() {
                near.extend(
                    (0..)
                        .map_while(|rank| found.neighbour(row, rank))
                        .map(|(other, distance)| ([row, other], distance)),
                );
            }
            near.sort_unstable_by_key(|pair| pair.0);
            near.into_iter().unzip()
        }
    };
    Ok(Joined { layers, question, keeps_unmatched, pairs, distances })
}

impl Joined<'_> {
    /// The rows of the result: a row of the first layer, and the place of its pair unless it has none.
    fn rows(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        let mut next = 0;
        (0..self.layers[0].len()).flat_map(move |row| {
            let first = next;
            next += self.pairs[first..].iter().take_while(|pair| pair[0] == row).count();
            (first..next)
                .map(Some)
                .chain((self.keeps_unmatched && first == next).then_some(None))
                .map(move |at| (row, at))
        })
    }

    /// The same, with the row of the second layer.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.rows().map(|(row, at)| (row, at.map(|at| self.pairs[at][1])))
    }

    /// For each layer, whether each row is in a pair.
    fn matched(&self) -> [Vec<bool>; 2] {
        [0, 1].map(|side| {
            let mut is_matched = vec![false; self.layers[side].len()];
            self.pairs.iter().for_each(|pair| is_matched[pair[side]] = true);
            is_matched
        })
    }

    fn title(&self) -> String {
        let [a, b] = self.layers.map(|layer| &layer.name);
        match self.question {
            Question::Holds(Predicate::Pattern(pattern)) => format!("{a} and {b}, as {pattern}"),
            Question::Holds(predicate) => {
                format!("{a} {} {b}", predicate.to_string().replace('-', " "))
            }
            Question::Within(most) => {
                format!("{a} within {} of {b}", self.space().lengths(text::number)(most))
            }
        }
    }

    fn summary(&self) -> String {
        let unmatched = self.matched()[0].iter().filter(|&&is_matched| !is_matched).count() as u64;
        let (pairs, features) =
            (counted(self.pairs.len(), "pair"), counted(self.layers[0].len(), "feature"));
        format!("{pairs}; no match for {} of {features}", text::grouped(unmatched))
    }

    /// The names of the second layer's attributes, each with one that the first does not have.
    fn added_columns(&self) -> Vec<(String, String)> {
        let [own, added] = self.layers.map(|layer| {
            let (mut names, mut seen) = (Vec::new(), HashSet::new());
            for row in 0..layer.len() {
                let mut copies = Vec::<String>::new();
                for (name, _) in layer.attributes(row) {
                    if seen
                        .insert((name.clone(), copies.iter().filter(|copy| **copy == name).count()))
                    {
                        names.push(name.clone());
                    }
                    copies.push(name);
                }
            }
            names
        });
        let mut taken: HashSet<_> = own.iter().map(|name| name.to_lowercase()).collect();
        let rename = |name: String| {
            let free = numbered(&name, |name| taken.contains(&name.to_lowercase()));
            taken.insert(free.to_lowercase());
            (name, free)
        };
        added.into_iter().map(rename).collect()
    }
}

impl Serialize for Joined<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ([a, b], mut matched, mut map) =
            (self.layers, self.matched(), serializer.serialize_map(None)?);
        map.serialize_entry("count", &self.pairs.len())?;
        map.serialize_entry(
            "pairs",
            &Lazy(|| self.pairs().map(|(i, j)| (a.index(i), j.map(|j| b.index(j))))),
        )?;
        if let Question::Within(_) = self.question {
            map.serialize_entry(
                "distances",
                &Lazy(|| self.rows().map(|(_, at)| at.map(|at| self.distances[at]))),
            )?;
        }
        matched[0].iter_mut().for_each(|is_listed| *is_listed |= self.keeps_unmatched);
        for ((name, layer), is_listed) in
            [("sources", a), ("match_sources", b)].into_iter().zip(&matched)
        {
            map.serialize_entry(
                name,
                &Lazy(|| {
                    (0..layer.len()).filter(|&row| is_listed[row]).map(|row| layer.source(row))
                }),
            )?;
        }
        map.end()
    }
}

impl Answer for Joined<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}: {}.", text::printable(&self.title()), self.summary())?;
        let line = |(row, at): (usize, Option<usize>)| {
            let other =
                at.map_or("none".to_owned(), |at| self.layers[1].source(self.pairs[at][1]).title());
            let distance = at
                .and_then(|at| self.distances.get(at))
                .map(|&own| self.space().lengths(text::rounded)(own));
            [self.layers[0].source(row).title(), other, distance.unwrap_or_default()]
        };
        let mut rows = Vec::from_iter(self.rows());
        rows.sort_by_key(|row| row.1.is_none());
        text::list(out, rows.into_iter().map(line))
    }

    /// A row for each pair, with the shape of the first and the attributes of both.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        if target.format == OutputFormat::Wkt {
            return Err(io::Error::other("WKT has no place for attributes; use .csv or .geojson"));
        }
        let ([a, b], rows, columns) =
            (self.layers, Vec::from_iter(self.rows()), self.added_columns());
        let has_ids = (0..b.len()).any(|row| b.id(row).is_some());
        a.repeated(rows.iter().map(|own| own.0), target)?.write(out, target, |at| {
            let (row, at) = rows[at];
            let (mut attributes, other) = (a.attributes(row), at.map(|at| self.pairs[at][1]));
            let mut theirs = other.map(|other| b.attributes(other)).unwrap_or_default();
            for (name, free) in &columns {
                let value = theirs
                    .iter()
                    .position(|own| own.0 == *name)
                    .map(|found| theirs.remove(found).1);
                attributes.push((free.clone(), value.unwrap_or(Value::Null)));
            }
            let added = [
                Some((
                    "match",
                    other.map_or(Value::Null, |other| Value::Int(b.index(other) as i64)),
                )),
                has_ids.then(|| {
                    ("match_id", other.and_then(|other| b.id(other)).unwrap_or(Value::Null))
                }),
                self.has_measures()
                    .then(|| ("distance", float_or_null(at.map(|at| self.distances[at])))),
            ];
            add_measures(&mut attributes, added.into_iter().flatten());
            (a.id(row), attributes)
        })
    }

    fn space(&self) -> &Space {
        &self.layers[0].space
    }

    fn has_measures(&self) -> bool {
        matches!(self.question, Question::Within(_))
    }

    fn plot(&self) -> Plot {
        let ([a, b], [own, theirs], mut plot) =
            (self.layers, self.matched(), self.space().plot(self.title()));
        plot.subtitle(self.summary());
        if !std::ptr::eq(a, b) {
            b.draw_rows(&mut plot, Role::Muted, &format!("the rest of {}", b.name), |row| {
                !theirs[row]
            });
            b.draw_rows(&mut plot, Role::SecondInput, &format!("matches in {}", b.name), |row| {
                theirs[row]
            });
        }
        a.draw_rows(&mut plot, Role::Input, "no match", |row| !own[row]);
        a.draw_rows(&mut plot, Role::Answer, "matched", |row| own[row]);
        if std::ptr::eq(a, b) && self.pairs.len() <= MOST_DRAWN {
            let centres =
                a.floats().ok().and_then(|all| each::interior_point(&all).ok()).unwrap_or_default();
            let centre = |row| Some(a.unit().place(centres.get(row)?.points().next()?.into()));
            plot.segments(
                Role::SecondAnswer,
                "pairs",
                self.pairs.iter().filter_map(|&[i, j]| Some([centre(i)?, centre(j)?])),
            );
        }
        plot
    }
}
