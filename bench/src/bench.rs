//! What every suite is given: options, inputs, the timer and the checks.

use std::cell::RefCell;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cache;
use crate::peer::{Outcome, Peer};
use crate::timing::{Timed, Timer};

/// Times Planum beside its peers, and prints Markdown tables.
#[derive(clap::Parser)]
#[command(bin_name = "bench/run")]
pub struct Options {
    /// The suites to run [default: all]
    #[arg(value_name = "SUITE")]
    pub suites: Vec<String>,
    /// Run only these rows, separated by commas
    #[arg(long, value_name = "ROW", value_delimiter = ',')]
    pub only: Vec<String>,
    /// The seed of the workloads
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Repeat each measurement less often, on the same inputs
    #[arg(long)]
    quick: bool,
    /// Time Planum alone, with no peer to check its answers
    #[arg(long)]
    no_peers: bool,
}

pub struct Bench {
    options: Options,
    pub timer: Timer,
    faults: RefCell<Vec<String>>,
}

/// Planum's times on one thread and on two, and its answer.
pub struct Ours<T> {
    pub seconds: [f64; 2],
    pub answer: T,
}

impl Bench {
    pub fn new(options: Options) -> Self {
        let (budget, runs) = if options.quick { (0.05, 2) } else { (0.3, 3) };
        Bench { options, timer: Timer { budget, runs }, faults: RefCell::default() }
    }

    pub fn conditions(&self) -> String {
        let cpus = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = cpus.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
        let model = model.map_or(std::env::consts::ARCH, |(_, name)| name);
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let (Timer { budget, runs }, seed) = (self.timer, self.options.seed);
        format!(
            "{model}, {cores} cores, seed {seed}. Times are in ms: the least of at least {runs} \
             runs and {budget} s, or of the runs that start within {} s.",
            budget * 10.0
        )
    }

    pub fn wants(&self, row: &str) -> bool {
        self.options.only.is_empty() || self.options.only.iter().any(|only| only == row)
    }

    /// The peers to run: all of them, or none.
    pub fn peers<'a>(&self, peers: &'a [Peer]) -> &'a [Peer] {
        if self.options.no_peers { &[] } else { peers }
    }

    pub fn seed(&self) -> u64 {
        self.options.seed
    }

    /// The file that holds a workload of workloads.py.
    pub fn workload(&self, name: &str) -> Result<PathBuf> {
        cache::workload(name, self.options.seed)
    }

    /// Times a call of the library on one thread and on two.
    pub fn library<T: PartialEq>(
        &self,
        row: &str,
        work: impl Fn() -> Result<T, planum::Error>,
    ) -> Result<Ours<T>> {
        let timer = self.timer;
        self.on_threads(row, |threads| {
            let Timed { seconds, answer } = planum::with_threads(threads, || timer.time(&work));
            Ok(Timed { seconds, answer: answer? })
        })
    }

    /// Measures with one thread and with two, and checks that the answers agree.
    pub fn on_threads<T: PartialEq>(
        &self,
        row: &str,
        measure: impl Fn(usize) -> Result<Timed<T>>,
    ) -> Result<Ours<T>> {
        let (one, two) = (measure(1)?, measure(2)?);
        if one.answer != two.answer {
            self.faults.borrow_mut().push(format!("{row}: one thread and two disagree"));
        }
        Ok(Ours { seconds: [one.seconds, two.seconds], answer: one.answer })
    }

    /// Runs each peer on the inputs. `check` says how an answer differs from Planum's, if it does.
    pub fn against(
        &self,
        row: &str,
        peers: &[Peer],
        inputs: &[PathBuf],
        check: impl Fn(&[f64]) -> Option<String>,
    ) -> Result<Vec<Outcome>> {
        let run = |peer: &Peer| {
            let outcome = peer.run(self.timer, inputs, &check)?;
            if let (true, Some(flaw)) = (peer.exact, &outcome.flaw) {
                let fault =
                    format!("{row}: {} is exact, and does not confirm Planum ({flaw})", peer.name);
                self.faults.borrow_mut().push(fault);
            }
            Ok(outcome)
        };
        self.peers(peers).iter().map(run).collect()
    }

    /// Fails if an answer of Planum's is in doubt. A missed target is only reported.
    pub fn verdict(&self) -> Result<()> {
        let faults = self.faults.borrow();
        ensure!(faults.is_empty(), "{}", faults.join("\n"));
        Ok(())
    }
}
