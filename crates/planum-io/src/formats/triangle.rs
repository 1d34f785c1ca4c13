//! The `.node` and `.poly` files of Shewchuk's Triangle: numbered vertices, and in the second, segments and holes.
//!
//! Each vertex is a point, and each segment then a line.

use crate::base::error::{Fault, counted, quoted};
use crate::base::input::Opened;
use crate::base::note::Notes;
use crate::base::number::{self, Number};
use crate::base::options::{Column, ReadOptions, Want};
use crate::base::text;
use crate::base::value::Value;
use crate::model::attributes::{Header, PlanarGraph, Records};
use crate::model::collector::Collector;
use crate::model::features::Features;
use planum::geometry::GeometryType;

/// The words of each line that has any, with its number.
fn lines(bytes: &[u8]) -> impl Iterator<Item = (u64, Vec<&[u8]>)> {
    let all = text::lines(bytes).map(|(number, line)| {
        let data = line.split(|&byte| byte == b'#').next().unwrap_or_default();
        let words = data.split(|&byte| byte.is_ascii_whitespace() || byte == b',');
        (number, words.filter(|word| !word.is_empty()).collect::<Vec<_>>())
    });
    all.filter(|(_, words)| !words.is_empty())
}

fn whole(word: &[u8]) -> Option<usize> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

/// Other programs use these extensions for plain tables.
pub(crate) fn starts_file(head: &[u8]) -> bool {
    let mut lines = lines(head).map(|(_, words)| words.into_iter().map(whole).collect::<Vec<_>>());
    match lines.next().unwrap_or_default()[..] {
        [Some(_), Some(2 | 3), Some(_), Some(0 | 1)] => true,
        // A header may leave out its last counts, and is then shorter than the line of a vertex.
        [Some(_), Some(2), ref rest @ ..] => lines.next().is_some_and(|vertex| {
            vertex.len() > 2 + rest.len() && matches!(vertex[0], Some(0 | 1))
        }),
        _ => false,
    }
}

/// The numbers that follow the coordinates or the ends of an item.
#[derive(Debug, Default)]
struct Extras {
    /// For each vertex and then each segment: its id, its marker, and its attributes.
    items: Vec<(usize, Option<Value>, Vec<Value>)>,
    graph: Option<PlanarGraph>,
}

impl Records for Extras {
    fn name(&self, row: usize) -> Option<String> {
        Some(self.items.get(row)?.0.to_string())
    }

    fn attributes(&self, row: usize, _: &Header) -> Vec<(String, Value)> {
        let Some((id, marker, attributes)) = self.items.get(row) else { return Vec::new() };
        let named =
            attributes.iter().zip(1..).map(|(value, at)| (format!("attribute{at}"), value.clone()));
        let id = ("id".to_owned(), Value::Int(*id as i64));
        [id].into_iter()
            .chain(named)
            .chain(marker.clone().map(|marker| ("marker".to_owned(), marker)))
            .collect()
    }

    fn attribute(&self, row: usize, header: &Header, column: &Column) -> Option<Value> {
        let Column::Name(name) = column else { return None };
        self.attributes(row, header)
            .into_iter()
            .find(|own| own.0.eq_ignore_ascii_case(name))
            .map(|own| own.1)
    }

    fn planar_graph(&self) -> Option<&PlanarGraph> {
        self.graph.as_ref()
    }
}

struct Sections<'a> {
    lines: Box<dyn Iterator<Item = (u64, Vec<&'a [u8]>)> + 'a>,
    is_decimal: bool,
}

/// A line of a section.
struct Item {
    line: u64,
    id: usize,
    numbers: Vec<Number>,
}

impl<'a> Sections<'a> {
    fn new(bytes: &'a [u8], options: &ReadOptions) -> Self {
        Self { lines: Box::new(lines(bytes)), is_decimal: options.decimal }
    }

    /// The counts that start a section, with those that are left out as 0; `None` at the end of the file.
    fn header<const N: usize>(&mut self, what: &str) -> Result<Option<[usize; N]>, Fault> {
        let Some((line, words)) = self.lines.next() else { return Ok(None) };
        let counts: Option<Vec<_>> = words.iter().map(|word| whole(word)).collect();
        let counts = counts.filter(|counts| counts.len() <= N);
        let counts = counts.ok_or_else(|| {
            Fault::at(
                line,
                format!(
                    "expected the number of {what}, but this is {}",
                    quoted(&words.join(&b' '))
                ),
            )
        })?;
        Ok(Some(std::array::from_fn(|at| counts.get(at).copied().unwrap_or(0))))
    }

    /// So many lines, each an id and two or more numbers.
    fn items(&mut self, count: usize, noun: &str) -> Result<Vec<Item>, Fault> {
        let item = |(line, words): (u64, Vec<&[u8]>)| {
            let id = whole(words[0]).filter(|_| words.len() > 2);
            let id = id.ok_or_else(|| {
                Fault::at(line, format!("a {noun} needs its number and two more"))
            })?;
            let numbers = words[1..].iter().map(|word| number::parse_as(word, self.is_decimal));
            Ok(Item {
                line,
                id,
                numbers: numbers
                    .collect::<Result<_, _>>()
                    .map_err(|cause| Fault::at(line, cause))?,
            })
        };
        let items: Vec<Item> =
            self.lines.by_ref().take(count).map(item).collect::<Result<_, Fault>>()?;
        if items.len() < count {
            return Err(Fault::new(format!(
                "the file ends after {} of the {count} that it announces",
                counted(items.len() as u64, &format!("{noun} line"))
            )));
        }
        Ok(items)
    }

    /// The vertices, and how many attributes each has.
    fn vertices(&mut self) -> Result<(Vec<Item>, usize), Fault> {
        let [count, dimension, attributes, _] = self.header("vertices")?.unwrap_or_default();
        if ![0, 2].contains(&dimension) {
            return Err(Fault::new(format!(
                "its vertices have {dimension} dimensions; Triangle's have 2"
            )));
        }
        let items = self.items(count, "vertex")?;
        let misplaced = items
            .iter()
            .enumerate()
            .find(|(at, item)| item.id.checked_sub(*at) != Some(items[0].id));
        match misplaced {
            Some((_, item)) => Err(Fault::at(
                item.line,
                format!("vertex {} is not the one after the last", item.id),
            )),
            None => Ok((items, attributes)),
        }
    }
}

fn value(number: &Number) -> Value {
    if let Number::Int(whole) = *number { Value::Int(whole) } else { Value::Float(number.to_f64()) }
}

pub(crate) fn read(
    mut input: Opened,
    want: Want,
    options: &ReadOptions,
) -> Result<Features, Fault> {
    let (bytes, mut notes) = (input.read_all()?, Notes::default());
    let mut sections = Sections::new(&bytes, options);
    let (mut vertices, mut attributes) = sections.vertices()?;
    let header = sections.header::<2>("segments")?;
    if vertices.is_empty() && header.is_some() {
        let beside =
            input.path.as_ref().and_then(|path| std::fs::read(path.with_extension("node")).ok());
        let beside = beside.ok_or_else(|| {
            Fault::new("its vertices are in a .node file of the same name, which is not beside it")
        })?;
        let in_node = |fault: Fault| Fault::new(fault.in_file("its .node file").to_string());
        (vertices, attributes) = Sections::new(&beside, options).vertices().map_err(in_node)?;
    }
    let segments = sections.items(header.unwrap_or_default()[0], "segment")?;
    let [count] = sections.header("holes")?.unwrap_or_default();
    let holes = sections.items(count, "hole")?;
    if let Some([regions @ (1..)]) = sections.header("regions")? {
        notes.assume(format!(
            "left out the attributes and areas of {}",
            counted(regions as u64, "region")
        ));
    }

    let (mut features, mut extras, mut all_ends) =
        (Collector::new(options, notes), Extras::default(), Vec::new());
    let place = |item: &Item| [item.numbers[0], item.numbers[1]];
    let mut add = |kind, places: &[[Number; 2]], item: &Item, attributes: usize| {
        places.iter().for_each(|&place| features.draft.push(place));
        features.draft.end_part();
        let (kind, rest) = (features.draft.end_member(kind), &item.numbers[2..]);
        extras.items.push((
            item.id,
            rest.get(attributes).map(value),
            rest.iter().take(attributes).map(value).collect(),
        ));
        features.add(Ok(Some(kind)), Some(item.line))
    };
    for vertex in vertices.iter().filter(|_| !matches!(want, Want::Rows(4))) {
        add(GeometryType::Point, &[place(vertex)], vertex, attributes)?;
    }
    for segment in &segments {
        let position = |end: Number| {
            let at = if let Number::Int(id) = end { usize::try_from(id).ok() } else { None };
            let at = at
                .and_then(|id| id.checked_sub(vertices.first()?.id))
                .filter(|&at| at < vertices.len());
            at.ok_or_else(|| Fault::at(segment.line, format!("there is no vertex {end}")))
        };
        let ends = [position(segment.numbers[0])?, position(segment.numbers[1])?];
        all_ends.push(ends);
        if !matches!(want, Want::Rows(2)) {
            add(GeometryType::LineString, &ends.map(|end| place(&vertices[end])), segment, 0)?;
        }
    }
    let holes = holes.iter().map(|hole| place(hole).map(Number::to_f64)).collect();
    extras.graph = (!segments.is_empty()).then_some(PlanarGraph {
        vertices: vertices.len(),
        segments: all_ends,
        holes,
    });
    features.keep(extras);
    features.finish()
}
