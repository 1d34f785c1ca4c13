//! Zip archives, which hold a workbook, the files of a Shapefile, or a file of any format.

use crate::base::allowance::Allowance;
use crate::base::error::Fault;
use crate::base::format::Format;
use crate::base::layer::Layers;
use crate::base::options::ReadOptions;
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The files that only go with a `.shp`.
const COMPANIONS: [&str; 10] =
    ["shx", "dbf", "prj", "cpg", "sbn", "sbx", "qix", "qmd", "qpj", "xml"];

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    allowance: &'a Allowance,
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the workbook or zip archive is damaged or cut short ({error})"))
}

fn extension(name: &str) -> String {
    let name = name.strip_suffix(".gz").unwrap_or(name);
    name.rsplit_once('.').map_or(String::new(), |(_, last)| last.to_ascii_lowercase())
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], allowance: &'a Allowance) -> Result<Self, Fault> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = zip.file_names().map(|name| name.map(String::from));
        Ok(Self { names: names.collect::<Result<_, _>>().map_err(damaged)?, zip, allowance })
    }

    /// Whether a member's name ends so, in any letter case.
    pub fn has(&self, end: &str) -> bool {
        self.names.iter().any(|name| name.to_ascii_lowercase().ends_with(end))
    }

    /// The member to read, and a remark if there were others. `options.layer` chooses only among
    /// several, and is otherwise left to the member; the last value says whether it was used.
    pub fn choose(
        &mut self,
        options: &ReadOptions,
    ) -> Result<(String, Option<String>, bool), Fault> {
        let has_shapefile = self.has(".shp");
        // macOS adds a hidden twin of each file.
        let is_own = |name: &&String| {
            let file = name.rsplit(['/', '\\']).next().unwrap_or_default();
            let is_hidden =
                file.is_empty() || file.starts_with('.') || name.starts_with("__MACOSX");
            let is_companion = has_shapefile && COMPANIONS.contains(&extension(name).as_str());
            !is_hidden && !is_companion
        };
        let mut names: Vec<String> = self.names.iter().filter(is_own).cloned().collect();
        let format = |name: &str| extension(name).parse::<Format>().ok();
        // Notes and pictures lie beside the data, as in a KMZ.
        let is_data = |name: &String| format(name).is_some();
        let is_picture = |name: &String| {
            ["png", "jpg", "jpeg", "gif", "pdf", "html"].contains(&&*extension(name))
        };
        if names.iter().any(is_data) {
            names.retain(|name| {
                !is_picture(name) && !name.to_lowercase().contains("readme") || is_data(name)
            });
        }
        // That is a KMZ's own document, unless it only links to the layers, as GDAL has it.
        if names.len() > 1
            && options.layer.is_none()
            && let Some(document) = self.member("doc.kml")?
        {
            let is_filled = memchr::memmem::find(&document, b"Placemark").is_some();
            names.retain(|name| name.eq_ignore_ascii_case("doc.kml") == is_filled);
        }
        if let [only] = &names[..] {
            return Ok((only.clone(), None, false));
        }
        let suits = |at: usize| match format(&names[at]) {
            found if has_shapefile => found == Some(Format::Shapefile),
            found => found.is_some(),
        };
        let (at, remark) = Layers { noun: "file", names: &names }.choose(options, suits)?;
        Ok((names.swap_remove(at), remark, true))
    }

    /// The member with this name in any letter case, if there is one.
    pub fn member(&mut self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        let Some(at) = crate::base::options::position(self.names.iter(), name) else {
            return Ok(None);
        };
        let member = self.zip.by_index(at).map_err(damaged)?;
        let (size, mut bytes) = (member.size(), Vec::new());
        self.allowance.spend(size)?;
        member.take(size + 1).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 > size {
            return Err(damaged("a file is longer than it says"));
        }
        Ok(Some(bytes))
    }

    /// Holds all members to the limit, for a library that is going to unpack them.
    #[cfg(feature = "xlsx")]
    pub fn check_sizes(&mut self) -> Result<(), Fault> {
        let mut sizes = (0..self.names.len()).map(|at| Ok(self.zip.by_index_raw(at)?.size()));
        let total = sizes.try_fold(0_u64, |sum, size: zip::result::ZipResult<u64>| {
            size.map(|size| sum.saturating_add(size))
        });
        self.allowance.check(total.map_err(damaged)?)
    }
}
