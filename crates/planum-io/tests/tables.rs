//! Tables as people save them.

use planum_io::{
    Coords, DecimalMark, Error, Input, NoteKind, ReadOptions, Rows, read_points, read_rows,
};
use std::io::Write;

fn read_with(
    bytes: impl Into<Vec<u8>>,
    set: impl FnOnce(&mut ReadOptions),
) -> Result<Rows<2>, Error> {
    let mut options = ReadOptions::default();
    set(&mut options);
    read_points(Input::bytes("t", bytes), &options)
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Rows<2>, Error> {
    read_with(bytes, |_| {})
}

#[test]
fn every_form_gives_the_clean_result() {
    for text in [
        "1.5,2\n-3,4.25",
        "\u{feff}X , Y\r\n1.5 , 2\r\n\r\n-3, 4.25\r\n",
        "x,y\r1.5,2\r-3,4.25\r",
        "x,y\r\r\n1.5,2\r\r\n-3,4.25\r\r\n\x1a",
        "x;y\n1,5;2\n-3;4,25\n",
        "1,5;2\n-3;4,25\n",
        "1,5 2\n-3 4,25\n",
        "x,y\n\"1,5\",2\n-3,\"4,25\"\n",
        "sep=|\nx|y\n1.5|2\n\u{2212}3|4.25\n",
        "  1.5 \t 2\n -3   4.25  \n",
        "1.5\t\t2\n-3\t4.25\n",
        "Survey of 2020, sheet 3\n\nx,y\n1.5,2\n-3,4.25\n",
        "Sites 2020 2021\nx y\n1.5 2\n-3 4.25\n",
        "# y x\n2 1.5\n# it's \"open\n4.25 -3\n",
        "# made by a tool\n1.5,2\n#0,0\n-3,4.25\n",
        "id,Latitude (deg),Longitude (deg)\n7,2,1.5\n9,4.25,-3\n",
        "Northing,Easting,height\n2,1.5,9\n4.25,-3,9\n",
        "decimalLatitude,decimalLongitude,n\n2,1.5,9\n4.25,-3,9\n",
        ",a,b\n0,1.5,2\n1,-3,4.25\n",
        "\"Bay, \"\"A\"\"\nB\",1.5,2\n5\" pipe,-3,4.25\n",
        "#ff0000,1.5,2\n#00ff00,-3,4.25\n",
        "#1,1.5,2\nb,-3,4.25\n",
        "geometry,1.5,2\nalgebra,-3,4.25\n",
        "[1.5,2]\n[-3,4.25]\n",
        "x,y,\n1.5,2,\n-3,4.25,\n",
        "2\n1.5 2\n-3 4.25\n",
        "2 rbox 2 D2\n2\n1.5 2\n-3 4.25\n",
        "2\n2\n1.5 2\n-3 4.25\n",
        "id,geom\n1,POINT (1.5 2)\n2,POINT (-3 4.25)\n",
        "POINT (1.5 2);a\nPOINT (-3 4.25);b\n",
        "NAME: t\nDIMENSION : 2\nNODE_COORD_SECTION\n1 1.5 2\n 2 -3 4.25e0\nEOF\n",
    ] {
        let rows = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(rows.coords(), Coords::Float(&[[1.5, 2.0], [-3.0, 4.25]]), "{text:?}");
        assert_eq!(rows.index(1), 1, "{text:?}");
    }
}

#[test]
fn encodings_and_gzip() {
    let text = "name,x,y\nZürich,1,2\n";
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    for bytes in [
        wide(&format!("\u{feff}{text}"), u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
        b"name,x,y\nZ\xfcrich,1,2\n".to_vec(),
        gzip.finish().unwrap(),
    ] {
        let rows = read(bytes).unwrap();
        assert_eq!(rows.coords(), Coords::Int(&[[1, 2]]));
        assert_eq!(rows.source(0).name.as_deref(), Some("Zürich"));
    }
}

#[test]
fn faults_name_line_and_cause() {
    for (text, line, cause) in [
        ("x,y\n1,2\n3,abc\n", 3, "y: \"abc\" is not a number"),
        ("1,abc\n1,2\n", 1, "\"abc\" is not a number"),
        ("#DIV/0!,1\n1,2\n", 1, "is not a number"),
        ("1,2\nNaN,2\n", 2, "not a finite number"),
        ("1,2\n1e999,2\n", 2, "past the range"),
        ("1,2\n3\n4,5\n", 2, "has 1 field"),
        ("x,y\n3\n", 2, "has 1 field"),
        ("1,2\n3,4,5\n", 2, "has 3 fields"),
        ("1,2,3\n4,5,6\n", 1, "--columns 1,2"),
        ("x,y,lon,lat\n1,2,3,4\n", 1, "x,y or lon,lat"),
        ("x;y\n1,234;5\n", 2, "--decimal-mark"),
        ("x;y\n1,5;5\n2.5;1\n", 3, "--decimal-mark point"),
        ("x,y,name\n1,2,\"open\n3,4,b\n", 2, "never closed"),
        ("3\n1 2\n3 4\n", 1, "announces 3 rows but has 2"),
        ("hello\n", 1, "2 coordinates"),
        ("1.5\n1,2\n3,4\n", 1, "has 1 field"),
        ("1;2\n3,4\n5,6\n", 1, "has 1 field"),
        ("a,b", 1, "is not a number"),
        ("x,y\n1,\x1b[2J\n", 2, "\\u{1b}"),
    ] {
        let error = read(text).map(|rows| rows.len()).expect_err(text);
        assert_eq!(error.line, Some(line), "{text:?}: {error}");
        assert!(error.to_string().contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn files_without_rows_are_empty() {
    for text in ["", "\n\n", "x,y\n", "# nothing\n", "0\n", "[]"] {
        assert!(read(text).unwrap_or_else(|error| panic!("{text:?}: {error}")).is_empty());
    }
}

#[test]
fn integers_stay_exact_until_one_does_not_fit() {
    let text = "9223372036854775807,-9223372036854775808\n+9007199254740993,-0\n";
    assert_eq!(
        read(text).unwrap().coords(),
        Coords::Int(&[[i64::MAX, i64::MIN], [(1 << 53) + 1, 0]])
    );
    let (big, safe) = (2f64.powi(63), 2f64.powi(53));
    let rows = read(format!("{text}9223372036854775808,1")).unwrap();
    assert_eq!(rows.coords(), Coords::Float(&[[big, -big], [safe, 0.0], [big, 1.0]]));
}

#[test]
fn skipped_rows_keep_their_numbers_and_fields() {
    let text = "name,x,y\na,1,2\nb,,\n\nc,0.5,?\n\"d\"\"\",5,6\n";
    let rows = read_with(text, |options| options.skip_invalid = true).unwrap();
    assert_eq!(rows.coords(), Coords::Int(&[[1, 2], [5, 6]]));
    let source = rows.source(1);
    assert_eq!((source.index, source.line, source.name.as_deref()), (3, Some(6), Some("d\"")));
    assert_eq!(read(",\n1,2\n").unwrap().index(0), 1);
    assert_eq!(rows.fields(2).unwrap(), ["c", "0.5", "?"]);
    assert_eq!((rows.indices(), rows.fields(4)), (0..4, None));
    let notes: Vec<_> =
        rows.notes().iter().map(|note| (note.kind, note.count, note.line)).collect();
    assert_eq!(notes, [(NoteKind::BlankRows, 1, Some(3)), (NoteKind::Invalid, 1, Some(5))]);
}

#[test]
fn guesses_come_with_a_note() {
    for (text, remark) in [
        ("1 5 7\n2 6 7\n3 5 8\n4 0 0\n", "row numbers"),
        ("a,b\n1,2\n", "a,b"),
        ("My points\n1,2\n", "above the table"),
        ("name,x,y\na,1,2\nTotal,1,2\n", "total"),
        ("lat,lon\n1,2\n", "degrees"),
    ] {
        assert!(read(text).unwrap().notes()[0].to_string().contains(remark), "{text:?}");
    }
}

#[test]
fn options_settle_ambiguity() {
    let columns = |names: [&str; 2]| names.map(|name| name.parse().unwrap()).to_vec();
    let rows = read_with("p,q,r\n1,2,3\n", |options| options.columns = columns(["R", "1"]));
    assert_eq!(rows.unwrap().coords(), Coords::Int(&[[3, 1]]));
    let marked =
        |mark| read_with("1,234;5\n", |options| options.decimal_mark = Some(mark)).unwrap();
    assert_eq!(marked(DecimalMark::Point).coords(), Coords::Int(&[[1234, 5]]));
    assert_eq!(marked(DecimalMark::Comma).coords(), Coords::Float(&[[1.234, 5.0]]));
    let rows = read_with("0,1\n5,6\n", |options| options.header = Some(true));
    assert_eq!(rows.unwrap().coords(), Coords::Int(&[[5, 6]]));
    assert_eq!(
        read_with("x,y\n5,6\n", |options| options.header = Some(false)).unwrap_err().line,
        Some(1)
    );
}

#[test]
fn wider_rows_by_name() {
    let options = ReadOptions::default();
    for text in
        ["x1,x2,y1,y2\n1,3,2,4\n", "start_lat,start_lon,end_lat,end_lon\n2,1,4,3\n", "[[1,2,3,4]]"]
    {
        let rows = read_rows::<4>(Input::bytes("t", text), &options).unwrap();
        assert_eq!(rows.coords(), Coords::Int(&[[1, 2, 3, 4]]), "{text:?}");
    }
    let text = "x1,y1,vx1,vy1,x2,y2,vx2,vy2\n1,2,5,6,3,4,7,8\n";
    let rows = read_rows::<8>(Input::bytes("t", text), &options).unwrap();
    assert_eq!(rows.coords(), Coords::Int(&[[1, 2, 3, 4, 5, 6, 7, 8]]));
}
