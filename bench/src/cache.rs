//! Files made on demand: workloads, compiled peers and the `planum` command.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub fn in_bench(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn python() -> PathBuf {
    in_bench(".venv/bin/python")
}

/// Runs a command that must succeed, and returns what it prints.
pub fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(output.stdout)
}

/// Has `make` write `target` unless that is newer than all its sources.
pub fn refresh(
    target: PathBuf,
    sources: &[&Path],
    make: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if sources.iter().any(|source| modified(source) >= modified(&target)) {
        fs::create_dir_all(target.parent().context("a cached file needs a folder")?)?;
        // An interrupted run leaves no half-written file under the real name.
        let draft = target.with_extension("part");
        make(&draft)?;
        fs::rename(draft, &target)?;
    }
    Ok(target)
}

pub fn workload(name: &str, seed: u64) -> Result<PathBuf> {
    let script = in_bench("workloads.py");
    refresh(in_bench(&format!("cache/seed-{seed}/{name}.f64")), &[&script], |draft| {
        let mut command = Command::new(python());
        output_of(command.arg(&script).args([name, &seed.to_string()]).arg(draft)).map(drop)
    })
}

/// Reads a workload whose rows have `N` numbers.
pub fn read<const N: usize>(path: &Path) -> Result<Vec<[f64; N]>> {
    let mut file = fs::File::open(path).with_context(|| path.display().to_string())?;
    let mut rows = vec![[0.0; N]; file.metadata()?.len() as usize / size_of::<[f64; N]>()];
    file.read_exact(bytemuck::cast_slice_mut(rows.as_flattened_mut()))?;
    Ok(rows)
}

pub fn compiled(name: &str) -> Result<PathBuf> {
    let source = in_bench(&format!("peers/{name}.cpp"));
    let sources = [&*source, &*in_bench("peers/harness.hpp")];
    refresh(in_bench(&format!("cache/peers/{name}")), &sources, |draft| {
        eprintln!("compiling peers/{name}.cpp");
        let mut command = Command::new("g++");
        // CGAL's interval filters are only right with -frounding-math.
        command.args(["-std=c++17", "-O3", "-DNDEBUG", "-frounding-math"]).arg(&source);
        output_of(command.arg("-o").arg(draft).args(["-lmpfr", "-lgmp"])).map(drop)
    })
}

/// Builds the `planum` command as it ships.
pub fn planum_command() -> Result<PathBuf> {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(in_bench("..")).args(["build", "--quiet", "--release", "-p", "planum-cli"]);
    let messages = output_of(cargo.arg("--message-format=json-render-diagnostics"))?;
    serde_json::Deserializer::from_slice(&messages)
        .into_iter::<serde_json::Value>()
        .find_map(|message| message.ok()?["executable"].as_str().map(PathBuf::from))
        .context("planum-cli built no executable")
}

/// Builds the Python package as it ships, into the benchmark's environment.
pub fn install_package() -> Result<()> {
    let mut install = Command::new(in_bench(".venv/bin/maturin"));
    install.args(["develop", "--quiet", "--release"]).current_dir(in_bench(".."));
    output_of(install.env("VIRTUAL_ENV", in_bench(".venv"))).map(drop)
}

/// Builds the npm package as it ships, and installs its peers.
pub fn install_npm_packages() -> Result<()> {
    output_of(&mut Command::new(in_bench("../scripts/npm-package")))?;
    output_of(Command::new("npm").args(["ci", "--silent"]).current_dir(in_bench(""))).map(drop)
}

/// A published file, from bench/data or else a folder beside the repository. If it is in neither, says that `row`
/// is skipped.
pub fn outside_data(row: &str, name: &str) -> Option<PathBuf> {
    let mut paths =
        ["data", "../../shared/data"].into_iter().map(|folder| in_bench(folder).join(name));
    let found = paths.find(|path| path.exists());
    if found.is_none() {
        eprintln!("{row} is skipped: no bench/data/{name}; bench/README.md says where to get it");
    }
    found
}
