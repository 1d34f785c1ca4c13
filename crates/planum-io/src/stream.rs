//! Reads rows in chunks: cut in order, parsed on any thread, numbered in order again.

use crate::error::Fault;
use crate::input::Opened;
use crate::note::Notes;
use crate::npy::Array;
use crate::parquet::Parquet;
use crate::rows::Origin;
use crate::table::{Block, Parsed, Table};
use crate::{
    Coords, Error, Format, Input, Note, Progress, ReadOptions, Rows, json, read, shapefile, tsplib,
    wkt,
};
use std::sync::mpsc;

/// More workers than this would only wait for the one reader, and hold memory.
const MOST_WORKERS: usize = 32;

pub(crate) enum Supply<const N: usize> {
    Table(Table),
    Array(Array),
    Parquet(Box<Parquet>),
    /// A format that is read whole, and is one chunk.
    Whole(Option<Rows<N>>),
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
    supply: Supply<N>,
    notes: Notes,
    next_line: u64,
    next_index: u64,
    kept: u64,
    is_float: bool,
    ends_with_total: bool,
}

impl<const N: usize> std::fmt::Debug for Stream<N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("name", &self.name).finish_non_exhaustive()
    }
}

fn supply<const N: usize>(
    input: Opened,
    is_streamed: bool,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Supply<N>, Fault> {
    let mut rows = match input.format {
        Format::Npy => return Ok(Supply::Array(Array::open(input, N, options, notes)?)),
        Format::Tsplib if N != 2 => {
            return Err(Fault::new(format!("a TSPLIB file holds points, not rows of {N} numbers")));
        }
        Format::Tsplib => return Ok(Supply::Table(tsplib::open(input.read_all()?, options)?)),
        Format::Table | Format::Xlsx => {
            let table = match input.format {
                Format::Xlsx => Table::of_workbook(&input.read_all()?, N, options)?,
                _ => Table::open(input.reader, N, options)?,
            };
            if !table.layout.holds_wkt {
                return Ok(Supply::Table(table));
            }
            read::wkt_column(table)?.into_rows()?
        }
        Format::Parquet => {
            let file = Parquet::open(input, N, is_streamed, options, notes)?;
            if !file.holds_geometries() || is_streamed && N == 2 {
                return Ok(Supply::Parquet(Box::new(file)));
            }
            file.into_features(std::mem::take(notes))?.into_rows()?
        }
        Format::Shapefile => shapefile::read(input, options)?.into_rows()?,
        Format::Wkt => wkt::read(&input.read_all()?, options)?.into_rows()?,
        Format::Json => json::read_rows(&input.read_all()?, options)?,
    };
    *notes = std::mem::take(&mut rows.notes);
    Ok(Supply::Whole(Some(rows)))
}

/// The step that needs no other chunk.
fn parse<const N: usize>(chunk: &mut Rows<N>) -> Result<Parsed, Fault> {
    match &chunk.origin {
        Origin::Table(layout, blocks) => layout.parse::<N>(&blocks[0].text, &mut chunk.values),
        _ => Ok(Parsed::default()),
    }
}

impl<const N: usize> Stream<N> {
    /// Reads enough of the input to know its format and columns.
    /// See [`Stream::map_chunks`] for an example.
    ///
    /// # Errors
    /// If the input is unreadable or its layout is ambiguous.
    pub fn open(input: Input, options: &ReadOptions) -> Result<Self, Error> {
        let name = input.name().to_owned();
        if options.decimal {
            return Err(Fault::new("exact decimals need the whole file, and cannot be streamed")
                .in_file(&name));
        }
        let opened = input.unpack(options).map_err(|fault| fault.in_file(&name))?;
        Self::new(&name, opened, true, options)
    }

    pub(crate) fn new(
        name: &str,
        opened: Opened,
        is_streamed: bool,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        const { assert!(N >= 2, "a row has at least two coordinates") };
        let (format, progress) = (opened.format, opened.progress.clone());
        let mut notes = Notes::default();
        let mut supply = supply(opened, is_streamed, options, &mut notes)
            .map_err(|fault| fault.in_file(name))?;
        let mut next_line = 1;
        if let Supply::Table(table) = &mut supply {
            (next_line, notes) = (table.first_line, std::mem::take(&mut table.notes));
        }
        let name = name.to_owned();
        Ok(Self {
            name,
            format,
            progress,
            supply,
            notes,
            next_line,
            next_index: 0,
            kept: 0,
            is_float: false,
            ends_with_total: false,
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
        let work = |chunk: &mut Rows<N>| {
            let parsed = parse(chunk);
            let result = (parsed.is_ok() && !chunk.is_empty()).then(|| map(chunk.coords()));
            (parsed, result)
        };
        let mut finish =
            |stream: &mut Self, chunk: &mut Rows<N>, (parsed, result): (_, Option<R>)| {
                stream.number(chunk, parsed)?;
                result.map_or(Ok(()), |result| fold(chunk, result))
            };
        if threads > 1 && !matches!(self.supply, Supply::Whole(_)) {
            self.run_in_parallel(threads.min(MOST_WORKERS), work, finish)?;
        } else {
            let mut chunk = Rows::default();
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
        work: impl Fn(&mut Rows<N>) -> T + Sync,
        mut finish: impl FnMut(&mut Self, &mut Rows<N>, T) -> Result<(), E>,
    ) -> Result<(), E> {
        const QUEUED: usize = 4;
        std::thread::scope(|scope| {
            let work = &work;
            let start_worker = || {
                let (jobs, inbox) = mpsc::channel::<Rows<N>>();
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

    pub(crate) fn collect(mut self) -> Result<Rows<N>, Error> {
        let (mut all, mut chunk) = (Rows::default(), Rows::default());
        match &mut self.supply {
            Supply::Whole(rows) => all = rows.take().unwrap_or_default(),
            Supply::Table(table) => all.origin = Origin::Table(table.layout.clone(), Vec::new()),
            Supply::Parquet(file) => all.origin = Origin::Parquet(file.columns.clone(), Vec::new()),
            Supply::Array(_) => {}
        }
        while self.cut(&mut chunk).map_err(|fault| self.at_next_line(fault))? {
            let parsed = parse(&mut chunk);
            self.number(&mut chunk, parsed)?;
            all.append(&mut chunk);
        }
        all.notes = Notes(self.end()?.notes);
        Ok(all)
    }

    /// Refills `chunk`, reusing its buffers; false at the end of the input.
    fn cut(&mut self, chunk: &mut Rows<N>) -> Result<bool, Fault> {
        chunk.values.clear();
        chunk.skipped.clear();
        match &mut self.supply {
            Supply::Table(table) => {
                let mut text = match &mut chunk.origin {
                    Origin::Table(_, blocks) => std::mem::take(&mut blocks[0].text),
                    _ => Vec::new(),
                };
                let more = table.blocks.next(&mut text)?;
                chunk.origin = Origin::Table(table.layout.clone(), vec![Block::new(text)]);
                Ok(more)
            }
            Supply::Array(array) => {
                array.next::<N>(&mut chunk.values, &mut chunk.skipped, &mut self.notes)
            }
            Supply::Parquet(file) => file.next(chunk, &mut self.notes),
            Supply::Whole(rows) => Ok(rows.take().map(|rows| *chunk = rows).is_some()),
        }
    }

    /// Gives a parsed chunk its place in the file, now that those before it have been counted.
    fn number(&mut self, chunk: &mut Rows<N>, parsed: Result<Parsed, Fault>) -> Result<(), Error> {
        let first_line = self.next_line;
        let parsed = parsed.map_err(|mut fault| {
            fault.line = fault.line.map(|line| first_line + line);
            fault.in_file(&self.name)
        })?;
        for mut note in parsed.notes.0 {
            note.line = note.line.map(|line| first_line + line);
            self.notes.add(note);
        }
        if let Origin::Table(layout, blocks) = &mut chunk.origin {
            self.ends_with_total = layout.ends_with_total(&blocks[0].text);
            (blocks[0].first_line, blocks[0].first_row) = (first_line, self.next_index);
            chunk.skipped = parsed.skipped;
        }
        chunk.first_index = self.next_index;
        self.next_index = chunk.indices().end;
        self.next_line += parsed.lines;
        self.kept += chunk.len() as u64;
        self.is_float |= chunk.is_float();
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
        if self.ends_with_total {
            let remark = "the last row is labelled as a total, but is read like the others; delete it if it holds sums";
            self.notes.assume(remark.to_owned());
        }
        Ok(Summary { rows: self.kept, is_float: self.is_float, notes: self.notes.0 })
    }
}
