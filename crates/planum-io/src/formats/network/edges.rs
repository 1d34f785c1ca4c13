//! Edges between named nodes.

use std::borrow::Cow;
use std::collections::HashMap;

use super::courses::Courses;
use crate::base::crs::Crs;
use crate::base::error::quoted;
use crate::base::note::{Note, Notes};
use crate::base::number::Number;
use crate::model::features::Features;
use crate::table::Ways;

/// The edges of a file. Nodes are numbered from 0 in order of first appearance.
///
/// ```
/// use planum_io::{Input, Map, ReadOptions, read_map};
///
/// let file = Input::bytes("roads.csv", "from,to,weight\nOslo,Bergen,463\n");
/// let Map::Edges(mut list) = read_map(file, &ReadOptions::default(), None)? else { panic!() };
/// assert_eq!(list.names(), ["Oslo", "Bergen"]);
/// assert_eq!((list.find("Bergen"), list.find("Bodø")), (Some(1), None));
/// assert_eq!((list.zones().count(), list.notes().len()), (0, 0));
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct EdgeList {
    /// `(from, to, weight)` in file order. A row that is open only backwards has its ends turned
    /// round, and one with a weight for each way gives two edges. Weights are finite and not negative, and 1 if there are none.
    pub edges: Vec<(usize, usize, f64)>,
    /// Whether the file has weights.
    pub is_weighted: bool,
    /// Whether each edge is one-way, if the file says.
    pub one_way: Option<Vec<bool>>,
    names: Vec<String>,
    numbers: HashMap<String, usize>,
    /// The file has nodes called 1 up to this, with or without edges.
    pub(super) declared: u64,
    /// Nodes called by a lower number than this are zone centres.
    pub(super) first_through: u64,
    pub(crate) notes: Notes,
    pub(super) courses: Option<Courses>,
    /// For one who asks how it was read: the rows, and what each of their columns was taken for.
    pub(crate) features: Option<Features>,
    pub(crate) roles: Vec<(usize, &'static str)>,
}

/// A column of floats writes the node `2` as `2.0` or `2.00`, and R writes 100000 as `1e+05`.
fn key(name: &str) -> Cow<'_, str> {
    let is_float = name.contains("e+")
        || name
            .split_once('.')
            .is_some_and(|(_, zeros)| !zeros.is_empty() && zeros.bytes().all(|byte| byte == b'0'));
    match Some(name)
        .filter(|_| is_float)
        .and_then(|name| Some((name.parse::<f64>().ok()?, name.split_once('.'))))
    {
        Some((_, Some((digits, _)))) if !name.contains('e') => digits.into(),
        Some((value, _)) if value.fract() == 0.0 && value.abs() < 9e15 => {
            (value as i64).to_string().into()
        }
        _ => name.into(),
    }
}

impl EdgeList {
    /// The name of each node. See [`EdgeList`] for an example.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of the node with this name. One that the file declares but gives no edge is
    /// numbered now. See [`EdgeList`] for an example.
    pub fn find(&mut self, name: &str) -> Option<usize> {
        let name = &*key(name);
        let is_declared = name
            .parse()
            .is_ok_and(|id: u64| (1..=self.declared).contains(&id) && id.to_string() == name);
        if is_declared { Some(self.add(name)) } else { self.known(name) }
    }

    /// The zone centres, at which a path may start or end, but through which none may pass.
    /// See [`EdgeList`] for an example.
    pub fn zones(&self) -> impl Iterator<Item = usize> {
        (0..self.names.len())
            .filter(|&node| self.names[node].parse().is_ok_and(|id: u64| id < self.first_through))
    }

    /// Remarks about the file. See [`EdgeList`] for an example.
    pub fn notes(&self) -> &[Note] {
        &self.notes.all
    }

    /// As [`Features::crs`].
    pub fn crs(&self) -> Option<&Crs> {
        self.notes.crs.as_ref()
    }

    /// The vertices of the line that an edge follows, from its first node to its second. There are none
    /// if the file has no line for it.
    ///
    /// ```
    /// use planum_io::{Input, Map, Number, ReadOptions, read_map};
    ///
    /// let file = Input::bytes("roads.csv", "u,v,geometry\n1,2,\"LINESTRING (0 0, 3 0, 3 4)\"\n");
    /// let Map::Edges(list) = read_map(file, &ReadOptions::default(), None)? else { panic!() };
    /// assert_eq!(list.course(0)[1], [Number::Int(3), Number::Int(0)]);
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn course(&self, edge: usize) -> Vec<[Number; 2]> {
        self.courses.as_ref().map_or(Vec::new(), |courses| courses.of_edge(edge))
    }

    pub(crate) fn known(&self, name: &str) -> Option<usize> {
        self.numbers.get(&*key(name)).copied()
    }

    pub(crate) fn add(&mut self, name: &str) -> usize {
        self.known(name).unwrap_or_else(|| {
            self.numbers.insert(key(name).into_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// Adds the edges that have these ways, and tells of each whether it runs from the second node.
    pub(super) fn link(&mut self, [from, to]: [usize; 2], ways: Ways, mut added: impl FnMut(bool)) {
        let is_two_way = ways[0] == ways[1];
        let edges = [
            ways[0].map(|weight| (from, to, weight)),
            ways[1].filter(|_| !is_two_way).map(|weight| (to, from, weight)),
        ];
        for (edge, is_reversed) in edges.into_iter().zip([false, true]) {
            let Some(edge) = edge else { continue };
            self.edges.push(edge);
            self.one_way.iter_mut().for_each(|flags| flags.push(!is_two_way));
            added(is_reversed);
        }
    }

    /// Names that differ only in spaces or letter case are likely meant as one.
    pub(super) fn note_near_duplicates(&mut self) {
        let (mut folded, mut pairs) = (HashMap::new(), Vec::new());
        for name in self.names.iter().filter(|name| !name.bytes().all(|byte| byte.is_ascii_digit()))
        {
            let letters = name
                .chars()
                .filter(|&c| !c.is_whitespace() && !matches!(c, '\u{200b}' | '\u{feff}'));
            let first = *folded
                .entry(letters.flat_map(char::to_lowercase).collect::<String>())
                .or_insert(name);
            pairs.extend((first != name).then_some([first, name]));
        }
        if let Some(name) =
            self.names.iter().find(|name| crate::base::text::is_blank(name.as_bytes()))
        {
            self.notes
                .assume(format!("took {name} for the name of a node, and not for a missing one"));
        }
        if let Some(pair) = pairs.first() {
            let [one, other] = pair.map(|name| quoted(name.as_bytes()));
            let more = if pairs.len() > 1 {
                format!(" (and so do {} more pairs)", pairs.len() - 1)
            } else {
                String::new()
            };
            self.notes.assume(format!(
                "{one} and {other} differ only in spaces or letter case{more}, but are two nodes"
            ));
        }
    }
}
