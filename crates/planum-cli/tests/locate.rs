//! `planum locate`, and the point-in-polygon cases of JTS.

mod support;

use std::collections::BTreeMap;
use std::fs::File;

use planum::locate::{Index, Location, in_multipolygon};
use serde_json::{Value, json};
use support::{Folder, jts, outside_data};

const ZONES: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"name":"Nowhere","code":"N"},"geometry":null},
{"type":"Feature","properties":{"name":"West","code":"W"},"geometry":
 {"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,4],[0,0]]]}},
{"type":"Feature","properties":{"name":"East, Far","code":"E"},"geometry":
 {"type":"Polygon","coordinates":[[[3,0],[9,0],[9,4],[3,4],[3,0]]]}}]}"#;
const SITES: &str = "name,x,y,location\na,1,1,p\nb,,,q\nc,4,2,r\nd,3.5,4,s\ne,20,1,t\nf,,,u\n";

fn folder() -> Folder {
    Folder::with(&[("zones.geojson", ZONES), ("sites.csv", SITES)])
}

#[test]
fn every_row_keeps_its_place_in_every_output() {
    let folder = folder();
    let answer = folder.json("locate zones.geojson sites.csv -o out.csv --plot out.svg");
    assert_eq!(answer["locations"], json!(["inside", null, "inside", "boundary", "outside", null]));
    assert_eq!(answer["polygons"], json!([1, null, 2, 1, null, null]));
    assert_eq!(answer["sources"][2]["line"], 4);
    assert_eq!(answer["polygon_sources"][1]["name"], "East, Far");
    assert_eq!(
        folder.read("out.csv"),
        "name,x,y,location,location_2,polygon,polygon_name\na,1,1,p,inside,1,West\nb,,,q,,,\n\
         c,4,2,r,inside,2,\"East, Far\"\nd,3.5,4,s,boundary,1,West\ne,20,1,t,outside,,\nf,,,u,,,\n"
    );
    assert!(folder.read("out.svg").contains("2 inside, 1 on a boundary, 1 outside"));
    let words = folder.text("locate zones.geojson sites.csv --name code -o out.geojson");
    assert!(words.contains("c  (4, 2)    inside    E"), "{words}");
    let written: Value = serde_json::from_str(&folder.read("out.geojson")).unwrap();
    assert_eq!(written["features"][1]["properties"]["name"], "b");
    assert_eq!(written["features"][2]["properties"]["polygon_name"], "E");
    folder.text("locate zones.geojson out.geojson -o again.csv");
    assert!(folder.read("again.csv").contains("r,inside,2,E,inside,2,\"East, Far\"\n"));
}

#[test]
fn the_number_rule_spans_both_files() {
    let folder = Folder::with(&[
        ("big.wkt", "POLYGON ((0 0, 9007199254740993 0, 9007199254740993 9, 0 9, 0 0))"),
        ("whole.csv", "9007199254740992,1\n"),
        ("float.csv", "9007199254740992,1.5\n"),
    ]);
    assert_eq!(folder.json("locate big.wkt whole.csv")["locations"], json!(["inside"]));
    assert_eq!(folder.json("locate big.wkt float.csv")["locations"], json!(["boundary"]));
}

#[test]
fn each_option_reaches_its_file() {
    let folder = folder();
    let mut command = folder.command("locate - sites.csv --format geojson --json --columns y,x");
    command
        .args(["--second-name", "location"])
        .stdin(File::open(folder.path("zones.geojson")).unwrap());
    let answer: Value = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
    assert_eq!(answer["locations"][2], "boundary");
    assert_eq!(answer["sources"][2]["name"], "r");
}

#[test]
fn mistakes_are_named() {
    let folder = folder();
    assert!(folder.error("locate - -", 2).contains("only one"));
    assert!(folder.error("locate sites.csv zones.geojson", 1).contains("polygons come first"));
    assert!(folder.error("locate zones.geojson sites.csv -o out.wkt", 1).contains("use .csv"));
    folder.error("locate zones.geojson sites.csv -o sites.csv", 1);
    assert_eq!(folder.read("sites.csv"), SITES);
}

/// The DE-9IM matrix of points against an area. Finitely many points never cover a part of it.
fn matrix(locations: &[Location], points_first: bool) -> String {
    let [i, b, e] = [Location::Inside, Location::Boundary, Location::Outside]
        .map(|location| if locations.contains(&location) { '0' } else { 'F' });
    if points_first { format!("{i}{b}{e}FFF212") } else { format!("{i}F2{b}F1{e}F2") }
}

fn holds(operation: &jts::Operation, matrix: &str) -> bool {
    let fits = |pattern: &str| {
        let mut cells = pattern.chars().zip(matrix.chars());
        cells.all(|(want, got)| want == '*' || want == got || want == 'T' && got != 'F')
    };
    let meets = !fits("FF*FF****");
    match operation.name.as_str() {
        "relate" => fits(operation.third.as_ref().unwrap()),
        "intersects" => meets,
        "disjoint" => !meets,
        "touches" => meets && fits("F********"),
        "within" => fits("T*F**F***"),
        "contains" => fits("T*****FF*"),
        "coveredby" => meets && fits("**F**F***"),
        "covers" => meets && fits("******FF*"),
        "crosses" => fits("T*T***T**"),
        other => panic!("no rule for {other}"),
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_the_jts_cases_of_points_against_areas_hold() {
    let root = outside_data("jts");
    let (mut ran, mut left_out) = (BTreeMap::new(), BTreeMap::new());
    let folders = root.read_dir().unwrap().filter_map(|entry| entry.ok()?.path().read_dir().ok());
    for file in folders.flatten().map(|entry| entry.unwrap().path()) {
        for operation in jts::operations(&file) {
            let Some(second) = &operation.second else { continue };
            let [Ok(a), Ok(b)] = [&operation.first, second].map(|wkt| jts::geometry(wkt)) else {
                *left_out.entry("unreadable").or_insert(0) += 1;
                continue;
            };
            let points_first = a.polygons.is_empty();
            let (points, area) = if points_first { (a, b) } else { (b, a) };
            if points.points.is_empty() || area.polygons.is_empty() {
                continue;
            }
            let others = points.lines.len() + points.polygons.len();
            let reason = match operation.name.as_str() {
                _ if others + area.lines.len() + area.points.len() > 0 => Some("mixed collection"),
                "distance" => Some("distance"),
                "overlaps" | "equalstopo" => Some("false by dimension alone"),
                _ => None,
            };
            if let Some(reason) = reason {
                *left_out.entry(reason).or_insert(0) += 1;
                continue;
            }
            let index = Index::of_polygons(&area.polygons).unwrap();
            let locate = |point| {
                let location = in_multipolygon(point, &area.polygons).unwrap();
                assert_eq!(index.locate(point).unwrap().location(), location, "{operation:?}");
                location
            };
            let locations: Vec<_> = points.points.iter().map(locate).collect();
            if points.points == [[0.95, 0.05]] {
                // JTS wants the decimals' answer. The nearest floats sum to 1 - 3 * 2^-56.
                assert_eq!(locations, [Location::Inside]);
                *left_out.entry("on the edge only as decimals").or_insert(0) += 1;
                continue;
            }
            let answer = holds(&operation, &matrix(&locations, points_first));
            assert_eq!(answer.to_string(), operation.answer, "{operation:?}");
            *ran.entry(file.file_name().unwrap().to_owned()).or_insert(0) += 1;
        }
    }
    println!("ran {ran:?}; left out {left_out:?}");
    assert!(ran.values().sum::<usize>() >= 370, "{ran:?}");
}
