//! A finished run, and the forms it takes.

use serde_json::{Map, Value, json};

use crate::film::{Film, Frame};
use crate::{Algorithm, page};

/// The steps of one run of an algorithm. The first shows the input, and the last the answer.
///
/// ```
/// let shoelace = planum_explain::Algorithm::named("shoelace")?.example();
/// assert_eq!(shoelace.step_count(), 8);
/// assert_eq!(shoelace.sentences().last(), Some(shoelace.conclusion()));
/// assert!(shoelace.conclusion().starts_with("The area is 31.5"));
/// assert!(shoelace.to_json().contains(r#""area":31.5"#));
/// assert!(shoelace.to_html().contains("<title>The shoelace formula"));
/// # Ok::<(), planum_explain::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(crate) algorithm: Algorithm,
    pub(crate) film: Film,
}

impl Explanation {
    /// How many steps the page has.
    pub fn step_count(&self) -> usize {
        self.film.frames.len()
    }

    /// The sentence of each step, which says why it happens.
    pub fn sentences(&self) -> impl ExactSizeIterator<Item = &str> {
        self.film.frames.iter().map(|frame| frame.why.as_str())
    }

    /// The sentence of the last step, which states the answer.
    pub fn conclusion(&self) -> &str {
        self.film.frames.last().map_or("", |frame| &frame.why)
    }

    /// The player: one page that loads nothing else.
    pub fn to_html(&self) -> String {
        page::player(self)
    }

    /// One JSON object with `algorithm`, `title`, `pseudocode`, `steps` and `answer`.
    ///
    /// A step has its `line` of the pseudocode (from 1, and null at first), `why`, `structures` and
    /// `counters`. The answer has the field names of the matching command, and its `indices` are
    /// positions in the input.
    pub fn to_json(&self) -> String {
        let steps: Vec<_> = self.film.frames.iter().map(|frame| self.step(frame)).collect();
        let story = self.algorithm.0;
        json!({
            "algorithm": self.algorithm.name(),
            "title": story.title,
            "pseudocode": story.code,
            "steps": steps,
            "answer": self.film.answer,
        })
        .to_string()
    }

    fn step(&self, frame: &Frame) -> Value {
        let structures = frame.panels.iter().map(|panel| {
            let items: Vec<_> = panel.items.iter().map(|item| &item.0).collect();
            json!({ "title": panel.title, "items": items })
        });
        let counters = self.film.counters.iter().zip(&frame.counts);
        let counters = counters.map(|(&name, &count)| (name.to_owned(), count.into()));
        json!({
            "line": frame.line,
            "why": frame.why,
            "structures": structures.collect::<Value>(),
            "counters": counters.collect::<Map<_, _>>(),
        })
    }
}
