//! Where bytes come from: opening, gzip, byte-order marks and UTF-16.

use crate::base::error::{Error, Fault};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) type Reader = Box<dyn Read + Send>;

/// How much of a file is looked at to find its format.
const HEAD: usize = 16 << 10;

/// Something to read, with the name that messages give it.
pub struct Input {
    name: String,
    reader: Reader,
    file: Option<PathBuf>,
    /// Where the files that belong with it are looked for.
    path: Option<PathBuf>,
    total: Option<u64>,
}

impl std::fmt::Debug for Input {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Input {
    /// Opens a file; `-` is standard input.
    ///
    /// # Errors
    /// If the file cannot be opened.
    ///
    /// ```
    /// let error = planum_io::Input::open("missing.csv").unwrap_err();
    /// assert_eq!(error.to_string(), "missing.csv: no such file or folder");
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::reader("standard input", io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Fault::from(error).in_file(&name))?;
        let total = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        let path = total.map(|_| path.to_owned());
        Ok(Self { name, reader: Box::new(file), file: path.clone(), path, total })
    }

    /// Reads from memory. The name's extension is a hint at the format.
    ///
    /// ```
    /// assert_eq!(planum_io::Input::bytes("towns.csv", "1,2\n").name(), "towns.csv");
    /// ```
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self { total: Some(bytes.len() as u64), ..Self::reader(name, Cursor::new(bytes)) }
    }

    /// Reads from any reader, which needs no buffer.
    ///
    /// ```
    /// use planum_io::{Input, ReadOptions, read_points};
    ///
    /// let input = Input::reader("download", std::io::Cursor::new("1,2\n3,4\n"));
    /// assert_eq!(read_points(input, &ReadOptions::default())?.len(), 2);
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self {
            name: name.to_owned(),
            reader: Box::new(reader),
            file: None,
            path: None,
            total: None,
        }
    }

    /// The name that messages give this input. See [`Input::bytes`] for an example.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Makes inputs with the same name and place, from bytes already read.
    pub(crate) fn replayer(&self) -> impl Fn(Vec<u8>) -> Self + use<> {
        let (name, path) = (self.name.clone(), self.path.clone());
        move |bytes| Self { path: path.clone(), ..Self::bytes(&name, bytes) }
    }

    /// Undoes compression and UTF-16. The first bytes come apart too, to find the format by.
    pub(crate) fn unpack(self) -> Result<(Vec<u8>, Opened), Fault> {
        let progress = Progress { read: Arc::default(), total: self.total };
        let mut file = self.file;
        let (mut head, mut reader) = peek(progress.watch(self.reader))?;
        if head.starts_with(b"\x1f\x8b") {
            (head, reader) = peek(Box::new(flate2::read::MultiGzDecoder::new(reader)))?;
            file = None;
        }
        if let Some(encoding) = wide_encoding(&head)? {
            let mut builder = encoding_rs_io::DecodeReaderBytesBuilder::new();
            (head, reader) = peek(Box::new(builder.encoding(Some(encoding)).build(reader)))?;
        }
        while head.starts_with(b"\xef\xbb\xbf") {
            reader.read_exact(&mut [0; 3])?;
            head.drain(..3);
        }
        Ok((head, Opened { reader, file, path: self.path, progress }))
    }
}

/// An input as plain bytes.
pub(crate) struct Opened {
    pub reader: Reader,
    /// Set when the same bytes can be had again from this path, with seeks.
    pub file: Option<PathBuf>,
    #[cfg_attr(not(feature = "shapefile"), expect(dead_code))]
    pub path: Option<PathBuf>,
    pub progress: Progress,
}

impl Opened {
    pub fn read_all(mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        // Growing by doubling would touch up to twice the memory.
        bytes.try_reserve_exact(self.progress.total.unwrap_or(0) as usize)?;
        self.reader.read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// The first bytes, and a reader that still yields them.
fn peek(mut reader: Reader) -> io::Result<(Vec<u8>, Reader)> {
    let mut head = Vec::with_capacity(HEAD);
    reader.by_ref().take(HEAD as u64).read_to_end(&mut head)?;
    let again = Cursor::new(head.clone());
    // A terminal would wait for a second end of input if it were read again.
    let reader: Reader =
        if head.len() < HEAD { Box::new(again) } else { Box::new(again.chain(reader)) };
    Ok((head, reader))
}

fn wide_encoding(head: &[u8]) -> Result<Option<&'static Encoding>, Fault> {
    match head {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(Fault::new("this is UTF-32 text; save it as UTF-8"))
        }
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Ok(Some(UTF_16LE)),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Ok(Some(UTF_16BE)),
        _ => Ok(None),
    }
}

/// A live count of the bytes taken from an input. Clones share it, across threads too.
///
/// ```
/// use planum_io::{Error, Input, ReadOptions, Stream};
///
/// let input = Input::bytes("points.csv", "1,2\n3,4\n");
/// let stream = Stream::<2>::open(input, &ReadOptions::default())?;
/// let progress = stream.progress();
/// stream.map_chunks(1, |_| (), |_, ()| Ok::<(), Error>(()))?;
/// assert_eq!((progress.bytes_read(), progress.total_bytes()), (8, Some(8)));
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Progress {
    read: Arc<AtomicU64>,
    total: Option<u64>,
}

impl Progress {
    /// Bytes read so far, as stored (before decompression). See [`Progress`] for an example.
    pub fn bytes_read(&self) -> u64 {
        self.read.load(Ordering::Relaxed).min(self.total.unwrap_or(u64::MAX))
    }

    /// The input's size; `None` for a pipe. See [`Progress`] for an example.
    pub fn total_bytes(&self) -> Option<u64> {
        self.total
    }

    #[cfg(feature = "parquet")]
    pub(crate) fn advance(&self, bytes: u64) {
        self.read.fetch_add(bytes, Ordering::Relaxed);
    }

    pub(crate) fn watch(&self, reader: Reader) -> Reader {
        Box::new(Counting(reader, Arc::clone(&self.read)))
    }
}

struct Counting(Reader, Arc<AtomicU64>);

impl Read for Counting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
