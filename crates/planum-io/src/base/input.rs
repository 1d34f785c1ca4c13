//! Where bytes come from: opening, gzip, byte-order marks and encodings.

use crate::base::allowance::Allowance;
use crate::base::error::{Error, Fault};
use crate::base::note::Remarks;
use crate::base::options::ReadOptions;
use crate::base::transcoder::Transcoder;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) type Reader = Box<dyn Read + Send>;

pub(crate) const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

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
    /// Opens a file, or a folder of Parquet parts; `-` is standard input.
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
        if path.is_dir() {
            return Ok(Self { path: Some(path.to_owned()), ..Self::reader(&name, io::empty()) });
        }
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

    /// Makes this input any number of times. A file is opened again, and anything else is held.
    pub(crate) fn replayer(mut self) -> Result<impl Fn() -> Result<Self, Error>, Error> {
        let mut bytes = Vec::new();
        if self.path.is_none() {
            let read = self.reader.read_to_end(&mut bytes);
            read.map_err(|error| Fault::from(error).in_file(&self.name))?;
        }
        let bytes: Arc<[u8]> = bytes.into();
        Ok(move || match &self.path {
            Some(path) => Self::open(path),
            None => Ok(Self::reader(&self.name, Cursor::new(bytes.clone()))),
        })
    }

    /// Its bytes as they are stored.
    pub(crate) fn start(self, options: &ReadOptions) -> Result<Opened, Fault> {
        let progress = Progress { read: Arc::default(), total: self.total };
        let (head, reader) = peek(progress.watch(self.reader))?;
        let allowance = Allowance::new(options.max_unpacked, Arc::clone(&progress.read));
        let Self { name, file, path, .. } = self;
        let (remarks, is_decoded) = (Remarks::default(), false);
        Ok(Opened { name, head, reader, file, path, progress, allowance, remarks, is_decoded })
    }
}

/// An input on its way to plain bytes.
pub(crate) struct Opened {
    /// That of the file, or of its member that is read.
    pub name: String,
    /// The first bytes, which the reader still yields.
    pub head: Vec<u8>,
    pub reader: Reader,
    /// Set when the same bytes can be had again from this path, with seeks.
    pub file: Option<PathBuf>,
    /// Where the files that belong with it are looked for, or its folder of parts.
    pub path: Option<PathBuf>,
    pub progress: Progress,
    pub allowance: Allowance,
    pub remarks: Remarks,
    /// A byte-order mark has settled its encoding.
    is_decoded: bool,
}

impl Opened {
    pub fn read_all(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        // Growing by doubling would touch up to twice the memory.
        bytes.try_reserve_exact(self.progress.total.unwrap_or(0) as usize)?;
        self.reader.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Goes on with the bytes that `wrap` makes of these.
    pub fn wrap(&mut self, wrap: impl FnOnce(Reader) -> Reader) -> io::Result<()> {
        let reader = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        (self.head, self.reader) = peek(wrap(reader))?;
        self.file = None;
        Ok(())
    }

    pub fn undo_gzip(&mut self) -> io::Result<()> {
        if self.head.starts_with(GZIP_MAGIC) {
            let allowance = self.allowance.clone();
            self.wrap(|packed| allowance.watch(flate2::read::MultiGzDecoder::new(packed)))?;
        }
        Ok(())
    }

    /// Undoes UTF-16, and takes off byte-order marks.
    pub fn undo_marks(&mut self) -> Result<(), Fault> {
        if let Some(encoding) = wide_encoding(&self.head)? {
            let mut builder = encoding_rs_io::DecodeReaderBytesBuilder::new();
            self.wrap(|wide| Box::new(builder.encoding(Some(encoding)).build(wide)))?;
            self.is_decoded = true;
        }
        while self.head.starts_with(b"\xef\xbb\xbf") {
            self.reader.read_exact(&mut [0; 3])?;
            self.head.drain(..3);
            self.is_decoded = true;
        }
        Ok(())
    }

    /// From here on its text is UTF-8, from the `stated` encoding or else the one that it shows.
    pub fn decode(&mut self, stated: Option<super::encoding::Encoding>) {
        let reader = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        let stated = stated.filter(|_| !self.is_decoded);
        self.reader = Box::new(Transcoder::new(reader, stated, self.remarks.clone()));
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
