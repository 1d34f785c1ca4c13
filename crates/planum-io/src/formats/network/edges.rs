//! Edges between named nodes.

use std::collections::HashMap;

use crate::base::error::quoted;
use crate::base::note::{Note, Notes};
use crate::base::number::Notation;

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
    /// `(from, to, weight)` in file order. Weights are finite and not negative, and 1 if there are none.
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
    pub(super) notes: Notes,
}

impl EdgeList {
    /// The name of each node. See [`EdgeList`] for an example.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of the node with this name. One that the file declares but gives no edge is
    /// numbered now. See [`EdgeList`] for an example.
    pub fn find(&mut self, name: &str) -> Option<usize> {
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
        &self.notes.0
    }

    pub(crate) fn known(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(crate) fn add(&mut self, name: &str) -> usize {
        self.known(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// Adds an edge, or gives the cause why not.
    pub(super) fn link(
        &mut self,
        [from, to]: [&str; 2],
        weight: Option<(&[u8], Notation)>,
    ) -> Result<(), String> {
        let refuse = |cause| {
            format!(
                "the weight from {} to {}: {cause}",
                quoted(from.as_bytes()),
                quoted(to.as_bytes())
            )
        };
        let weight = match weight {
            None => 1.0,
            Some((text, notation)) => match notation.parse(text).map_err(refuse)?.to_f64() {
                weight if weight < 0.0 => {
                    return Err(refuse(format!("{} is negative", quoted(text))));
                }
                weight => weight,
            },
        };
        let edge = (self.add(from), self.add(to), weight);
        self.edges.push(edge);
        Ok(())
    }
}
