//! Decides which columns hold the coordinates and the name.

use super::Record;
use crate::base::error::{counted, quoted};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::looks_numeric;
use crate::base::options::{Column, ReadOptions, position};
use crate::model::wkt;

const LONGITUDE: &[&str] = &["lon", "long", "lng", "longitude"];
const LATITUDE: &[&str] = &["lat", "latitude"];
/// Names for x and y that go together.
const AXES: [[&[&str]; 2]; 3] = [
    [&["x", "xcoord", "xcoordinate"], &["y", "ycoord", "ycoordinate"]],
    [LONGITUDE, LATITUDE],
    [&["easting", "eastings", "east"], &["northing", "northings", "north"]],
];
/// Words that tell the ends of a segment apart.
const ENDS: [[&str; 2]; 6] = [
    ["1", "2"],
    ["0", "1"],
    ["start", "end"],
    ["from", "to"],
    ["a", "b"],
    ["origin", "destination"],
];
const GEOMETRY: [&str; 5] = ["wkt", "geometry", "geom", "thegeom", "wktgeom"];
const NAMES: [&str; 6] = ["name", "title", "label", "nameen", "admin", "place"];
const IDS: [&str; 10] = ["id", "fid", "objectid", "index", "idx", "no", "nr", "node", "row", ""];

/// The lower-case words of a name, so that `decimalLatitude` and `X_1 (m)` give theirs.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for c in name.chars().take_while(|c| !matches!(c, '(' | '[')) {
        if c.is_alphanumeric() {
            let continues = last.is_alphanumeric()
                && last.is_numeric() == c.is_numeric()
                && !(last.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                Some(word) if continues => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        last = c;
    }
    words
}

/// How good a column or property is as an item's name; lower is better.
pub(crate) fn name_rank(key: &str) -> Option<usize> {
    let words = words(key);
    let joined = words.concat();
    (NAMES.iter().position(|name| *name == joined))
        .or_else(|| words.iter().any(|word| word == "name").then_some(NAMES.len()))
        .or_else(|| (joined == "id").then_some(NAMES.len() + 1))
}

/// Whether a column numbers or identifies its rows, as `fid`, `osm_id` and pandas' `Unnamed: 0` do.
pub(crate) fn is_identifier(name: &str) -> bool {
    let words = words(name);
    let joined = words.concat();
    // A name with no letters, such as `$`, is not blank.
    IDS.iter().chain(&["gid", "ogcfid", "osmid", "level0"]).any(|id| *id == joined)
        && !words.is_empty()
        || words.last().is_some_and(|word| word == "id")
        || ["unnamed", "indexlevel"].contains(&joined.trim_end_matches(char::is_numeric))
}

/// Every choice of `count` columns that the header's names suggest.
fn named_choices(header: &[String], count: usize) -> Vec<Vec<usize>> {
    let words: Vec<Vec<String>> = header.iter().map(|name| words(name)).collect();
    let joined: Vec<String> = words.iter().map(|words| words.concat()).collect();
    // Two matches are enough to show that a name is ambiguous.
    let all =
        |test: &dyn Fn(usize) -> bool| (0..header.len()).filter(|&c| test(c)).take(2).collect();
    let called = |axis: &[&str], before: &str, end: &str| -> Vec<usize> {
        let spellings = |a| [format!("{before}{a}{end}"), format!("{end}{before}{a}")];
        let spellings: Vec<String> = axis.iter().flat_map(spellings).collect();
        all(&|c| spellings.contains(&joined[c]))
    };
    let mut choices = Vec::new();
    let offer = |choices: &mut Vec<Vec<usize>>, matches: Vec<Vec<usize>>| {
        if matches.len() == count && matches.iter().all(|found| !found.is_empty()) {
            choices.push(matches.iter().map(|found| found[0]).collect());
            choices.push(matches.iter().map(|found| found[found.len() - 1]).collect());
        }
    };
    for axes in AXES {
        offer(&mut choices, axes.map(|axis| called(axis, "", "")).into());
        for ends in ENDS.iter().filter(|_| count > 2) {
            let both_ends =
                |v| ends.iter().flat_map(move |end| axes.map(|axis| called(axis, v, end)));
            offer(&mut choices, both_ends("").chain(both_ends("v")).take(count).collect());
        }
    }
    if choices.is_empty() {
        for axes in AXES {
            let mentions =
                |axis: &[&str]| all(&|c| words[c].iter().any(|w| axis.contains(&w.as_str())));
            offer(&mut choices, axes.map(mentions).into());
        }
    }
    choices.retain(|choice| choice[0] != choice[1]);
    choices.dedup();
    choices
}

/// Whether this line, as a header, would name the coordinates.
pub(super) fn names_coordinates(names: &[String], count: usize, options: &ReadOptions) -> bool {
    let asked = |column: &Column| matches!(column, Column::Name(name) if position(names.iter(), name).is_some());
    options.columns.iter().any(asked)
        || !named_choices(names, count).is_empty()
        || names.iter().any(|name| GEOMETRY.contains(&words(name).concat().as_str()))
            && !names.iter().any(|name| looks_numeric(name.as_bytes()))
}

/// The first data rows of a table.
pub(super) struct Sample<'a> {
    pub text: &'a [u8],
    pub rows: Vec<&'a Record>,
    pub header: Option<&'a [String]>,
    pub width: usize,
}

impl Sample<'_> {
    /// The `count` coordinate columns, or one column of WKT.
    pub fn choose(
        &self,
        count: usize,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Vec<usize>, String> {
        let columns = if options.columns.is_empty() {
            self.find(count, notes)?
        } else {
            self.stated(count, options)?
        };
        let mentions = |at: usize, axis: &[&str]| {
            let name = self.header.zip(columns.get(at)).map(|(names, &column)| &names[column]);
            name.is_some_and(|name| words(name).iter().any(|word| axis.contains(&word.as_str())))
        };
        if mentions(0, LONGITUDE) && mentions(1, LATITUDE) {
            notes.count(NoteKind::LonLat, None);
        }
        Ok(columns)
    }

    fn stated(&self, count: usize, options: &ReadOptions) -> Result<Vec<usize>, String> {
        let columns = options.columns.iter().map(|column| self.resolve(column));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        let is_wkt = columns.len() == 1 && !self.mostly(columns[0], looks_numeric);
        if columns.len() != count && !is_wkt {
            return Err(format!("--columns needs {count} columns, or one that holds WKT"));
        }
        if (1..columns.len()).any(|at| columns[..at].contains(&columns[at])) {
            return Err("--columns gives the same column twice".to_owned());
        }
        Ok(columns)
    }

    fn find(&self, count: usize, notes: &mut Notes) -> Result<Vec<usize>, String> {
        let header = self.header.unwrap_or_default();
        let is_called = |column: usize, names: &[&str]| {
            header.get(column).is_some_and(|name| names.contains(&words(name).concat().as_str()))
        };
        let named = named_choices(header, count);
        let is_blank = |c| self.rows.iter().all(|row| row.bytes(self.text, c).is_empty());
        let holds_wkt = |&c: &usize| {
            self.mostly(c, wkt::starts_geometry)
                || is_called(c, &GEOMETRY) && is_blank(c) && named.is_empty()
        };
        let geometries: Vec<Vec<usize>> =
            (0..self.width).filter(holds_wkt).map(|c| vec![c]).collect();
        if let (Some(chosen), Some(other)) = (named.first(), geometries.first()) {
            let (chosen, other) = (self.list(chosen), self.list(other));
            notes.assume(format!(
                "read the columns {chosen}; --columns {other} reads the WKT instead"
            ));
        }
        match if named.is_empty() { geometries } else { named }.as_slice() {
            [] => {}
            [only] => return Ok(only.clone()),
            [one, other, ..] => {
                let (one, other) = (self.list(one), self.list(other));
                return Err(format!(
                    "the coordinates could be {one} or {other}; choose with --columns {one}"
                ));
            }
        }
        if self.width < count {
            let found = counted(self.width as u64, "field");
            return Err(format!("the row has {found}, but {count} coordinates are needed"));
        }
        let mut numeric: Vec<usize> =
            (0..self.width).filter(|&c| self.mostly(c, looks_numeric)).collect();
        if self.width == count {
            numeric = (0..count).collect();
        }
        numeric.retain(|&column| {
            !is_called(column, &IDS) || self.width == count && header[column].is_empty()
        });
        if numeric.len() == count + 1 && numeric[0] == 0 && self.first_column_counts() {
            numeric.remove(0);
            notes.assume("took column 1 for row numbers; --columns chooses otherwise".to_owned());
        }
        let found = counted(numeric.len() as u64, "column");
        if numeric.len() < count {
            return Err(format!(
                "found {found} of coordinates where {count} are needed; \
                 --columns, --delimiter and --format say how to read the file"
            ));
        }
        if numeric.len() > count {
            return Err(format!(
                "{found} hold numbers ({}) and {count} are needed; choose them, as in --columns {}",
                self.list(&numeric),
                self.list(&numeric[..count])
            ));
        }
        if self.header.is_some() {
            notes.assume(format!(
                "took the columns {} for the coordinates, x first",
                self.list(&numeric)
            ));
        }
        Ok(numeric)
    }

    pub fn name_column(
        &self,
        taken: &[usize],
        options: &ReadOptions,
    ) -> Result<Option<usize>, String> {
        if let Some(column) = &options.name {
            return self.resolve(column).map(Some);
        }
        let free = || (0..self.width).filter(|column| !taken.contains(column));
        let ranked = free().filter_map(|c| Some((name_rank(&self.header?[c])?, c))).min();
        let is_label = |field: &[u8]| !looks_numeric(field) && !wkt::starts_geometry(field);
        Ok(ranked.map(|(_, column)| column).or_else(|| free().find(|&c| self.mostly(c, is_label))))
    }

    fn resolve(&self, column: &Column) -> Result<usize, String> {
        match (column, self.header) {
            (&Column::Number(number), _) if (1..=self.width).contains(&number) => Ok(number - 1),
            (Column::Number(number), _) => {
                Err(format!("there is no column {number}; they count from 1 to {}", self.width))
            }
            (Column::Name(name), Some(header)) => position(header.iter(), name).ok_or_else(|| {
                let all = self.list(&(0..self.width).collect::<Vec<_>>());
                format!("there is no column {}; the columns are {all}", quoted(name.as_bytes()))
            }),
            (Column::Name(name), None) => Err(format!(
                "there is no header to find {} in; give column numbers, or --header yes",
                quoted(name.as_bytes())
            )),
        }
    }

    /// Whether at least half of the column's filled fields pass, and there are some.
    fn mostly(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        let filled =
            || self.rows.iter().map(|row| row.bytes(self.text, column)).filter(|f| !f.is_empty());
        let passed = filled().filter(|field| test(field)).count();
        passed > 0 && 2 * passed >= filled().count()
    }

    /// Whether the first column runs 0, 1, 2, ... or 1, 2, 3, ... for longer than chance would.
    fn first_column_counts(&self) -> bool {
        let counts_from = |first: usize| {
            (self.rows.iter().zip(first..))
                .all(|(row, n)| row.bytes(self.text, 0) == n.to_string().as_bytes())
        };
        self.rows.len() >= 4 && (counts_from(0) || counts_from(1))
    }

    /// Columns as `--columns` takes them.
    fn list(&self, columns: &[usize]) -> String {
        const SHOWN: usize = 20;
        let label = |&column: &usize| match self.header.map(|names| (names, &names[column])) {
            Some((names, name))
                if (1..=40).contains(&name.len())
                    && names.iter().filter(|n| *n == name).count() == 1 =>
            {
                name.clone()
            }
            _ => (column + 1).to_string(),
        };
        let shown = columns.iter().take(SHOWN).map(label).collect::<Vec<_>>().join(",");
        if columns.len() > SHOWN { shown + ",..." } else { shown }
    }
}
