//! A folder of Parquet files that are parts of one table, as Spark, Dask and PyArrow write them.

use crate::base::error::Fault;
use crate::base::names::words;
use crate::base::value::Value;
use std::path::{Path, PathBuf};

/// Links could make folders nest for ever.
const DEEPEST: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Parts {
    folder: PathBuf,
    /// By name, with `part.2` before `part.10`.
    pub files: Vec<PathBuf>,
    pub size: u64,
    /// The columns that are in the names of folders, as `year` is in `year=2024`.
    pub keys: Vec<String>,
}

impl Parts {
    pub fn of(folder: &Path) -> Result<Self, Fault> {
        let mut parts = Self { folder: folder.to_owned(), ..Self::default() };
        parts.gather(folder, 0)?;
        let order = |path: &PathBuf| -> Vec<_> {
            words(&path.to_string_lossy())
                .into_iter()
                .map(|word| (word.parse::<u64>().ok(), word))
                .collect()
        };
        parts.files.sort_by_cached_key(|path| (order(path), path.clone()));
        if parts.files.is_empty() {
            let cause = "this is a folder, not a file, and holds no .parquet parts";
            return Err(Fault {
                io_kind: Some(std::io::ErrorKind::IsADirectory),
                ..Fault::new(cause)
            });
        }
        parts.keys = parts.pairs(0).into_iter().map(|(key, _)| key).collect();
        Ok(parts)
    }

    /// Names that start with `_` or `.` are the writer's own.
    fn gather(&mut self, folder: &Path, depth: usize) -> Result<(), Fault> {
        for entry in folder.read_dir()? {
            let path = entry?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            if name.starts_with(['_', '.']) {
            } else if path.is_dir() && name.contains('=') && depth < DEEPEST {
                self.gather(&path, depth + 1)?;
            } else if path.is_file()
                && [".parquet", ".geoparquet", ".parq", ".pq"].iter().any(|end| name.ends_with(end))
            {
                self.size += path.metadata()?.len();
                self.files.push(path);
            }
        }
        Ok(())
    }

    fn within(&self, part: usize) -> Option<&Path> {
        self.files.get(part)?.strip_prefix(&self.folder).ok()
    }

    fn pairs(&self, part: usize) -> Vec<(String, String)> {
        let folders = self.within(part).and_then(Path::parent).into_iter().flatten();
        let pair = |name: &std::ffi::OsStr| {
            name.to_string_lossy()
                .split_once('=')
                .map(|(key, value)| (unescaped(key), unescaped(value)))
        };
        folders.filter_map(pair).collect()
    }

    /// What a part has for each of the [keys](Self::keys), as text.
    pub fn values(&self, part: usize) -> Vec<Value> {
        let pairs = self.pairs(part);
        let value = |key: &String| match pairs.iter().find(|pair| pair.0 == *key) {
            Some((_, text)) if text != "__HIVE_DEFAULT_PARTITION__" => Value::Text(text.clone()),
            _ => Value::Null,
        };
        self.keys.iter().map(value).collect()
    }

    /// Adds the name of a part to a fault in it.
    pub fn blame(&self, part: usize, fault: Fault) -> Fault {
        match self.within(part) {
            Some(name) => Fault { cause: format!("{}: {}", name.display(), fault.cause), ..fault },
            None => fault,
        }
    }
}

/// Undoes the escapes of a URL, such as `%20`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
