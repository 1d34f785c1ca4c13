//! Replaces a file all at once or not at all.

use crate::base::error::{Error, Fault};
use same_file::Handle;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Checks that `path` can be an output, so that a command can refuse before it does the work.
///
/// # Errors
/// If it is one of `inputs` under any name or link (`-` stands for the file that standard input
/// is redirected from), is a folder or read-only, or lies in a folder that does not exist.
///
/// ```
/// use std::path::Path;
/// let input = Path::new("Cargo.toml");
/// assert!(planum_io::check_output(Path::new("./Cargo.toml"), &[input]).is_err());
/// ```
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result<(), Error> {
    // Only regular files are compared: opening a named pipe would block.
    let is_output = |input: &&Path| {
        let handle = if *input == Path::new("-") {
            Handle::stdin().ok()
        } else {
            input.is_file().then(|| Handle::from_path(input).ok()).flatten()
        };
        handle.is_some() && handle == Handle::from_path(path).ok()
    };
    let is_around = |input: &&Path| {
        let folders = fs::canonicalize(folder_of(path)).ok().zip(fs::canonicalize(input).ok());
        folders.is_some_and(|(inner, outer)| inner.starts_with(outer))
            && path.extension().is_some_and(|end| end == "parquet")
    };
    let cause = match fs::metadata(path) {
        Ok(found) if found.is_dir() => "this is a folder, not a file",
        Ok(found) if found.is_file() && inputs.iter().any(is_output) => {
            "this file is also an input; choose another name for the output"
        }
        _ if inputs.iter().any(is_around) => {
            "its folder is an input; choose another place for the output"
        }
        Ok(found) if found.permissions().readonly() => "this file is read-only",
        Err(_) if !folder_of(path).is_dir() => "its folder does not exist",
        _ => return Ok(()),
    };
    Err(Fault::new(cause).in_file(&path.display().to_string()))
}

/// Calls `write` with a buffered temporary file, which then takes the place of `path`.
///
/// An existing file keeps its permissions, and a link to one is followed. A pipe or device is
/// written directly.
///
/// # Errors
/// Those of [`check_output`], of `write` and of the file system. The old file is then untouched.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("plot.svg");
/// planum_io::replace_file(&path, &[], |out| out.write_all(b"<svg/>"))?;
/// assert_eq!(std::fs::read(&path)?, b"<svg/>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn replace_file(
    path: &Path,
    inputs: &[&Path],
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    check_output(path, inputs)?;
    replace(path, write).map_err(|error| Fault::from(error).in_file(&path.display().to_string()))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &fs::File| {
        let mut out = BufWriter::with_capacity(64 << 10, file);
        write(&mut out)?;
        out.flush()
    };
    let old = fs::metadata(path).ok();
    let target = match &old {
        Some(found) if !found.is_file() => return fill(&fs::File::create(path)?),
        Some(_) => fs::canonicalize(path)?,
        None => path.to_owned(),
    };
    // Created like any other file, so that the umask decides its permissions.
    let temporary = tempfile::Builder::new()
        .prefix(".planum-")
        .make_in(folder_of(&target), |name| fs::File::create_new(name))?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    fill(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target).map(drop).map_err(|failure| failure.error)
}
