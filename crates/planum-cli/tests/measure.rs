//! `planum measure`.

mod support;

use serde_json::json;
use support::{Folder, outside_data};

#[test]
fn a_table_of_points_is_one_ring() {
    let folder = Folder::with(&[("p.csv", "2,4\n5,5\n7,3\n4,1\n4,3\n")]);
    let polygon = &folder.json("measure p.csv")["polygons"][0];
    assert_eq!((&polygon["area"], &polygon["winding"]), (&json!(8.5), &json!("clockwise")));
    assert_eq!(polygon["lattice"], json!({"interior": 6, "boundary": 7}));
    assert!(folder.text("measure p.csv").contains("6 inside, 7 on the boundary"));
}

#[test]
fn a_problem_is_named_and_placed_in_every_output() {
    let shapes =
        "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))\nPOINT (1 1)\nLINESTRING (0 0, 4 0, 0 3, 0 0)\n";
    let folder = Folder::with(&[("p.wkt", shapes)]);
    let answer = folder.json("measure p.wkt -o out.csv --plot out.svg");
    assert_eq!(answer["polygons"][0]["problem"]["where"], json!([1.0, 1.0]));
    assert_eq!(answer["polygons"][0]["lattice"], json!(null));
    assert_eq!(answer["polygons"][1]["perimeter"], 12.0);
    assert_eq!(answer["sources"][1]["index"], 2);
    for text in [folder.text("measure p.wkt"), folder.read("out.csv"), folder.read("out.svg")] {
        assert!(text.contains("a ring intersects itself"), "{text}");
    }
}

#[test]
fn counts_beyond_u64_keep_every_digit() {
    let (a, b) = (i64::MIN, i64::MAX);
    let square = format!("POLYGON (({a} {a}, {b} {a}, {b} {b}, {a} {b}, {a} {a}))");
    let folder = Folder::with(&[("p.wkt", &square)]);
    let want = u128::from(u64::MAX - 1).pow(2).to_string();
    assert!(folder.text("measure p.wkt --json -o out.geojson").contains(&want));
    assert!(folder.read("out.geojson").contains(&want));
}

#[test]
fn attributes_are_kept_beside_the_measures() {
    let table = "name,area,wkt\nfield,large,\"POLYGON ((0 0, 4 0, 0 3, 0 0))\"\n";
    let folder = Folder::with(&[("p.csv", table)]);
    folder.text("measure p.csv -o out.geojson");
    let written: serde_json::Value = serde_json::from_str(&folder.read("out.geojson")).unwrap();
    let properties = &written["features"][0]["properties"];
    assert_eq!((&properties["area"], &properties["planum_area"]), (&json!("large"), &json!(6.0)));
}

#[test]
fn open_lines_are_an_error() {
    let folder = Folder::with(&[("p.wkt", "LINESTRING (0 0, 4 0, 0 3)")]);
    assert!(folder.error("measure p.wkt", 1).contains("no polygons or closed lines"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_real_files_are_as_valid_as_geos_finds_them() {
    let data = outside_data("polygons");
    let files: [(&str, &[&str]); 17] = [
        ("ne_110m_admin_0_countries.json", &["Sudan: a ring intersects itself"]),
        ("ne_50m_admin_0_countries.geojson", &["India: a ring intersects itself"]),
        ("georust/norway_main.wkt", &[]),
        ("georust/louisiana.wkt", &[]),
        ("georust/poly1.wkt", &[]),
        ("georust/nl_zones.wkt", &[""]),
        ("georust/nl_plots_epsg_28992.wkt", &["two rings"]),
        ("jts/europe.wkt", &[]),
        ("jts/uk.wkt", &[]),
        ("earcut/building.json", &[]),
        ("earcut/dude.json", &[]),
        ("earcut/hilbert.json", &[]),
        ("earcut/hole-touching-outer.json", &[]),
        ("earcut/self-touching.json", &["a ring intersects itself"]),
        ("earcut/touching-holes.json", &["cut the interior apart"]),
        ("earcut/water.json", &[""]),
        ("earcut/water-huge.json", &["fewer than three"]),
    ];
    let folder = Folder::with(&[]);
    for (file, want) in files {
        let output = folder.command("measure --json").arg(data.join(file)).output().unwrap();
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout).expect(file);
        let polygons = answer["polygons"].as_array().unwrap().iter().enumerate();
        let problems = polygons.filter_map(|(k, polygon)| {
            let name = answer["sources"][k]["name"].as_str().unwrap_or_default();
            Some(format!("{name}: {}", polygon["problem"]["what"].as_str()?))
        });
        let got: Vec<_> = problems.collect();
        let agree = got.len() == want.len() && got.iter().zip(want).all(|(a, b)| a.contains(b));
        assert!(agree, "{file}: {got:?}");
    }
    for (file, want) in [("georust/nl_zones.wkt", 1), ("georust/nl_plots_epsg_28992.wkt", 0)] {
        let text = std::fs::read_to_string(data.join(file)).unwrap();
        let parts = support::jts::geometry(&text).unwrap().polygons;
        let invalid = parts.iter().filter(|part| !planum::polygon::is_valid(part).unwrap());
        assert_eq!(invalid.count(), want, "{file}");
    }
}
