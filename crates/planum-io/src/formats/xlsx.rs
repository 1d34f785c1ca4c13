//! Excel workbooks: one sheet becomes CSV, a row to a line, for the table reader. Its text is
//! quoted, so that the other cells keep their types.

use crate::base::allowance::Allowance;
use crate::base::archive::Archive;
use crate::base::binary::guarded;
use crate::base::error::Fault;
use crate::base::layer::Layers;
use crate::base::options::{ReadOptions, Want};
use crate::model::cell;
use crate::table::{Blocks, CELL_BREAK, Table};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use std::io::Cursor;

/// Excel's own limits.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;
/// The functions with which a row sums up those above it.
const SUMMARIES: [&str; 3] = ["SUBTOTAL(", "SUM(", "AVERAGE("];

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: XlsxError) -> Fault {
    Fault::new(format!("the workbook is damaged ({error})"))
}

/// The stated sheet. Or else the first visible one whose header names what is wanted; failing that,
/// the first that can be read as wanted and has a row.
pub(crate) fn open(
    bytes: &[u8],
    allowance: &Allowance,
    want: Want,
    options: &ReadOptions,
) -> Result<Table, Fault> {
    Archive::open(bytes, allowance)?.check_sizes()?;
    guarded("the workbook", || {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let sheets =
            book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let is_offered = |sheet: &&calamine::Sheet| {
            sheet.visible == SheetVisible::Visible || options.layer.is_some()
        };
        let names: Vec<String> =
            sheets.filter(is_offered).map(|sheet| sheet.name.clone()).collect();
        let layers = Layers { noun: "sheet", names: &names };
        if let Some(at) = layers.stated(options)? {
            return Sheet::read(&mut book, &names[at], allowance)?.into_table(want, options);
        }
        let mut best: Option<([bool; 4], _, _)> = None;
        for (at, name) in names.iter().enumerate() {
            let sheet = Sheet::read(&mut book, name, allowance)?;
            let (is_filled, has_numbers, has_rows) =
                (!sheet.rows.is_empty(), sheet.has_numbers, sheet.rows.len() > 1);
            let table = sheet.into_table(want, options);
            let is_named = has_rows && table.as_ref().is_ok_and(|table| table.layout.is_named);
            let rank = [is_named, has_numbers && table.is_ok(), has_numbers, is_filled];
            if best.as_ref().is_none_or(|(known, ..)| rank > *known) {
                best = Some((rank, at, table));
            }
            if is_named {
                break;
            }
        }
        let Some((_, at, table)) = best else { return Sheet::default().into_table(want, options) };
        let remark = layers.remark(at);
        let mut table = table.map_err(|fault| match &remark {
            Some(remark) => Fault { cause: format!("{} ({remark})", fault.cause), ..fault },
            None => fault,
        })?;
        let found = std::mem::take(&mut table.notes);
        remark.into_iter().for_each(|remark| table.notes.assume(remark));
        table.notes.extend(found);
        Ok(table)
    })
}

/// A row with a filled cell: its place from 0, its last filled column, and its CSV up to that.
struct Row {
    number: u32,
    last: u32,
    text: String,
    /// How many of its cells sum up a range.
    summaries: usize,
}

#[derive(Default)]
struct Sheet {
    rows: Vec<Row>,
    last_column: u32,
    /// Some row has two numbers or a geometry.
    has_numbers: bool,
}

impl Sheet {
    /// Goes cell by cell: calamine's ranges allocate the whole rectangle that the cells span.
    fn read(book: &mut Workbook, name: &str, allowance: &Allowance) -> Result<Self, Fault> {
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut sheet, mut numbers, mut size) = (Self::default(), 0, 0);
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            let ((number, column), field) = (cell.pos, text_of(&cell.value));
            if field.is_empty() {
                continue;
            }
            let previous = sheet.rows.last().map(|row| (row.number, row.last));
            if number >= MOST_ROWS || column >= MOST_COLUMNS || previous >= Some((number, column)) {
                return Err(Fault::new("the workbook is damaged (a cell is out of place)"));
            }
            if previous.is_none_or(|(previous, _)| previous < number) {
                sheet.rows.push(Row { number, last: 0, text: String::new(), summaries: 0 });
                numbers = 0;
            }
            sheet.last_column = sheet.last_column.max(column);
            size += field.len() as u64;
            allowance.check(size + sheet.rows.len() as u64 * u64::from(sheet.last_column))?;
            if !sheet.has_numbers {
                numbers += usize::from(crate::base::number::looks_numeric(field.as_bytes()));
                sheet.has_numbers = numbers >= 2 || cell::is_whole_geometry(field.as_bytes());
            }
            let row = sheet.rows.last_mut().expect("the cell's row was added");
            row.text.extend((row.last..column).map(|_| ','));
            row.last = column;
            let is_summary = |formula: &String| {
                SUMMARIES.iter().any(|name| formula.starts_with(name))
                    && formula.contains([':', '['])
            };
            row.summaries += usize::from(cell.formula.as_ref().is_some_and(is_summary));
            match cell.value {
                DataRef::Int(_) | DataRef::Float(_) | DataRef::Bool(_) => row.text += &field,
                DataRef::DateTime(time) if !time.is_duration() && time.as_f64() >= 1.0 => {
                    row.text += &field
                }
                _ => row.text.extend(["\"", &field.replace('"', "\"\""), "\""]),
            }
        }
        Ok(sheet)
    }

    fn into_table(self, want: Want, options: &ReadOptions) -> Result<Table, Fault> {
        let has_totals =
            matches!(&self.rows[..], [.., above, last] if last.summaries > above.summaries);
        let totals = options.totals.or(has_totals.then_some(true));
        let options = ReadOptions { delimiter: Some(b','), totals, ..options.clone() };
        let mut table =
            Table::open(Blocks::new(Box::new(Cursor::new(self.into_csv()))), want, &options)?;
        let layout =
            std::sync::Arc::get_mut(&mut table.layout).expect("the layout is not shared yet");
        layout.is_sheet = true;
        for name in layout.names.iter_mut().flatten() {
            *name = name.replace(CELL_BREAK, "\n");
        }
        Ok(table)
    }

    fn into_csv(self) -> Vec<u8> {
        let (mut text, mut line) = (Vec::new(), 0);
        for row in self.rows {
            text.extend((line..row.number).map(|_| b'\n'));
            text.extend(row.text.bytes().chain((row.last..self.last_column).map(|_| b',')));
            text.push(b'\n');
            line = row.number + 1;
        }
        text
    }
}

fn text_of(cell: &DataRef) -> String {
    let one_line = |text: &str| {
        let is_geometry = text.contains(['\n', '\r']) && cell::is_whole_geometry(text.as_bytes());
        let mark = if is_geometry { " " } else { CELL_BREAK };
        text.trim_matches(['\n', '\r']).replace("\r\n", mark).replace(['\n', '\r'], mark)
    };
    match cell {
        DataRef::Empty => String::new(),
        DataRef::Int(value) => value.to_string(),
        // A sheet has only floats, and shows the whole ones as integers.
        &DataRef::Float(value) if value.fract() == 0.0 && value.abs() <= (1u64 << 53) as f64 => {
            (value as i64).to_string()
        }
        DataRef::Float(value) => format!("{value:?}"),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::SharedString(text) => one_line(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            one_line(text)
        }
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64().abs() * 86400.0).round() as u64;
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        DataRef::Error(error) => one_line(&error.to_string()),
    }
}
