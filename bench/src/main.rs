//! Times Planum beside its peers, and prints Markdown tables.

mod bench;
mod cache;
mod peer;
mod read_once;
mod shapes;
mod suites;
mod table;
mod timing;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use bench::{Bench, Options};
use suites::{SUITES, Suite};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, suite, job @ ..] = &arguments[..]
        && flag == peer::RUST_PEER_FLAG
    {
        return peer::serve(job, find(suite)?.rust_peer);
    }

    let options = Options::parse();
    let suites: Vec<&Suite> = match &options.suites[..] {
        [] => SUITES.iter().collect(),
        names => names.iter().map(|name| find(name)).collect::<Result<_>>()?,
    };
    let rows: Vec<&str> = suites.iter().flat_map(|suite| (suite.rows)()).collect();
    for row in &options.only {
        ensure!(rows.contains(&row.as_str()), "no row {row}; choose from {}", rows.join(", "));
    }

    let bench = Bench::new(options);
    println!("{}", bench.conditions());
    suites.iter().try_for_each(|suite| (suite.run)(&bench))?;
    bench.verdict()
}

fn find(name: &str) -> Result<&'static Suite> {
    SUITES.iter().find(|suite| suite.name == name).with_context(|| {
        let names: Vec<_> = SUITES.iter().map(|suite| suite.name).collect();
        format!("no suite {name}; choose from {}", names.join(", "))
    })
}
