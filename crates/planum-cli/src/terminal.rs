//! What goes to standard error: notes, progress, and why there is no answer.

use std::io::{self, ErrorKind, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use planum_ops::text::printable;
use planum_ops::{Error, Listener, Work};

pub struct Terminal;

impl Listener for Terminal {
    fn note(&self, message: String) {
        remark("note", &message);
    }

    /// The bar shows only on a terminal, and only for work that takes a while.
    fn follow(&self, work: Work) -> Option<Box<dyn Fn(u64)>> {
        let (total, template) = match work {
            Work::Reading(None) => (None, "reading {spinner} {bytes} at {bytes_per_sec}"),
            Work::Reading(total) => (total, "reading {wide_bar} {bytes}/{total_bytes}, {eta} left"),
            Work::Making => (None, "working {spinner} {elapsed}"),
            Work::Queries(total) => {
                (Some(total), "{wide_bar} {human_pos}/{human_len} queries, {eta} left")
            }
        };
        let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
        let bar = bar.with_style(ProgressStyle::with_template(template).ok()?);
        let bar = bar.with_finish(ProgressFinish::AndClear);
        if matches!(work, Work::Making) && !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Some(Box::new(move |done| {
            if bar.elapsed() > Duration::from_millis(300) {
                bar.set_position(done);
            }
        }))
    }
}

/// Tells why there is no answer, and gives the exit status that says so.
pub fn fail(error: &Error) -> u8 {
    let io_kind = match error {
        Error::Print(error) => Some(error.kind()),
        Error::File(error) => error.io_kind,
        _ => None,
    };
    // A reader that has seen enough, such as `head`, is no fault.
    if io_kind == Some(ErrorKind::BrokenPipe) {
        return 0;
    }
    remark("error", &error.to_string());
    if matches!(error, Error::Usage(_)) { 2 } else { 1 }
}

fn remark(label: &str, message: &str) {
    // If standard error is closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(message));
}
