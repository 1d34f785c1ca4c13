//! Excel workbooks: one sheet becomes CSV, a row to a line, for the table reader.

use crate::base::binary::guarded;
use crate::base::error::{Fault, quoted};
use crate::base::note::Notes;
use crate::base::number::looks_numeric;
use crate::base::options::ReadOptions;
use crate::model::wkt;
use crate::table::{Blocks, CELL_BREAK, Table, push_field};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use std::io::Cursor;

/// Excel's own limits.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;
const MOST_TEXT: usize = 1 << 30;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: XlsxError) -> Fault {
    Fault::new(format!("the workbook is damaged ({error})"))
}

/// As [`Table::open`], for a sheet.
pub(crate) fn open(bytes: &[u8], count: usize, options: &ReadOptions) -> Result<Table, Fault> {
    let mut notes = Notes::default();
    let blocks = Blocks::new(Box::new(Cursor::new(to_csv(bytes, &mut notes)?)));
    let options = ReadOptions { delimiter: Some(b','), ..options.clone() };
    let mut table = Table::open(blocks, count, &options)?;
    table.notes.0.splice(..0, notes.0);
    let layout = std::sync::Arc::get_mut(&mut table.layout).expect("the layout is not shared yet");
    layout.is_sheet = true;
    for name in layout.header.iter_mut().flatten() {
        *name = name.replace(CELL_BREAK, "\n");
    }
    Ok(table)
}

/// The first visible sheet that has a row with two numbers or a geometry; else the first filled.
pub(crate) fn to_csv(bytes: &[u8], notes: &mut Notes) -> Result<Vec<u8>, Fault> {
    guarded("the workbook", || {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let names: Vec<String> = (book.sheets_metadata().iter())
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect();
        let mut chosen = None;
        for name in &names {
            let sheet = Sheet::read(&mut book, name)?;
            if sheet.has_data {
                chosen = Some((name, sheet));
                break;
            } else if chosen.is_none() && !sheet.rows.is_empty() {
                chosen = Some((name, sheet));
            }
        }
        let Some((name, sheet)) = chosen else { return Ok(Vec::new()) };
        if names.len() > 1 {
            notes.assume(format!(
                "read the sheet {}, one of {}; to read another, move it to the front",
                quoted(name.as_bytes()),
                names.len()
            ));
        }
        Ok(sheet.into_csv())
    })
}

/// A row with a filled cell: its place from 0, its last filled column, and its CSV up to that.
struct Row {
    number: u32,
    last: u32,
    text: String,
}

#[derive(Default)]
struct Sheet {
    rows: Vec<Row>,
    last_column: u32,
    has_data: bool,
}

impl Sheet {
    /// Goes cell by cell: calamine's ranges allocate the whole rectangle that the cells span.
    fn read(book: &mut Workbook, name: &str) -> Result<Self, Fault> {
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut sheet, mut numbers, mut size) = (Self::default(), 0, 0);
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let ((number, column), field) = (cell.get_position(), text_of(cell.get_value()));
            if field.is_empty() {
                continue;
            }
            let previous = sheet.rows.last().map(|row| (row.number, row.last));
            if number >= MOST_ROWS || column >= MOST_COLUMNS || previous >= Some((number, column)) {
                return Err(Fault::new("the workbook is damaged (a cell is out of place)"));
            }
            if previous.is_none_or(|(previous, _)| previous < number) {
                sheet.rows.push(Row { number, last: 0, text: String::new() });
                numbers = 0;
            }
            sheet.last_column = sheet.last_column.max(column);
            size += field.len();
            if size + sheet.rows.len() * sheet.last_column as usize > MOST_TEXT {
                return Err(Fault::new("the sheet is past the limit of 1 GiB as text"));
            }
            if !sheet.has_data {
                numbers += usize::from(looks_numeric(field.as_bytes()));
                sheet.has_data = numbers >= 2 || wkt::is_whole_geometry(field.as_bytes());
            }
            let row = sheet.rows.last_mut().expect("the cell's row was added");
            row.text.extend((row.last..column).map(|_| ','));
            row.last = column;
            push_field(&mut row.text, &field);
        }
        Ok(sheet)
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
        let is_geometry = text.contains(['\n', '\r']) && wkt::is_whole_geometry(text.as_bytes());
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
