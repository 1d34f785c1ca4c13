//! Markdown tables, printed a row at a time.

use crate::peer::{Outcome, Peer};

/// What Planum must reach on one thread.
#[derive(Clone, Copy)]
pub enum Target {
    None,
    /// This many times faster than the fastest of these peers.
    Faster(f64, &'static [&'static str]),
    /// At most this many times the row's baseline.
    Within(f64),
}

pub struct Row<'a> {
    pub name: &'a str,
    /// The size of the answer, such as its number of corners.
    pub size: usize,
    /// On one thread and on two; NaN where there is only one.
    pub ours: [f64; 2],
    pub baseline: Option<f64>,
    pub peers: &'a [Outcome],
    pub target: Target,
}

/// Prints a title and a header. `size` and `baseline` name those columns of [`Row`].
pub fn start(title: &str, size: &str, baseline: Option<&str>, peers: &[Peer]) {
    let mut columns = vec!["workload", size, "Planum", "2 threads"];
    columns.extend(baseline);
    columns.extend(peers.iter().map(|peer| peer.name));
    columns.extend(["lead over the fastest right peer", "target", "result"]);
    println!("\n### {title}\n\n| {} |", columns.join(" | "));
    println!("|---|{}---|---|---|", "--:|".repeat(columns.len() - 4));
}

impl Row<'_> {
    pub fn print(&self) {
        let mut cells = vec![self.name.to_owned(), self.size.to_string()];
        cells.extend(self.ours.into_iter().chain(self.baseline).map(milliseconds));
        cells.extend(self.peers.iter().map(cell));
        cells.push(self.lead(|peer| peer.flaw.is_none()).map_or(String::new(), |lead| lead.1));
        cells.extend(self.judgement());
        println!("| {} |", cells.join(" | "));
    }

    /// How many times faster Planum is than the fastest of the chosen peers, and that in words.
    fn lead(&self, chosen: impl Fn(&Outcome) -> bool) -> Option<(f64, String)> {
        let timed = self.peers.iter().filter(|peer| chosen(peer));
        let timed = timed.filter_map(|outcome| Some((outcome.seconds?, outcome.peer)));
        let (seconds, peer) = timed.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let ratio = seconds / self.ours[0];
        Some((ratio, format!("{ratio:.1}× {peer}")))
    }

    fn judgement(&self) -> [String; 2] {
        let verdict = |met: bool| if met { "met" } else { "**missed**" };
        let (target, result) = match self.target {
            Target::None => (String::new(), None),
            Target::Faster(factor, names) => (
                format!("{factor}× {}", names.join(", ")),
                self.lead(|outcome| names.contains(&outcome.peer))
                    .map(|(ratio, words)| format!("{words}: {}", verdict(ratio >= factor))),
            ),
            Target::Within(factor) => (
                format!("within {factor}× of the baseline"),
                (self.baseline.map(|baseline| self.ours[0] / baseline))
                    .map(|ratio| format!("{ratio:.2}×: {}", verdict(ratio <= factor))),
            ),
        };
        [target, result.unwrap_or_default()]
    }
}

fn cell(outcome: &Outcome) -> String {
    let notes: Vec<&str> = outcome.variant.into_iter().chain(outcome.flaw.as_deref()).collect();
    match (outcome.seconds.map(milliseconds), notes.join("; ")) {
        (None, notes) => notes,
        (Some(time), notes) if notes.is_empty() => time,
        (Some(time), notes) => format!("{time} ({notes})"),
    }
}

fn milliseconds(seconds: f64) -> String {
    match seconds * 1e3 {
        time if time.is_nan() => String::new(),
        time @ ..10.0 => format!("{time:.2}"),
        time @ ..100.0 => format!("{time:.1}"),
        time => format!("{time:.0}"),
    }
}

#[test]
fn a_target_is_judged_against_the_fastest_named_peer() {
    let outcome = |peer, seconds| Outcome { peer, variant: None, seconds, flaw: None };
    let peers = &[("a", Some(30.0)), ("b", Some(18.0)), ("c", Some(1.0)), ("d", None)]
        .map(|(peer, seconds)| outcome(peer, seconds));
    let result = |target| {
        let row = Row { name: "", size: 0, ours: [2.0, 1.0], baseline: Some(0.8), peers, target };
        row.judgement()[1].clone()
    };
    assert_eq!(result(Target::Faster(10.0, &["a", "b", "d"])), "9.0× b: **missed**");
    assert_eq!(result(Target::Faster(10.0, &["a"])), "15.0× a: met");
    assert_eq!(result(Target::Within(2.0)), "2.50×: **missed**");
}
