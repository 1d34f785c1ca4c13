//! The forms that every answer takes: words, JSON, a file and a picture.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use planum_draw::Plot;
use planum_io::{Note, NoteKind, OutputFormat, check_output, replace_file};
use serde::{Serialize, Serializer};

use crate::failure::{Failure, Result, note};

/// The inputs of one run share their coordinates, so one that is in degrees speaks for all.
static IS_LON_LAT: AtomicBool = AtomicBool::new(false);

/// Takes from a reader's notes what the axes of the picture should say.
pub fn heed(notes: &[Note]) {
    IS_LON_LAT.fetch_or(notes.iter().any(|note| note.kind == NoteKind::LonLat), Relaxed);
}

/// What a command found. Its serialised form is what `--json` prints.
pub trait Answer: Serialize {
    /// The short answer for people.
    fn print(&self, out: &mut dyn Write) -> io::Result<()>;
    /// The file of `-o`.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()>;
    /// The picture of `--plot`.
    fn plot(self) -> Plot;
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print one JSON object instead of words
    #[arg(long)]
    json: bool,
    /// Also write the result to a .csv, .geojson, .wkt or .json file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also draw the result in an .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

/// Outputs that were checked before the work began.
pub struct Report<'a> {
    options: &'a Output,
    inputs: Vec<&'a Path>,
}

impl Output {
    /// Refuses at once what could not be written later.
    pub fn check<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Report<'a>> {
        let inputs: Vec<&Path> = inputs.into_iter().map(PathBuf::as_path).collect();
        if let Some(path) = &self.output {
            OutputFormat::from_path(path).map_err(|error| Failure::Usage(error.to_string()))?;
        }
        let is_picture = |path| has_extension(path, "svg") || has_extension(path, "png");
        if let Some(path) = self.plot.as_deref().filter(|path| !is_picture(path)) {
            let path = path.display();
            return Err(Failure::Usage(format!("{path}: the name must end in .svg or .png")));
        }
        for path in self.output.iter().chain(&self.plot) {
            check_output(path, &inputs)?;
        }
        Ok(Report { options: self, inputs })
    }
}

impl Report<'_> {
    pub fn wants_plot(&self) -> bool {
        self.options.plot.is_some()
    }

    /// Whether the answer is serialised, to the terminal or to a file.
    pub fn wants_json(&self) -> bool {
        self.options.json
            || self.options.output.as_ref().is_some_and(|path| has_extension(path, "json"))
    }

    /// Gives the answer in every form that was asked for.
    pub fn deliver(&self, answer: impl Answer) -> Result<()> {
        if let Some(path) = &self.options.output {
            let format = OutputFormat::from_path(path)?;
            replace_file(path, &self.inputs, |out| {
                if has_extension(path, "json") {
                    json(out, &answer)
                } else {
                    answer.write(out, format)
                }
            })?;
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let printed =
            if self.options.json { json(&mut out, &answer) } else { answer.print(&mut out) };
        let printed = printed.and_then(|()| out.flush());
        // A closed pipe must not cost the user the picture.
        if let Some(path) = &self.options.plot {
            let mut plot = answer.plot();
            if IS_LON_LAT.load(Relaxed) {
                plot.lon_lat();
            }
            let bytes =
                if has_extension(path, "png") { plot.to_png() } else { plot.to_svg().into_bytes() };
            replace_file(path, &self.inputs, |out| out.write_all(&bytes))?;
        }
        Ok(printed?)
    }
}

/// A list that is made as it is written.
pub struct Lazy<F>(pub F);

impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Passes a measure on, with a note if it is too large for JSON to hold.
pub fn measure(name: &str, value: f64) -> f64 {
    if value.is_infinite() {
        note(format!("the {name} is past the range of f64, and is null in JSON"));
    }
    value
}

fn json(mut out: impl Write, answer: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut out, answer)?;
    writeln!(out)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
