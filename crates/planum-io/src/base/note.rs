//! Remarks about a file that was read.

use crate::base::crs::Crs;
use crate::base::error::{Fault, counted, printable};
use std::fmt;
use std::sync::{Arc, Mutex};

/// What a [`Note`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Rows with a blank coordinate were skipped.
    BlankRows,
    /// Features with a null or empty geometry were skipped.
    EmptyGeometries,
    /// Unreadable records were skipped, as `skip_invalid` allows.
    Invalid,
    /// Lines above the table were taken for a title.
    Title,
    /// Lone points were left out of a list of segments.
    PointsIgnored,
    /// The coordinates are plainly longitude and latitude.
    LonLat,
    /// Heights were dropped: only x and y are read.
    Heights,
    /// The file declares that its edges follow great circles or geodesics.
    SphericalEdges,
    /// The last row was skipped as a row of totals.
    Totals,
    /// Comments that have the form of a row were skipped.
    CommentedRows,
    /// Rows that start as comments do were read.
    MarkedRows,
    /// Something else that the reader assumed or found; the text says what.
    Assumption,
}

/// A remark for the user. It displays as one line, without the file's name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What the note is about.
    pub kind: NoteKind,
    /// How many times it applies.
    pub count: u64,
    /// The first line to which it applies.
    pub line: Option<u64>,
    detail: String,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let some = |noun| counted(self.count, noun);
        match self.kind {
            NoteKind::BlankRows => write!(f, "skipped {} with blank coordinates", some("row")),
            NoteKind::EmptyGeometries => write!(f, "skipped {} with no geometry", some("feature")),
            NoteKind::Invalid => write!(f, "skipped {}", some("unreadable record")),
            NoteKind::Title => write!(f, "skipped {} above the table", some("line")),
            NoteKind::PointsIgnored => write!(f, "left out {}", some("lone point")),
            NoteKind::LonLat => f.write_str(
                "these look like longitude and latitude; they are taken as planar, \
                 so lengths and areas are in degrees",
            ),
            NoteKind::Heights => {
                return f.write_str("the heights (Z) are dropped; only x and y are read");
            }
            NoteKind::SphericalEdges => {
                return f.write_str("it declares spherical edges, but they are read as straight");
            }
            NoteKind::Totals => f.write_str("skipped the last row as totals; --totals no reads it"),
            NoteKind::CommentedRows => write!(
                f,
                "skipped {} in the form of a row; quotes round its first field make it one",
                some("comment")
            ),
            NoteKind::MarkedRows => write!(
                f,
                "read {} starting with # or %; a space after that mark makes a comment",
                some("row")
            ),
            NoteKind::Assumption => return f.write_str(&printable(&self.detail)),
        }?;
        let first = if self.count > 1 { "first: " } else { "" };
        match (self.line, printable(&self.detail).as_str()) {
            (None, "") => Ok(()),
            (None, detail) => write!(f, " ({first}{detail})"),
            (Some(line), "") => write!(f, " ({first}line {line})"),
            (Some(line), detail) => write!(f, " ({first}line {line}: {detail})"),
        }
    }
}

/// What a reader learns about a file as a whole.
#[derive(Debug, Clone, Default)]
pub(crate) struct Notes {
    /// Those of one kind are counted together.
    pub all: Vec<Note>,
    pub crs: Option<Crs>,
}

impl Notes {
    /// Takes the system that the file declares, if it does.
    pub fn declare(&mut self, crs: Option<Crs>) {
        if crs.as_ref().is_some_and(Crs::says_degrees) {
            self.count(NoteKind::LonLat, None);
        }
        self.crs = crs.or(self.crs.take());
    }

    pub fn count(&mut self, kind: NoteKind, line: Option<u64>) {
        self.add(Note { kind, count: 1, line, detail: String::new() });
    }

    pub fn assume(&mut self, detail: String) {
        self.add(Note { kind: NoteKind::Assumption, count: 1, line: None, detail });
    }

    /// Counts the fault if unreadable records may be skipped, and raises it if not.
    pub fn skip_or_fail(&mut self, skip: bool, fault: Fault) -> Result<(), Fault> {
        if !skip {
            return Err(fault);
        }
        self.add(Note { kind: NoteKind::Invalid, count: 1, line: fault.line, detail: fault.cause });
        Ok(())
    }

    pub fn extend(&mut self, more: Self) {
        more.all.into_iter().for_each(|note| self.add(note));
    }

    pub fn add(&mut self, note: Note) {
        let is_same = |known: &&mut Note| {
            known.kind == note.kind
                && (note.kind != NoteKind::Assumption || known.detail == note.detail)
        };
        match self.all.iter_mut().find(is_same) {
            Some(known) => known.count += note.count,
            None => self.all.push(note),
        }
    }
}

/// Notes that are made while the bytes are read, wherever their reader has gone by then.
#[derive(Clone, Default)]
pub(crate) struct Remarks(Arc<Mutex<Notes>>);

impl Remarks {
    pub fn assume(&self, detail: String) {
        self.0.lock().iter_mut().for_each(|notes| notes.assume(detail.clone()));
    }

    pub fn take(&self) -> Notes {
        self.0.lock().map(|mut notes| std::mem::take(&mut *notes)).unwrap_or_default()
    }
}
