//! Text that is already in memory as UTF-8. It reaches no archive and no table of encodings, which the npm package
//! would have to download.

use super::detect::{Detected, detect};
use super::inspect::{Inspection, is_about_layout, of_stream};
use super::stream::Stream;
use crate::base::error::{Error, Fault};
use crate::base::format::ZIP_MAGIC;
use crate::base::input::{GZIP_MAGIC, Input};
use crate::base::options::{ReadOptions, Want};

/// Refuses a file whose first bytes show that it is not text.
pub fn check(name: &str, head: &[u8]) -> Result<(), Error> {
    let what = match detect(name, head) {
        _ if head.starts_with(ZIP_MAGIC) => "a zip archive or a workbook",
        _ if head.starts_with(GZIP_MAGIC) => "packed with gzip",
        Ok(format) if !format.is_text() => format.name(),
        _ => return Ok(()),
    };
    let cause =
        format!("this is {what}, not text; the command converts it, with planum inspect -o");
    Err(Fault::new(cause).in_file(name))
}

/// As [`inspect`](crate::inspect), for points, shapes and segments.
pub fn read(name: &str, text: &[u8], options: &ReadOptions) -> Result<Inspection, Error> {
    fn rows<const N: usize>(
        name: &str,
        text: &[u8],
        want: Want,
        options: &ReadOptions,
    ) -> Result<Inspection, Error> {
        let open = || {
            let input = Input::bytes(name, text).start(options)?;
            let format = options.format.map_or_else(|| detect(name, &input.head), Ok)?;
            Ok(Detected { format, input, options: options.clone() })
        };
        let detected = open().map_err(|fault: Fault| fault.in_file(name))?;
        of_stream(name, Stream::<N>::of(name.to_owned(), detected, want, false)?, options)
    }
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    rows::<2>(name, text, Want::Shapes, options).or_else(|error| match is_about_layout(&error) {
        true => rows::<4>(name, text, Want::Rows(4), options).or(Err(error)),
        false => Err(error),
    })
}
