//! Remarks about a file that was read.

use crate::base::error::{Fault, counted, printable};
use std::fmt;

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

/// Notes, with those of one kind counted together.
#[derive(Debug, Clone, Default)]
pub(crate) struct Notes(pub Vec<Note>);

impl Notes {
    pub fn count(&mut self, kind: NoteKind, line: Option<u64>) {
        self.add(Note { kind, count: 1, line, detail: String::new() });
    }

    pub fn assume(&mut self, detail: String) {
        self.0.push(Note { kind: NoteKind::Assumption, count: 1, line: None, detail });
    }

    /// Counts the fault if unreadable records may be skipped, and raises it if not.
    pub fn skip_or_fail(&mut self, skip: bool, fault: Fault) -> Result<(), Fault> {
        if !skip {
            return Err(fault);
        }
        self.add(Note { kind: NoteKind::Invalid, count: 1, line: fault.line, detail: fault.cause });
        Ok(())
    }

    pub fn add(&mut self, note: Note) {
        match self.0.iter_mut().find(|known| known.kind == note.kind) {
            Some(known) => known.count += note.count,
            None => self.0.push(note),
        }
    }
}
