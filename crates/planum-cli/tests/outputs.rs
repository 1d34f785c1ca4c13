//! The files and pictures of every command, degenerate answers included.

mod support;

use std::process::Command;

use support::Folder;

const FILES: &[(&str, &str)] = &[
    (
        "points.csv",
        "name,x,y\n=1+1,0.1,0.30000000000000004\n<b>&\u{1b}[31m,9.000000000000002,1e-300\n\
         \"a,\"\"b\",4.5,7.25\nZürich,4,3\n",
    ),
    ("one.csv", "x,y\n1,2\n"),
    ("same.csv", "x,y\n1,2\n1,2\n"),
    ("line.csv", "x,y\n0,0\n1,1\n2,2\n"),
    ("none.csv", "x,y\n"),
    ("sticks.csv", "name,x1,y1,x2,y2\n=1+1,0,0,4,4\nb,0,3,4,0\nc,3,3,6,6\n"),
    ("apart.csv", "0,0,1,0\n0,1,1,1\n"),
    ("moving.csv", "0,0,0,1,1,0,1,0\n2,0,2,3,0,0,0,0\n"),
    ("still.csv", "0,0,0,1,0,0,0,0\n2,0,2,3,0,0,0,0\n"),
    ("yard.csv", "name,size,size,wkt\n=1+1,7,8,\"POLYGON ((2 1, 5 1, 5 4, 2 4, 2 1))\"\n"),
    ("thin.wkt", "POLYGON ((0 0, 1 1, 0 0))\nPOLYGON ((3 3))\nPOLYGON ((0 0, 2 2, 2 0, 0 2))\n"),
    ("rooms.wkt", "POLYGON ((0 0, 2 0, 2 2, 0 2))\nPOLYGON ((5 0, 7 0, 7 2, 5 2))\n"),
    ("trips.csv", "0,0,1,1\n0,0,6,1\n1,1,1,1\n"),
    ("grid.map", "type octile\nheight 2\nwidth 7\nmap\n...@...\n...@...\n"),
    ("edges.csv", "from,to\n=1+1,Zürich\n"),
];

const COMMANDS: &[&str] = &[
    "inspect points.csv",
    "inspect thin.wkt",
    "orient 0,0 1,0.1 1,1",
    "orient 1,1 1,1 1,1",
    "hull points.csv",
    "hull one.csv",
    "hull line.csv",
    "hull none.csv",
    "hull points.csv --by name",
    "hull thin.wkt --each",
    "hull none.csv --each",
    "enclose yard.csv --each",
    "enclose yard.csv --by name --shape circle",
    "enclose thin.wkt --each --shape strip",
    "closest points.csv",
    "closest same.csv",
    "farthest points.csv",
    "enclose points.csv",
    "enclose points.csv --shape circle",
    "enclose one.csv --shape circle",
    "enclose line.csv --shape strip",
    "enclose one.csv",
    "connect points.csv",
    "intersect sticks.csv",
    "intersect apart.csv",
    "measure yard.csv",
    "measure thin.wkt",
    "locate yard.csv points.csv",
    "locate yard.csv none.csv",
    "distance yard.csv one.csv",
    "distance yard.csv points.csv",
    "collide moving.csv",
    "collide still.csv",
    "path grid.map --from 0,0 --to 2,1",
    "path grid.map --from 0,0 --to 6,1",
    "path grid.map --queries trips.csv",
    "path edges.csv --nodes points.csv --from =1+1 --to Zürich",
    "route yard.csv --from 0,2 --to 7,2.5",
    "route yard.csv --from 0,2 --to 0,2",
    "route --within rooms.wkt --from 1,1 --to 6,1",
    "route --within rooms.wkt --queries trips.csv",
];

/// Runs every command with `-o`, and returns it with the name of its file.
fn write_all(folder: &Folder, extension: &str) -> Vec<(&'static str, String)> {
    let written = COMMANDS.iter().enumerate().filter_map(|(number, &command)| {
        let name = format!("out{number}.{extension}");
        let line = format!("{command} -o {name}");
        if command.starts_with("locate") && extension == "wkt" {
            assert!(folder.error(&line, 1).contains("use .csv or .geojson"));
            return None;
        }
        assert!(!folder.text(&line).contains('\u{1b}'), "{command}");
        Some((command, name))
    });
    written.collect()
}

#[test]
#[ignore = "needs GDAL's ogrinfo on PATH"]
fn gdal_opens_every_file() {
    let folder = Folder::with(FILES);
    let mut faults = Vec::new();
    for (command, name) in ["csv", "geojson", "gpkg"].map(|kind| write_all(&folder, kind)).concat()
    {
        let output =
            Command::new("ogrinfo").args(["-ro", "-al"]).arg(folder.path(&name)).output().unwrap();
        let found = String::from_utf8_lossy(&output.stdout).matches("\nOGRFeature(").count();
        let framing = if name.ends_with("csv") { 1 } else { 2 };
        let text = folder.read(&name.replace("gpkg", "geojson"));
        if !output.status.success()
            || !output.stderr.is_empty()
            || found != text.lines().count() - framing
        {
            faults.push(format!("{command}: {text}{}", String::from_utf8_lossy(&output.stderr)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs a python3 with Shapely and GeoPandas on PATH"]
fn shapely_opens_every_file() {
    const SCRIPT: &str = r#"
import csv, json, sys, geopandas, shapely, shapely.geometry
for name in sys.argv[1:]:
    print(name, file=sys.stderr)
    with open(name, encoding="utf-8") as file:
        if name.endswith("wkt"):
            shapely.from_wkt(file.read().splitlines())
        elif name.endswith("csv"):
            shapely.from_wkt([row["wkt"] for row in csv.DictReader(file) if row.get("wkt")])
        elif name.endswith(("gpkg", "parquet")):
            frame = (geopandas.read_file if name.endswith("gpkg") else geopandas.read_parquet)(name)
            twins = json.load(open(name.rsplit(".", 1)[0] + ".geojson"))["features"]
            assert len(frame) == len(twins)
            for (_, row), twin in zip(frame.iterrows(), twins):
                for key, value in twin["properties"].items():
                    assert row[key] == value or value is None and row.isna()[key], (key, value, row[key])
                if twin["geometry"]:
                    assert row.geometry.normalize().equals_exact(shapely.geometry.shape(twin["geometry"]).normalize(), 0)
        else:
            for geometry in filter(None, (f["geometry"] for f in json.load(file)["features"])):
                assert shapely.geometry.shape(geometry) == shapely.from_geojson(json.dumps(geometry))
"#;
    let folder = Folder::with(FILES);
    let files = ["csv", "geojson", "wkt", "gpkg", "parquet"]
        .map(|extension| write_all(&folder, extension))
        .concat();
    let paths = files.iter().map(|(_, name)| folder.path(name));
    let output = Command::new("python3").args(["-c", SCRIPT]).args(paths).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn floats_read_back_unchanged() {
    let folder = Folder::with(FILES);
    let corners = folder.json("hull points.csv")["points"].clone();
    assert_eq!(corners[0][1], 0.1 + 0.2);
    for name in ["out.csv", "out.geojson", "out.wkt"] {
        folder.text(&format!("hull points.csv -o {name}"));
        assert_eq!(folder.json(&format!("hull {name}"))["points"], corners, "{name}");
    }
}

#[test]
fn attributes_are_kept_even_if_they_share_a_name() {
    let folder = Folder::with(FILES);
    folder.text("measure yard.csv -o out.geojson");
    let file: serde_json::Value = serde_json::from_str(&folder.read("out.geojson")).unwrap();
    let kept = ["name", "size", "size_2"].map(|key| &file["features"][0]["properties"][key]);
    assert_eq!(kept, ["=1+1", "7", "8"]);
}

#[test]
fn no_table_has_a_live_formula() {
    let folder = Folder::with(FILES);
    let tables: String = write_all(&folder, "csv").iter().map(|out| folder.read(&out.1)).collect();
    assert!(tables.matches("'=1+1").count() > 5);
    assert!(!tables.replace("'=", "").contains('='));
}

#[test]
fn every_command_draws_both_kinds_of_picture() {
    let folder = Folder::with(FILES);
    for command in COMMANDS {
        folder.text(&format!("{command} --plot out.svg"));
        let svg = folder.read("out.svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(!document.descendants().any(|node| node.has_tag_name("b")), "{command}");
        folder.text(&format!("{command} --plot out.PNG"));
        assert!(std::fs::read(folder.path("out.PNG")).unwrap().starts_with(b"\x89PNG"));
    }
    assert!(folder.error("hull one.csv --plot out.jpg", 2).contains(".svg or .png"));
}

#[test]
fn axes_say_what_the_coordinates_are() {
    let folder = Folder::with(&[FILES, &[("poles.csv", "lat,lon\n90,-180\n-90,180\n")]].concat());
    // The ticks of the vertical axis, from the top down.
    let ticks = |command: &str| {
        folder.text(&format!("{command} --plot out.svg"));
        let svg = folder.read("out.svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        let ticks = document.descendants().filter(|node| node.attribute("class") == Some("y"));
        let mut ticks: Vec<(f64, _)> = ticks
            .map(|tick| (tick.attribute("y").unwrap().parse().unwrap(), tick.text().unwrap()))
            .collect();
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        ticks.iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(ticks("hull poles.csv"), "50° 0° −50°");
    assert_eq!(ticks("path grid.map --from 0,0 --to 2,1"), "0 1");
}
