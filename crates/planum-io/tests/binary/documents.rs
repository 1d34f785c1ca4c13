use super::{features, of_wkt, shapes};
use planum_io::{Coords, Input, NoteKind, ReadOptions, Value, read_features, read_rows};

fn layer(text: &str, name: &str) -> planum_io::Features {
    let mut options = ReadOptions::default();
    options.layer = Some(name.to_owned());
    read_features(Input::bytes("-", text), &options).unwrap()
}

#[test]
fn kml_gives_placemarks_with_their_data() {
    let text = r##"<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
      <Schema name="s"><SimpleField name="n" type="int"/></Schema>
      <Folder><name>Parks</name><Placemark id="p"><name>A &amp; <![CDATA[<B>]]></name>
        <ExtendedData><Data name="code"><value>007</value></Data>
          <SchemaData schemaUrl="#s"><SimpleData name="n">7</SimpleData></SchemaData></ExtendedData>
        <Polygon><innerBoundaryIs><LinearRing><coordinates>1,1 2,1 1,2 1,1</coordinates></LinearRing></innerBoundaryIs>
          <outerBoundaryIs><LinearRing><coordinates>0,0,5 9,0,5
             0, 9,5 0,0,5</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Folder>
      <Placemark><LookAt><longitude>3</longitude></LookAt><MultiGeometry><Point><coordinates>1,2</coordinates></Point>
        <LineString><coordinates>0,0 1,1</coordinates></LineString></MultiGeometry></Placemark></Document></kml>"##;
    let read = features(text).unwrap();
    let values: Vec<_> = read.get(0).attributes().into_iter().map(|(_, value)| value).collect();
    assert_eq!(values, [Value::Text("A & <B>".into()), Value::Text("007".into()), Value::Int(7)]);
    assert_eq!(read.get(0).id(), Some(Value::Text("p".into())));
    assert!(read.notes().iter().any(|note| note.kind == NoteKind::Heights));
    let expected = "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))\nGEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 1 1))";
    assert_eq!(shapes(read), of_wkt(expected));
    assert_eq!(layer(text, "parks").len(), 1);
    assert!(features(&text[..text.len() - 20]).is_err());
}

#[test]
fn gpx_gives_waypoints_routes_and_tracks() {
    let text = r#"<gpx version="1.1"><wpt lat="2" lon="1"><ele>8.5</ele><name>Hut</name></wpt>
      <rte><rtept lat="0" lon="0"/><rtept lat="1" lon="3"/></rte>
      <trk><trkseg><trkpt lat="5" lon="4"/><trkpt lat="7" lon="6"/></trkseg><trkseg><trkpt lat="9" lon="8"/><trkpt lat="0" lon="8"/></trkseg></trk></gpx>"#;
    let read = features(text).unwrap();
    assert_eq!(read.get(0).attributes()[0], ("ele".into(), Value::Float(8.5)));
    assert_eq!(
        shapes(read),
        of_wkt("POINT (1 2) LINESTRING (0 0, 3 1) MULTILINESTRING ((4 5, 6 7), (8 9, 8 0))")
    );
    assert_eq!(shapes(layer(text, "routes")), of_wkt("LINESTRING (0 0, 3 1)"));
}

#[test]
fn topojson_joins_its_arcs() {
    let text = r#"{"type":"Topology","transform":{"scale":[0.5,2],"translate":[10,20]},
      "arcs":[[[0,0],[2,0],[0,1]],[[0,0],[0,1],[2,0]]],
      "objects":{"zones":{"type":"GeometryCollection","geometries":[
        {"type":"Polygon","id":3,"properties":{"name":"a"},"arcs":[[0,-2]]},{"type":"Point","coordinates":[4,1]}]}}}"#;
    let read = features(text).unwrap();
    assert_eq!(
        (read.get(0).id(), read.get(0).source().name),
        (Some(Value::Int(3)), Some("a".into()))
    );
    assert_eq!(shapes(read), of_wkt("POLYGON ((10 20, 11 20, 11 22, 10 22, 10 20)) POINT (12 22)"));
    assert!(features(text.replace("-2", "-3")).unwrap_err().cause.contains("no arc \"-3\""));
}

#[test]
fn records_may_be_nested_wrapped_or_alone() {
    for text in [
        r#"{"x":1,"y":2}"#,
        r#"[{"name":"a","location":{"lat":2,"lng":1}}]"#,
        r#"{"ok":true,"result":{"items":[{"x":1,"y":2}]}}"#,
        r#"[{"name":"a","shape":{"type":"Point","coordinates":[1,2]}}]"#,
        r#"{"x":{"0":1},"y":{"0":2}}"#,
        r#"{"x":[1],"y":[2]}"#,
        r#"{"points":[[1,2]]}"#,
        r#"{"columns":["y","x"],"index":[0],"data":[[2,1]]}"#,
    ] {
        assert_eq!(shapes(features(text).expect(text)), of_wkt("POINT (1 2)"), "{text}");
    }
    let segments =
        read_rows::<4>(Input::bytes("-", "[[[0,0],[1,2]],[[3,4],[5,6]]]"), &ReadOptions::default());
    assert_eq!(segments.unwrap().coords(), Coords::Int(&[[0, 0, 1, 2], [3, 4, 5, 6]]));
}

/// The quick reader hands over to the general one at anything unusual, so both must agree.
#[test]
fn a_long_collection_reads_as_its_features_do() {
    let mut random = fastrand::Rng::with_seed(11);
    let feature = |number: usize| {
        let (x, gap) = (random.f64(), *random.choice(&["", " ", "\n"]).unwrap());
        let geometry = match random.u8(..5) {
            0 => format!(r#"{{"coordinates":[{x},{gap}1e2,3],"type":"Point"}}"#),
            1 => format!(
                r#"{{"type":"LineString",{gap}"coordinates":[[0,{x}],[{gap}-1,2]],"bbox":[0,0,1,1]}}"#
            ),
            2 => format!(
                r#"{{"type":"GeometryCollection","geometries":[{{"type":"Point","coordinates":[{x},0]}}]}}"#
            ),
            _ => {
                format!(r#"{{"type":"Polygon","coordinates":[[[0,0],[{x},0]{gap},[0,1],[0,0]]]}}"#)
            }
        };
        let properties = format!(
            r#""properties":{{"name":"é\"}}{number}","pad":"{}"}}"#,
            "]".repeat(random.usize(..400))
        );
        match random.bool() {
            true => format!(
                r#"{{"type":"Feature","id":{number},{properties},{gap}"geometry":{geometry}}}"#
            ),
            false => format!(
                r#"{{{gap}"geometry":{geometry},{properties},"type":"Feature","id":{number}}}"#
            ),
        }
    };
    let all: Vec<_> = (0..6000).map(feature).collect();
    let text = format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}]}}", all.join(",\n"));
    let (read, mut line) = (features(text).unwrap(), 2);
    for (number, one) in all.iter().enumerate() {
        let (source, id) = (read.get(number).source(), read.get(number).id());
        assert_eq!(
            (source.name, source.line, id),
            (Some(format!("é\"}}{number}")), Some(line), Some(Value::Int(number as i64)))
        );
        line += 1 + one.matches('\n').count() as u64;
    }
    // A cell of a table goes through the general reader.
    let cells: Vec<_> = all.iter().map(|one| one.replace('"', "\"\"")).collect();
    let table = format!(
        "n,geometry\n{}",
        cells.iter().map(|cell| format!("a,\"{cell}\"\n")).collect::<String>()
    );
    assert_eq!(shapes(read), shapes(features(table).unwrap()));
}
