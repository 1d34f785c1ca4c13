//! Runs peers, each in a process of its own, so that one that crashes or hangs costs one cell.
//!
//! A peer is called as `PROGRAM ALGORITHM BUDGET RUNS INPUT...`, with inputs of raw `f64`. It times
//! itself by the rule of [`Timer`], and prints raw `f64`: the seconds, then its answer.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::cache;
use crate::timing::{Timed, Timer};

pub const RUST_PEER_FLAG: &str = "--rust-peer";
const TIME_LIMIT_SECONDS: &str = "60";
/// The exit status with which `timeout` reports that time ran out.
const TIMED_OUT: i32 = 124;

/// A peer's time, and its answer as a flat list of numbers.
pub type Report = Timed<Vec<f64>>;

pub enum Program {
    /// The `rust_peer` of the suite of this name.
    Rust(&'static str),
    /// peers/NAME.cpp
    Cpp(&'static str),
    /// peers/NAME.py
    Python(&'static str),
    /// peers/NAME.js
    Node(&'static str),
    /// A whole process, which the function times.
    Process(fn(Timer, &[PathBuf]) -> Result<Report>),
}

pub struct Peer {
    pub name: &'static str,
    pub program: Program,
    /// All are run, and the fastest that is right counts. The first is the peer's default.
    pub algorithms: &'static [&'static str],
    /// Whether an answer that differs from Planum's fails the benchmark.
    pub exact: bool,
}

pub struct Outcome {
    pub peer: &'static str,
    /// The algorithm, unless it is the default.
    pub variant: Option<&'static str>,
    /// Missing if the peer gave no answer.
    pub seconds: Option<f64>,
    pub flaw: Option<String>,
}

impl Peer {
    pub fn run(
        &self,
        timer: Timer,
        inputs: &[PathBuf],
        check: impl Fn(&[f64]) -> Option<String>,
    ) -> Result<Outcome> {
        let mut outcomes = Vec::new();
        for (index, &algorithm) in self.algorithms.iter().enumerate() {
            let (seconds, flaw) = match self.call(algorithm, timer, inputs)? {
                Ok(timed) => {
                    (Some(timed.seconds), check(&timed.answer).map(|how| format!("wrong: {how}")))
                }
                Err(failure) => (None, Some(failure)),
            };
            let variant = (index > 0).then_some(algorithm);
            outcomes.push(Outcome { peer: self.name, variant, seconds, flaw });
        }
        let rank = |outcome: &Outcome| {
            (outcome.flaw.is_some(), outcome.seconds.unwrap_or(f64::INFINITY).to_bits())
        };
        outcomes.into_iter().min_by_key(rank).context("a peer needs an algorithm")
    }

    /// The inner error is the peer's own failure, and goes into the table.
    pub fn call(
        &self,
        algorithm: &str,
        timer: Timer,
        inputs: &[PathBuf],
    ) -> Result<Result<Report, String>> {
        let mut command = Command::new("timeout");
        command.args(["--foreground", TIME_LIMIT_SECONDS]).env("RUST_BACKTRACE", "0");
        match self.program {
            Program::Rust(suite) => {
                command.arg(std::env::current_exe()?).args([RUST_PEER_FLAG, suite])
            }
            Program::Cpp(name) => command.arg(cache::compiled(name)?),
            Program::Python(name) => {
                command.arg(cache::python()).arg(cache::in_bench(&format!("peers/{name}.py")))
            }
            Program::Node(name) => {
                command.arg("node").arg(cache::in_bench(&format!("peers/{name}.js")))
            }
            Program::Process(time) => return time(timer, inputs).map(Ok),
        };
        command.args([algorithm, &timer.budget.to_string(), &timer.runs.to_string()]).args(inputs);
        let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
        if output.status.code() == Some(TIMED_OUT) {
            return Ok(Err(format!("over {TIME_LIMIT_SECONDS} s")));
        }
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            eprintln!("{} ended with {}: {}", self.name, output.status, complaint.trim());
            return Ok(Err("crashes".into()));
        }
        let mut values = output.stdout.as_chunks().0.iter().map(|bytes| f64::from_ne_bytes(*bytes));
        let seconds = values.next().with_context(|| format!("{} printed nothing", self.name))?;
        Ok(Ok(Timed { seconds, answer: values.collect() }))
    }
}

/// Times the named algorithm on the input files.
pub type RustPeer = fn(&str, Timer, &[PathBuf]) -> Result<Report>;

/// The Rust side of the protocol.
pub fn serve(arguments: &[String], peer: RustPeer) -> Result<()> {
    let [algorithm, budget, runs, inputs @ ..] = arguments else {
        bail!("a peer takes ALGORITHM BUDGET RUNS INPUT...");
    };
    let timer = Timer { budget: budget.parse()?, runs: runs.parse()? };
    let inputs: Vec<PathBuf> = inputs.iter().map(PathBuf::from).collect();
    let Timed { seconds, mut answer } = peer(algorithm, timer, &inputs)?;
    answer.insert(0, seconds);
    let mut stdout = std::io::stdout();
    stdout.write_all(bytemuck::cast_slice(&answer))?;
    Ok(stdout.flush()?)
}
