//! Reads rows in chunks: cut in order, parsed on any thread, numbered in order again.

use super::detect::{self, Detected};
use super::supply::Supply;
use crate::base::crs::Crs;
use crate::base::error::{Error, Fault};
use crate::base::format::Format;
use crate::base::input::{Input, Progress};
use crate::base::note::{Note, Notes, Remarks};
use crate::base::number::Coords;
use crate::base::options::{ReadOptions, Want};
use crate::model::attributes::Header;
use crate::model::rows::Rows;
use crate::table::{Block, Parsed};
use std::sync::{Arc, mpsc};

/// More workers than this would only wait for the one reader, and hold memory.
const MOST_WORKERS: usize = 32;

#[derive(Default)]
struct Chunk<const N: usize> {
    rows: Rows<N>,
    /// The text of a table, which the rows share once they are numbered.
    block: Option<Arc<Block>>,
}

impl<const N: usize> Chunk<N> {
    /// The step that needs no other chunk.
    fn parse(&mut self) -> Result<Parsed, Fault> {
        let Some(block) = &self.block else { return Ok(Parsed::default()) };
        block.layout.parse(block, &mut self.rows)
    }
}

/// What is known once a [`Stream`] has ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Summary {
    /// Rows handed out in all chunks.
    pub rows: u64,
    /// Whether any chunk held floats. If so, the number rule makes the whole file floats.
    pub is_float: bool,
    /// Remarks about the file.
    pub notes: Vec<Note>,
    /// The coordinate system that the file declares.
    pub crs: Option<Crs>,
}

/// The rows of [`read_rows`](crate::read_rows), in chunks.
///
/// Tables and .npy arrays take about 1 MB a thread, whatever their length. Parquet takes a few pages
/// of the columns in use. Other formats are held whole, as are Parquet and Fortran-order arrays
/// that come from a pipe or gzip. Chunks do not depend on the number of threads.
///
/// Each chunk is integer or float by its own numbers, so an integer chunk may belong to a file
/// of floats. Its values then stand for their nearest `f64`, which differs only above 2^53.
pub struct Stream<const N: usize> {
    name: String,
    format: Format,
    progress: Progress,
    header: Header,
    supply: Supply<N>,
    notes: Notes,
    next_line: u64,
    next_index: u64,
    kept: u64,
    is_float: bool,
    remarks: Remarks,
    is_at_start: bool,
}

impl<const N: usize> std::fmt::Debug for Stream<N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("name", &self.name).finish_non_exhaustive()
    }
}

impl<const N: usize> Stream<N> {
    /// Reads enough of the input to know its format and columns.
    /// See [`Stream::map_chunks`] for an example.
    ///
    /// # Errors
    /// If the input is unreadable or its layout is ambiguous.
    pub fn open(input: Input, options: &ReadOptions) -> Result<Self, Error> {
        if options.decimal {
            return Err(Fault::new("exact decimals need the whole file, and cannot be streamed")
                .in_file(input.name()));
        }
        Self::new(input, Want::Rows(N), true, &ReadOptions { keep_empty: false, ..options.clone() })
    }

    pub(super) fn new(
        input: Input,
        want: Want,
        is_streamed: bool,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let name = input.name().to_owned();
        let detected = detect::open(input, options).map_err(|fault| fault.in_file(&name))?;
        Self::of(name, detected, want, is_streamed)
    }

    pub(super) fn of(
        name: String,
        detected: Detected,
        want: Want,
        is_streamed: bool,
    ) -> Result<Self, Error> {
        const { assert!(N >= 2, "a row has at least two coordinates") };
        let (format, progress, remarks) =
            (detected.format, detected.input.progress.clone(), detected.input.remarks.clone());
        let (mut notes, mut next_line) = (Notes::default(), 1);
        let mut supply = Supply::open(detected, want, is_streamed, &mut notes)
            .map_err(|fault| fault.in_file(&name))?;
        match &mut supply {
            Supply::Table(table) => {
                (next_line, notes) = (table.first_line, std::mem::take(&mut table.notes))
            }
            Supply::Whole(Some(rows)) => notes = std::mem::take(&mut rows.notes),
            _ => {}
        }
        Ok(Self {
            name,
            format,
            progress,
            header: supply.header(),
            supply,
            notes,
            next_line,
            next_index: 0,
            kept: 0,
            is_float: false,
            remarks,
            is_at_start: true,
        })
    }

    /// The format that was found.
    ///
    /// ```
    /// use planum_io::{Format, Input, ReadOptions, Stream};
    ///
    /// let stream = Stream::<2>::open(Input::bytes("-", "POINT (1 2)"), &ReadOptions::default())?;
    /// assert_eq!(stream.format(), Format::Wkt);
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn format(&self) -> Format {
        self.format
    }

    /// A handle that follows the reading, for a progress bar. See [`Progress`] for an example.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// Calls `map` on the numbers of each chunk, on up to `threads` threads, and then `fold` with
    /// the chunk and that result, in file order on the calling thread. Chunks are never empty.
    /// With `threads` at most 1, no thread is started.
    ///
    /// # Errors
    /// The first fault in file order, or the first error from `fold`. Either stops the reading.
    ///
    /// ```
    /// use planum_io::{Coords, Error, Input, ReadOptions, Stream};
    ///
    /// let input = Input::bytes("-", "x,y\n1,2\n\n7,4\n3,9\n");
    /// let mut far_lines = Vec::new();
    /// let summary = Stream::<2>::open(input, &ReadOptions::default())?.map_chunks(
    ///     2,
    ///     |coords| match coords {
    ///         Coords::Int(points) => points.iter().position(|p| p[0] > 5),
    ///         Coords::Float(points) => points.iter().position(|p| p[0] > 5.0),
    ///     },
    ///     |chunk, far| {
    ///         far_lines.extend(far.and_then(|position| chunk.source(position).line));
    ///         Ok::<(), Error>(())
    ///     },
    /// )?;
    /// assert_eq!((summary.rows, far_lines), (3, vec![4]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn map_chunks<R: Send, E: From<Error>>(
        mut self,
        threads: usize,
        map: impl Fn(Coords<'_, N>) -> R + Sync,
        mut fold: impl FnMut(&Rows<N>, R) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let work = |chunk: &mut Chunk<N>| {
            let parsed = chunk.parse();
            let result =
                (parsed.is_ok() && !chunk.rows.is_empty()).then(|| map(chunk.rows.coords()));
            (parsed, result)
        };
        let mut finish =
            |stream: &mut Self, chunk: &mut Chunk<N>, (parsed, result): (_, Option<R>)| {
                stream.number(chunk, parsed)?;
                result.map_or(Ok(()), |result| fold(&chunk.rows, result))
            };
        if threads > 1 && !matches!(self.supply, Supply::Whole(_)) {
            self.run_in_parallel(threads.min(MOST_WORKERS), work, finish)?;
        } else {
            let mut chunk = Chunk::default();
            while self.cut(&mut chunk).map_err(|fault| self.at_next_line(fault))? {
                let outcome = work(&mut chunk);
                finish(&mut self, &mut chunk, outcome)?;
            }
        }
        Ok(self.end()?)
    }

    /// Deals chunks to the workers in turn and collects them in the same turn, which keeps order.
    fn run_in_parallel<T: Send, E: From<Error>>(
        &mut self,
        threads: usize,
        work: impl Fn(&mut Chunk<N>) -> T + Sync,
        mut finish: impl FnMut(&mut Self, &mut Chunk<N>, T) -> Result<(), E>,
    ) -> Result<(), E> {
        const QUEUED: usize = 4;
        std::thread::scope(|scope| {
            let work = &work;
            let start_worker = || {
                let (jobs, inbox) = mpsc::channel::<Chunk<N>>();
                let (outbox, results) = mpsc::channel();
                scope.spawn(move || {
                    inbox
                        .into_iter()
                        .map(|mut chunk| (work(&mut chunk), chunk))
                        .all(|done| outbox.send(done).is_ok())
                });
                (jobs, results)
            };
            let (mut workers, mut spare) = (Vec::new(), None);
            let (mut sent, mut received, mut more) = (0, 0, Ok(true));
            loop {
                while matches!(more, Ok(true)) && sent - received < QUEUED * threads {
                    let mut chunk = spare.take().unwrap_or_default();
                    more = self.cut(&mut chunk);
                    if matches!(more, Ok(true)) {
                        if workers.len() < threads {
                            workers.push(start_worker());
                        }
                        // This fails only after a panic in the worker, which the scope passes on.
                        let _ = workers[sent % threads].0.send(chunk);
                        sent += 1;
                    }
                }
                if received == sent {
                    return more.map(drop).map_err(|fault| self.at_next_line(fault).into());
                }
                let Ok((outcome, mut chunk)) = workers[received % threads].1.recv() else {
                    return Ok(());
                };
                received += 1;
                finish(self, &mut chunk, outcome)?;
                spare = Some(chunk);
            }
        })
    }

    pub(super) fn collect(mut self, options: &ReadOptions) -> Result<Rows<N>, Error> {
        let (mut all, mut chunk) = (Rows::default(), Chunk::default());
        match &mut self.supply {
            Supply::Whole(rows) => all = rows.take().unwrap_or_default(),
            _ => all.attributes.header = self.header.clone(),
        }
        while self.cut(&mut chunk).map_err(|fault| self.at_next_line(fault))? {
            let parsed = chunk.parse();
            self.number(&mut chunk, parsed)?;
            all.append(&mut chunk.rows);
        }
        let name = self.name.clone();
        let Summary { notes, crs, .. } = self.end()?;
        all.notes = Notes { all: notes, crs };
        // Features have settled their own decimals.
        let settled = all.values.settle(options.decimal && all.features().is_none());
        all.places += settled.map_err(|error| Fault::from(error).in_file(&name))?;
        Ok(all)
    }

    /// Refills `chunk`, reusing its buffers; false at the end of the input.
    fn cut(&mut self, Chunk { rows, block }: &mut Chunk<N>) -> Result<bool, Fault> {
        rows.values.clear();
        rows.numbering.skipped.clear();
        rows.attributes.blocks.clear();
        rows.attributes.header = self.header.clone();
        match &mut self.supply {
            Supply::Table(table) => {
                let mut text =
                    block.take().and_then(Arc::into_inner).map_or(Vec::new(), |old| old.text);
                let more = table.blocks.next(&mut text)?;
                let mut next = Block::new(table.layout.clone(), text, 0);
                (next.is_first, next.is_last) =
                    (std::mem::take(&mut self.is_at_start), table.blocks.is_finished());
                *block = Some(Arc::new(next));
                Ok(more)
            }
            Supply::Array(array) => {
                array.next::<N>(&mut rows.values, &mut rows.numbering.skipped, &mut self.notes)
            }
            #[cfg(feature = "parquet")]
            Supply::Parquet(file) => file.next(rows, &mut self.notes),
            Supply::Whole(whole) => Ok(whole.take().map(|whole| *rows = whole).is_some()),
        }
    }

    /// Gives a parsed chunk its place in the file, now that those before it have been counted.
    fn number(&mut self, chunk: &mut Chunk<N>, parsed: Result<Parsed, Fault>) -> Result<(), Error> {
        let first_line = self.next_line;
        let parsed = parsed.map_err(|mut fault| {
            fault.line = fault.line.map(|line| first_line + line);
            fault.in_file(&self.name)
        })?;
        for mut note in parsed.notes.all {
            note.line = note.line.map(|line| first_line + line);
            self.notes.add(note);
        }
        let Chunk { rows, block } = chunk;
        if let Some(block) = block {
            Arc::get_mut(block).expect("the block is not shared yet").first_line = first_line;
            rows.attributes.blocks.push((self.next_index, block.clone()));
        }
        rows.numbering.first = self.next_index;
        self.next_index = rows.indices().end;
        self.next_line += parsed.lines;
        self.kept += rows.len() as u64;
        self.is_float |= rows.is_float();
        Ok(())
    }

    fn at_next_line(&self, mut fault: Fault) -> Error {
        if matches!(self.supply, Supply::Table(_)) {
            fault.line = Some(self.next_line);
        }
        fault.in_file(&self.name)
    }

    fn end(mut self) -> Result<Summary, Error> {
        if let Supply::Table(table) = &self.supply {
            let checked = table.check_count(self.next_index, &mut self.notes);
            checked.map_err(|fault| fault.in_file(&self.name))?;
        }
        self.notes.extend(self.remarks.take());
        Ok(Summary {
            rows: self.kept,
            is_float: self.is_float,
            notes: self.notes.all,
            crs: self.notes.crs,
        })
    }
}
