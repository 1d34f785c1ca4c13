//! Moving AI `.map` files.

use super::count;
use crate::base::error::{Fault, counted, quoted};
use crate::base::text::{lines, words};

/// A map of square cells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GridMap {
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// Whether each cell can be walked on, row by row from the top. Ground (`.`, `G`) and swamp
    /// (`S`) can. Trees (`T`), water (`W`) and what is out of bounds (`@`, `O`) cannot.
    pub free: Vec<bool>,
}

pub(crate) fn starts_file(text: &[u8]) -> bool {
    lines(text).next().is_some_and(|(_, line)| matches!(words(line)[..], [b"type", b"octile"]))
}

pub(crate) fn read(text: &[u8]) -> Result<GridMap, Fault> {
    let (mut lines, mut width, mut height) = (lines(text).skip(1), None, None);
    for (number, line) in lines.by_ref().take_while(|(_, line)| *line != b"map") {
        match words(line)[..] {
            [b"width", value] if count(value).is_some() => width = count(value),
            [b"height", value] if count(value).is_some() => height = count(value),
            _ => {
                return Err(Fault::at(
                    number,
                    format!("expected a height, a width or \"map\", but found {}", quoted(line)),
                ));
            }
        }
    }
    let (width, height) =
        width.zip(height).ok_or_else(|| Fault::new("the map has no height or no width"))?;
    let (mut free, mut rows) = (Vec::new(), 0);
    for (number, line) in lines {
        if line.len() as u64 != width {
            return Err(Fault::at(
                number,
                format!(
                    "the row has {}, but the map is {width} wide",
                    counted(line.len() as u64, "cell")
                ),
            ));
        }
        for &cell in line {
            free.push(match cell {
                b'.' | b'G' | b'S' => true,
                b'@' | b'O' | b'T' | b'W' => false,
                _ => {
                    return Err(Fault::at(
                        number,
                        format!("{} is no kind of terrain", quoted(&[cell])),
                    ));
                }
            });
        }
        rows += 1;
    }
    if rows != height {
        return Err(Fault::new(format!(
            "the map announces {} but has {rows}",
            counted(height, "row")
        )));
    }
    Ok(GridMap { width: width as usize, height: height as usize, free })
}
