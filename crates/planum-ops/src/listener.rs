//! How an operation tells its front end what it assumed, and how far it has come.

use planum_io::{Note, NoteKind};

pub trait Listener: Sync {
    /// Takes a remark for the user, as one line.
    fn note(&self, _message: String) {}

    /// Follows long work, if it cares to: what it returns is told how much is done, then dropped.
    fn follow(&self, _work: Work) -> Option<Box<dyn Fn(u64)>> {
        None
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Work {
    /// Reading this many bytes, which a pipe does not tell.
    Reading(Option<u64>),
    Queries(u64),
    /// Making shapes, which tells nothing until it is done.
    Making,
}

/// Listens to nothing.
#[derive(Debug)]
pub struct Quiet;

impl Listener for Quiet {}

/// The other notes concern what the coordinates mean, which is told when that is settled.
pub fn is_about_reading(note: &Note) -> bool {
    ![NoteKind::LonLat, NoteKind::SphericalEdges].contains(&note.kind)
}

impl dyn Listener + '_ {
    /// Passes on what a reader remarked about a file.
    pub fn tell<'a>(&self, file: &str, notes: impl IntoIterator<Item = &'a Note>) {
        notes
            .into_iter()
            .filter(|note| is_about_reading(note))
            .for_each(|note| self.note(format!("{file}: {note}")));
    }

    /// Passes a measure on, with a note if it is too large for JSON to hold.
    pub(crate) fn measure(&self, name: &str, value: f64) -> f64 {
        if value.is_infinite() {
            self.note(format!("the {name} is past the range of f64, and is null in JSON"));
        }
        value
    }

    /// Answers queries, a batch at a time if they are followed.
    pub(crate) fn in_batches<Q, A>(
        &self,
        queries: &[Q],
        answer: impl Fn(&[Q]) -> Vec<A>,
    ) -> Vec<A> {
        let Some(done) = self.follow(Work::Queries(queries.len() as u64)) else {
            return answer(queries);
        };
        let mut answers = Vec::with_capacity(queries.len());
        for batch in queries.chunks(256) {
            answers.extend(answer(batch));
            done(answers.len() as u64);
        }
        answers
    }
}
