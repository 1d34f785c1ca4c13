//! Columns of geometries, their attributes, and the column rules for tables in memory.

use planum::geometry::{Builder, Geometries};
use planum_io::{
    AnyGeometries, Column, Coords, Features, GeometryType, Input, Map, NoteKind, OutputFormat,
    ReadOptions, Rows, Value, find_columns, find_edge_columns, parse_wkb, parse_wkt, read_features,
    read_map, read_points, write_column, write_geometry, write_wkb,
};

/// Closed and wound as RFC 7946 asks, so that every format writes them unchanged.
const SHAPES: [&str; 14] = [
    "POINT (1 2)",
    "POINT EMPTY",
    "LINESTRING (0 0, 3 4)",
    "LINESTRING EMPTY",
    "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1))",
    "POLYGON EMPTY",
    "MULTIPOINT ((1 2))",
    "MULTIPOINT EMPTY",
    "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))",
    "MULTIPOLYGON (((0 0, 4 0, 0 3, 0 0)))",
    "MULTIPOLYGON EMPTY",
    "GEOMETRYCOLLECTION (POINT (1 2))",
    "GEOMETRYCOLLECTION (LINESTRING (0 0, 1 1), POINT EMPTY, MULTIPOINT ((1 2), (3 4)), POINT (5 6))",
    "GEOMETRYCOLLECTION EMPTY",
];

fn integers<'a>(items: impl IntoIterator<Item = Option<&'a str>>) -> Geometries<i64> {
    let AnyGeometries::Int(column) = parse_wkt(items).unwrap().column().clone() else {
        panic!("floats")
    };
    column
}

fn written<T: planum::Coord>(column: &Geometries<T>, format: OutputFormat, places: u32) -> String {
    let mut out = Vec::new();
    write_geometry(&mut out, format, column.get(0).unwrap(), places).unwrap();
    String::from_utf8(out).unwrap()
}

fn keeping() -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.keep_empty, options.skip_invalid) = (true, true);
    options
}

fn read_all(text: impl Into<Vec<u8>>) -> Features {
    read_features(Input::bytes("t", text), &keeping()).unwrap()
}

fn named(name: &str) -> Column {
    name.parse().unwrap()
}

fn strings(row: &str) -> Vec<String> {
    row.split(',').map(String::from).collect()
}

fn from_hex(text: &str) -> Vec<u8> {
    let digits = text.replace(' ', "");
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

#[test]
fn every_type_survives_every_format() {
    let empty_parts = ["MULTIPOINT (EMPTY, (1 2))", "MULTIPOLYGON (((0 0, 4 0, 0 3, 0 0)), EMPTY)"];
    for text in SHAPES.into_iter().chain(empty_parts) {
        assert_eq!(written(&integers([Some(text)]), OutputFormat::Wkt, 0), text);
    }
    for format in [OutputFormat::Csv, OutputFormat::GeoJson, OutputFormat::Wkt] {
        let null = (format == OutputFormat::GeoJson).then_some(None);
        let column = integers(SHAPES.map(Some).into_iter().chain(null));
        let (mut out, name) = (Vec::new(), |row| Value::Text(format!("no. {row}")));
        write_column(&mut out, format, &column, 0, |row| (None, vec![("name".into(), name(row))]))
            .unwrap();
        let back = read_all(out);
        assert_eq!((back.column(), back.notes()), (&AnyGeometries::Int(column), &[][..]));
        for (row, feature) in back.iter().enumerate() {
            assert_eq!(
                feature.attribute(&named("name")),
                (format != OutputFormat::Wkt).then(|| name(row))
            );
        }
    }
    let column = integers(SHAPES.into_iter().chain(empty_parts).map(Some).chain([None]));
    let encode = |shape| {
        let mut bytes = Vec::new();
        write_wkb(&mut bytes, shape);
        bytes
    };
    let items: Vec<_> = column.iter().map(encode).collect();
    let mut expected = AnyGeometries::Int(column.clone());
    expected.make_float();
    assert_eq!(parse_wkb(items.iter().map(|item| Some(&item[..]))).unwrap().column(), &expected);
    for item in &items {
        (1..item.len()).for_each(|end| assert!(parse_wkb([Some(&item[..end])]).is_err()));
    }
}

#[test]
fn wkb_has_the_bytes_of_the_standard() {
    let (one, two, nan) = ("000000000000f03f", "0000000000000040", "000000000000f87f");
    let vertex = format!("{one}{two}");
    for (text, bytes) in [
        ("POINT EMPTY", format!("01 01000000 {nan}{nan}")),
        ("MULTIPOINT (1 2)", format!("01 04000000 01000000 01 01000000 {vertex}")),
        ("LINESTRING (1 2)", format!("01 02000000 02000000 {}", vertex.repeat(2))),
        ("LINEARRING (1 2)", format!("01 02000000 04000000 {}", vertex.repeat(4))),
        ("POLYGON ((1 2))", format!("01 03000000 01000000 04000000 {}", vertex.repeat(4))),
        ("GEOMETRYCOLLECTION (POLYGON EMPTY)", "01 07000000 01000000 01 03000000 00000000".into()),
    ] {
        let mut out = Vec::new();
        write_wkb(&mut out, integers([Some(text)]).get(0).unwrap());
        assert_eq!(out, from_hex(&bytes), "{text}");
    }
    assert!(parse_wkb([None]).unwrap().column().is_float());
    for (bytes, cause) in [
        (format!("01 01000000 {one}{nan}"), "row 1: NaN is not a finite number"),
        (
            format!("01 06000000 01000000 01 01000000 {vertex}"),
            "row 1: a MultiPolygon holds a Point",
        ),
        (format!("01 01000000 {vertex} 01"), "row 1: the WKB goes on past the end of its geometry"),
        (
            "01 08000000 00000000".into(),
            "row 1: WKB type 8 is not made of points, lines or polygons",
        ),
    ] {
        assert_eq!(parse_wkb([None, Some(&from_hex(&bytes)[..])]).unwrap_err().cause, cause);
    }
}

#[test]
fn a_multipoint_that_lacks_a_comma_loses_no_point() {
    let error = parse_wkt([Some("MULTIPOINT (1 2, 3 4 5 6, 7 8)")]).unwrap_err();
    assert!(error.cause.ends_with("is a comma missing?"), "{error}");
}

#[test]
fn geojson_is_wound_and_numbers_keep_their_unit() {
    let plot = integers([Some("POLYGON ((0 0, 0 90, 90 0, 0 0), (5 5, 20 5, 5 20, 5 5))")]);
    let rings = "[[[0,0],[90,0],[0,90],[0,0]],[[5,5],[5,20],[20,5],[5,5]]]";
    assert_eq!(
        written(&plot, OutputFormat::GeoJson, 0),
        format!(r#"{{"type":"Polygon","coordinates":{rings}}}"#)
    );
    assert!(written(&plot, OutputFormat::Wkt, 1).starts_with("POLYGON ((0.0 0.0, 0.0 9.0,"));
    assert_eq!(written(&integers([None]), OutputFormat::GeoJson, 0), "null");
    let mut singles = Builder::new();
    singles.push(GeometryType::Point, [[[[0.5_f32, -2.0]]]]).unwrap();
    assert_eq!(written(&singles.finish().unwrap(), OutputFormat::Wkt, 3), "POINT (0.5 -2.0)");
}

#[test]
fn kept_rows_keep_their_numbers_and_attributes() {
    let feature = |kind, geometry| {
        format!(r#"{{"geometry":{geometry},"properties":{{"Kind":"{kind}"}},"type":"Feature"}}"#)
    };
    let point = |x| format!(r#"{{"type":"Point","coordinates":[{x},2]}}"#);
    let null = || "null".to_owned();
    let features = [("a", null()), ("b", point("[]")), ("c", point("1")), ("d", null())];
    for text in [
        "x,y,Kind\n,,a\nbad,2,b\n1,2,c\n3,,d\n".to_owned(),
        "wkt,Kind\n,a\nPOINT (0.5),b\nPOINT (1 2),c\n,d\n".to_owned(),
        r#"[{"Kind":"a"},{"x":true,"y":2},{"x":1,"y":2,"Kind":"c"},{"x":3,"Kind":"d"}]"#.to_owned(),
        features.map(|(kind, geometry)| feature(kind, geometry)).join("\n"),
    ] {
        let all = read_all(text.clone());
        assert_eq!(
            all.column(),
            parse_wkt([None, Some("POINT (1 2)"), None]).unwrap().column(),
            "{text}"
        );
        let found: Vec<_> =
            all.iter().map(|row| (row.index(), row.attribute(&named("kind")))).collect();
        let expected = [(0, "a"), (2, "c"), (3, "d")]
            .map(|(index, kind)| (index, Some(Value::Text(kind.into()))));
        assert_eq!(found, expected, "{text}");
        assert_eq!(
            all.notes().iter().map(|note| note.kind).collect::<Vec<_>>(),
            [NoteKind::Invalid]
        );
        let points = read_points(Input::bytes("t", text), &keeping()).unwrap();
        assert_eq!((points.coords(), points.notes().len()), (Coords::Int(&[[1, 2]]), 2));
    }
}

#[test]
fn an_attribute_is_found_by_name_or_number() {
    let table = read_all("wkt,År,år,\nPOINT (1 2),a,b,c\n");
    for (column, text) in [("år", "b"), ("ÅR", "a"), ("2", "a"), ("column4", "c")] {
        assert_eq!(table.get(0).attribute(&named(column)), Some(Value::Text(text.into())));
    }
    for column in ["wkt", "1", "0", "5", "column2", "column9", "other"] {
        assert_eq!(table.get(0).attribute(&named(column)), None, "{column}");
    }
    let json = read_all(
        r#"{"id":"f", "type":"Feature", "geometry":null,
        "properties":{"a\"}":["]",{"b":"}\\"}] , "\u0041":1, "a":null, "7":2, "7":2.5}}"#,
    );
    let list = Value::Json(r#"["]",{"b":"}\\"}]"#.into());
    for (column, value) in
        [("a\"}", list), ("A", Value::Int(1)), ("a", Value::Null), ("7", Value::Float(2.5))]
    {
        assert_eq!(json.get(0).attribute(&named(column)), Some(value));
    }
    assert_eq!(json.get(0).source().name.as_deref(), Some("f"));
}

#[test]
fn tables_in_memory_follow_the_rules_of_files() {
    let find = |header, row, count| find_columns(&strings(header), &[strings(row)], count);
    assert_eq!(find("id,y,x", "1,2,3", 2).unwrap().0, [2, 1]);
    assert_eq!(find("x1,x2,y1,y2", "1,2", 4).unwrap().0, [0, 2, 1, 3]);
    assert_eq!(find("n,shape", "1,POINT (1 2)", 2).unwrap().0, [1]);
    assert!(find("p,q,r", "1,2,3", 2).unwrap_err().cause.contains("3 columns hold numbers"));
    assert!(find("x,y", "1,2", 0).is_err() && find_columns(&[], &[], 2).is_err());

    let edges = |header| find_edge_columns(&strings(header), &[strings("1,2,3,4")]);
    for id in ["id", "index", "", "Unnamed: 0", "__index_level_0__", "osmid", "way_id", "fid"] {
        let header = format!("{id},source,target");
        let found = find_edge_columns(&strings(&header), &[strings("1,2,3")]).unwrap();
        assert_eq!((found.ends, found.weight, found.notes.len()), ([1, 2], None, 0), "{id}");
        let file = read_map(Input::bytes("t", header + "\n1,2,3\n"), &ReadOptions::default(), None);
        assert!(matches!(file, Ok(Map::Edges(list)) if !list.is_weighted), "{id}");
    }
    let found = edges("p,q,one_way,$").unwrap();
    assert_eq!(
        (found.ends, found.weight, found.has_directions, found.notes.len()),
        ([0, 1], Some(3), true, 2)
    );
    assert!(edges("from,to,km,minutes").is_err() && edges("from").is_err());
}

#[test]
fn features_and_rows_cross_threads_and_unwinding() {
    fn is_plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_plain::<(Features, Rows<2>, Map)>();
}

/// Any JSON value, with brackets, quotes and escapes in its strings.
fn random_json(random: &mut fastrand::Rng, depth: usize) -> serde_json::Value {
    fn text(random: &mut fastrand::Rng) -> String {
        (0..random.usize(..5))
            .filter_map(|_| random.choice("[]{}\"\\,: é".chars().collect::<Vec<_>>()))
            .collect()
    }
    let size = random.usize(..4);
    match random.usize(..if depth == 0 { 2 } else { 5 }) {
        0 => random.i8(..).into(),
        1 => text(random).into(),
        2 => (0..size).map(|_| (text(random), random_json(random, depth - 1))).collect(),
        _ => (0..size).map(|_| random_json(random, depth - 1)).collect(),
    }
}

#[test]
fn properties_agree_with_a_full_json_parser() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..2000 {
        let values = [(); 2].map(|()| random_json(&mut random, 4));
        let feature = serde_json::json!({
            "type": "Feature", "geometry": null, "other": values[1], "properties": { "a": values[0], "b": values[1] }
        });
        let all =
            serde_json::json!({ "type": "FeatureCollection", "features": [feature, feature] });
        let text = if round % 2 == 0 { format!("{all}") } else { format!("[{all:#}]") };
        let found =
            read_all(text.clone()).get(1).attributes().into_iter().map(|(_, value)| match value {
                Value::Int(number) => number.into(),
                Value::Text(text) => text.into(),
                Value::Json(text) => text.parse().unwrap(),
                other => panic!("{other:?}"),
            });
        assert_eq!(found.collect::<Vec<serde_json::Value>>(), values, "{text}");
    }
}
