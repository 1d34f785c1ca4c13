//! Decides which columns hold the coordinates. [`Sample::find`] has the rules in their order.

use super::axes::{Choices, GEOMETRY, earth_axis, pair_order};
use super::coordinates::{Coordinates, is_plain_pair, split_pair};
use super::sample::Sample;
use crate::base::error::counted;
use crate::base::names::{is_called, is_identifier, mentions};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Angle, Notation, looks_numeric};
use crate::base::options::{Column, ReadOptions, Want, position};
use crate::base::text::decode;
use crate::model::cell;
use crate::model::draft::Draft;
use planum::geometry::GeometryType;

const DEGREES: &[&str] = &["d", "deg", "degree", "degrees"];
const MINUTES: &[&str] = &["m", "min", "minute", "minutes"];
const SECONDS: &[&str] = &["s", "sec", "second", "seconds"];

/// Whether this line, as a header, would name the coordinates.
pub(super) fn names_coordinates(names: &[String], want: Want, options: &ReadOptions) -> bool {
    let asked = |column: &Column| matches!(column, Column::Name(name) if position(names.iter(), name).is_some());
    let names_one = |name: &String| {
        is_called(name, &GEOMETRY)
            || want.count() == 2 && pair_order(name).flatten().is_some() && names.len() > 1
    };
    let choices = Choices::new(names, want.count());
    options.columns.iter().any(asked)
        || want != Want::Edges && !(choices.plain().is_empty() && choices.mentioned().is_empty())
        || names.iter().any(names_one) && !names.iter().any(|name| looks_numeric(name.as_bytes()))
}

fn magnitude(cell: &[u8]) -> Option<f64> {
    let number = Notation::shown_by(cell).unwrap_or(Notation::POINT).read(cell);
    number.map(|number| number.to_f64().abs())
}

impl Sample<'_> {
    pub fn coordinates(
        &self,
        want: Want,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Coordinates, String> {
        let found = match (want, &options.columns[..]) {
            (Want::Edges, [column]) => Coordinates::Geometry(self.resolve(column)?),
            (Want::Edges, _) => {
                self.geometry(notes)?.map_or(Coordinates::None, Coordinates::Geometry)
            }
            (_, []) => self.find(want, notes)?,
            (_, [column]) => self.stated_cell(column, want.count(), notes)?,
            (_, columns) => self.stated(columns, want.count(), notes)?,
        };
        let is_lon_lat = match &found {
            Coordinates::Numbers(columns) => {
                self.are_lon_lat(columns) || self.angle_axis(columns[0]).is_some()
            }
            Coordinates::Angles(_) => true,
            &Coordinates::Pair { column, is_y_first } => {
                is_y_first || mentions(self.name(column), &["lat", "latitude", "lonlat"])
            }
            _ => false,
        };
        if is_lon_lat {
            notes.count(NoteKind::LonLat, None);
        }
        Ok(found)
    }

    /// How its coordinates write their numbers: by the first that can be read in one way only.
    pub fn notation(&self, coordinates: &Coordinates) -> Notation {
        let Coordinates::Numbers(columns) = coordinates else { return Notation::POINT };
        let mut cells: Vec<_> = columns.iter().map(|&column| self.filled(column)).collect();
        let in_turn =
            (0..self.len() * cells.len()).filter_map(|at| cells[at % columns.len()].next());
        in_turn.filter_map(Notation::shown_by).next().unwrap_or(Notation::POINT)
    }

    fn find(&self, want: Want, notes: &mut Notes) -> Result<Coordinates, String> {
        let count = want.count();
        let choices = Choices::new(self.header.unwrap_or_default(), count);
        let geometries = self.geometries();
        let plain = choices.plain();
        // Beside outlines, coordinates mark a centre or a label.
        let has_outlines =
            want == Want::Shapes && geometries.iter().any(|&column| self.has_outlines(column));
        if let Some(columns) = self.one_of(&plain).transpose().filter(|_| !has_outlines) {
            let columns = columns?;
            if let Some(&other) = geometries.first() {
                let (chosen, other) = (self.list(&columns), self.list(&[other]));
                notes.assume(format!(
                    "read the columns {chosen}; --columns {other} reads the geometries instead"
                ));
            }
            return Ok(
                self.with_hemispheres(columns.iter().map(|&column| vec![column]).collect(), notes)
            );
        }
        let mentioned = choices.mentioned();
        if let Some(column) = self.geometry(notes)? {
            if let Some(other) = plain.first().or(mentioned.first()) {
                let (chosen, other) = (self.list(&[column]), self.list(other));
                notes.assume(format!(
                    "read the geometries of {chosen}; --columns {other} reads those instead"
                ));
            }
            return Ok(Coordinates::Geometry(column));
        }
        let is_pair = |cell: &[u8]| split_pair(cell).is_some();
        let is_named_pair = |&column: &usize| {
            count == 2
                && pair_order(self.name(column)).is_some()
                && self.mostly(column, is_pair)
                && !self.always(column, looks_numeric)
        };
        let named_pairs: Vec<_> =
            (0..self.width).filter(is_named_pair).map(|column| vec![column]).collect();
        if let Some(pair) = self.one_of(&named_pairs)? {
            return Ok(self.pair(pair[0], notes));
        }
        if let Some(axes) = self.sexagesimal().filter(|_| count == 2) {
            return Ok(self.with_hemispheres(axes, notes));
        }
        let is_usable = |choice: &&Vec<usize>| {
            self.len() == 0
                || choice
                    .iter()
                    .any(|&column| self.filled(column).next().is_none() || self.is_numeric(column))
        };
        let mentioned: Vec<_> = mentioned.iter().filter(is_usable).cloned().collect();
        let columns =
            match self.one_of(&mentioned)?.or_else(|| self.angles().filter(|_| count == 2)) {
                Some(columns) => columns,
                None => {
                    let is_blank_geometry = |&column: &usize| {
                        self.is_called(column, &GEOMETRY) && self.filled(column).next().is_none()
                    };
                    if let Some(column) = (0..self.width).find(is_blank_geometry) {
                        return Ok(Coordinates::Geometry(column));
                    }
                    let pair = (0..self.width)
                        .find(|&column| count == 2 && self.mostly(column, is_plain_pair));
                    match (pair, self.numeric(count, notes)) {
                        (Some(pair), Ok(columns)) if !columns.contains(&pair) => {
                            return self.one_of(&[vec![pair], columns]).map(|_| Coordinates::None);
                        }
                        (Some(pair), _) => return Ok(self.pair(pair, notes)),
                        (None, columns) if self.header.is_none() => {
                            return columns.map(Coordinates::Numbers);
                        }
                        (None, columns) => columns?,
                    }
                }
            };
        let list = self.list(&columns);
        notes.assume(format!(
            "took the columns {list} for the coordinates, x first; --columns chooses otherwise"
        ));
        Ok(self.with_hemispheres(columns.iter().map(|&column| vec![column]).collect(), notes))
    }

    /// The only choice, if there is any.
    fn one_of(&self, choices: &[Vec<usize>]) -> Result<Option<Vec<usize>>, String> {
        let [one, other, ..] = choices else { return Ok(choices.first().cloned()) };
        let (one, other) = (self.list(one), self.list(other));
        Err(format!("the coordinates could be {one} or {other}; choose with --columns {one}"))
    }

    fn is_numeric(&self, column: usize) -> bool {
        self.mostly(column, |cell| looks_numeric(cell) || Angle::parse(cell).is_some())
    }

    fn geometries(&self) -> Vec<usize> {
        (0..self.width).filter(|&column| self.mostly(column, cell::starts_geometry)).collect()
    }

    fn has_outlines(&self, column: usize) -> bool {
        self.filled(column)
            .any(|one| cell::read(one, &mut Draft::default()) != Ok(Some(GeometryType::Point)))
    }

    /// The only column of geometries, or the only one that is called so.
    fn geometry(&self, notes: &mut Notes) -> Result<Option<usize>, String> {
        let all = self.geometries();
        let called: Vec<_> =
            all.iter().copied().filter(|&column| self.is_called(column, &GEOMETRY)).collect();
        if let ([only], [_, _, ..]) = (&called[..], &all[..]) {
            let (chosen, all) = (self.list(&[*only]), self.list(&all));
            notes.assume(format!(
                "of the geometries in {all}, read {chosen}; --columns chooses otherwise"
            ));
            return Ok(Some(*only));
        }
        let choices: Vec<_> = all.iter().map(|&column| vec![column]).collect();
        Ok(self.one_of(&choices)?.map(|only| only[0]))
    }

    /// The columns of numbers, if there are just enough.
    fn numeric(&self, count: usize, notes: &mut Notes) -> Result<Vec<usize>, String> {
        if self.width < count {
            let found = counted(self.width as u64, "field");
            return Err(format!("the row has {found}, but {count} coordinates are needed"));
        }
        let is_candidate = |&column: &usize| match self.header {
            _ if self.width == count => !self.is_called(
                column,
                &["id", "fid", "objectid", "index", "idx", "no", "nr", "node", "row"],
            ),
            Some(names) => self.mostly(column, looks_numeric) && !is_identifier(&names[column]),
            None => self.mostly(column, looks_numeric),
        };
        let mut numeric: Vec<usize> = (0..self.width).filter(is_candidate).collect();
        if numeric.len() == count + 1 && numeric[0] == 0 && self.counts(0) {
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
        Ok(numeric)
    }

    fn are_lon_lat(&self, columns: &[usize]) -> bool {
        (0..2).all(|axis| earth_axis(self.name(columns[axis])) == Some(axis))
    }

    /// The axis of a column whose cells are angles with a hemisphere.
    fn angle_axis(&self, column: usize) -> Option<usize> {
        let is_on = |axis, cell: &[u8]| {
            Angle::parse(cell)
                .is_some_and(|angle| angle.axis == Some(axis) && angle.is_unmistakable)
        };
        (0..2).find(|&axis| self.mostly(column, |cell| is_on(axis, cell)))
    }

    /// The one column of angles east or west, and the one of those north or south.
    fn angles(&self) -> Option<Vec<usize>> {
        (0..2).map(|axis| self.only(|column| self.angle_axis(column) == Some(axis))).collect()
    }

    fn only(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        let mut passing = (0..self.width).filter(|&column| test(column));
        passing.next().filter(|_| passing.next().is_none())
    }

    /// For each axis, columns such as `lat_deg`, `lat_min` and perhaps `lat_sec`.
    fn sexagesimal(&self) -> Option<Vec<Vec<usize>>> {
        let of_axis = |axis| {
            let part = |units| {
                self.only(|column| {
                    earth_axis(self.name(column)) == Some(axis)
                        && mentions(self.name(column), units)
                })
            };
            Some([part(DEGREES)?, part(MINUTES)?].into_iter().chain(part(SECONDS)).collect())
        };
        (0..2).map(of_axis).collect()
    }

    fn hemisphere_axis(&self, column: usize) -> Option<usize> {
        let is_on = |axis, cell: &[u8]| {
            Angle::hemisphere(&decode(cell)).is_some_and(|found| found.0 == axis)
        };
        (0..2).find(|&axis| self.always(column, |cell| is_on(axis, cell)))
    }

    /// Unsigned longitudes and latitudes, each with the column that holds its hemisphere.
    fn hemispheres(&self, axes: &[Vec<usize>]) -> Option<[Vec<usize>; 2]> {
        let [x, y] = axes else { return None };
        let is_unsigned = |column| {
            self.always(column, |cell| !cell.starts_with(b"-") && magnitude(cell).is_some())
        };
        let of_axis = |axis, columns: &[usize]| {
            let is_side = |column| self.hemisphere_axis(column) == Some(axis);
            let beside = Some(columns[columns.len() - 1] + 1).filter(|&next| is_side(next));
            let side = beside.or_else(|| self.only(is_side)).filter(|_| is_unsigned(columns[0]))?;
            Some([columns, &[side]].concat())
        };
        let signed = [of_axis(0, x), of_axis(1, y)];
        let is_signed = self.are_lon_lat(&[x[0], y[0]]) && signed != [None, None];
        let [east, north] = signed;
        is_signed.then(|| [east.unwrap_or_else(|| x.clone()), north.unwrap_or_else(|| y.clone())])
    }

    /// `axes` has the columns of each coordinate.
    fn with_hemispheres(&self, axes: Vec<Vec<usize>>, notes: &mut Notes) -> Coordinates {
        let is_unclear = |&column: &usize| {
            self.always(column, |cell| matches!(cell, b"O" | b"E" | b"W"))
                && self.filled(column).any(|cell| cell == b"O")
        };
        if let Some(column) =
            (0..self.width).find(is_unclear).filter(|_| self.are_lon_lat(&[axes[0][0], axes[1][0]]))
        {
            notes.assume(format!(
                "left out the hemispheres in {}, since O may be east or west; write E or W",
                self.list(&[column])
            ));
        }
        let angles = match (self.hemispheres(&axes), <[_; 2]>::try_from(axes.clone())) {
            (Some(signed), _) => signed,
            (None, Ok(unsigned)) if unsigned[0].len() > 1 => unsigned,
            _ => return Coordinates::Numbers(axes.concat()),
        };
        let [x, y] = angles.each_ref().map(|columns| self.list(columns));
        notes.assume(format!(
            "read the longitude from {x} and the latitude from {y}; --columns chooses otherwise"
        ));
        Coordinates::Angles(angles)
    }

    /// Unless its name or its hemispheres say, a list in square brackets has x first, as in GeoJSON, and
    /// any other pair has the latitude first if it can.
    fn pair(&self, column: usize, notes: &mut Notes) -> Coordinates {
        if let Some(is_y_first) = pair_order(self.name(column)).flatten() {
            return Coordinates::Pair { column, is_y_first };
        }
        let can_be_lat_lon = |cell: &[u8]| {
            let is_within =
                |(half, limit): (&[u8], f64)| magnitude(half).is_none_or(|size| size <= limit);
            !cell.starts_with(b"[")
                && split_pair(cell)
                    .is_none_or(|halves| halves.into_iter().zip([90.0, 360.0]).all(is_within))
        };
        let (is_y_first, name) = (self.always(column, can_be_lat_lon), self.list(&[column]));
        let (order, other) =
            if is_y_first { ("latitude, then longitude", "xy") } else { ("x, then y", "yx") };
        notes.assume(format!(
            "read the column {name} as {order}; --columns {name}:{other} turns that round"
        ));
        Coordinates::Pair { column, is_y_first }
    }

    /// One column: of geometries, or of pairs, whose order `:xy` or `:yx` after its name may give.
    fn stated_cell(
        &self,
        column: &Column,
        count: usize,
        notes: &mut Notes,
    ) -> Result<Coordinates, String> {
        if let (Column::Name(name), Err(_), 2) = (column, self.resolve(column), count)
            && let Some((name, order @ ("xy" | "yx"))) = name.rsplit_once(':')
        {
            let Ok(column) = name.parse();
            return Ok(Coordinates::Pair {
                column: self.resolve(&column)?,
                is_y_first: order == "yx",
            });
        }
        let column = self.resolve(column)?;
        if self.mostly(column, cell::starts_geometry) {
            Ok(Coordinates::Geometry(column))
        } else if self.always(column, looks_numeric) {
            Err(format!("--columns needs {count} columns, or one that holds WKT"))
        } else if count == 2 && self.mostly(column, |cell| split_pair(cell).is_some()) {
            Ok(self.pair(column, notes))
        } else {
            Ok(Coordinates::Geometry(column))
        }
    }

    fn stated(
        &self,
        columns: &[Column],
        count: usize,
        notes: &mut Notes,
    ) -> Result<Coordinates, String> {
        let columns = columns.iter().map(|column| self.resolve(column));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        if (1..columns.len()).any(|at| columns[..at].contains(&columns[at])) {
            return Err("--columns gives the same column twice".to_owned());
        }
        if columns.len() == count {
            if let Some(signed) =
                self.hemispheres(&columns.chunks(1).map(<[_]>::to_vec).collect::<Vec<_>>())
            {
                let all = self.list(&signed.concat());
                notes.assume(format!(
                    "left out what look like hemispheres; --columns {all} applies them"
                ));
            }
            return Ok(Coordinates::Numbers(columns));
        }
        let is_second = |&column: &usize| earth_axis(self.name(column)) == Some(1);
        let (x, y) = columns.split_at(
            columns.iter().position(is_second).filter(|&at| at > 0).unwrap_or(columns.len() / 2),
        );
        let is_angle = |parts: &[usize]| {
            parts.len() > 1
                && (self.hemisphere_axis(parts[parts.len() - 1]).is_some()
                    || mentions(self.name(parts[1]), MINUTES))
        };
        if count == 2
            && (is_angle(x) || is_angle(y))
            && [x, y].iter().all(|parts| parts.len() == 1 || is_angle(parts))
        {
            return Ok(Coordinates::Angles([x.to_vec(), y.to_vec()]));
        }
        Err(format!("--columns needs {count} columns, or one that holds WKT"))
    }
}
