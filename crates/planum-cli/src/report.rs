//! Where an answer goes: the terminal, a file and a picture.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use planum_io::{Crs, OutputFormat, check_output, replace_file};
use planum_ops::earth::{self, Space};
use planum_ops::{Answer, Error, Listener, Result};

use crate::reading::file_name;
use crate::terminal::Terminal;

const IN_DEGREES: &str = "these look like longitude and latitude; they are taken as planar, so lengths and areas \
                          are in degrees; --earth gives metres";

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print one JSON object instead of words
    #[arg(long)]
    json: bool,
    /// Also write the result to a .csv, .geojson, .gpkg, .parquet, .wkt or .json file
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
        self.checked(inputs, false)
    }

    /// As [`Self::check`], for an answer that can be written as .obj too.
    pub fn check_for_mesh<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Report<'a>> {
        self.checked(inputs, true)
    }

    fn checked<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
        is_mesh: bool,
    ) -> Result<Report<'a>> {
        let inputs: Vec<&Path> = inputs.into_iter().map(PathBuf::as_path).collect();
        if let Some(path) =
            self.output.as_ref().filter(|path| !(is_mesh && has_extension(path, "obj")))
        {
            OutputFormat::from_path(path).map_err(|error| Error::Usage(error.to_string()))?;
        }
        let is_picture = |path| has_extension(path, "svg") || has_extension(path, "png");
        if let Some(path) = self.plot.as_deref().filter(|path| !is_picture(path)) {
            let path = path.display();
            return Err(Error::Usage(format!("{path}: the name must end in .svg or .png")));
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

    pub fn prints_json(&self) -> bool {
        self.options.json
    }

    /// Whether the answer is serialised, to the terminal or to a file.
    pub fn wants_json(&self) -> bool {
        self.options.json
            || self.options.output.as_ref().is_some_and(|path| has_extension(path, "json"))
    }

    /// Gives the answer in every form that was asked for.
    pub fn deliver(&self, answer: &impl Answer) -> Result<()> {
        self.deliver_with(answer, &|_| Err(io::Error::other("only triangles are written as .obj")))
    }

    /// As [`Self::deliver`], given how to write an .obj file.
    pub fn deliver_with(
        &self,
        answer: &impl Answer,
        obj: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let space = answer.space();
        if space.is_lon_lat && !space.is_earth() && answer.has_measures() {
            Terminal.note(IN_DEGREES.to_owned());
        }
        if let Some(path) = &self.options.output {
            // Like WKT, it holds no coordinate system.
            let is_obj = has_extension(path, "obj");
            let format = if is_obj { OutputFormat::Wkt } else { OutputFormat::from_path(path)? };
            let (crs, remark) = declared(space, format, path);
            replace_file(path, &self.inputs, |out| {
                if has_extension(path, "json") {
                    json(out, answer)
                } else if is_obj {
                    obj(out)
                } else {
                    answer.write(out, format.with_crs(crs.as_ref()))
                }
            })?;
            remark.into_iter().for_each(|remark| Terminal.note(remark));
            if space.has_spherical_edges {
                Terminal.note(format!(
                    "{} does not declare spherical edges, as the input did",
                    file_name(path)
                ));
            }
            if space.is_pacific {
                Terminal.note(format!("{} is not cut at the antimeridian, so other programs may take an edge the long way round", file_name(path)));
            }
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let printed =
            if self.options.json { json(&mut out, answer) } else { answer.print(&mut out) };
        let printed = printed.and_then(|()| out.flush());
        // A closed pipe must not cost the user the picture.
        if let Some(path) = &self.options.plot {
            let plot = answer.plot();
            let bytes =
                if has_extension(path, "png") { plot.to_png() } else { plot.to_svg().into_bytes() };
            replace_file(path, &self.inputs, |out| out.write_all(&bytes))?;
        }
        Ok(printed?)
    }
}

/// The system to write in a file, and what there is to say of that.
fn declared(space: &Space, format: OutputFormat, path: &Path) -> (Option<Crs>, Option<String>) {
    let file = file_name(path);
    let Some(crs) = &space.crs else {
        let is_implied =
            space.is_lon_lat && matches!(format, OutputFormat::GeoPackage | OutputFormat::Parquet);
        let remark = format!(
            "{file} declares WGS 84, as the input looks like longitude and latitude; --input-crs states another system"
        );
        return (
            Crs::new("EPSG:4326")
                .filter(|_| is_implied)
                .and_then(|crs| earth::fitted(&crs, format)),
            is_implied.then_some(remark),
        );
    };
    let fitted = earth::fitted(crs, format).filter(|_| !has_extension(path, "json"));
    let remark = fitted.is_none().then(|| {
        format!(
            "{file} cannot hold the coordinate system, so {} is lost; a .gpkg file keeps it",
            earth::identified(crs)
        )
    });
    (fitted, remark)
}

fn json(mut out: impl Write, answer: &impl Answer) -> io::Result<()> {
    serde_json::to_writer(&mut out, answer)?;
    writeln!(out)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
