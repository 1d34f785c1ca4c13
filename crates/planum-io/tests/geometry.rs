//! Geometry formats, read and written.

use planum_io::{
    Coords, Error, Features, Geometries, Geometry, Input, NoteKind, OutputFeature, OutputFormat,
    ReadOptions, Value, read_features, read_points, read_rows, replace_file, write_features,
};
use std::path::Path;

fn read(text: impl Into<Vec<u8>>) -> Result<Features, Error> {
    read_features(Input::bytes("t", text), &ReadOptions::default())
}

#[test]
fn one_polygon_in_every_spelling() {
    let ring = vec![[0, 0], [9007199254740993, 0], [0, 3]];
    let rings = "[[[0,0],[9007199254740993,0,1.5],[0,3]]]";
    let geometry = format!(r#"{{"coordinates":{rings},"type":"Polygon"}}"#);
    let feature = format!(r#"{{"type":"Feature","geometry":{geometry}}}"#);
    for text in [
        "polygon((0 0,9007199254740993 0,\r\n  0 3))",
        "SRID=3857;MULTIPOLYGON Z (EMPTY, ((0 0 .5, 9007199254740993 0 1, 0 3 NaN)))",
        "GEOMETRYCOLLECTION (POINT EMPTY, POLYGON ((0 0, 9007199254740993 0, 0 3)))",
        "id\twkt\n1\tPOLYGON ((0 0, 9007199254740993 0, 0 3))\n",
        rings,
        &geometry,
        &format!("\u{1e}{feature}\n"),
        &format!(r#"{{"features":[{feature}],"type":"FeatureCollection"}}"#),
    ] {
        let expected = Geometries::Int(vec![Geometry::polygon(vec![ring.clone()])]);
        assert_eq!(read(text).unwrap().geometries(), expected, "{text}");
    }
}

#[test]
fn vertices_and_edges_know_their_feature() {
    let text = r#"{"type":"Feature","geometry":null}
{"type":"Feature","id":7,"geometry":{"type":"LineString","coordinates":[[0,0],[1,1]]}}
{"type":"Feature","properties":{"n":1,"NAME":"lot"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3]]]}}"#;
    let options = ReadOptions::default();
    let points = read_points(Input::bytes("t", text), &options).unwrap();
    assert_eq!(points.source(1).name.as_deref(), Some("7"));
    let source = points.source(2);
    assert_eq!((source.index, source.line, source.feature), (2, Some(3), Some(2)));
    assert_eq!(points.notes()[0].kind, NoteKind::EmptyGeometries);
    let edges = read_rows::<4>(Input::bytes("t", text), &options).unwrap();
    assert_eq!(
        edges.coords(),
        Coords::Int(&[[0, 0, 1, 1], [0, 0, 4, 0], [4, 0, 0, 3], [0, 3, 0, 0]])
    );
    assert_eq!(edges.source(1).name.as_deref(), Some("lot"));
    let attributes = read(text).unwrap().get(1).attributes();
    assert_eq!(
        attributes,
        [("n".into(), Value::Int(1)), ("NAME".into(), Value::Text("lot".into()))]
    );
}

#[test]
fn faults_name_line_and_cause() {
    let deep_json =
        r#"{"type":"GeometryCollection","geometries":["#.repeat(5000) + &"]}".repeat(5000);
    for (text, line, cause) in [
        ("POINT (1 2)\nPOINT (NaN 2)", 2, "not a finite number"),
        ("LINESTRING (0 0,\n1 1 2 2)", 2, "comma missing"),
        ("POINT (1 2)\nPOLYGON ((0 0, 1 1\n", 2, "the end of the text"),
        ("[[1,2],\n[1e999,2]]", 2, "past the range"),
        ("[[1,2],\n[NaN,2]]", 2, "not a finite number"),
        ("[[1,2],\n[3]]", 2, "needs 2 numbers"),
        ("{\"type\":\"Point\",\n\"coordinates\":[[1,2]]}", 2, "too deep"),
        (&"GEOMETRYCOLLECTION(".repeat(100_000), 1, "limit of 64"),
        (&deep_json, 1, "limit of 64"),
        (&"[".repeat(100_000), 1, "ends too early"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn invalid_features_can_be_skipped() {
    let mut options = ReadOptions::default();
    options.skip_invalid = true;
    for text in ["POINT (1 2)\nLINESTRING (0.5 0, 1 1\nPOINT (3 4)\n", "[[1,2],[0.5,null],[3,4]]"] {
        let points = read_points(Input::bytes("t", text), &options).unwrap();
        assert_eq!(points.coords(), Coords::Int(&[[1, 2], [3, 4]]));
        assert_eq!(points.source(1).feature, Some(2));
    }
}

#[test]
fn what_is_written_reads_back() {
    let ring = vec![[0.1, 5e-324], [f64::MAX, 2.0], [1e21, -1.0 / 3.0], [0.1, 5e-324]];
    let mut mixed = Geometry::polygon(vec![ring.clone(), ring.clone()]);
    (mixed.points, mixed.lines) = (ring.clone(), vec![ring.clone(), ring.clone()]);
    let name = "a, \"b\"\nc";
    for shapes in [vec![Geometry::point([1.0, 2.0])], vec![Geometry::line(ring), mixed]] {
        let named = |shape| {
            OutputFeature::new(shape)
                .with("name", Value::Text(name.into()))
                .with("X", Value::Int(9))
        };
        let features: Vec<_> = shapes.iter().cloned().map(named).collect();
        for format in [OutputFormat::Csv, OutputFormat::GeoJson, OutputFormat::Wkt] {
            let mut bytes = Vec::new();
            write_features(&mut bytes, format, &features).unwrap();
            let back = read(bytes).unwrap();
            assert_eq!(back.geometries(), Geometries::Float(shapes.clone()), "{format:?}");
            assert_eq!(
                back.get(0).source().name.as_deref(),
                (format != OutputFormat::Wkt).then_some(name)
            );
        }
    }
}

#[test]
fn a_failed_or_refused_write_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("a.csv"), folder.path().join("b.csv"));
    std::fs::write(&path, "old").unwrap();
    std::fs::hard_link(&path, &link).unwrap();
    let refused = replace_file(&link, &[&path], |out| out.write_all(b"new"));
    assert!(refused.unwrap_err().cause.contains("also an input"));
    let nan = [OutputFeature::new(Geometry::point([f64::NAN, 0.0]))];
    assert!(planum_io::write_file(&path, &[], &nan).is_err());
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn damaged_files_never_panic() {
    let seeds: [&[u8]; 7] = [
        b"Title\nname,lat,lon\n\"a,\"\"b\",1.5,2\r\n# c\nd,,\ne,3,4e1\n",
        b"2 rbox\n3\n1 2\n3,5 4\n\t5 6\n",
        b"sep=;\nid;wkt\n1;\"POINT (1 2)\"\n2;LINESTRING (0 0, 1 1)\n",
        b"SRID=4326;GEOMETRYCOLLECTION (MULTIPOINT (1 2, (3 4)),\nPOLYGON ((0 0, 1 1), EMPTY))\nPOINT Z (1 2 3)",
        br#"[{"type":"Feature","properties":{"name":"a"},"geometry":{"type":"Polygon","coordinates":[[[1,2],[3,4.5]],[]]}},[1,2]]"#,
        b"NAME: a\nDIMENSION: 2\nNODE_COORD_SECTION\n1 2 3\n2 4 5\nEOF\n",
        b"\x93NUMPY\x01\x00\x34\x00{'descr':'<i4','fortran_order':True,'shape':(2,2),}\n0123456789abcdef",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let mut readable = 0;
    for round in 0..20_000 {
        let mut bytes = seeds[round % seeds.len()].to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=bytes.len());
            let end = bytes.len().min(at + [0, 1, 3, 40][random.usize(..4)]);
            let byte = random.choice(*b"\",;# \t\r\n()[]{}0-.e\xff\x1a").filter(|_| random.bool());
            bytes.splice(at..end, byte);
        }
        let mut options = ReadOptions::default();
        options.skip_invalid = random.bool();
        options.header = [None, None, Some(true), Some(false)][random.usize(..4)];
        let input = || Input::bytes("t", bytes.clone());
        if let Ok(points) = read_points(input(), &options) {
            assert!(
                (0..points.len()).all(|at| points.indices().contains(&points.source(at).index))
            );
            readable += 1;
        }
        let _ = read_rows::<4>(input(), &options);
        if let Ok(features) = read_features(input(), &options) {
            features.iter().for_each(|feature| drop(feature.attributes()));
        }
    }
    assert!(readable > 2000, "{readable}");
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_has_its_published_vertex_counts() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    for (file, count) in [
        ("points/airports.csv", 3376),
        ("points/earthquakes.json", 1707),
        ("points/tsplib/usa13509.tsp", 13509),
        ("points/delaunator/ukraine.json", 874),
        ("polygons/ne_50m_admin_0_countries.geojson", 99566),
        ("polygons/ne_50m_rivers_lake_centerlines.json", 25641),
        ("polygons/jts/europe.wkt", 28751),
        ("polygons/earcut/water-huge.json", 5667),
    ] {
        let points = read_points(Input::open(data.join(file)).unwrap(), &ReadOptions::default());
        assert_eq!(points.unwrap().len(), count, "{file}");
    }
}
