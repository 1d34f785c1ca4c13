//! Files from other programs, which need `../shared/data` beside the repository.

use super::shapes;
use planum_io::{Error, Features, Input, ReadOptions, read_features, read_points};
use std::path::{Path, PathBuf};

fn files_under(folder: &str) -> Vec<PathBuf> {
    fn walk(path: PathBuf) -> Vec<PathBuf> {
        match path.read_dir() {
            Ok(entries) => entries.flat_map(|entry| walk(entry.unwrap().path())).collect(),
            Err(_) => vec![path],
        }
    }
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    assert!(data.is_dir(), "there is no ../shared/data");
    walk(data.join(folder))
}

fn read(path: &Path) -> Result<Features, Error> {
    read_features(Input::open(path)?, &ReadOptions::default())
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_valid_file_loads_in_shared_data() {
    let all = ["points", "polygons", "formats"].map(files_under);
    let others =
        ["invalid_structure", "incorrect_geometry_data_type", "predicates", ".dbf", ".shx", ".prj"];
    let is_valid =
        |path: &&PathBuf| !others.iter().any(|word| path.to_string_lossy().contains(word));
    let valid: Vec<_> = all.iter().flatten().filter(is_valid).collect();
    assert!(valid.len() > 100);
    for path in valid {
        let features = read(path).unwrap_or_else(|error| panic!("{error}"));
        let points = read_points(Input::open(path).unwrap(), &ReadOptions::default()).unwrap();
        let may_be_empty = path.to_string_lossy().contains("formats/geojson");
        assert!(may_be_empty || !features.is_empty(), "{}", path.display());
        let counts = shapes(features).into_iter().map(|shape| {
            shape.points.len() + shape.lines.concat().len() + shape.polygons.concat().concat().len()
        });
        assert_eq!(counts.sum::<usize>(), points.len(), "{}", path.display());
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn geoparquet_matches_its_answers_in_shared_data() {
    let all = files_under("formats");
    let mut compared = 0;
    for path in all {
        let Some((stem, _)) = path.to_str().unwrap().split_once("-encoding_") else { continue };
        let [found, expected] = [&path, Path::new(&format!("{stem}-wkt.csv"))].map(|path| {
            let features = read(path).unwrap();
            let kinds: Vec<_> = features.iter().map(|f| (f.index(), f.geometry_type())).collect();
            let mut options = ReadOptions::default();
            options.keep_empty = true;
            let mut all = read_features(Input::open(path).unwrap(), &options).unwrap();
            all.make_float();
            (kinds, shapes(features), all.column().clone())
        });
        assert_eq!(found, expected, "{}", path.display());
        compared += 1;
    }
    assert!(compared >= 12);
}

#[test]
#[ignore = "needs ../shared/data"]
fn shapefiles_have_their_published_sizes_in_shared_data() {
    let all = files_under("formats/shapefile");
    for (name, size) in
        [("nc.shp", (100, 2529)), ("storms_xyz.shp", (71, 2135)), ("blockgroups.shp", (663, 10705))]
    {
        let input = Input::open(all.iter().find(|path| path.ends_with(name)).unwrap()).unwrap();
        let rows = read_points(input, &ReadOptions::default()).unwrap();
        assert_eq!((rows.features().unwrap().len(), rows.len()), size);
        assert!(name != "nc.shp" || rows.source(0).name.as_deref() == Some("Ashe"));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn broken_geojson_gets_a_place_and_cause_or_loses_nothing_in_shared_data() {
    let all = files_under("formats/geojson");
    let broken: Vec<_> =
        all.into_iter().filter(|path| path.to_string_lossy().contains("invalid_")).collect();
    assert!(broken.len() >= 33);
    for path in broken {
        match read(&path) {
            Err(error) => assert!(error.line.is_some() && error.cause.contains(' '), "{error}"),
            Ok(features) => {
                let text = std::fs::read_to_string(&path).unwrap();
                let written = positions(&serde_json::from_str(&text).unwrap());
                let found = shapes(features).into_iter().flat_map(|shape| {
                    [shape.points, shape.lines.concat(), shape.polygons.concat().concat()].concat()
                });
                assert_eq!(found.count(), written, "{}", path.display());
            }
        }
    }
}

/// How many arrays of numbers the document has, other than bounding boxes.
fn positions(json: &serde_json::Value) -> usize {
    match json {
        serde_json::Value::Array(items) if items.iter().any(|item| item.is_number()) => 1,
        serde_json::Value::Array(items) => items.iter().map(positions).sum(),
        serde_json::Value::Object(members) => members
            .iter()
            .filter(|(key, _)| *key != "bbox")
            .map(|(_, value)| positions(value))
            .sum(),
        _ => 0,
    }
}
