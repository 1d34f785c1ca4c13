//! A table of many small polygons as users have it: in Python, and in a file.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program};
use crate::table::{self, Row, Target};
use crate::timing::Timed;

pub const SUITE: Suite =
    Suite { name: "tables", rows, run, rust_peer: |_, _, _| bail!("no Rust peer") };

const PLOTS: usize = 100_000;

/// Each row, the lead over Shapely to reach, and the ways of peers/tables.py: ours on one and two
/// threads, then Shapely's.
const CALLS: &[(&str, f64, [&str; 3])] = &[
    ("python_each_area", 1.0, ["area:1", "area:2", "area:shapely"]),
    ("python_each_centroid", 4.0, ["centroid:1", "centroid:2", "centroid:shapely"]),
    ("python_each_valid", 4.0, ["valid:1", "valid:2", "valid:shapely"]),
    ("python_each_rectangle", 4.0, ["rectangle:1", "rectangle:2", "rectangle:shapely"]),
    ("python_each_hull", 6.0, ["hull:1", "hull:2", "hull:shapely"]),
    ("python_locate_plots", 3.0, ["locate:1", "locate:2", "locate:shapely"]),
];
/// Each row, which is named after its command; its file's extension, the way of peers/tables.py, and the target.
const FILES: &[(&str, &str, &[&str], Target)] = &[
    ("measure_geoparquet", "parquet", &["measure:parquet"], Target::Faster(3.0, &["GeoPandas"])),
    ("measure_geojson", "geojson", &["measure:geojson"], Target::None),
    ("inspect_geojson", "geojson", &["inspect:geojson"], Target::None),
];

fn rows() -> Vec<&'static str> {
    CALLS.iter().map(|row| row.0).chain(FILES.iter().map(|row| row.0)).collect()
}

fn peer(name: &'static str, algorithms: &'static [&'static str]) -> [Peer; 1] {
    [Peer { name, program: Program::Python("tables"), algorithms, exact: false }]
}

/// Answers are sums over the rows, which the peers round as they go.
fn checker(want: f64) -> impl Fn(&[f64]) -> Option<String> {
    move |got| ((got[0] - want).abs() > 1e-8 * want).then(|| got[0].to_string())
}

fn run(bench: &Bench) -> Result<()> {
    for (index, (name, factor, ways)) in CALLS.iter().filter(|row| bench.wants(row.0)).enumerate() {
        if index == 0 {
            cache::install_package()?;
            let title = "The same from Python, each library on its own column; and 1M points located, \
                         both from Shapely's polygons";
            table::start(title, "rows", None, bench.peers(&peer("Shapely", &[])));
        }
        let files = [bench.workload("plots_a")?, bench.workload("square")?];
        let ours = bench.on_threads(name, |threads| {
            let (answer, [ours]) =
                (std::cell::Cell::new(0.0), peer("Planum", &ways[threads - 1..threads]));
            let outcome = ours.run(bench.timer, &files, |got| {
                answer.set(got[0]);
                None
            })?;
            Ok(Timed {
                seconds: outcome.seconds.context("the package failed")?,
                answer: answer.get(),
            })
        })?;
        let peers =
            &bench.against(name, &peer("Shapely", &ways[2..]), &files, checker(ours.answer))?;
        let target = Target::Faster(*factor, &["Shapely"]);
        Row { name, size: PLOTS, ours: ours.seconds, baseline: None, peers, target }.print();
    }
    for (index, &(name, extension, way, target)) in
        FILES.iter().filter(|row| bench.wants(row.0)).enumerate()
    {
        if index == 0 {
            let title = "`planum measure` and `inspect` on them, whole process (the GeoJSON has 64 MB; GeoPandas reads \
                         the file, and for `measure` takes four measures, with its start-up off the clock)";
            table::start(title, "peak MB", None, bench.peers(&peer("GeoPandas", &[])));
        }
        let (planum, plots) = (cache::planum_command()?, bench.workload("plots_a")?);
        let (file, verb) = (as_file(&plots, extension)?, name.split('_').next().unwrap_or(name));
        let ours = bench.on_threads(name, |threads| {
            let mut command = Command::new(&planum);
            command.arg(verb).arg(&file).args(["--threads", &threads.to_string()]);
            let Timed { seconds, answer } = bench.timer.time(|| cache::output_of(&mut command));
            answer?;
            let json: serde_json::Value =
                serde_json::from_slice(&cache::output_of(command.arg("--json"))?)?;
            if let Some(count) = json["count"].as_f64() {
                return Ok(Timed { seconds, answer: count });
            }
            let polygons = json["polygons"].as_array().context("no polygons")?;
            ensure!(polygons.len() == PLOTS, "{name}: some plots were not measured");
            Ok(Timed {
                seconds,
                answer: polygons.iter().filter_map(|one| one["area"].as_f64()).sum::<f64>(),
            })
        })?;
        let peers =
            &bench.against(name, &peer("GeoPandas", way), &[plots], checker(ours.answer))?;
        let size = peak_megabytes(&planum, verb, &file)?;
        Row { name, size, ours: ours.seconds, baseline: None, peers, target }.print();
    }
    Ok(())
}

fn as_file(plots: &Path, extension: &str) -> Result<PathBuf> {
    let script = cache::in_bench("plots_file.py");
    cache::refresh(plots.with_extension(extension), &[plots, &script], |draft| {
        cache::output_of(
            Command::new(cache::python()).arg(&script).arg(plots).arg(extension).arg(draft),
        )
        .map(drop)
    })
}

/// A child's peak starts from its parent's size, so a small process starts it.
fn peak_megabytes(planum: &Path, verb: &str, file: &Path) -> Result<usize> {
    const SCRIPT: &str = "import resource, subprocess, sys\n\
        subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)\n\
        print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 // 10**6)";
    let mut command = Command::new(cache::python());
    let printed = cache::output_of(command.args(["-c", SCRIPT]).arg(planum).arg(verb).arg(file))?;
    Ok(String::from_utf8(printed)?.trim().parse()?)
}
