//! Zip archives, which hold a workbook or the files of a Shapefile.

use crate::base::error::{Fault, quoted};
use crate::base::format::Format;
use std::io::Cursor;
use zip::ZipArchive;

pub(crate) struct Archive<'a> {
    #[cfg_attr(not(feature = "shapefile"), expect(dead_code))]
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the workbook or zip archive is damaged or cut short ({error})"))
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = zip.file_names().map(|name| name.map(String::from));
        Ok(Self { names: names.collect::<Result<_, _>>().map_err(damaged)?, zip })
    }

    fn ending_in(&self, end: &str) -> impl Iterator<Item = &String> {
        // macOS adds a hidden twin of each file.
        let real = self.names.iter().filter(|name| !name.starts_with("__MACOSX"));
        real.filter(move |name| name.to_ascii_lowercase().ends_with(end))
    }

    pub fn format(&self) -> Result<Format, Fault> {
        if self.ending_in("workbook.xml").next().is_some() {
            return Ok(Format::Xlsx);
        }
        self.shapefile().map(|_| Format::Shapefile)
    }

    /// The name of its one Shapefile, without the extension.
    pub fn shapefile(&self) -> Result<String, Fault> {
        match self.ending_in(".shp").collect::<Vec<_>>()[..] {
            [only] => Ok(only[..only.len() - 4].to_owned()),
            [] => Err(Fault::new(
                "this zip archive is neither an .xlsx workbook nor a Shapefile; \
                 unpack it, or save it as .xlsx or CSV",
            )),
            [one, other, ..] => Err(Fault::new(format!(
                "the archive holds several Shapefiles, such as {} and {}; unpack it and give one",
                quoted(one.as_bytes()),
                quoted(other.as_bytes())
            ))),
        }
    }

    /// The member with this name in any letter case, if there is one.
    #[cfg(feature = "shapefile")]
    pub fn member(&mut self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        let Some(at) = self.names.iter().position(|known| known.eq_ignore_ascii_case(name)) else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        let mut member = self.zip.by_index(at).map_err(damaged)?;
        std::io::Read::read_to_end(&mut member, &mut bytes).map_err(damaged)?;
        Ok(Some(bytes))
    }
}
