//! The progress bar. It shows only on a terminal, and only for work that takes a while.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Clears itself when dropped.
pub struct Bar(ProgressBar);

impl Bar {
    /// Follows the reading of a file, whose size a pipe does not tell.
    pub fn of_bytes(total: Option<u64>) -> Self {
        Self::new(
            total,
            match total {
                Some(_) => "reading {wide_bar} {bytes}/{total_bytes}, {eta} left",
                None => "reading {spinner} {bytes} at {bytes_per_sec}",
            },
        )
    }

    fn new(total: Option<u64>, template: &str) -> Self {
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
        Self(bar.with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn set(&self, position: u64) {
        if self.0.elapsed() > Duration::from_millis(300) {
            self.0.set_position(position);
        }
    }
}

/// Answers queries a batch at a time, with a bar that follows them.
pub fn in_batches<Q, A>(queries: &[Q], mut answer: impl FnMut(&[Q]) -> Vec<A>) -> Vec<A> {
    let bar = Bar::new(
        Some(queries.len() as u64),
        "{wide_bar} {human_pos}/{human_len} queries, {eta} left",
    );
    let mut answers = Vec::with_capacity(queries.len());
    for batch in queries.chunks(256) {
        answers.extend(answer(batch));
        bar.set(answers.len() as u64);
    }
    answers
}
