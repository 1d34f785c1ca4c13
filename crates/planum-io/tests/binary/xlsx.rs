use super::{points, survives_damage, zipped};
use planum_io::{Coords, Input, Map, ReadOptions, read_map};

/// A workbook from sheets of cells, each given by its address and what is typed in it.
fn workbook(sheets: &[&[(&str, &str)]]) -> Vec<u8> {
    let cell = |&(at, typed): &(&str, &str)| match typed.parse::<f64>() {
        Ok(_) => format!(r#"<row><c r="{at}"><v>{typed}</v></c></row>"#),
        Err(_) => format!(r#"<row><c r="{at}" t="inlineStr"><is><t>{typed}</t></is></c></row>"#),
    };
    let link = |id: &str, kind: &str, target: &str| {
        let base = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="{id}" Type="{base}/{kind}" Target="{target}"/>"#)
    };
    let (mut listed, mut links, mut members) = (String::new(), String::new(), Vec::new());
    for (n, cells) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>"#);
        links += &link(&format!("r{n}"), "worksheet", &format!("worksheets/{n}.xml"));
        let cells: String = cells.iter().map(cell).collect();
        let sheet = format!("<worksheet><sheetData>{cells}</sheetData></worksheet>");
        members.push((format!("xl/worksheets/{n}.xml"), sheet));
    }
    let relations = |links| format!("<Relationships>{links}</Relationships>");
    members.extend([
        ("_rels/.rels".into(), relations(link("r", "officeDocument", "xl/workbook.xml"))),
        ("xl/_rels/workbook.xml.rels".into(), relations(links)),
        ("xl/workbook.xml".into(), format!("<workbook><sheets>{listed}</sheets></workbook>")),
    ]);
    zipped(&members.iter().map(|(name, text)| (&**name, text.as_bytes())).collect::<Vec<_>>())
}

#[rustfmt::skip]
const TOWNS: &[(&str, &str)] = &[
    ("A1", "Our towns"),
    ("B3", "Name"), ("C3", "Lat"), ("D3", "Lon"),
    ("B4", "Two,\n\"lines\""), ("C4", "2"), ("D4", "1"),
    ("B5", "Nowhere"),
    ("B9", "Far"), ("C9", "4.0"), ("D9", "3"),
];

#[test]
fn a_sheet_reads_as_its_table_with_its_row_numbers() {
    let rows = points(workbook(&[&[("A1", "A cover")], TOWNS])).unwrap();
    assert_eq!(rows.coords(), Coords::Int(&[[1, 2], [3, 4]]));
    assert_eq!(rows.source(0).name.as_deref(), Some("Two,\n\"lines\""));
    assert_eq!((rows.source(1).index, rows.source(1).line), (2, Some(9)));
    assert!(rows.notes()[0].to_string().contains("\"S1\", one of 2"));

    let bad = [TOWNS, &[("C12", "north"), ("D12", "1")]].concat();
    let message = points(workbook(&[&bad])).unwrap_err().to_string();
    assert_eq!(message, "-, line 12: Lat: \"north\" is not a number");
}

#[test]
fn the_sheet_that_names_its_coordinates_is_read_unless_another_is_asked_for() {
    let book = workbook(&[&[("A1", "2023"), ("B1", "17")], TOWNS]);
    assert_eq!(points(book.clone()).unwrap().len(), 2);
    let mut options = ReadOptions::default();
    options.layer = Some("s0".to_owned());
    let first = planum_io::read_points(Input::bytes("-", book), &options).unwrap();
    assert_eq!((first.coords(), first.notes()), (Coords::Int(&[[2023, 17]]), &[][..]));
}

#[test]
fn a_sheet_may_be_an_edge_list() {
    let book = workbook(&[&[("A1", "from"), ("B1", "to"), ("A2", "p"), ("B2", "q")]]);
    let map = read_map(Input::bytes("-", book), &ReadOptions::default(), None).unwrap();
    assert!(matches!(map, Map::Edges(list) if list.names() == ["p", "q"]));
}

#[test]
fn far_cells_and_damage() {
    let far =
        [("A1", "x"), ("B1", "y"), ("A1048576", "0.1"), ("B1048576", "2"), ("XFD1048576", "z")];
    let rows = points(workbook(&[&far])).unwrap();
    assert_eq!((rows.coords(), rows.source(0).line), (Coords::Float(&[[0.1, 2.0]]), Some(1 << 20)));
    assert!(points(workbook(&[&[("A4000000000", "1")]])).unwrap_err().cause.contains("damaged"));
    survives_damage(&workbook(&[TOWNS]));
}
